import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { chipOf } from '../../../server/src/analyses/die/chip/chip';
import { studyOf } from '../../../server/src/analyses/die/chip/study';
import { appraise } from '../../../server/src/engine/die/appraisal';
import { viewOf } from '../../../server/src/editor/design-view';
import { Lenses } from '../../../server/src/editor/lenses';
import { sum, sumOf } from '../../../server/src/engine/math/numbers';
import { figureOf } from '../../../server/src/engine/die/figures';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { YEAR } from '../../../server/src/language/units';
import { applyEdits } from '../../../server/src/syntax/text';
import { Workspace } from '../../../server/src/workspace/workspace';
import { dielens } from '../../support/command';
import { expectNear } from '../../support/numbers';
import { check, expectError, folderWith, resultsOf, sixCores } from '../../support/specs';

const SM = `core sm extends thesis_sm {
  lane_static_power: 10 mW, lane_dynamic_power: 50 mW
  skeleton_static_power: 0.2 W, skeleton_dynamic_power: 0.6 W
  block l1 { static_power: 0.1 W, dynamic_power: 0.3 W }
}
`;
const IDLE = 32 * 0.01 + 0.2 + 0.1;
const BUSY = 32 * 0.05 + 0.6 + 0.3;
const RATE = 32 * 600e6;

/** The six-core chip, whose L2 draws 1 W and 2 W more when busy. */
const powered = (cores = '', chip = '') =>
  SM +
  sixCores(`sparing: []${cores && `, ${cores}`}`, chip)
    .replace('thesis_sm', 'sm')
    .replace('critical: 0 %', 'critical: 0 %, static_power: 1 W, dynamic_power: 2 W');
const powerAt = (cores, activity = 1) => cores * (IDLE + activity * BUSY) + 1 + 2 * activity;

const HOT_CORE = 'spare_cores: 1, mode: hot';
const CORE_YIELD = (1 + (0.0025 * 0.1319) / 4) ** (-4 * 32) * (1 + (0.0025 * 1.5801) / 4) ** -4;
/** The share of working dies on which all seven cores work. */
const WHOLE = CORE_YIELD / (CORE_YIELD + 7 * (1 - CORE_YIELD));

const lensesOf = (text, files) => new Lenses().update(check(text, files).snapshot).map((lens) => lens.text);
const findingOf = (text, code) => check(text).findings.find((finding) => finding.code === code);
const afterFix = (text, code) => applyEdits(text, findingOf(text, code).fixes[0].edits);

