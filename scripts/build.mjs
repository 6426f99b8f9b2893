import { copyFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './support/shell.mjs';
import { writeLicences } from './support/licences.mjs';
import { solverAt } from './support/solver.mjs';

/** Their tables are half a megabyte, and no file is ever taken to be in one of them. */
const withoutEastAsianEncodings = {
  name: 'encodings',
  setup: (build) => build.onLoad({ filter: /iconv-lite.encodings.dbcs-/ }, () => ({ contents: '' })),
};

rmSync(join(root, 'dist'), { recursive: true, force: true });
const common = { absWorkingDir: root, outdir: 'dist', bundle: true, minify: true, metafile: true, logLevel: 'warning' };
const panel = await build({ ...common, entryPoints: { panel: 'server/src/view/panel.ts' }, target: 'chrome120' });
const rest = await build({
  ...common,
  entryPoints: {
    extension: 'client/src/extension.ts',
    server: 'server/src/host/node/server-main.ts',
    worker: 'server/src/host/node/worker.ts',
    dielens: 'server/src/cli/main.ts',
    report: 'server/src/view/report.ts',
    explore: 'server/src/cli/explore.ts',
  },
  platform: 'node',
  target: 'node20',
  external: ['vscode', 'canvas'],
  loader: { '.chip': 'text' },
  supported: { 'dynamic-import': false },
  plugins: [solverAt('./highs.js'), withoutEastAsianEncodings],
});
// The solver stays in files of its own, which are read on its first use. It looks for its WebAssembly beside itself.
const solver = createRequire(import.meta.url).resolve('highs');
copyFileSync(solver, join(root, 'dist', 'highs.js'));
copyFileSync(solver.replace(/js$/, 'wasm'), join(root, 'dist', 'highs.wasm'));
copyFileSync(join(root, 'server/src/analyses/library.chip'), join(root, 'dist', 'library.chip'));
writeLicences(
  ['node_modules/highs', ...[panel, rest].flatMap(({ metafile }) => Object.keys(metafile.inputs))],
  join(root, 'dist', 'third-party-licences.txt'),
);
