import { splitSheet } from '../formats/workbook';
import { quote, replace, type Fix } from '../syntax/text';
import { stringText } from './edits';
import type { Reading } from './reading';
import type { FileFailure } from './source';

/** A menu of fixes stays short. */
const MOST_FIXES = 8;

/** For a workbook whose sheet is in question: a fix that ends the path in each one's name. */
export function sheetFixes({ expression }: Reading, path: string, { sheets = [] }: FileFailure): Fix[] {
  const { file } = splitSheet(path);
  // A path that a `let` gives is written elsewhere, and only a workbook's own extension can be followed by a sheet.
  if (expression.type !== 'string' || splitSheet(`${file}#sheet`).file !== file) return [];
  return sheets.slice(0, MOST_FIXES).map((sheet) => ({
    title: `Read the sheet ${quote(sheet)}`,
    edits: [replace(expression, stringText(`${file}#${sheet}`))],
  }));
}
