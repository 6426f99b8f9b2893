import type { Section, Table } from '../analyses/analysis';

export function toMarkdown(sections: Section[]): string {
  const paragraphs = sections.flatMap(({ title, table, lines = [] }) => [
    ...(title ? [`**${escapeMarkdown(title)}**`] : []),
    ...(table ? [markdownTable(table)] : []),
    ...(lines.length > 0 ? [lines.map(escapeMarkdown).join('  \n')] : []),
  ]);
  return paragraphs.join('\n\n');
}

export function toPlainText(sections: Section[]): string {
  const parts = sections.map(({ title, table, lines = [] }) => [
    ...(title ? [title] : []),
    ...(table ? alignedRows(table) : []),
    ...lines,
  ]);
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** The header and the rows, in columns of even width. */
export function alignedRows({ columns, rows }: Table): string[] {
  const widths = columns.map((column, index) =>
    rows.reduce((most, row) => Math.max(most, row[index].length), column.length),
  );
  const isText = (index: number) => index === 0 || rows.some((row) => /^\p{L}/u.test(row[index]));
  const left = columns.map((_, index) => isText(index));
  return [columns, ...rows].map((row) =>
    row
      .map((cell, index) => (left[index] ? cell.padEnd(widths[index]) : cell.padStart(widths[index])))
      .join('  ')
      .trimEnd(),
  );
}

function markdownTable({ columns, rows }: Table): string {
  const line = (cells: string[]) => `| ${cells.join(' | ')} |`;
  // A hover's tables have no padding, and would break a figure from its unit.
  const cell = (text: string, index: number) =>
    index === 0 ? escapeMarkdown(text) : `&emsp;${escapeMarkdown(text).replaceAll(' ', '\u00a0')}`;
  return [
    line(columns.map(cell)),
    line(columns.map((_, index) => (index === 0 ? ':--' : '--:'))),
    ...rows.map((row) => line(row.map(cell))),
  ].join('\n');
}

/** No markup, HTML or link can come out of the text. */
export function escapeMarkdown(text: string): string {
  return text
    .replace(/\s*[\r\n]\s*/g, ' ')
    .replace(
      /[\\`*[\]<>|#~&@]|(?<![\p{L}\d])_|_(?![\p{L}\d])|:(?=\/\/)|(?<=www)\.|^[-+=]|(?<=^\d+)[.)](?= |$)/gu,
      '\\$&',
    );
}
