// Usage: npm run bench [-- SUITE…]
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { availableParallelism, cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { solverAt } from '../../scripts/support/solver.mjs';

const { values, positionals } = parseArgs({ options: { data: { type: 'string' } }, allowPositionals: true });
const all = readdirSync(import.meta.dirname).flatMap((file) => /^(.*)\.bench\.mjs$/.exec(file)?.[1] ?? []);
console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}\n`);

// Suites import the TypeScript source, so they are bundled as the product is.
const plugins = [solverAt(pathToFileURL(join(import.meta.dirname, '../../dist/highs.js')).href)];
const scratch = mkdtempSync(join(tmpdir(), 'dielens-bench-'));
try {
  for (const suite of positionals.length > 0 ? positionals : all) {
    const outfile = join(scratch, `${suite}.cjs`);
    const entryPoints = [join(import.meta.dirname, `${suite}.bench.mjs`)];
    await build({
      entryPoints,
      outfile,
      bundle: true,
      platform: 'node',
      mainFields: ['module', 'main'],
      loader: { '.chip': 'text' },
      plugins,
    });
    await (await import(pathToFileURL(outfile))).default.run(values);
  }
} finally {
  rmSync(scratch, { recursive: true });
}
