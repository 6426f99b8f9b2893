// Whether a file may be written, as far as can be told without changing anything.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, sep } from 'node:path';
import { reasonOf } from './file-errors';
import { realPathOf } from './real-path';

const WRITE_BITS = 0o222;

/** Why a regular file cannot be put at a path. Folders that are missing are no obstacle. */
export function obstacleToFile(path: string): string | undefined {
  if (path.endsWith('/') || path.endsWith(sep)) return 'it is a folder';
  try {
    const real = realPathOf(path);
    const status = [path, real].filter(existsSync).map((one) => statSync(one))[0];
    if (status) {
      if (!status.isFile()) return status.isDirectory() ? 'it is a folder' : 'it is not a regular file';
      // Renaming over a read-only file would succeed, and an administrator has access to any.
      if ((status.mode & WRITE_BITS) === 0) return 'it is read-only';
      accessSync(real, constants.W_OK);
    }
    return obstacleToFolder(dirname(real));
  } catch (error) {
    return reasonOf(error);
  }
}

/** Why files cannot be added to a folder, which need not exist yet. */
export function obstacleToFolder(path: string): string | undefined {
  try {
    const nearest = nearestExisting(path);
    if (!statSync(nearest).isDirectory()) return `${nearest} is not a folder`;
    accessSync(nearest, constants.W_OK);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

/** The real path itself, or else the first of its folders that exists. */
export function nearestExisting(path: string): string {
  let nearest = realPathOf(path);
  while (!existsSync(nearest) && dirname(nearest) !== nearest) nearest = dirname(nearest);
  return nearest;
}
