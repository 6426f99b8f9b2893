import { readFileSync, statSync, type Stats } from 'node:fs';
import { missing, unreadable, type FileSystem } from '../../workspace/file-system';
import { pathOfUri } from '../../workspace/uris';
import { reasonOf } from './file-errors';
import { writeWhole } from './whole-write';

const NOT_ON_DISK = 'it is not on disk';

/** The files that have `file:` URIs. */
export const DISK: FileSystem = {
  stat(uri) {
    const path = pathOfUri(uri);
    // The editor shares the text of open specs, but of no other file.
    if (!path) return unreadable(NOT_ON_DISK + (uri.endsWith('.chip') ? '; open it in the editor' : ''));
    try {
      const status = statSync(path, { throwIfNoEntry: false });
      if (!status) return missing(uri);
      // Reading a pipe or a device could wait for ever.
      if (!status.isFile()) return unreadable(status.isDirectory() ? 'it is a folder' : 'it is not a regular file');
      return { size: status.size, stamp: stampOfStatus(status) };
    } catch (error) {
      return unreadable(reasonOf(error));
    }
  },
  read: (uri) => atPath(uri, (path) => readFileSync(path)),
  write: (uri, bytes) => atPath(uri, (path) => writeWhole([{ path, bytes }])),
};

/** A text that differs for each version of a file. Undefined if the file cannot be found. */
export function stampOf(uri: string): string | undefined {
  try {
    return stampOfStatus(statSync(pathOfUri(uri) ?? ''));
  } catch {
    return undefined;
  }
}

const stampOfStatus = ({ ino, size, mtimeMs, ctimeMs }: Stats) => `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

/** Acts on a URI's path, and puts the cause of any failure into words. */
function atPath<T>(uri: string, act: (path: string) => T): T {
  const path = pathOfUri(uri);
  if (!path) throw new Error(NOT_ON_DISK);
  try {
    return act(path);
  } catch (error) {
    throw new Error(reasonOf(error), { cause: error });
  }
}
