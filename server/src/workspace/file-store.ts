import { LRUCache } from 'lru-cache';
import { URI } from 'vscode-uri';
import { decode, encode, startsWithBytes, UTF_8, WORKBOOK, type Encoding } from '../formats/encoding';
import { mayBeWorkbook, readWorkbook, WorkbookError, type SheetOrigin } from '../formats/workbook';
import type { FileFailure, TextFile } from '../language/source';
import { unreadable, type FileSystem } from './file-system';
import { withoutSheet } from './uris';

/** The size of the largest file: in bytes as it is stored, or in characters in the editor. */
export const FILE_LIMIT = 8 * 2 ** 20;

export const TOO_LARGE: FileFailure = {
  code: 'limit-exceeded',
  reason: `it is larger than ${FILE_LIMIT / 2 ** 20} MiB`,
};

/** The characters that the cache may hold, and what an entry counts for apart from its text. */
const CACHE_SIZE = 4 * FILE_LIMIT;
const ENTRY_OVERHEAD = 1000;

const NOT_PLAIN_TEXT = 'it is not a plain text file, and only those are changed; save a workbook as CSV first';

const WORKBOOK_CODES = {
  unreadable: 'unreadable-file',
  ambiguous: 'ambiguous-file',
  'too large': 'limit-exceeded',
} as const;

interface StoredFile extends TextFile {
  encoding: Encoding;
  /** For a workbook, whose text is this sheet as CSV. */
  sheet?: SheetOrigin;
}

/** The files of a file system, as text. Each version of a file is read and decoded once. */
export class FileStore {
  private readonly cache = new LRUCache<string, { stamp: string; content: StoredFile | FileFailure }>({
    maxSize: CACHE_SIZE,
    sizeCalculation: ({ content }) => ENTRY_OVERHEAD + ('text' in content ? content.text.length : 0),
  });

  constructor(private readonly fileSystem: FileSystem) {}

  read(uri: string): StoredFile | FileFailure {
    const status = this.fileSystem.stat(withoutSheet(uri));
    if ('reason' in status) return status.missingUri ? { ...status, missingUri: uri } : status;
    if (status.size > FILE_LIMIT) return TOO_LARGE;
    const known = this.cache.get(uri);
    if (known?.stamp === status.stamp) return known.content;
    try {
      const content = contentOf(uri, this.fileSystem.read(withoutSheet(uri)));
      this.cache.set(uri, { stamp: status.stamp, content });
      return content;
    } catch (error) {
      return unreadable((error as Error).message);
    }
  }

  /** Replaces a file's text as a whole and in the encoding that it has, or creates it. Returns why it could not. */
  rewrite(uri: string, change: (text: string) => string): string | undefined {
    const file = this.read(uri);
    if ('reason' in file && !file.missingUri) return file.reason;
    try {
      const oldBytes = 'reason' in file ? undefined : this.fileSystem.read(withoutSheet(uri));
      // `read` may give text for a file that holds none, so the bytes decide.
      const decoded = oldBytes ? decode(oldBytes) : { text: '', encoding: UTF_8 };
      if (!decoded) return NOT_PLAIN_TEXT;
      const { text, encoding } = decoded;
      if ('text' in file && file.text !== text) return NOT_PLAIN_TEXT;
      if (oldBytes && !areSameBytes(encode(text, encoding), oldBytes)) return invalidBytesIn(encoding);
      const newText = change(text);
      const newBytes = encode(newText, encoding);
      if (decode(newBytes)?.text !== newText) return `the new text cannot be written in ${encoding.name}`;
      this.fileSystem.write(withoutSheet(uri), newBytes);
      this.forget(uri);
      return undefined;
    } catch (error) {
      return (error as Error).message;
    }
  }

  /** Drops what was read of a file, and of each of its sheets. */
  forget(uri: string): void {
    for (const key of [...this.cache.keys()]) if (withoutSheet(key) === withoutSheet(uri)) this.cache.delete(key);
  }
}

/** Why a file that is not wholly text in its encoding is left alone. */
export const invalidBytesIn = ({ name }: Encoding): string =>
  `some of its bytes are not valid ${name}, and would be lost`;

const areSameBytes = (a: Uint8Array, b: Uint8Array) => a.length === b.length && startsWithBytes(a, b);

function contentOf(uri: string, bytes: Uint8Array): StoredFile | FileFailure {
  const address = URI.parse(uri);
  if (!mayBeWorkbook(bytes)) {
    const decoded = decode(bytes);
    if (decoded && address.fragment) return unreadable('it is a text file, and so has no sheets');
    return decoded ? { uri, ...decoded } : unreadable('it is not a text file');
  }
  try {
    const table = readWorkbook(bytes, address.fragment || undefined);
    return { uri: withoutSheet(uri), ...table, encoding: WORKBOOK };
  } catch (error) {
    if (!(error instanceof WorkbookError)) throw error;
    return { code: WORKBOOK_CODES[error.kind], reason: error.message, sheets: error.sheets };
  }
}
