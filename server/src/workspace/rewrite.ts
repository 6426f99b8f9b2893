import { readFileSync } from 'node:fs';
import { decode, encode, UTF_8, type Encoding } from '../formats/encoding';
import { pathOfUri, type Disk } from '../host/node/disk';
import { reasonOf } from '../host/node/file-errors';
import { writeWhole } from '../host/node/whole-write';

const NOT_PLAIN_TEXT = 'it is not a plain text file, and only those are changed; save a workbook as CSV first';

/** Replaces a file's text as a whole and in the encoding that it has, or creates it. Returns why it could not. */
export function rewrite(disk: Disk, uri: string, change: (text: string) => string): string | undefined {
  const path = pathOfUri(uri);
  if (!path) return 'it is not on disk';
  const file = disk.read(uri);
  if ('reason' in file && !file.missingUri) return file.reason;
  try {
    const old = 'reason' in file ? undefined : readFileSync(path);
    // The reader may give text for a file that holds none, so the bytes decide.
    const decoded = old ? decode(old) : { text: '', encoding: UTF_8 };
    if (!decoded) return NOT_PLAIN_TEXT;
    const { text, encoding } = decoded;
    if ('text' in file && file.text !== text) return NOT_PLAIN_TEXT;
    if (old && !encode(text, encoding).equals(old)) return invalidBytesIn(encoding);
    const changed = change(text);
    const bytes = encode(changed, encoding);
    if (decode(bytes)?.text !== changed) return `the new text cannot be written in ${encoding.name}`;
    writeWhole([{ path, bytes }]);
    disk.forget(uri);
    return undefined;
  } catch (error) {
    return reasonOf(error);
  }
}

/** Why a file that is not wholly text in its encoding is left alone. */
export const invalidBytesIn = ({ name }: Encoding): string =>
  `some of its bytes are not valid ${name}, and would be lost`;
