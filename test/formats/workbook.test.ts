import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { numberReader } from '../../server/src/formats/table';
import { readWorkbook, WorkbookError } from '../../server/src/formats/workbook';
import { DISK } from '../../server/src/host/node/disk';
import { FileStore } from '../../server/src/workspace/file-store';
import { uriOfPath } from '../../server/src/workspace/uris';
import { check, expectError, folderWith, resultsOf, sixCores } from '../support/specs';
import { workbook, workbookParts, zipped } from '../support/workbooks';

const cellsOf = (bytes) => Papa.parse(readWorkbook(bytes).text.trimEnd(), { delimiter: ',' }).data;

describe('a cell', () => {
  test.each([
    [1.234, '1.2340'],
    [{ value: 41.256, format: '0.0' }, '41.2560'],
    [{ value: 1234567, format: '#,##0' }, '1234567'],
    [{ value: 0.07, format: '0%' }, '7 %'],
    [{ value: 900, format: '0.0" mW"' }, '900 mW'],
    [{ value: 2500, format: '0.0," GB/s"' }, '2.5 GB/s'],
    [{ value: 2500, format: '0,"k"' }, '2500'],
    [{ value: 2500, format: '[>=1000]0.0," W";0" mW"' }, '2.5 W'],
    [{ value: 250, format: '[>=1000]0.0," W";0" mW"' }, '250 mW'],
    [{ value: 45413, format: 'd.m' }, '2024-05-01'],
    [{ xml: '<f>71/2</f><v>35.5</v>' }, '35.5'],
    [{ xml: '<f>71/2</f><v/>' }, '(uncalculated formula)'],
    [{ type: 'e', xml: '<f>1/0</f><v>#DIV/0!</v>' }, '(error DIV/0!)'],
    [{ type: 'b', xml: '<v>1</v>' }, 'TRUE'],
    [{ type: 'inlineStr', xml: '<is><r><t>l</t></r><r><t>2</t></r><rPh><t>guide</t></rPh></is>' }, 'l2'],
    ['a, "b"_x000D_\n<c>', 'a, "b" <c>'],
    ['1,234', '(text 1,234)'],
  ])('%j reads as %s', (cell, text) => {
    const rows = [
      ['a', 'b', cell],
      ['c', 'd', 1],
    ];
    expect(cellsOf(workbook({ Data: rows }))[0][2]).toBe(text);
  });

  test('the 0 that a script saves for a formula is not believed', () => {
    const rows = [
      ['a', 'b', { xml: '<f>71/2</f><v>0</v>' }],
      ['c', 'd', 1],
    ];
    expect(cellsOf(workbook({ Data: rows }, '<calcPr fullCalcOnLoad="1"/>'))[0][2]).toBe('(uncalculated formula)');
    expect(cellsOf(workbook({ Data: rows }))[0][2]).toBe('0');
  });

  test('an error does not pass for a name', () => {
    const bytes = workbook({ Data: [['a', { type: 'e', xml: '<v>#REF!</v>' }, 1]] });
    expect(() => readWorkbook(bytes)).toThrow('cell B1 holds the error #REF!');
  });

  test('any stored number comes through a table unchanged', () => {
    const thousandths = fc.integer({ min: 1, max: 999_999 }).map((count) => count / 1000);
    const numbers = fc.array(fc.oneof(thousandths, fc.double({ min: 1e-20, max: 1e25, noNaN: true })), {
      minLength: 2,
    });
    fc.assert(
      fc.property(numbers, (values) => {
        const [cells] = cellsOf(workbook({ Data: [values] }));
        expect(cells.map(numberReader(cells, ','))).toEqual(values);
      }),
    );
  });
});

test('lines are rows, and a merged name stands in each of its rows', () => {
  const rows = [[], [undefined, 'cpu', 'l2', 8], [undefined, undefined, 'dram', 4]];
  const tail = '<mergeCells><mergeCell ref="B2:B3"/></mergeCells>';
  expect(readWorkbook(workbook({ Data: { rows, tail } })).text).toBe('\ncpu,l2,8\ncpu,dram,4\n');
});

const RUNS = [
  ['cores', 'performance'],
  [7, 41.234],
  [6, 36],
];

const specOf = (path) => `workload w { measured: ${path} }\n${sixCores('spare_cores: 1, mode: hot', 'workload: w')}`;

