import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { choose, expectNear } from '../../support/numbers';
import { check, expectError, fixed, resultsOf, sixCores } from '../../support/specs';

const HOT_CORE = 'spare_cores: 1, mode: hot, sparing: []';
const CORE_YIELD = (1 + (0.0025 * 0.1319) / 4) ** (-4 * 32) * (1 + (0.0025 * 1.5801) / 4) ** -4;
/** The share of working dies on which all seven cores work. */
const WHOLE = CORE_YIELD ** 7 / (CORE_YIELD ** 7 + choose(7, 1) * CORE_YIELD ** 6 * (1 - CORE_YIELD));

test('E[P] is the mean over working dies, and Ê_s that of the likeliest', () => {
  const { gpu } = resultsOf(sixCores(HOT_CORE));
  expectNear(gpu.expectedPerformance, (6 + WHOLE) * 32 * 600e6);
  expectNear(gpu.singleEstimate, 7 * 32 * 600e6);
  expectNear(gpu.performancePerCost, gpu.expectedPerformance / gpu.cost);
});

test('several workloads give each E[P] and their weighted geometric mean', () => {
  const workloads = 'workload a { performance: cores ^ 2 }\nworkload b { performance: 8 }\n';
  const { gpu } = resultsOf(workloads + sixCores(HOT_CORE, 'workload: [a, b], workload_weights: [2, 1]'));
  const squares = 49 * WHOLE + 36 * (1 - WHOLE);
  expectNear(gpu.workloads.a.expectedPerformance, squares);
  expectNear(gpu.expectedPerformance, Math.cbrt(squares * squares * 8));
});

test('over several groups, cores × lanes × clock is still the lane throughput', () => {
  const little = 'cores little { type: small, count: 3, spare_cores: 2, mode: hot, sparing: [] }';
  const shared =
    'core small { lanes: 4, lane_area: 1 mm2, skeleton_area: 2 mm2, clock: 2 GHz }\nworkload w { performance: cores * lanes * clock }\n';
  const [plain, byFormula] = ['', ', workload: w'].map(
    (more) => resultsOf(shared + sixCores(HOT_CORE, little + more)).gpu.expectedPerformance,
  );
  expectNear(byFormula, plain);
});

test.each([
  [
    `workload w { performance: 1 / (7 - cores) }\n${sixCores(HOT_CORE, 'workload: «w»')}`,
    'out-of-range',
    'not finite for cores 7',
  ],
  ['workload w { performance: «1 / (cores * clock)» }', 'wrong-unit', 'Higher must be better'],
  ['workload w { performance: «core» * 2 }', 'unknown-name', "Did you mean 'cores'"],
  [sixCores('', 'workload: compute_bound, workload_weights: «[1, 2]»'), 'out-of-range', '1, not 2'],
])('%s', (source, code, message) => void expectError(source, code, message));

describe("the built-in model shows the thesis's trends", () => {
  const hosted = (
    lanes,
    count,
    workload,
    mode,
  ) => `core helper extends thesis_sm { skeleton_area: 0.2 mm2, block l1 { area: 0.1 mm2 } }
    core main extends thesis_sm { lanes: ${lanes} }
    chip c { process: thesis65, workload: ${workload}, block l2 { area: 46 mm2, critical: 0 % }
      cores g { type: main, count: ${count}, shared_lanes: 2, host: helper, mode: ${mode}, repair_slowdown: 4.5 %, sparing: [] } }`;
  const gain = (...chip) =>
    resultsOf(hosted(...chip, 'hot')).c.expectedPerformance / resultsOf(hosted(...chip, 'cold')).c.expectedPerformance;

  test('narrow helpers speed up loosely coupled work, most on small chips', () => {
    const [small, medium, large] = [
      [2, 2],
      [16, 10],
      [64, 16],
    ].map((size) => gain(...size, 'compute_bound'));
    expect(small > 1.4 && small > medium && medium > large && large > 1).toBe(true);
  });
  test('they slow barrier-heavy work on wide chips, though not on narrow ones', () => {
    expect(gain(64, 16, 'barrier_heavy')).toBeLessThan(0.8);
    expect(gain(2, 2, 'barrier_heavy')).toBeGreaterThan(1.4);
  });
  test.each([
    ['cold', 2, 'compute_bound', 'mode: hot'],
    ['hot', 64, 'barrier_heavy', 'host: none, mode: cold'],
  ])('%s spares on %i lanes under %s get a fix, and then no more advice', (mode, lanes, workload, expected) => {
    const before = hosted(lanes, 4, workload, mode);
    const after = fixed(before, 'spare-mode');
    expect(after).toContain(expected);
    expect(check(after).codes).toEqual([]);
    expect(resultsOf(after).c.performancePerCost).toBeGreaterThan(1.005 * resultsOf(before).c.performancePerCost);
  });
});

