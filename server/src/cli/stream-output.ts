// Outputs that are written into, and never replaced: standard output, pipes, and devices such as /dev/null.
import { constants, existsSync, openSync, statSync } from 'node:fs';
import { codeOf, reasonOf } from '../host/node/file-errors';
import { identityOf, identityOfOpen } from '../host/node/real-path';
import { WriteFailure } from '../host/node/whole-write';
import { STANDARD_OUTPUT } from './print';

/** Whether a path leads to standard output. Scripts use the usual name on Windows too, which has no such file. */
export const isStandardOutput = (path: string): boolean =>
  path === '/dev/stdout' || identityOf(path) === identityOfOpen(STANDARD_OUTPUT);

/** The descriptor of a pipe or a character device; undefined for any other path. Throws a `WriteFailure`. */
export function openStream(path: string): number | undefined {
  const status = existsSync(path) ? statSync(path) : undefined;
  if (!status?.isFIFO() && !status?.isCharacterDevice()) return undefined;
  try {
    // Otherwise it would wait for ever for a pipe's reader.
    return openSync(path, constants.O_WRONLY | constants.O_NONBLOCK);
  } catch (error) {
    const isUnread = status.isFIFO() && codeOf(error) === 'ENXIO';
    throw new WriteFailure(path, isUnread ? 'it is a pipe that nothing reads' : reasonOf(error));
  }
}
