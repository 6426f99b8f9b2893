import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';
import { COMMAND } from './language-client.mjs';

/** Runs a script of Bash in a folder. In it, `dielens` is the built command. */
export function inShell(cwd, script) {
  const env = { ...process.env, NODE: process.execPath, COMMAND };
  return spawnSync('bash', ['-c', `dielens() { "$NODE" "$COMMAND" "$@"; }; ${script}`], { cwd, env, encoding: 'utf8' });
}

/** All that is under a folder, by its path: a file's text, or what else it is. Links are not followed. */
export function contentsOf(folder, prefix = '') {
  const entries = readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const name = prefix + entry.name;
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return [[name, 'folder'], ...Object.entries(contentsOf(path, `${name}/`))];
    if (entry.isSymbolicLink()) return [[name, `link to ${readlinkSync(path)}`]];
    return [[name, entry.isFile() ? readFileSync(path, 'utf8') : 'pipe or device']];
  });
  return Object.fromEntries(entries);
}
