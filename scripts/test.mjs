import { codeServerObstacle } from '../test/vscode/support/install.mjs';
import { installDependencies, main, runNode, runTool } from './support/shell.mjs';

await main(() => {
  installDependencies();
  runTool('eslint', ['--max-warnings', '0', '.']);
  runTool('depcruise', ['server/src', 'client/src']);
  runTool('prettier', ['--check', '.']);
  runTool('tsc', []);
  runNode('scripts/build.mjs');
  runTool('vscode-tmgrammar-test', ['test/syntaxes/*.chip']);
  runTool('vitest', ['run']);
  runNode('test/vscode/run.mjs');
  // Only where the suite above ran in desktop VS Code can there be an obstacle.
  if (codeServerObstacle())
    console.warn(`\nNOT RUN: the design view's tests need code-server; ${codeServerObstacle()}.`);
  else runNode('test/vscode/design-view.mjs');
});