test('the case study of the example saves over 31 %, with helpers that add under 5 % of area', () => {
  const bare = 'chip bare extends loosely_coupled { cores main { shared_lanes: 0, host: none } }';
  const results = resultsOf(`${readFileSync('examples/hot-spares.chip', 'utf8')}\n${bare}`);
  expectNear(1 - results.loosely_coupled.cost / results.bare.cost, 0.4, 0, 0.005);
  expectNear(results.loosely_coupled.area / results.bare.area, 1.045, 0, 0.0005);
});

describe('measurements', () => {
  const spec = `workload w { measured: "runs.csv" }\n${sixCores(HOT_CORE, 'workload: w')}`;
  const CLEAN = 'cores,repaired,helper_cores,helper_lanes,performance\n7,0,0,0,1400.5\n6,0,0,0,1250\n';
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

  test.each([
    ['clean', CLEAN],
    ['a byte-order mark and CRLF', `\ufeff${CLEAN.replaceAll('\n', '\r\n')}`],
    ['UTF-16 with tabs', utf16(CLEAN.replaceAll(',', '\t'))],
    ['semicolons and decimal commas', CLEAN.replaceAll(',', ';').replace('1400.5', '1.400,5').replace('1250', '1.250')],
    ['grouped thousands', CLEAN.replace('1400.5', '"1,400.5"').replace('1250', '"1,250"')],
    [
      'a title, blank rows, other columns',
      'Läufe, März\n\n Note , Perf (fps) ,Cores\nx,1400.5 fps,7\n,,\ny, 1250 ,6\n',
    ],
    ['Windows-1252', Buffer.from(`# Läufe\r${CLEAN.replaceAll('\n', '\r')}`, 'latin1')],
    ['exponents', CLEAN.replace('1400.5', '1.4005E+03').replace('1250', '125e1 fps')],
    ['no header', CLEAN.replace(/.*\n/, '')],
  ])('%s', (_, table) =>
    expectNear(resultsOf(spec, { 'runs.csv': table }).gpu.expectedPerformance, 1400.5 * WHOLE + 1250 * (1 - WHOLE)),
  );

  test.each([
    [CLEAN.replace('1400.5', '"1,400"'), "line 2: '1,400' could have a decimal mark or a thousands separator"],
    [CLEAN.replace('1400.5', '1400,5'), 'line 2: the row has more cells'],
    [CLEAN.replace('1250', 'fast'), "line 3: 'fast' is not a number"],
    [CLEAN.replace('6,', '6.5,'), "line 3: 'cores' must be a whole number"],
    [CLEAN.replace('1250', '"1250'), 'a quote is not closed'],
    ['speed,size\n1400.5,7\n', 'no header row'],
  ])('a doubtful table is refused: %j', (table, message) => {
    expectError(spec.replace('"runs.csv"', '«"runs.csv"»'), 'unreadable-file', message, { 'runs.csv': table });
  });

  test('two results for one class are not averaged in silence', () => {
    expectError(spec.replace('workload: w', 'workload: «w»'), 'unreadable-file', 'lines 2 and 4', {
      'runs.csv': `${CLEAN}7,0,0,0,9\n`,
    });
  });

  test('a gap leaves an interval that holds the truth, and the next row is offered in the style of the table', () => {
    const { results, findings } = check(spec, { 'runs.csv': 'note;performance;cores\r\nfirst;1400,5;7' });
    const { coverage, performanceRange: interval } = results.gpu.workloads.w;
    expectNear(coverage, WHOLE);
    expectNear(interval[0], 1400.5 * WHOLE);
    expectNear(interval[1], 1400.5);
    expect(findings).toMatchObject([{ code: 'unmeasured-classes', fixes: [{ append: { text: '\r\n;;6\r\n' } }] }]);
  });

  test('no measurement gives no E[P], and leaves the cost', () => {
    const { gpu } = resultsOf(spec, { 'runs.csv': '' });
    expect([gpu.expectedPerformance, gpu.cost > 0]).toEqual([undefined, true]);
  });
});
