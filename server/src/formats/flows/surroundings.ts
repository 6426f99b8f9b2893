// The titles, counts, comments and notes around the flows of a table or a matrix.
import { quote } from '../../syntax/text';
import { filledCells, isWholeNumber, lineList } from '../cells';
import type { Row } from '../table';
import { skipped, type FlowFile } from './flow-file';
import type { Grid } from './grid';
import { bandwidthUnitIn } from './units';

export interface Surroundings {
  /** Titles and counts. */
  above: Row[];
  header?: Row;
  /** Rows of text among or below the flows. */
  notes: Row[];
}

export const isCount = (row: Row): boolean => filledCells(row).every(isWholeNumber);

/** Records them as passed over, with a unit that one of them names. */
export function describeSurroundings(file: FlowFile, grid: Grid, { above, header, notes }: Surroundings): void {
  const comments = grid.comments.filter(({ line }) => line !== header?.line);
  file.passedOver = [
    ...above.map((row) => ({ line: row.line, reason: isCount(row) ? 'a count' : 'a title' })),
    ...comments.map(({ line }) => ({ line, reason: 'a comment' })),
    ...skipped(notes, 'a note'),
  ];
  const firstLine = file.flows.at(0)?.line ?? 0;
  const rows = [...above, ...(header ? [header] : []), ...notes];
  for (const { line, text } of [...rows.map(({ line, cells }) => ({ line, text: cells.join(' ') })), ...comments]) {
    // Further down, a unit after a figure is that of a flow which was commented out.
    const unit = bandwidthUnitIn(line < firstLine ? text : text.replace(/\d\s*[a-z]\S*/gi, ''));
    if (unit && (line !== header?.line || header.cells.includes(unit.written))) file.mentionedUnit ??= { line, unit };
  }
  if (notes.length === 0) return;
  const lines = lineList(notes.map(({ line }) => line));
  file.doubts.push({
    message: `text that is no flow, such as ${quote(filledCells(notes[0])[0])}, is passed over on ${lines}. Start a note with #`,
  });
}
