import { defineConfig } from '@vscode/test-cli';

export default defineConfig({
  files: 'test/vscode/*.test.cjs',
  // The suite changes files, so its runner passes a scratch copy of the examples.
  workspaceFolder: process.env.DIELENS_TEST_FOLDER,
  env: { DIELENS_TEST_COUNT: process.env.DIELENS_TEST_COUNT },
  launchArgs: [
    '--disable-extensions',
    '--disable-workspace-trust',
    ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
  ],
  mocha: { ui: 'tdd', timeout: 60_000, failZero: true, forbidPending: true },
});