describe('power', () => {
  test('a chip without power figures shows none, and runs no task for them', () => {
    const workspace = new Workspace();
    workspace.setText('untitled:a', sixCores());
    const [[, { result, summary }]] = workspace.snapshot('untitled:a').reports;
    expect(Object.keys({ ...result, ...summary }).filter((key) => /power|watt|peak|life/i.test(key))).toEqual([]);
    expect([...workspace.computations.runs.keys()]).not.toContain('chip power');
  });

  test('a new power figure repeats the advice, which heat may limit, but neither cost nor E[P]', () => {
    const workspace = new Workspace();
    const runsAfter = (text) => {
      workspace.setText('untitled:a', text.replace('sparing: [], ', ''));
      workspace.snapshot('untitled:a');
      return Object.fromEntries(workspace.computations.runs);
    };
    const before = runsAfter(powered(HOT_CORE, 'workload: compute_bound'));
    expect(before).toHaveProperty('spare search');
    expect(runsAfter(powered(HOT_CORE, 'workload: compute_bound').replace('50 mW', '51 mW'))).toEqual({
      ...before,
      'chip power': 2,
      'spare search': 2,
      'spare modes': 2,
      'figures of a design': 4,
    });
  });

  test('cold spares of every kind are gated off', () => {
    const { gpu } = resultsOf(
      powered(
        'spare_cores: 2, spare_lanes: 1, shared_lanes: 1, host: sm',
        'block io { area: 1 mm2, count: 2, spares: 3, static_power: 1 W }',
      ),
    );
    expectNear(gpu.power, powerAt(6) + 2);
    expectNear(gpu.performancePerWatt, (6 * RATE) / gpu.power);
  });

  test('E[PPW] is the mean of each class’s ratio, and Ê_s that of the likeliest', () => {
    const { gpu } = resultsOf(powered(HOT_CORE));
    const perWatt = (cores) => (cores * RATE) / powerAt(cores);
    expectNear(gpu.power, powerAt(6 + WHOLE));
    expectNear(gpu.performancePerWatt, WHOLE * perWatt(7) + (1 - WHOLE) * perWatt(6));
    expectNear(gpu.singleEstimatePerWatt, perWatt(7));
  });

  test('a helper draws its own body and its group’s lanes', () => {
    const helper =
      'core h { lanes: 1, lane_area: 9 mm2, skeleton_area: 1 mm2, lane_static_power: 9 W, skeleton_static_power: 0.25 W }\n';
    const flawless = 'process thesis65 { wafer_cost: $1, defect_density: 0 /cm2 }\n';
    // Three helpers run two of their three lanes.
    const { gpu } = resultsOf(flawless + helper + powered('shared_lanes: 3, host: h, mode: hot'));
    expectNear(gpu.power, powerAt(6) + 3 * 0.25 + 6 * 0.06);
  });

  test.each([
    ['activity: 40 %', 0.4],
    ['performance: cores, activity: 40 %', 0.4],
    ['performance: cores', 1],
    // Two warps each wait 18 cycles for every operation.
    ['memory_share: 10 %', 2 / 19],
  ])('the workload { %s } sets the activity', (workload, activity) => {
    expectNear(resultsOf(`workload w { ${workload} }\n${powered('', 'workload: w')}`).gpu.power, powerAt(6, activity));
  });

  test('divergence idles half the lanes, while the skeleton issues both sides', () => {
    const { gpu } = resultsOf(`workload w { divergence: 50 % }\n${powered('', 'workload: w')}`);
    expectNear(gpu.power, powerAt(6, 0.5) + 6 * 0.5 * 0.6, 1e-8);
  });

  test('a block may have its own activity', () => {
    expectNear(
      resultsOf(powered('', 'block io { area: 1 mm2, dynamic_power: 4 W, activity: 25 % }')).gpu.power,
      powerAt(6) + 1,
    );
  });

  test('several workloads give their geometric mean, and the highest peak', () => {
    const of = (workload) =>
      resultsOf(`workload a { activity: 1 }\nworkload b { activity: 0.1 }\n${powered('', `workload: ${workload}`)}`)
        .gpu;
    const [a, b, both] = ['a', 'b', '[b, a]'].map(of);
    for (const figure of ['power', 'performancePerWatt', 'lifetime', 'lifetimePerformance'])
      expectNear(both[figure], Math.sqrt(a[figure] * b[figure]), 1e-5);
    expectNear(both.peakTemperature, a.peakTemperature, 1e-4);
  });

  test.each([
    ['traffic_per_operation: 0.5 B', 1, 0.5],
    ['memory_share: 10 %', 2 / 19, 0.4],
    ['', 1, 0],
  ])('the network under { %s } takes its routers’ power and the energy of its routes', (workload, activity, bytes) => {
    const text = `workload w { ${workload} }
noc n { topology: mesh(3, 2), router_static_power: 0.1 W, router_energy: 2 pJ/bit, link_energy: 1 pJ/bit }
${powered('', 'workload: w, noc: n')}`;
    const hops = 5 / 3;
    const carried = 6 * RATE * activity * bytes * 8e-12 * (2 * (hops + 1) + hops);
    expectNear(resultsOf(text).gpu.power, powerAt(6, activity) + 0.6 + carried);
  });

  test('a chip that draws nothing has no performance for each watt', () => {
    const { gpu } = resultsOf(powered().replace(/[\d.]+ m?W/g, '0 W'));
    expect(gpu).toMatchObject({ power: 0, performancePerWatt: undefined, peakTemperature: 318.15 });
  });
});

