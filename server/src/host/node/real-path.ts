// Which file a path stands for, whatever links, dots and letter case it is spelled with.
import { fstatSync, readlinkSync, realpathSync, statSync, type BigIntStats } from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';

/** The links that a path may pass through: as many as Linux follows. */
const MOST_LINKS = 40;

/** The absolute path without links. For a file that does not exist, it is where writing would create it. */
export function realPathOf(path: string): string {
  let links = 0;
  const follow = (spelling: string): string => {
    try {
      return realpathSync.native(spelling);
    } catch (error) {
      if (dirname(spelling) === spelling) throw error;
    }
    const folder = follow(dirname(spelling));
    const entry = join(folder, basename(spelling));
    const target = linkTargetOf(entry);
    if (target === undefined) return entry;
    if (++links > MOST_LINKS) throw Object.assign(new Error('too many links'), { code: 'ELOOP' });
    // `join` would drop a `..` together with the link before it.
    return follow(isAbsolute(target) ? target : folder + sep + target);
  };
  return follow(path);
}

function linkTargetOf(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** A key that is equal for two paths just if they lead to one file, hard links included. The file need not exist. */
export function identityOf(path: string): string {
  try {
    const status = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (status?.ino) return inodeOf(status);
    // Some network drives number no files.
    const real = realPathOf(path);
    const reached = statSync(real, { bigint: true, throwIfNoEntry: false });
    return reached?.ino ? inodeOf(reached) : real;
  } catch {
    // What cannot be reached can be neither read nor written.
    return path;
  }
}

/** The same for an open file. Undefined if the system does not tell. */
export function identityOfOpen(descriptor: number): string | undefined {
  const status = fstatSync(descriptor, { bigint: true });
  return status.ino ? inodeOf(status) : undefined;
}

const inodeOf = ({ dev, ino }: BigIntStats) => `${dev}:${ino}`;
