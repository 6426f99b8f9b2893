// npm runs this before it packs or links the package, and for a git URL.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { undoLinkToTemporaryClone } from './support/git-install.mjs';
import { installDependencies, main, root, runNode } from './support/shell.mjs';

await main(() => {
  undoLinkToTemporaryClone();
  // A global install from a git URL leaves out the tools that the build needs.
  if (!existsSync(join(root, 'node_modules', 'esbuild'))) installDependencies();
  runNode('scripts/build.mjs');
});
