// Excel workbooks (.xlsx), read as the CSV of one sheet.
//
// Libraries unpack the archive, parse its XML and interpret its number formats. The cells are gathered here, because
// a spec's files are read within one synchronous check, and no maintained reader of whole workbooks is synchronous:
// - read-excel-file 9.3 is asynchronous, reads `#DIV/0!` as an empty cell, and drops a unit in a number's format.
// - exceljs 4.4 and @borgar/xlsx-convert 5.14 are asynchronous, and unpack an archive without a limit.
// - xlsx 0.18.5, the last on npm, is synchronous but has unmended flaws (CVE-2023-30533, CVE-2024-22363).
import { quote } from '../../syntax/text';
import { quotedList } from '../cells';
import { hexStartOf } from '../encoding';
import { Archive, elementsOf, isTrue } from './archive';
import { numberWriters } from './number-formats';
import { sheetText } from './sheet-text';
import { damaged, WorkbookError } from './workbook-error';
import { readSharedStrings, readWorksheet, type SheetContext } from './worksheet';

export { WorkbookError };

/** Where in a workbook a text comes from. */
export interface SheetOrigin {
  name: string;
  /** They are in the text like any other. */
  hiddenRows: number[];
}

/** Undefined for a file that is no workbook. */
export const sheetOf = (file: { text: string; sheet?: SheetOrigin }): SheetOrigin | undefined => file.sheet;

const ZIP_SIGNATURE = '504b0304';
/** Of the container that holds both an `.xls` and an encrypted `.xlsx`. */
const COMPOUND_FILE_SIGNATURE = 'd0cf11e0';

const SAVE_AS = 'save it as .xlsx or CSV';

/** A part by which another kind of archive is known. */
const OTHER_FORMATS = {
  'content.xml': 'an OpenDocument file (.ods)',
  'xl/workbook.bin': 'a binary Excel workbook (.xlsb)',
  'Index/Document.iwa': 'an Apple Numbers file',
};

const signatureOf = (bytes: Uint8Array) => hexStartOf(bytes, 4);

/** Whether `readWorkbook` can read the bytes, or say what they are. */
export const mayBeWorkbook = (bytes: Uint8Array): boolean =>
  [ZIP_SIGNATURE, COMPOUND_FILE_SIGNATURE].includes(signatureOf(bytes));

/** Parts `book.xlsx#Sheet` into the file and the sheet. In any other name, `#` is just a character. */
export function splitSheet(path: string): { file: string; sheet?: string } {
  const [, file = path, sheet] = /^(.*?\.xls[xm])#([^/\\]+)$/i.exec(path) ?? [];
  return { file, sheet };
}

/** Reads the sheet that is named, or else the only one with data. Throws a `WorkbookError`. */
export function readWorkbook(bytes: Uint8Array, wanted?: string): { text: string; sheet: SheetOrigin } {
  const { archive, sheets, context } = openWorkbook(bytes);
  const visible = sheets.filter(({ isHidden }) => !isHidden);
  const candidates = wanted === undefined ? visible : sheets.filter(({ name }) => isSameName(name, wanted));
  if (wanted !== undefined && candidates.length === 0) {
    const names = sheets.map(({ name }) => name);
    throw new WorkbookError(`it has no sheet ${quote(wanted)}, only ${quotedList(names)}`, 'unreadable', names);
  }
  const filled = candidates
    .map(({ name, part }) => ({ name, ...readWorksheet(archive.unpack(part), context) }))
    .filter(({ rows }) => rows.size > 0);
  if (filled.length === 1) {
    const [sheet] = filled;
    return { text: sheetText(sheet), sheet: { name: sheet.name, hiddenRows: sheet.hiddenRows } };
  }
  const hidden = wanted === undefined ? sheets.filter(({ isHidden }) => isHidden) : [];
  const names = (filled.length > 0 ? filled : hidden).map(({ name }) => name);
  if (names.length === 0)
    throw new WorkbookError(wanted === undefined ? 'no sheet of it holds anything' : 'that sheet is empty');
  const state =
    filled.length > 0
      ? `its sheets ${quotedList(names)} each hold data`
      : `its visible sheets are empty, but it hides ${quotedList(names)}`;
  throw new WorkbookError(`${state}; choose one by ending the path in ${quote(`#${names[0]}`)}`, 'ambiguous', names);
}

/** No two sheets differ only in case. */
const isSameName = (a: string, b: string) => a.normalize().trim().toLowerCase() === b.normalize().trim().toLowerCase();

function openWorkbook(bytes: Uint8Array) {
  if (signatureOf(bytes) === COMPOUND_FILE_SIGNATURE) throw new WorkbookError(describeCompoundFile(bytes));
  const archive = new Archive(bytes);
  const other = Object.entries(OTHER_FORMATS).find(([part]) => archive.has(part));
  if (other) throw new WorkbookError(`it is ${other[1]}; ${SAVE_AS}`);
  const main = relationshipsOf(archive, '').find(({ type }) => type === 'officeDocument')?.part;
  const workbook = main ? archive.unpack(main) : '';
  if (!main || elementsOf(workbook, 'workbook').length === 0)
    throw new WorkbookError('it is a ZIP archive, but no Excel workbook');

  const relationships = relationshipsOf(archive, main);
  const byId = new Map(relationships.map((relationship) => [relationship.id, relationship]));
  const sheets = elementsOf(workbook, 'sheet').flatMap(({ name = '', state = 'visible', id }) => {
    const relationship = byId.get(id);
    if (!relationship) throw damaged();
    return relationship.type === 'worksheet' ? { name, part: relationship.part, isHidden: state !== 'visible' } : [];
  });
  const partOf = (wanted: string) => relationships.find(({ type }) => type === wanted)?.part;
  const strings = partOf('sharedStrings');
  const styles = partOf('styles');
  const context: SheetContext = {
    // A writer that shares no strings may still refer to their part.
    strings: strings && archive.has(strings) ? readSharedStrings(archive.unpack(strings)) : [],
    numberWriterOf: numberWriters(
      styles && archive.unpack(styles),
      isTrue(elementsOf(workbook, 'workbookPr').at(0)?.date1904),
    ),
    awaitsCalculation: isTrue(elementsOf(workbook, 'calcPr').at(0)?.fullCalcOnLoad),
  };
  if (new Set(sheets.map(({ part }) => part.toLowerCase())).size < sheets.length) throw damaged();
  return { archive, sheets, context };
}

/** The parts that a part refers to. The empty name is the archive itself. */
function relationshipsOf(archive: Archive, source: string) {
  const folder = source.slice(0, source.lastIndexOf('/') + 1);
  const list = `${folder}_rels/${source.slice(folder.length)}.rels`;
  const elements = archive.has(list) ? elementsOf(archive.unpack(list), 'Relationship') : [];
  return elements.map(({ Id: id, Type: type = '', Target: target = '' }) => ({
    id,
    type: type.slice(type.lastIndexOf('/') + 1),
    part: target.startsWith('/') ? target.slice(1) : folder + target.replace(/^\.\//, ''),
  }));
}

/** The names of its streams stand in it as UTF-16. */
function describeCompoundFile(bytes: Uint8Array): string {
  const hasStream = (name: string) => Buffer.from(bytes).includes(name, 0, 'utf16le');
  if (hasStream('EncryptedPackage')) return 'it is an encrypted workbook; save a copy without its password';
  if (hasStream('Workbook') || hasStream('Book')) return `it is an Excel 97–2003 workbook (.xls); ${SAVE_AS}`;
  return 'it is not a text file';
}
