// What is bundled into `dist`, for a release and for debugging alike.
import { copyFileSync, mkdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './shell.mjs';
import { solverAt } from './solver.mjs';

export const DIST = join(root, 'dist');

/** Leaves out the East Asian encodings. Their tables are half a megabyte, and no file is ever taken to be in one. */
const withoutEastAsianEncodings = {
  name: 'encodings',
  setup: (build) => build.onLoad({ filter: /iconv-lite.encodings.dbcs-/ }, () => ({ contents: '' })),
};

const COMMON = { absWorkingDir: root, outdir: 'dist', bundle: true, logLevel: 'warning', plugins: [] };

/** The options of esbuild: for the design view's script, and for all that runs in Node. */
export const BUILDS = [
  { ...COMMON, entryPoints: { panel: 'server/src/view/panel.ts' }, target: 'chrome120' },
  {
    ...COMMON,
    entryPoints: {
      extension: 'client/src/extension.ts',
      server: 'server/src/host/node/server-main.ts',
      worker: 'server/src/host/node/worker.ts',
      dielens: 'server/src/cli/main.ts',
      report: 'server/src/view/report.ts',
      explore: 'server/src/cli/explore.ts',
      api: 'server/src/api.ts',
    },
    platform: 'node',
    target: 'node20',
    external: ['vscode', 'canvas'],
    loader: { '.chip': 'text' },
    supported: { 'dynamic-import': false },
    plugins: [solverAt('./highs.js'), withoutEastAsianEncodings],
  },
];

/** Empties `dist`, and puts there the files that are not bundled. */
export function resetDist() {
  rmSync(DIST, { recursive: true, force: true });
  mkdirSync(DIST);
  // The solver stays in files of its own, which are read on its first use. It looks for its WebAssembly beside itself.
  const solver = createRequire(import.meta.url).resolve('highs');
  copyFileSync(solver, join(DIST, 'highs.js'));
  copyFileSync(solver.replace(/js$/, 'wasm'), join(DIST, 'highs.wasm'));
  copyFileSync(join(root, 'server/src/analyses/library.chip'), join(DIST, 'library.chip'));
}
