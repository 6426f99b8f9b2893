// Runs the vscode-test suite in desktop VS Code where that can be had, and else in code-server.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, main, run, runTool } from '../../scripts/support/shell.mjs';
import { withScratch, withWorkbench } from './support/workbench.mjs';

const DEADLINE_MILLISECONDS = 600_000;
const CHATTER =
  /^(Resolv\w+ connection|Creating a socket|Ignoring fetching|Updating additional|ChatSession|\[ChatModelSelection|\[Service Worker)/;

await main(() =>
  withScratch(async (scratch, folder) => {
    const countFile = join(scratch, 'passed');
    const env = { ...process.env, DIELENS_TEST_FOLDER: folder, DIELENS_TEST_COUNT: countFile };
    const obstacle = await desktopObstacle();
    if (obstacle) {
      console.log(`Desktop VS Code cannot be had (${obstacle}), so the suite runs in code-server.`);
      await inCodeServer(scratch, folder, env);
    } else if (hasDisplay()) runTool('vscode-test', [], { env });
    else run('xvfb-run', ['-a', 'npm', 'exec', '--no', '--', 'vscode-test'], { env });

    const passed = existsSync(countFile) ? readFileSync(countFile, 'utf8').length : 0;
    if (passed === 0) throw new Error('The VS Code suite ran no test.');
    console.log(`vscode: ${passed} passed, 0 failed`);
  }),
);

function hasDisplay() {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY ?? process.env.WAYLAND_DISPLAY);
}

async function desktopObstacle() {
  if (!hasDisplay() && !findProgram('xvfb-run')) return 'there is no display, and no xvfb-run';
  const { downloadAndUnzipVSCode } = await import('@vscode/test-electron');
  return downloadAndUnzipVSCode().then(
    () => undefined,
    (error) => `its download failed: ${error.message}`,
  );
}

async function inCodeServer(scratch, folder, env) {
  const listing = runTool('vscode-test', ['--list-configuration'], { env, stdio: 'pipe', encoding: 'utf8' });
  const [configuration] = JSON.parse(listing.stdout);
  const status = await withWorkbench({ scratch, env: { ...env, ...configuration.env } }, async (page, open) => {
    let finish;
    const finished = new Promise((resolve) => (finish = resolve));
    setTimeout(() => finish('none, as it took too long'), DEADLINE_MILLISECONDS).unref();
    await page.exposeFunction('codeAutomationLog', (_, words) => {
      if (!CHATTER.test(words[0])) console.log(...words);
    });
    await page.exposeFunction('codeAutomationExit', finish);
    const { extensionDevelopmentPath, extensionTestsPath } = configuration;
    await open(folder, { extensionDevelopmentPath: extensionDevelopmentPath[0], extensionTestsPath });
    return finished;
  });
  if (status !== 0) throw new Error(`The VS Code suite failed; its exit status: ${status}.`);
}
