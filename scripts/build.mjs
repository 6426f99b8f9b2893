import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { root } from './support/shell.mjs';
import { writeLicences } from './support/licences.mjs';

rmSync(join(root, 'dist'), { recursive: true, force: true });
const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    extension: 'client/src/extension.ts',
    server: 'server/src/lsp/main.ts',
    worker: 'server/src/workspace/worker.ts',
    dielens: 'server/src/cli/main.ts',
  },
  outdir: 'dist',
  bundle: true,
  minify: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  loader: { '.chip': 'text' },
  metafile: true,
  logLevel: 'warning',
});
writeLicences(Object.keys(metafile.inputs), join(root, 'dist', 'third-party-licences.txt'));
