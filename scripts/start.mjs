import { findProgram, installDependencies, main, run, runNode } from './support/shell.mjs';
import { packExtension } from './support/vsix.mjs';

const EXAMPLE = 'examples/harvested-gpu.chip';

await main(() => {
  installDependencies();
  const vsix = packExtension();
  console.log(`\n$ dielens check ${EXAMPLE}\n`);
  runNode('dist/dielens.js', ['check', EXAMPLE]);

  const code = findProgram('code');
  if (!code) {
    console.log(`\nThe extension is packed as ${vsix}, but 'code' is not on the PATH.`);
    console.log(`In VS Code, run "Extensions: Install from VSIX…", choose that file, and open ${EXAMPLE}.`);
    return;
  }
  run(code, ['--install-extension', vsix, '--force']);
  run(code, ['examples', EXAMPLE]);
});
