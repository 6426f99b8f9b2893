import { spawn } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium } from 'playwright-core';
import { root, runNode } from '../../../scripts/support/shell.mjs';
import { installCodeServer, VERSION } from './install.mjs';

const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'git.enabled': false,
};

/** Calls `use` with a scratch folder that holds a copy of the examples in `specs`. */
export async function withScratch(use) {
  const scratch = mkdtempSync(join(tmpdir(), 'dielens-'));
  try {
    cpSync(join(root, 'examples'), join(scratch, 'specs'), { recursive: true });
    return await use(scratch, join(scratch, 'specs'));
  } finally {
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  }
}

/** Starts code-server and a browser. `use` gets the page, and `open(folder, payload)` to load the workbench in it. */
export async function withWorkbench({ scratch, vsix, settings, env: extraEnv, viewport }, use) {
  const { entry, browser: executablePath } = installCodeServer();
  mkdirSync(join(scratch, 'data', 'User'), { recursive: true });
  writeFileSync(join(scratch, 'data', 'User', 'settings.json'), JSON.stringify({ ...SETTINGS, ...settings }));
  writeFileSync(join(scratch, 'config.yaml'), 'auth: none\n');
  const env = { ...process.env, ...extraEnv, EXTENSIONS_GALLERY: '{}', XDG_DATA_HOME: scratch };
  const places = ['--config', 'config.yaml', '--user-data-dir', 'data', '--extensions-dir', 'extensions'].map((word) =>
    word.startsWith('--') ? word : join(scratch, word),
  );
  if (vsix) runNode(entry, [...places, '--install-extension', vsix], { env, stdio: 'ignore' });

  const quiet = ['telemetry', 'update-check', 'workspace-trust', 'proxy'].map((feature) => `--disable-${feature}`);
  // Newer releases run an extension's tests only with this, and older ones do not know the flag.
  const driver = Number(VERSION.split('.')[1]) > 100 ? ['--vscode-option', 'enable-smoke-test-driver'] : [];
  const server = spawn(process.execPath, [entry, ...places, '--bind-addr', '127.0.0.1:0', ...quiet, ...driver], {
    env,
    detached: true,
  });
  let browser;
  try {
    const host = await addressOf(server);
    browser = await chromium.launch({
      executablePath,
      args: ['--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    const page = await browser.newPage({ viewport: viewport ?? { width: 1280, height: 800 } });
    const open = (folder, paths) => {
      const payload = JSON.stringify(
        Object.entries(paths).map(([key, path]) => [key, `vscode-remote://${host}${path}`]),
      );
      return page.goto(`http://${host}/?${new URLSearchParams({ folder, payload })}`);
    };
    return await use(page, open);
  } finally {
    await browser?.close();
    if (server.exitCode === null) process.kill(-server.pid, 'SIGKILL');
  }
}

function addressOf(server) {
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (chunk) => {
      output += chunk;
      const match = /listening on http:\/\/(127\.0\.0\.1:\d+)/.exec(output);
      if (match) resolve(match[1]);
    };
    server.stdout.on('data', read);
    server.stderr.on('data', read);
    server.on('exit', () => reject(new Error(`code-server ended early:\n${output}`)));
    setTimeout(() => reject(new Error(`code-server did not start:\n${output}`)), 60_000).unref();
  });
}
