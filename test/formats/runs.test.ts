import fc from 'fast-check';
import { expect, test } from 'vitest';
import { emptyRunTable, isSameCommand, readRuns, textKey } from '../../server/src/formats/runs';
import { convert } from '../../server/src/host/node/simulator/convert';

const layout = {
  parameters: [
    { name: 'cache', unit: 'KiB' },
    { name: 'mode', unit: '' },
  ],
  convert,
};

// As the first release wrote it. Every later one must read it.
const FIRST_RELEASE = `cache (KiB),mode,run.performance,run.power (W),run.seconds,run.note,run.command,run.status
64,hot,1.2340,20.5,3600.25,,./sim {cache:KiB} {mode},ok
0.5,cold,,,1.5,"exit status 3; last line: no memory, sorry",./sim {cache:KiB} {mode},failed
128,hot,,,7200,it was stopped,./sim {cache:KiB} {mode},timeout
`;

const EXPECTED = [
  [[64, 'hot'], 'ok', { performance: 1.234, power: 20.5 }],
  [[0.5, 'cold'], 'failed', {}],
  [[128, 'hot'], 'timeout', {}],
];

const runsIn = (text, own = layout) =>
  readRuns(text, own).runs.map(({ values, status, measured }) => [values, status, measured]);

const RUN = { values: [1.125, 'hot'], status: 'ok', measured: { performance: 2.5, power: 3 }, command: 'sim' };

test("the first release's table is read, and written again to the letter", () => {
  expect(runsIn(FIRST_RELEASE)).toEqual(EXPECTED);
  expect(runsIn(FIRST_RELEASE.replace(/.*/, (header) => header.toUpperCase()))).toEqual(EXPECTED);
  const table = readRuns(FIRST_RELEASE, layout);
  const lines = table.runs.map((run, index) => table.lineOf({ ...run, seconds: [3600.25, 1.5, 7200][index] }));
  expect(emptyRunTable(layout) + lines.join('')).toBe(FIRST_RELEASE);
});

test('units may stand in a second row of the header, and new rows keep to them', () => {
  const text = 'cache,mode,run.power,run.status\nB,-,mW,\n65536,hot,20500,ok\n';
  expect(runsIn(text)).toEqual([[[64, 'hot'], 'ok', { power: 20.5 }]]);
  expect(readRuns(text, layout).lineOf(RUN)).toBe('1152,hot,3000,ok\n');
  expect(() => runsIn(text.replace('run.power', 'run.power (W)'))).toThrow('keep one of the units');
});

test('wherever a row is cut short, the rows before it stay and no part of it is believed', () => {
  const ends = [...FIRST_RELEASE.matchAll(/\n/g)].map(({ index }) => index);
  for (let length = ends[0]; length <= FIRST_RELEASE.length; length++) {
    const text = FIRST_RELEASE.slice(0, length);
    const whole = ends.filter((end) => end <= length).length - 1;
    expect(runsIn(text)).toEqual(EXPECTED.slice(0, whole));
    expect(readRuns(text, layout).torn ?? '').toBe(text.slice(ends[whole] + 1));
  }
});

test("a spreadsheet's table is read, and added to in its own form", () => {
  const text = [
    'My runs;;;;;',
    'Run.Status;Mode;remark;Cache [B];run.power (mW);run.performance;run.future',
    'OK;hot;good one;65.536;20500;1,23E+09;x',
    ';;a row of my own;;;;',
    'ok;cold;;1 MiB;1 W;7,5;',
  ].join('\r\n');
  expect(runsIn(text)).toEqual([
    [[64, 'hot'], 'ok', { performance: 1.23e9, power: 20.5 }],
    [[1024, 'cold'], 'ok', { performance: 7.5, power: 1 }],
  ]);
  const table = readRuns(text, layout);
  expect([table.lineOf(RUN), table.endsWithStatus, table.torn]).toEqual([
    'ok;hot;;1152;3000;2,5;\r\n',
    false,
    undefined,
  ]);
});

test.each([
  ['\t', '64\thot\t1,5E+09\tok', '1,1250\thot\t2,5\tok\n'],
  [';', '64;hot;1.234.567;ok\n1.024;hot;1.500;ok', '1,1250;hot;2,5;ok\n'],
  [';', '64;hot;1.5E+09;ok', '1.1250;hot;2.5;ok\n'],
])('a new row takes the decimal mark by which the others are read, %#', (separator, rows, line) => {
  const header = ['cache (KiB)', 'mode', 'run.performance', 'run.status'].join(separator);
  expect(readRuns(`${header}\n${rows}\n`, layout).lineOf(RUN)).toBe(line);
});

