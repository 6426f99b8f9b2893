// The URIs by which files are known, and how the paths in a spec lead to them.
import { URI, Utils } from 'vscode-uri';
import { splitSheet } from '../formats/workbook';
import type { FileFailure } from '../language/source';
import { unreadable } from './file-system';

/** One spelling for each file, whichever way a client escapes it or writes its drive letter. */
export const normalUri = (uri: string): string => URI.parse(uri).toString();

export const uriOfPath = (path: string): string => URI.file(path).toString();

export const pathOfUri = (uri: string): string | undefined =>
  uri.startsWith('file:') ? URI.parse(uri).fsPath : undefined;

/** The file that a path names in the file `from`. The sheet in `book.xlsx#Sheet` becomes the URI's fragment. */
export function resolveUri(path: string, from: string): string | FileFailure {
  const { file, sheet } = splitSheet(path);
  const uri = resolveFile(file, from);
  return sheet && typeof uri === 'string' ? URI.parse(uri).with({ fragment: sheet }).toString() : uri;
}

/** The URI of the file itself, which is what a file system knows. */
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
