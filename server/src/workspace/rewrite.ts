import { accessSync, constants, readFileSync } from 'node:fs';
import writeFileAtomic from 'write-file-atomic';
import { decode, encode, UTF_8 } from '../formats/encoding';
import { pathOfUri, type Disk } from './disk';
import { reasonOf } from './file-errors';

/** Replaces a file's text in one step and in the encoding that it has, or creates it. Returns why it could not. */
export function rewrite(disk: Disk, uri: string, change: (text: string) => string): string | undefined {
  const path = pathOfUri(uri);
  const file = disk.read(uri);
  if (!path || ('reason' in file && !file.missingUri)) return 'reason' in file ? file.reason : undefined;
  const { text, encoding } = 'reason' in file ? { text: '', encoding: UTF_8 } : file;
  try {
    if (!('reason' in file)) {
      // Renaming over a read-only file would succeed.
      accessSync(path, constants.W_OK);
      if (!encode(text, encoding).equals(readFileSync(path)))
        return `some of its bytes are not valid ${encoding.name}, and would be lost`;
    }
    const changed = change(text);
    const bytes = encode(changed, encoding);
    if (decode(bytes)?.text !== changed) return `the new text cannot be written in ${encoding.name}`;
    writeFileAtomic.sync(path, bytes);
    disk.forget(uri);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}
