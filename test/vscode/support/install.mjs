// Installs code-server, which is the real VS Code workbench and extension host, and a browser to show it in.
import { existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findProgram, root, run } from '../../../scripts/support/shell.mjs';

// The last release that runs on Node 20. It holds VS Code 1.100.3. Another may need another Node to run the tests.
export const VERSION = process.env.CODE_SERVER_VERSION ?? '4.100.3';

const SYSTEM_PACKAGES = [
  { name: 'chromium', programs: ['chromium', 'chromium-browser', 'google-chrome'] },
  { name: 'ripgrep', programs: ['rg'] },
  { name: 'g++', programs: ['g++'] },
  { name: 'make', programs: ['make'] },
  { name: 'python3', programs: ['python3'] },
];

/** Returns the paths of code-server's entry script and of the browser. */
export function installCodeServer() {
  installSystemPackages();
  const folder = join(root, '.vscode-test', `code-server-${VERSION}`);
  const home = join(folder, 'node_modules', 'code-server');
  const stamp = join(folder, 'complete');
  if (!existsSync(stamp)) {
    console.log(`Installing code-server ${VERSION}; this takes a minute or two, once.`);
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder, { recursive: true });
    installFromRegistry(folder, join(home, 'lib', 'vscode'));
    writeFileSync(stamp, '');
  }
  return { entry: join(home, 'out', 'node', 'entry.js'), browser: findProgram(...SYSTEM_PACKAGES[0].programs) };
}

const missingPackages = () =>
  SYSTEM_PACKAGES.filter(({ programs }) => !findProgram(...programs)).map(({ name }) => name);

/** Why code-server cannot be set up here without the user's help. */
export function codeServerObstacle() {
  if (process.platform === 'win32') return 'it does not run on Windows';
  const canInstall = findProgram('apt-get') && process.getuid?.() === 0;
  return canInstall || missingPackages().length === 0
    ? undefined
    : `install ${missingPackages().join(' ')} and run again`;
}

function installSystemPackages() {
  if (codeServerObstacle()) throw new Error(`code-server cannot be set up: ${codeServerObstacle()}.`);
  const missing = missingPackages();
  if (missing.length === 0) return;
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  run('apt-get', ['update', '-qq'], { env });
  run('apt-get', ['install', '-y', '-qq', ...missing, 'fonts-dejavu-core'], { env });
}

// The packages' own install scripts download binaries, so they are off and the few native parts are built here.
function installFromRegistry(folder, workbench) {
  // Settings that an outer `npm test` passes down would point these installs at the project.
  const inherited = Object.entries(process.env).filter(([name]) => !/^npm_(config_local_prefix|package_)/.test(name));
  const env = { ...Object.fromEntries(inherited), npm_config_build_from_source: 'true' };
  const npm = (cwd, ...args) => run('npm', [...args, '--loglevel=error'], { cwd, env });

  writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
  npm(folder, 'install', '--save-exact', '--ignore-scripts', `code-server@${VERSION}`);
  npm(folder, 'rebuild', 'argon2');
  // Older releases pin betas of their terminal that npm takes to conflict.
  for (const cwd of [workbench, join(workbench, 'extensions')])
    npm(cwd, 'install', '--omit=dev', '--ignore-scripts', '--legacy-peer-deps');
  npm(workbench, 'rebuild', '@vscode/spdlog', 'native-watchdog');

  const ripgrep = join(workbench, 'node_modules', '@vscode', 'ripgrep', 'bin');
  mkdirSync(ripgrep, { recursive: true });
  link(findProgram('rg'), join(ripgrep, 'rg'));
  link('node_modules', join(workbench, 'node_modules.asar'));
}

function link(target, path) {
  rmSync(path, { recursive: true, force: true });
  symlinkSync(target, path);
}