describe('measured power', () => {
  const text = `workload w { measured: "runs.csv" }\n${sixCores(`${HOT_CORE}, sparing: []`, 'workload: w')}`;
  const measured = (table) => resultsOf(text, { 'runs.csv': table }).gpu;

  test.each([
    'cores,performance,power\n7,42,20\n6,36,18\n',
    'Cores;Power (mW);Perf\n7;20000;42,0\n6;18000;36,0\n',
    'cores,performance,power (w)\n7,42,20\n6,36,18\n',
    'CORES,PERFORMANCE (GOP/S),POWER (W)\n7,42e-9,20\n6,36e-9,18\n',
    'cores,performance,power_mw\n7,42,20000\n6,36,18000\n',
    'cores,performance,Watts\n7,42,20 W\n6,36,18 W\n7,42,\n',
  ])('is read from %j', (table) => {
    const gpu = measured(table);
    expectNear(gpu.power, 18 + 2 * WHOLE);
    expectNear(gpu.performancePerWatt, 2 + 0.1 * WHOLE);
    expect(gpu.powerCoverage).toBe(1);
  });

  test('alone is enough for a temperature, and draws no warning', () => {
    const { results, codes } = check(text, { 'runs.csv': 'cores,performance,power\n7,42,20\n6,36,18\n' });
    expect(codes).not.toContain('missing-power');
    const even = resultsOf(`chip a { process: n7, block b { area: ${results.gpu.area} mm2, static_power: 20 W } }`).a;
    expectNear(results.gpu.peakTemperature, even.peakTemperature);
  });

  test('with gaps gives the mean of the measured dies, and says so', () => {
    const table = 'cores,performance,power\n7,42,20\n6,36,\n';
    expect(measured(table)).toMatchObject({ power: 20, performancePerWatt: 2.1 });
    expectNear(measured(table).powerCoverage, WHOLE);
    expect(lensesOf(text, { 'runs.csv': table })).toContainEqual(expect.stringContaining('≈ 20.0 W · ≈ 2.10/W'));
  });

  test('gives way to the model where the table has none', () => {
    const files = { 'runs.csv': 'cores,performance,power\n7,42,\n6,36,\n' };
    const { gpu } = resultsOf(`workload w { measured: "runs.csv" }\n${powered(HOT_CORE, 'workload: w')}`, files);
    expectNear(gpu.performancePerWatt, (WHOLE * 42) / powerAt(7) + ((1 - WHOLE) * 36) / powerAt(6));
  });

  test.each([
    ['cores,performance,power\n7,42,0\n', 'line 2: a power must be above 0'],
    ['cores,performance,power\n7,42,2 W\n6,36,9 mJ\n', "the unit 'mJ' differs from 'W'"],
    ['cores,performance,power\n7,42,2\n6,36,900 mW\n', "line 3: the unit 'mW'"],
    ['cores,performance,power (J)\n7,42,2\n', "power is in 'J'"],
    ['cores,performance,power\n7,42,2\n7,42,3\n', 'two powers, on lines 2 and 3'],
  ])('in %j is refused', (table, message) => {
    expect(check(text, { 'runs.csv': table }).errors.map((error) => error.message)).toEqual([
      expect.stringContaining(message),
    ]);
  });
});