test('a text that looks like a number is a text, even without its apostrophe', () => {
  const own = { parameters: [{ name: 'mesh', unit: '', isText: true }], convert };
  const runs = runsIn('mesh,run.performance,run.status\n4x4,1.234,ok\n007,6,ok\n"1,5",7,ok\n', own);
  expect(runs.map(([[mesh], , { performance }]) => [mesh, performance])).toEqual([
    ['4x4', 1.234],
    ['007', 6],
    ['1,5', 7],
  ]);
});

test('names that differ only in case have their own columns, and may be called status or power', () => {
  const own = { parameters: ['n', 'N', 'status', 'power'].map((name) => ({ name, unit: '' })), convert };
  const text = emptyRunTable(own) + readRuns(emptyRunTable(own), own).lineOf({ ...RUN, values: [1, 2, 3, 4] });
  expect(runsIn(text, own)).toEqual([[[1, 2, 3, 4], 'ok', RUN.measured]]);
});

test.each([
  ['cores,performance\n4,5\n', "no column 'run.status'", undefined],
  ['mode,run.status\nhot,ok\n', "no column 'cache'", 1],
  ['cache,mode,run.status\n', "needs a unit such as in 'cache (KiB)'", 1],
  ['cache (B),mode,mode,run.status\n', 'stands twice', 1],
  ['cache (B),mode,run.performance,run.status\n1,hot,5,\n', 'must be one of', 2],
  ['cache (B),mode,run.performance,run.status\n1,hot,0,ok\n', 'above 0', 2],
  ['cache (B),mode,run.performance,run.status\n1,hot,#REF!,ok\n', 'not a number', 2],
  ['cache (B),mode,run.performance,run.status\n1,hot,5,5,ok\n', 'more cells', 2],
  ['cache (B),mode,run.performance,run.status\n1 W,hot,5,ok\n', "'W' is not a unit of 'cache'", 2],
  ['cache (B);mode;run.performance;run.status\n1;hot;1,234;ok\n', 'decimal mark or a thousands separator', 2],
  ['cache (B),mode,run.status\nmode,cache (B),run.status\n', 'differs from the first', 2],
])('%j is refused', (text, message, line) => {
  expect(() => readRuns(text, layout)).toThrow(
    expect.objectContaining({ message: expect.stringContaining(message), line }),
  );
});

test('any run comes back as it was written, on one line, with no cell that a spreadsheet would run', () => {
  const text = fc.oneof(
    fc.string({ unit: 'grapheme' }),
    fc.constantFrom('=1+1', '# a', '//', '007', 'sep=', '"a"', '1,5', 'a;b'),
  );
  const positive = fc.oneof(
    fc.double({ min: 1e-300, max: 1e300, noNaN: true }),
    fc.integer({ min: 1, max: 99_999 }).map((n) => n / 1000),
  );
  const own = { ...layout, parameters: layout.parameters.toReversed() };
  fc.assert(
    fc.property(text, text, positive, fc.constantFrom(',', ';', '\t'), (name, command, performance, separator) => {
      const header = emptyRunTable(own).replaceAll(',', separator);
      const line = readRuns(header, own).lineOf({
        ...RUN,
        values: [name, performance],
        measured: { performance },
        note: command,
        command,
      });
      const [run] = readRuns(header + line, own).runs;
      expect([textKey(run.values[0]), run.values[1], run.measured]).toEqual([
        textKey(name),
        performance,
        { performance },
      ]);
      expect(isSameCommand(run.command, command)).toBe(true);
      expect(line).not.toMatch(/^"?[-=+@]/);
    }),
  );
});

test('totals and placeholders are passed over by line, and the runs stay', () => {
  const text = `${FIRST_RELEASE}256,hot,TBD,,,,,\nTotal,,1.2340,20.5,,,,\n`;
  expect(runsIn(text)).toEqual(EXPECTED);
  expect(Object.fromEntries(readRuns(text, layout).passedOver)).toEqual({
    'with a placeholder for a result': [5],
    'of totals or means': [6],
  });
});

test.each([
  'cache_MiB,mode,run.performance,run.power_mW,run.status\n2,hot,5,900,ok\n',
  '# cache (MiB),mode,run.performance,run.power (mW),run.status\n2,hot,5,900,ok # again\n',
])('the units of %j are read', (text) => {
  expect(runsIn(text)).toEqual([[[2048, 'hot'], 'ok', { performance: 5, power: 0.9 }]]);
});

test.each([
  ['cache (KiB),mode,run.power (W),unit,run.status\n2,hot,900,mW,ok\n', "the row also says 'mW'"],
  ['cache (KiB),mode,run.power (W),run.power (mW),run.status\n2,hot,1,900,ok\n', 'stands twice'],
  ['cache (KiB),mode,run.power_W,run.power_mW,run.status\n2,hot,1,900,ok\n', 'stands twice'],
  [`${FIRST_RELEASE}mode,cache (KiB),run.status\nhot,2,ok\n`, 'this header differs from the first'],
])('%j is not read on a guess', (text, message) => expect(() => readRuns(text, layout)).toThrow(message));