describe('in a spec', () => {
  const expected = () => resultsOf(specOf('"t.csv"'), { 't.csv': 'cores,performance\n7,41.2340\n6,36\n' }).gpu;

  test('the only visible sheet with data gives what its CSV gives', () => {
    const files = { 't.xlsx': workbook({ Empty: [], Old: { rows: [['x', 1]], state: 'hidden' }, Runs: RUNS }) };
    expect(resultsOf(specOf('"t.xlsx"'), files).gpu).toEqual(expected());
  });

  test('flows come from a workbook too', () => {
    const rows = [
      ['source', 'target', 'bandwidth (MB/s)'],
      ['cpu', 'l2', 800],
    ];
    const mapped = (name, content) =>
      resultsOf(`app a { flows: "${name}" }\nnoc n { topology: mesh(2, 2) }\nmapping m { app: a, noc: n }`, {
        [name]: content,
      }).m.cost;
    expect(mapped('f.xlsx', workbook({ Flows: rows }))).toBe(800);
  });

  test('several sheets are a question, with a fix for each', () => {
    const files = { 't.xlsx': workbook({ 'Runs #2 & "µ"': RUNS, Notes: [['from May']] }) };
    const texts = expectError(specOf('«"t.xlsx"»'), 'ambiguous-file', "'Notes' each hold data", files);
    expect(texts[1]).toBe(specOf('"t.xlsx#Notes"'));
    expect(resultsOf(texts[0], files).gpu).toEqual(expected());
    expect(expectError(specOf('«"t.xlsx#Run"»'), 'unreadable-file', "no sheet 'Run'", files)).toEqual(texts);
  });

  test('hidden rows count, with a warning', () => {
    const { findings, results } = check(specOf('"t.xlsx"'), {
      't.xlsx': workbook({ Runs: { rows: RUNS, hiddenRows: [3] } }),
    });
    expect(results.gpu).toEqual(expected());
    expect(findings[0]).toMatchObject({ code: 'doubtful-file', message: expect.stringContaining('hides row 3') });
  });

  const compoundFile = (stream) =>
    Buffer.concat([Buffer.from('d0cf11e0a1b11ae1', 'hex'), Buffer.from(stream, 'utf16le')]);

  test.each([
    ['Excel 97–2003', compoundFile('Workbook')],
    ['without its password', compoundFile('EncryptedPackage')],
    ['OpenDocument', zipped({ 'content.xml': '<a/>' })],
    ['no Excel workbook', zipped({ 'runs.csv': 'cores,performance' })],
    ['cut short', workbook({ Runs: RUNS }).subarray(0, 700)],
    ['no sheet of it holds anything', workbook({ Runs: [] })],
  ])('a file is refused as: %s', (message, bytes) => {
    expectError(specOf('«"t.xlsx"»'), 'unreadable-file', message, { 't.xlsx': bytes });
  });

  test('no fix and no write touches a workbook', () => {
    const bytes = workbook({ Runs: RUNS.slice(0, 2) });
    const { findings } = check(specOf('"t.xlsx"'), { 't.xlsx': bytes });
    const advice = findings.find(({ code }) => code === 'unmeasured-classes');
    expect([advice.message, advice.fixes ?? []]).toEqual([expect.stringContaining('first for cores 6'), []]);
    const path = join(folderWith({ 't.xlsx': bytes }), 't.xlsx');
    expect(new FileStore(DISK).rewrite(uriOfPath(path), (text) => `${text}6,\n`)).toContain('save a workbook as CSV');
    expect(readFileSync(path)).toEqual(bytes);
  });
});

describe('limits', () => {
  test('an archive that unpacks too far is refused, whatever sizes it states', () => {
    const parts = workbookParts({ Runs: RUNS });
    parts['xl/worksheets/0.xml'] += ' '.repeat(33 * 2 ** 20);
    const bytes = zipped(parts);
    expectError(specOf('«"t.xlsx"»'), 'limit-exceeded', 'more than 32 MiB', { 't.xlsx': bytes });
    // The sheet is the first part. Its unpacked size stands in its own header and in the directory.
    bytes.writeUInt32LE(1000, 22);
    bytes.writeUInt32LE(1000, bytes.indexOf('PK\x01\x02') + 24);
    expect(() => readWorkbook(bytes)).toThrow('damaged');
  }, 30_000);

  test('a long text that many cells share is counted for each', () => {
    const rows = [['x'.repeat(2 ** 20)], ...Array(9).fill([{ type: 's', xml: '<v>0</v>' }])];
    expect(() => readWorkbook(workbook({ Runs: rows }))).toThrow('8 MiB of text');
  });

  test('a changed byte gives the same table or an error, and never other figures', () => {
    const bytes = workbook({ Runs: [...RUNS, [5, { value: 30, format: '0" fps"' }]] });
    const { text } = readWorkbook(bytes);
    const outcomes = new Set();
    for (let offset = 0; offset < bytes.length; offset++)
      for (const bit of [1, 16]) {
        const changed = Buffer.from(bytes);
        changed[offset] ^= bit;
        try {
          outcomes.add(readWorkbook(changed).text);
        } catch (error) {
          if (!(error instanceof WorkbookError)) throw error;
        }
      }
    expect([...outcomes]).toEqual([text]);
  }, 30_000);
});