describe('findings', () => {
  test('a chip that gives every power is quiet', () => expect(check(powered()).codes).toEqual([]));

  test.each([
    [powered('', 'block io { area: 1 mm2 }'), 'io', "for 'io'"],
    [powered().replace(/.*skeleton_static.*\n/, ''), 'sm', "the skeleton of 'sm'"],
    [powered().replace(/.*block l1.*\n/, ''), 'sm', "for 'l1'"],
    [`noc n { topology: ring(6), routing: up_down }\n${powered('', 'noc: n')}`, 'n', "the routers of 'n'"],
  ])('a part without a power is named, and its fix quiets it', (text, at, words) => {
    const { span, message } = findingOf(text, 'missing-power');
    expect([text.slice(span.start, span.end), message]).toEqual([at, expect.stringContaining(words)]);
    expect(lensesOf(text)).toContainEqual(expect.stringContaining('(parts missing)'));
    expect(check(afterFix(text, 'missing-power')).codes).not.toContain('missing-power');
  });

  test('the library is never edited, and a package needs something to cool', () => {
    expect(findingOf(powered().replace('type: sm', 'type: thesis_sm'), 'missing-power').fixes).toEqual([]);
    expect(findingOf(sixCores('', 'package {}'), 'missing-power').message).toContain('nothing to cool');
  });

  test.each([
    ['in its own package', powered('', 'package { sink_resistance: 4 K/W, max_temperature: 90 degC }'), 'main', 363.15],
    ['in the default one', powered('', 'block io { area: 100 mm2, static_power: 220 W }'), 'io', 378.15],
  ])('a die that is too hot %s gets a sink that is just enough', (_, text, part, limit) => {
    const { span } = findingOf(text, 'too-hot');
    expect(text.slice(span.start, span.end)).toBe(part);
    const { results, codes } = check(afterFix(text, 'too-hot'));
    expect(codes).toEqual([]);
    expect(results.gpu.peakTemperature).toBeGreaterThan(limit - 3);
  });

  test('no sink is offered where none would do', () => {
    const { message, fixes } = findingOf(powered('', 'block pll { area: 0.1 mm2, static_power: 5 W }'), 'too-hot');
    expect([message, fixes]).toEqual([expect.stringMatching(/at pll.*Even a perfect sink/), undefined]);
  });

  test('a die that is wider than its spreader keeps its power, and has no temperature', () => {
    const source = powered('', 'package { spreader_side: «5 mm», sink_side: 6 mm }');
    const [widened] = expectError(source, 'out-of-range', '9.445 mm wide');
    expect(check(source.replace(/[«»]/g, '')).results.gpu).toMatchObject({
      power: expect.any(Number),
      peakTemperature: undefined,
    });
    expect(resultsOf(widened).gpu.peakTemperature).toBeGreaterThan(318.15);
  });

  test.each([
    ['package { sink_side: «20 mm» }', 'out-of-range', 'must cover the spreader'],
    ['package { ambient: «25 K» }', 'out-of-range', 'from 200 K'],
    ['package { sink_conductivity: «400» }', 'missing-unit', ''],
    ['package a {}, package «b» {}', 'duplicate-name', 'only one package'],
    ['block f { area: 1 mm2, filler: true, static_power: «1 W» }', 'unknown-property', 'blank silicon'],
  ])('%s is refused', (item, code, message) => void expectError(powered('', item), code, message));

  test.each(['400 W/mK', '400 W/m/K', '400 W/m·K', '0.4 W/K / 1 mm'])('a conductivity may be written %s', (value) => {
    const [own, usual] = [`package { sink_conductivity: ${value} }`, ''].map(
      (item) => resultsOf(powered('', item)).gpu,
    );
    expectNear(own.peakTemperature, usual.peakTemperature);
  });
});

describe('other designs', () => {
  test('an appraisal gives the report’s figures, in base units', () => {
    const { snapshot, results } = check(powered(HOT_CORE, 'workload: compute_bound'));
    const chip = chipOf(snapshot.spec.blocks.at(-1));
    const appraisal = appraise(studyOf(chip, ['workloads', 'power']), new WorkMeter());
    const { power, performancePerWatt, peakTemperature, lifetime, lifetimePerformance } = results.gpu;
    const expected = {
      power,
      performance_per_watt: performancePerWatt,
      peak_temperature: peakTemperature,
      lifetime: lifetime * YEAR,
      lifetime_performance: lifetimePerformance * YEAR,
    };
    for (const [name, value] of Object.entries(expected)) expectNear(figureOf(appraisal, name), value);
  });

  test.each([
    ['power <= 22 W', 'power <= 21 W'],
    ['performance_per_watt >= 5 Gop/s/W', 'performance_per_watt >= 6 Gop/s/W'],
    ['peak_temperature < 60 degC', 'peak_temperature < 50 degC'],
    ['lifetime > 40 years', 'lifetime > 90 years'],
    ['lifetime_performance > 100 Gop/s * 40 years', 'lifetime_performance > 100 Gop/s * 90 years'],
  ])('require %s holds, and %s fails', (holds, fails) => {
    expect([holds, fails].map((one) => check(powered('', `require ${one}`)).codes)).toEqual([
      [],
      ['requirement-failed'],
    ]);
  });

  test('suggested spares keep a limit on power', () => {
    const text = (limit) =>
      powered('mode: hot', `optimize: performance_per_cost, require area < 130 mm2${limit}`).replace(
        'sparing: []',
        'sparing: [cores]',
      );
    const spares = (limit) => /spare_cores: (\d+)/.exec(afterFix(text(limit), 'spare-allocation'))[1];
    expect([spares(''), spares(`, require power < ${powerAt(8)} W`)]).toEqual(['5', '2']);
  });
});

