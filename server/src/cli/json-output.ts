import { toCheckResult } from '../workspace/checked-file';
import type { InputFile } from './input-file';

const OPENING = '{\n  "version": 1,\n  "files": [\n';
const CLOSING = '  ]\n}\n';
const ENTRY_INDENT = '    ';

/** The whole lines that the file at `index` of `count` adds to the document. */
export function jsonPart(file: InputFile, index: number, count: number): string {
  const entry = { path: file.path, ...toCheckResult(file) };
  const lines = ENTRY_INDENT + JSON.stringify(entry, undefined, 2).replaceAll('\n', `\n${ENTRY_INDENT}`);
  return (index === 0 ? OPENING : '') + lines + (index < count - 1 ? ',\n' : `\n${CLOSING}`);
}
