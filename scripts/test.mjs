import { installDependencies, main, runNode, runTool } from './support/shell.mjs';

await main(() => {
  installDependencies();
  runTool('eslint', ['--max-warnings', '0', '.']);
  runTool('prettier', ['--check', '.']);
  runTool('tsc', []);
  runNode('scripts/build.mjs');
  runTool('vscode-tmgrammar-test', ['test/syntaxes/*.chip']);
  runTool('vitest', ['run']);
  runNode('test/vscode/run.mjs');
  runNode('test/vscode/design-view.mjs');
});
