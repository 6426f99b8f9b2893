import { copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root, runNode } from './support/shell.mjs';
import { onFirstUse } from './support/first-use.mjs';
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
    server: 'server/src/lsp/main.ts',
    worker: 'server/src/workspace/worker.ts',
    dielens: 'server/src/cli/launch.ts',
    command: 'server/src/cli/main.ts',
    report: 'server/src/view/report.ts',
    explore: 'server/src/cli/explore.ts',
  },
  platform: 'node',
  target: 'node20',
  external: ['vscode', 'canvas'],
  loader: { '.chip': 'text' },
  supported: { 'dynamic-import': false },
  plugins: [solverAt('./highs.js'), withoutEastAsianEncodings, onFirstUse],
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
// As plain ASCII, and already a function, the command's source is read with no decoding and no copy.
const command = join(root, 'dist', 'command.js');
const escaped = readFileSync(command, 'utf8').replace(
  /[\u0080-\uffff]/g,
  (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
);
writeFileSync(command, `(function (require, __filename, __dirname) {${escaped}\n})`);
runNode('scripts/support/bytecode.mjs', ['check', 'examples/six-core.chip', 'examples/hot-spares.chip'], {
  stdio: ['ignore', 'ignore', 'inherit'],
});
