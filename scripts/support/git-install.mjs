import { existsSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './shell.mjs';

/** Where npm puts the clone of a git URL, which it deletes after packing it. */
const TEMPORARY_CLONE = /[\\/]_cacache[\\/]tmp[\\/]git-clone/;

/**
 * Lets `npm install -g` of a git URL leave a real folder.
 *
 * To prepare its clone, npm starts a second `npm install` there. That inherits `--global`, and so replaces the empty
 * folder that awaits the package with a link to the clone. The first npm would unpack through the link, delete the
 * clone and report success (npm/cli issues 3692 and 6984). This puts the empty folder back.
 */
export function undoLinkToTemporaryClone() {
  const prefix = process.env.npm_config_global_prefix;
  if (!prefix || !TEMPORARY_CLONE.test(root)) return;
  const { name } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const destination = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', name);
  if (!existsSync(destination) || realpathSync(destination) !== realpathSync(root)) return;
  unlinkSync(destination);
  mkdirSync(destination);
}
