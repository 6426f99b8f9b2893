import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** Runs a program in the project's root with its output shown. Throws if it fails. */
export function run(program, args, options = {}) {
  // Windows starts npm and code through .cmd files, which need a shell and so need quotes.
  const shell = process.platform === 'win32' && program !== process.execPath;
  const words = [program, ...args].map((word) => (shell && word.includes(' ') ? `"${word}"` : word));
  const result = spawnSync(words[0], words.slice(1), { cwd: root, stdio: 'inherit', shell, ...options });
  if (result.status !== 0) {
    throw new Error(`${words.join(' ')} failed: ${result.error?.message ?? `exit ${result.status ?? result.signal}`}`);
  }
  return result;
}

export const runNode = (script, args = [], options = {}) => run(process.execPath, [script, ...args], options);

/** Runs a command of an installed package. */
export const runTool = (name, args, options) => run('npm', ['exec', '--no', '--', name, ...args], options);

/** The path of the first of these programs that is on the PATH. */
export function findProgram(...names) {
  const endings = process.platform === 'win32' ? ['.cmd', '.exe'] : [''];
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names
    .flatMap((name) => folders.flatMap((folder) => endings.map((ending) => join(folder, name + ending))))
    .find((path) => existsSync(path));
}

/** Installs the locked dependencies, unless this very lock file is installed already. */
export function installDependencies() {
  const stamp = join(root, 'node_modules', '.installed-lock');
  const lock = createHash('sha256')
    .update(readFileSync(join(root, 'package-lock.json')))
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === lock) return;
  run('npm', ['ci', '--include=dev', '--ignore-scripts', '--global=false', '--prefix', root]);
  writeFileSync(stamp, lock);
}

/** Runs a script's steps, and ends with the message alone if one fails. */
export async function main(steps) {
  try {
    await steps();
  } catch (error) {
    console.error(`\n${error.message}`);
    process.exit(1);
  }
}
