import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { hoverAt } from '../../../server/src/editor/hover';
import { readLayout, readMeasurements } from '../../../server/src/formats/measurements';
import { applyEdits } from '../../../server/src/syntax/text';
import { check, expectError, resultsOf, sixCores } from '../../support/specs';

const specOf = (body = 'measured: "t.csv"') =>
  `workload w { ${body} }\n${sixCores('spare_cores: 1, mode: hot', 'workload: w')}`;

const MARKED = specOf('measured: «"t.csv"»');
const CLEAN = 'cores,performance,power\n7,42,20\n6,36,18\n';

function readingOf(table, text = specOf()) {
  const { findings, errors, results } = check(text, { 't.csv': table });
  expect(errors).toEqual([]);
  const { expectedPerformance, performancePerWatt } = results.gpu;
  const doubts = findings.filter(({ code }) => code === 'doubtful-file');
  return { figures: [expectedPerformance, performancePerWatt], doubts };
}

const cleanFigures = () => readingOf(CLEAN).figures;

describe('a table of measurements', () => {
  test.each([
    ['ids', 'run_id,cores,performance,power\n1,7,42,20\n2,6,36,18\n'],
    ['a column called #', '#,cores,performance,power\n1,7,42,20\n2,6,36,18\n'],
    ['a header behind #', '# power performance cores\n20 42 7\n18 36 6\n'],
    ['units in names', 'num_cores,perf_fps,total_power_mW\n7,42,20000\n6,36,18000\n'],
    ['a header in capitals', 'CORES,PERFORMANCE,POWER (MW)\n7,42,20000\n6,36,18000\n'],
    ['full-width brackets', 'cores,performance（fps）,power（mW）\n7,42,20000\n6,36,18000\n'],
    ['a column of units', 'cores,performance,power,unit\n7,42,20,W\n6,36,18000,mW\n'],
    ['units in cells', 'cores,performance,power\n7,42,20 W\n6,36,18000 mW\n'],
    ['a rate of cycles', CLEAN.replace('performance', 'performance (cycles / s)')],
    ['totals and means', `${CLEAN}Total,78,38\nGeomean,38.9,19\n`],
    ['a row of units', 'cores,performance,power\n-,fps,(mW)\n7,42,20000\n6,36,18000\n'],
    ['a unit after a slash', 'cores,performance,power/mW\n7,42,20000\n6,36,18000\n'],
    ['a unit in camel case', 'cores,performance,powerMW\n7,42,20000\n6,36,18000\n'],
    ['a total with more words', `${CLEAN}Total of 2 runs,78,38\n`],
    ['a footnote', `${CLEAN}Measured in May\n`],
    ['comments', 'cores performance power\n7 42 20 # whole\n6 36 18\n'],
    ['tabs and spaces', 'cores\t\tperformance power\n7\t42\t\t20\n6 36 18\n'],
    ['a breakdown of the power', 'cores,performance,static_power,power\n7,42,5,20\n6,36,4,18\n'],
  ])('with %s reads like a clean one', (_, table) => {
    expect(readingOf(table)).toEqual({ figures: cleanFigures(), doubts: [] });
  });

  test.each([
    [`${CLEAN}5,TBD,\n`, "'TBD' for 'performance' on line 4"],
    ['cores,performance,power\n5,TBD,TBD\n7,42,20\n6,36,18\n', "'TBD' for 'performance' on line 2"],
    ['name,cores,performance,power\na,7,42,20\nb,6,36,18\nTotal,13,78,38\n', 'sum up its other rows on line 4'],
    ['cores,performance,perf_v2,power\n7,42,1,20\n6,36,2,18\n', "'perf_v2' is not read"],
    ['cores,repared,performance,power\n7,0,42,20\n6,0,36,18\n', "Rename 'repared'"],
    ['benchmark,cores,performance,power\nfft,7,42,20\nlu,6,36,18\n', "'fft' and 'lu' are read as one workload"],
    [`# power in mW\n${CLEAN}`, "speaks of 'mW' on line 1"],
    ['cores,performance,power,\n7,42,20,mW\n6,36,18,mW\n', "speaks of 'mW' on line 2"],
    ['cores,performance,power,status\n7,42,20,ok\n6,36,18,failed\n', "'failed' for 'status' on line 3"],
    [`5,30,16\n${CLEAN}`, 'above its header, on line 1'],
  ])('%j is read, with a warning', (table, message) => {
    const { figures, doubts } = readingOf(table);
    expect(figures).toEqual(cleanFigures());
    expect(doubts[0].message).toContain(message);
  });

  test('without a header it still opens, with a warning', () => {
    const { figures, doubts } = readingOf('7,0,0,0,42\n6,0,0,0,36\n');
    expect(figures[0]).toBe(cleanFigures()[0]);
    expect(doubts.map(({ message }) => message)).toEqual([expect.stringContaining('It has no header')]);
  });

  test('candidates for the performance are named, a latency is none, and each fix reads its column', () => {
    const table = 'id,cores,ipc,latency,fps,power\n1,7,42,5,84,20\n2,6,36,6,72,18\n';
    const texts = expectError(MARKED, 'ambiguous-file', "'ipc' and 'fps' could be it", { 't.csv': table });
    const [performance] = cleanFigures();
    expect(texts.map((text) => readingOf(table, text).figures[0])).toEqual([performance, 2 * performance]);
  });

  test('a power under another name is offered, and its fix ends the warning', () => {
    const table = CLEAN.replace('power', 'avg_power');
    const { figures, doubts } = readingOf(table);
    expect(figures[1]).toBeUndefined();
    const text = applyEdits(specOf(), doubts[0].fixes[0].edits);
    expect(readingOf(table, text)).toEqual({ figures: cleanFigures(), doubts: [] });
  });

  test.each([
    ['cores,perf,performance\n7,1,42\n', 'ambiguous-file', "'perf' and 'performance' could each be"],
    ['cores,performance,power (W),power (mW)\n7,42,1,900\n', 'ambiguous-file', 'could each be the power'],
    ['cores,performance,performance\n7,1,42\n', 'unreadable-file', 'stands twice'],
    ['cores,cores,performance\n7,6,42\n', 'unreadable-file', 'stands twice'],
    ['cores,performance\n7,42k\n6,36000\n', 'unreadable-file', 'write it in full'],
    ['cores,runtime\n7,42\n', 'unreadable-file', "of 'runtime' less is better"],
    ['cores,performance (cycles)\n7,42\n', 'wrong-unit', 'less is better'],
    ['cores,performance_ms\n7,42\n', 'wrong-unit', 'less is better'],
  ])('%j is refused', (table, code, message) => void expectError(MARKED, code, message, { 't.csv': table }));

  test('a chosen column keeps a unit that stands within its name', () => {
    const table = 'cores,performance,power_mW_avg\n7,42,20000\n6,36,18000\n';
    const text = specOf('measured: "t.csv", power_column: "power_mW_avg"');
    expect(readingOf(table, text)).toEqual({ figures: cleanFigures(), doubts: [] });
  });

  test('a chosen column must exist, and a formula cannot stand beside a table', () => {
    const files = { 't.csv': CLEAN };
    expectError(specOf('measured: "t.csv", column: «"ipc"»'), 'unknown-name', "called 'ipc'", files);
    expectError(specOf('performance: cores, measured: «"t.csv"»'), 'unknown-property', 'one source', files);
  });

  test('the hover says what was read and what was not', async () => {
    const table = 'cores,seed,performance,power_mW\n7,1,42,900\nTotal,,42,\n';
    const { sections } = await hoverAt(check(specOf(), { 't.csv': table }).snapshot, 'workload '.length);
    expect(sections.flatMap(({ table }) => table?.rows ?? [])).toContainEqual(['power', 'power_mW', 'mW']);
    expect(sections.flatMap(({ lines = [] }) => lines)).toEqual(
      expect.arrayContaining(["Columns not read: 'seed'.", 'Passed over line 3: a total or a mean.']),
    );
  });

  test('the order of columns, the separator, a title and a total change no figure', () => {
    const figure = fc.integer({ min: 1, max: 99_999 }).map((hundredths) => hundredths / 100);
    const rows = fc.array(fc.record({ cores: fc.nat(64), performance: figure, power: figure }), { minLength: 1 });
    const columns = fc.shuffledSubarray(['id', 'cores', 'performance', 'power'], { minLength: 4 });
    const separators = fc.constantFrom(',', ';', '\t', '|', ' ');
    fc.assert(
      fc.property(rows, columns, separators, fc.boolean(), (records, names, separator, isCommented) => {
        const body = [...records, { cores: 'Total', performance: 1, power: 1 }];
        const lines = [names, ...body.map((record, id) => names.map((name) => record[name] ?? id))];
        const text = `${isCommented ? '# ' : 'Runs of May\n'}${lines.map((cells) => cells.join(separator)).join('\n')}`;
        const read = readMeasurements(readLayout(text)).rows;
        expect(
          read.map(({ counts, performance, power }) => ({ cores: counts.get('cores'), performance, power })),
        ).toEqual(records.map((record) => ({ ...record })));
      }),
    );
  });
});

describe('a property with no effect', () => {
  test.each([
    ['performance: cores, threads: 4', 'performance: cores'],
    ['divergence: 5 %, measured: "t.csv"', 'measured: "t.csv"'],
    ['threads: 64\n  working_set: 1 MiB\n', 'threads: 64\n'],
    ['performance: cores, column: "ipc"', 'performance: cores'],
  ])('in %j is a warning, and removing it changes nothing', (body, rest) => {
    const files = { 't.csv': CLEAN };
    const { findings, results } = check(specOf(body), files);
    const warnings = findings.filter(({ code }) => code === 'no-effect');
    expect(warnings.map(({ fixes }) => applyEdits(specOf(body), fixes[0].edits))).toEqual([specOf(rest)]);
    expect(resultsOf(specOf(rest), files)).toEqual(results);
  });

  test.each([
    'workload w { memory_share: 10 %, working_set: 1 MiB }',
    'workload w extends memory_bound { working_set: 1 MiB }',
    'workload base { working_set: 1 MiB }\nworkload w extends base { memory_share: 10 % }',
  ])('%j is quiet', (text) => expect(check(text).codes).toEqual([]));
});
