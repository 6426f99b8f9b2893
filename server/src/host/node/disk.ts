import { readFileSync, statSync, type Stats } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { URI, Utils } from 'vscode-uri';
import { decode, WORKBOOK, type Encoding } from '../../formats/encoding';
import { mayBeWorkbook, readWorkbook, splitSheet, WorkbookError, type SheetOrigin } from '../../formats/workbook';
import type { FileFailure, TextFile } from '../../language/source';
import { reasonOf } from './file-errors';

/** In bytes on disk, or characters in the editor. */
export const FILE_LIMIT = 8 * 2 ** 20;

export const TOO_LARGE: FileFailure = {
  code: 'limit-exceeded',
  reason: `it is larger than ${FILE_LIMIT / 2 ** 20} MiB`,
};

export const missing = (uri: string): FileFailure => ({
  code: 'unreadable-file',
  reason: 'there is no such file',
  missingUri: uri,
});

const unreadable = (reason: string): FileFailure => ({ code: 'unreadable-file', reason });

/** One spelling for each file, whichever way a client escapes it or writes its drive letter. */
export const normalUri = (uri: string): string => URI.parse(uri).toString();

export const uriOfPath = (path: string): string => URI.file(path).toString();

export const pathOfUri = (uri: string): string | undefined =>
  uri.startsWith('file:') ? URI.parse(uri).fsPath : undefined;

/** The sheet in `book.xlsx#Sheet` becomes the URI's fragment. */
export function resolveUri(path: string, from: string): string | FileFailure {
  const { file, sheet } = splitSheet(path);
  const uri = resolveFile(file, from);
  return sheet && typeof uri === 'string' ? URI.parse(uri).with({ fragment: sheet }).toString() : uri;
}

/** The file itself, which is what changes on disk. */
export const withoutSheet = (uri: string): string => uri.replace(/#.*/s, '');

/** Either kind of slash separates folders, so that a spec from Windows reads anywhere. */
function resolveFile(path: string, from: string): string | FileFailure {
  const portable = path.replaceAll('\\', '/');
  if (portable === '' || portable.includes('\0')) return unreadable('that is not the name of a file');
  if (/^[a-z]:\//i.test(portable)) return uriOfPath(portable);
  const base = URI.parse(from);
  if (base.scheme !== 'untitled') return Utils.resolvePath(Utils.dirname(base), portable).toString();
  return portable.startsWith('/')
    ? uriOfPath(portable.replace(/^\/+/, '/'))
    : unreadable('a path is relative to this file, so save it first');
}

const versionOf = ({ ino, size, mtimeMs, ctimeMs }: Stats) => `${ino} ${size} ${mtimeMs} ${ctimeMs}`;

/** Differs for each version of a file. Undefined if it cannot be found. */
export function stampOf(uri: string): string | undefined {
  try {
    return versionOf(statSync(pathOfUri(uri) ?? ''));
  } catch {
    return undefined;
  }
}

interface DiskFile extends TextFile {
  encoding: Encoding;
  /** For a workbook, whose text is this sheet as CSV. */
  sheet?: SheetOrigin;
}

const WORKBOOK_CODES = {
  unreadable: 'unreadable-file',
  ambiguous: 'ambiguous-file',
  'too large': 'limit-exceeded',
} as const;

function contentOf(uri: string, bytes: Buffer): DiskFile | FileFailure {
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

/** Reads each version of a file once. */
export class Disk {
  private readonly cache = new LRUCache<string, { stamp: string; content: DiskFile | FileFailure }>({
    maxSize: 4 * FILE_LIMIT,
    sizeCalculation: ({ content }) => 1000 + ('text' in content ? content.text.length : 0),
  });

  read(uri: string): DiskFile | FileFailure {
    const path = pathOfUri(uri);
    // The editor shares the text of open specs, but of no other file.
    if (!path) return unreadable(`it is not on disk${uri.endsWith('.chip') ? '; open it in the editor' : ''}`);
    try {
      const status = statSync(path, { throwIfNoEntry: false });
      if (!status) return missing(uri);
      // Reading a pipe or a device could wait for ever.
      if (!status.isFile()) return unreadable(status.isDirectory() ? 'it is a folder' : 'it is not a regular file');
      if (status.size > FILE_LIMIT) return TOO_LARGE;
      const stamp = versionOf(status);
      const known = this.cache.get(uri);
      if (known?.stamp === stamp) return known.content;
      const content = contentOf(uri, readFileSync(path));
      this.cache.set(uri, { stamp, content });
      return content;
    } catch (error) {
      return unreadable(reasonOf(error));
    }
  }

  forget(uri: string): void {
    for (const key of [...this.cache.keys()]) if (withoutSheet(key) === withoutSheet(uri)) this.cache.delete(key);
  }
}
