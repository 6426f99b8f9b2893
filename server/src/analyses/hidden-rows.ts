import { lineList } from '../formats/cells';
import { sheetOf } from '../formats/workbook';
import type { Finding } from '../language/diagnostics';
import type { DataFile } from '../language/property-types';
import { quote, type Span } from '../syntax/text';

/** Warns of a workbook's hidden rows, which are read though whoever looks at it does not see them. */
export function hiddenRowFindings(file: DataFile<unknown> | undefined, span: Span): Finding[] {
  const rows = (file && sheetOf(file)?.hiddenRows) ?? [];
  if (!file || rows.length === 0) return [];
  const message = `${quote(file.path)} hides ${lineList(rows, 'row')}, and hidden rows are read. Show or delete them.`;
  return [{ code: 'doubtful-file', message, span }];
}
