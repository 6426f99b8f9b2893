import { spawnSync } from 'node:child_process';
import { COMMAND } from './language-client.mjs';

/** Runs the built command in a folder. */
export const dielens = (cwd, ...words) => spawnSync(process.execPath, [COMMAND, ...words], { cwd, encoding: 'utf8' });