describe('pictures and files', () => {
  const text = powered('spare_cores: 1, shared_lanes: 1', 'package { sink_resistance: 0.5 K/W }');

  test('the heat map peaks where the lens does, and the filler in the comparison is that which can be written', async () => {
    const { snapshot, results } = check(text);
    const { figures } = await viewOf(snapshot, snapshot.spec.blocks.at(-1));
    const figure = (title) => figures.find((one) => one.title === title);
    expectNear(Math.max(...figure('Temperature').tiles.map(({ heat }) => heat)) + 273.15, results.gpu.peakTemperature);
    const lives = Object.fromEntries(
      figure('Spares against filler').bars.map(({ label, value }) => [label, value / YEAR]),
    );
    const area = results.gpu.area - 89.2112;
    const filled = resultsOf(
      powered('', `package { sink_resistance: 0.5 K/W }, block pad { area: ${area} mm2, filler: true }`),
    ).gpu;
    expectNear(lives['As written'], results.gpu.lifetime);
    expectNear(lives['Filler in their place'], filled.lifetime, 1e-6);
    const { points } = figure('Survival').series[0];
    expectNear(points[1].x * (sumOf(points, ({ y }) => y / 100) - 0.5), results.gpu.lifetime, 0.01);
  });

  test('HotSpot gets the whole die in metres, its power and its package', () => {
    const names = ['größe', 'grüße', '_x', 'a'.repeat(600)].map(
      (name) => `block ${name} { area: 1 mm2, static_power: 1 W }`,
    );
    const spec = text.replace('  package', `  ${names.join('\n')}\n  package`);
    const folder = folderWith({ 'a.chip': spec, 'plain.chip': sixCores() });
    expect(dielens(folder, 'export', 'a.chip', '--to', 'hotspot', '--out', 'out').status).toBe(0);
    const rowsOf = (extension) =>
      readFileSync(join(folder, 'out', `gpu.${extension}`), 'utf8')
        .split('\n')
        .filter((line) => /^[^#]/.test(line))
        .map((line) => line.split('\t'));
    const units = rowsOf('flp');
    const [header, powers] = rowsOf('ptrace');
    const { area, power } = resultsOf(spec).gpu;
    expect(header).toEqual(units.map(([name]) => name));
    expect(new Set(header.filter((name) => /^[a-z][\w.]{0,30}$/.test(name))).size).toBe(units.length);
    expectNear(sum(powers.map(Number)), power, 1e-8);
    expectNear(
      sumOf(units, ([, width, height]) => width * height),
      area * 1e-6,
      1e-8,
    );
    expectNear(
      Math.max(...units.map(([, , height, , bottom]) => Number(height) + Number(bottom))),
      Math.sqrt(area) / 1000,
      1e-8,
    );
    expect(Object.fromEntries(rowsOf('config'))).toMatchObject({
      '-r_convec': '0.5',
      '-k_chip': '130',
      '-s_sink': '0.06',
      '-t_interface': '0.00002',
      '-ambient': '318.15',
    });
    const refused = dielens(folder, 'export', 'plain.chip', '--to', 'hotspot', '--out', 'out');
    expect([refused.status, refused.stdout + refused.stderr]).toEqual([1, expect.stringContaining('no power figures')]);
  });
});
