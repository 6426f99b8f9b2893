// Small Excel workbooks, written part by part after ECMA-376.
import AdmZip from 'adm-zip';

const escaped = (text) => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

const relationships = (list) =>
  `<Relationships>${list
    .map(([type, target], index) => `<Relationship Id="r${index}" Type="${RELATIONSHIPS}/${type}" Target="${target}"/>`)
    .join('')}</Relationships>`;

/**
 * A sheet is its rows, or `{ rows, state, hiddenRows, tail }`. A cell is a number, a text, `{ value, format }`, or
 * `{ type, xml }` for its content as written. `settings` goes into the workbook's own part.
 */
export function workbookParts(sheets, settings = '') {
  const strings = [];
  const formats = [];
  const cellXml = (cell, reference) => {
    const element = (attributes, content) => `<c r="${reference}" ${attributes}>${content}</c>`;
    if (cell === undefined) return '';
    if (typeof cell === 'number') return element('', `<v>${cell}</v>`);
    if (typeof cell === 'string') return element('t="s"', `<v>${strings.push(cell) - 1}</v>`);
    if (cell.format) return element(`s="${formats.push(cell.format)}"`, `<v>${cell.value}</v>`);
    return element(`t="${cell.type ?? 'n'}"`, cell.xml);
  };
  const list = Object.entries(sheets).map(([name, sheet]) => ({ name, ...(sheet.rows ? sheet : { rows: sheet }) }));
  const parts = {};
  for (const [index, { rows, hiddenRows = [], tail = '' }] of list.entries()) {
    const rowsXml = rows.map((cells, at) => {
      const row = at + 1;
      const content = cells.map((cell, column) => cellXml(cell, String.fromCharCode(65 + column) + row));
      return `<row r="${row}" hidden="${hiddenRows.includes(row)}">${content.join('')}</row>`;
    });
    parts[`xl/worksheets/${index}.xml`] = `<worksheet><sheetData>${rowsXml.join('')}</sheetData>${tail}</worksheet>`;
  }
  const entries = list.map(
    ({ name, state = 'visible' }, index) => `<sheet name="${escaped(name)}" state="${state}" r:id="r${index}"/>`,
  );
  const patterns = formats.map(
    (format, index) => `<numFmt numFmtId="${164 + index}" formatCode="${escaped(format)}"/>`,
  );
  const styles = formats.map((_, index) => `<xf numFmtId="${164 + index}"/>`);
  return {
    ...parts,
    '_rels/.rels': relationships([['officeDocument', 'xl/workbook.xml']]),
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONSHIPS}"><sheets>${entries.join('')}</sheets>${settings}</workbook>`,
    'xl/_rels/workbook.xml.rels': relationships([
      ...list.map((_, index) => ['worksheet', `worksheets/${index}.xml`]),
      ['sharedStrings', 'sharedStrings.xml'],
      ['styles', 'styles.xml'],
    ]),
    'xl/sharedStrings.xml': `<sst>${strings.map((text) => `<si><t>${escaped(text)}</t></si>`).join('')}</sst>`,
    'xl/styles.xml': `<styleSheet><numFmts>${patterns.join('')}</numFmts><cellXfs><xf/>${styles.join('')}</cellXfs></styleSheet>`,
  };
}

export function zipped(parts) {
  const archive = new AdmZip({ noSort: true });
  for (const [name, text] of Object.entries(parts)) archive.addFile(name, Buffer.from(text));
  return archive.toBuffer();
}

export const workbook = (sheets, settings) => zipped(workbookParts(sheets, settings));
