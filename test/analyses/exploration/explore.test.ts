import fc from 'fast-check';
import Papa from 'papaparse';
import { describe, expect, test } from 'vitest';
import { ANALYSES } from '../../../server/src/analyses';
import { spaceOf } from '../../../server/src/analyses/exploration/explore/space';
import { OUT_OF_WORK, batchTask } from '../../../server/src/analyses/exploration/explore/tasks';
import { SCHEMAS } from '../../../server/src/analyses/registry';
import { hoverAt } from '../../../server/src/editor/hover';
import { Lenses } from '../../../server/src/editor/lenses';
import { toPlainText } from '../../../server/src/editor/render';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { applyEdits } from '../../../server/src/syntax/text';
import { Workspace } from '../../../server/src/workspace/workspace';
import { exploration } from '../../support/explorations';
import { check, expectError, fixed, resultsOf } from '../../support/specs';

const camel = (name) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase());
const blockOf = ({ snapshot }) => snapshot.spec.blocks.find(({ name }) => name === 'e');
const lensesOf = (text, files) =>
  new Lenses()
    .update(check(text, files).snapshot)
    .filter(({ span }) => span.text === 'e')
    .map((lens) => lens.text);
const figuresOf = (checked) => checked.snapshot.reports.get(blockOf(checked)).figures();

/**
 * Explores a spec in which `?n` stands for the value of the `let` n, and compares that with writing each combination of
 * values into the text and checking it. Gives the exploration's result.
 */
function expectOneByOne(
  template,
  axes,
  { low = ['cost'], high = ['expected_performance'], condition, files = {} } = {},
) {
  const names = Object.keys(axes);
  const combinations = names.reduce(
    (all, name) => all.flatMap((some) => axes[name].map((value) => ({ ...some, [name]: value }))),
    [{}],
  );
  const written = (values, extra) => {
    const fill = (text) => text.replace(/\?(\w+)/g, (_, name) => values[name]);
    const others = Object.fromEntries(Object.entries(files).map(([name, text]) => [name, fill(text)]));
    return check(fill(template) + extra, Object.keys(files).length > 0 ? others : undefined);
  };
  const objectives = [...low, ...high].map(camel);
  const singles = combinations.map((values) => written(values, ''));
  const points = singles
    .filter(({ errors, results }) => errors.length === 0 && objectives.every((name) => name in results.c))
    .map(({ results }) => results.c)
    .filter((chip) => condition?.[1](chip) ?? true)
    .map((chip) => objectives.map((name, at) => (at < low.length ? 1 : -1) * chip[name]));
  const noWorse = (a, b) => a.every((value, at) => value <= b[at] + 1e-12 * Math.abs(b[at]));
  const front = points.filter((point) => !points.some((other) => noWorse(other, point) && !noWorse(point, other)));

  const vary = names.map((name) => `${name}: [${axes[name].join(', ')}]`).join(', ');
  const block = `\nexplore e { chip: c, vary { ${vary} }, minimize: [${low}], maximize: [${high}]
    ${condition ? `require ${condition[0]}` : ''} }`;
  const { errors, results } = written(combinations[0], block);
  expect(errors.filter(({ code }) => code !== 'requirement-failed')).toEqual([]);
  const found = results.e.front.map((one) => objectives.map((name, at) => (at < low.length ? 1 : -1) * one[name]));
  const shown = (list) => list.map((point) => point.map((value) => value.toPrecision(11)).join()).sort();
  expect([results.e.designs, shown(found)]).toEqual([points.length, shown(front)]);
  expect(results.e.designs + results.e.excluded + results.e.skipped).toBe(combinations.length);
  return results.e;
}

const chip = (cores, rest = '', process = 'thesis65') =>
  `chip c { process: ${process}, cores main { type: thesis_sm, sparing: [], ${cores} }\n${rest} }`;

describe('the front is that of the designs checked one by one', () => {
  test('over numbers, quantities, words and processes, for any objectives', () => {
    const some = (...values) => fc.shuffledSubarray(values, { minLength: 1, maxLength: 2 });
    const axes = fc.record({
      n: some(1, 2, 5, 9),
      s: some(0, 1, 2),
      m: some('hot', 'cold'),
      p: some('n7', 'n28', 'thesis65'),
      a: some('1 mm2', '0.2 cm2', '3e7 um2'),
    });
    const objectives = fc.record({
      low: fc.subarray(['cost', 'area']),
      high: fc.subarray(['yield', 'expected_performance', 'performance_per_cost'], { minLength: 1 }),
    });
    const template = `let n = ?n; let s = ?s; let m = ?m; let p = ?p; let a = ?a
      ${chip('count: n, spare_cores: s, mode: m', 'block b { area: a }', 'p')}`;
    const condition = ['area <= 70 mm2', ({ area }) => area <= 70];
    fc.assert(
      fc.property(axes, objectives, (values, goals) => void expectOneByOne(template, values, { ...goals, condition })),
      { numRuns: 15 },
    );
  });

  test('through lets that other lets, bases and networks depend on', () => {
    const template = `let side = ?side; let total = side * side; let w = ?w; let half = floor(total / 2)
      core base extends thesis_sm { lanes: w }
      core sm extends base { skeleton_area: base.lanes * 0.05 mm2 }
      noc grid { topology: mesh(side, side) }
      chip c { process: n7, noc: grid, cores main { type: sm, count: half, spare_cores: total - half, mode: hot, sparing: [] } }`;
    expect(expectOneByOne(template, { side: [2, 3, 4], w: [4, 16, 64] }).designs).toBe(9);
  });

  test('through imports, where a let of the same name in this file is not the one that the chip reads', () => {
    const files = {
      'sizes.chip': 'let w = ?w\nlet n = ?n',
      'gpu.chip': `import "sizes.chip"\nprocess n7 extends n7 { defect_density: w * 0.1 /cm2 }
        core sm extends thesis_sm { lanes: w }
        chip base { process: n7, let s = ?s, cores main { type: sm, count: n, spare_cores: s, sparing: [] } }`,
    };
    const template = 'import "gpu.chip"\nlet w = 1\nchip c extends base {}';
    expectOneByOne(template, { w: [8, 32], n: [2, 6], s: [0, 1] }, { files });
  });

  test("over a core's own let, lists, shapes and tables of measurements", () => {
    const template = `let runs = ?runs; let shape = ?shape; let file = ?file
      workload table { measured: file }
      noc grid { topology: shape }
      core sm extends thesis_sm { let w = ?w, lanes: w }
      chip c { process: n7, noc: grid, workload: runs, cores main { type: sm, count: 4, sparing: [] } }`;
    const files = { 'a.csv': 'cores,performance (Gop/s)\n4,30', 'b.csv': 'cores,performance (Gop/s)\n4,90' };
    const axes = {
      runs: ['table', '[compute_bound, table]'],
      shape: ['mesh(2, 2)', 'ring(routers: 6)'],
      file: ['"a.csv"', '"b.csv"', '"none.csv"'],
      w: [8, 64],
    };
    expect(expectOneByOne(template, axes, { files }).skippedFor).toMatchObject([
      { count: 8, reason: expect.stringContaining("Cannot read 'none.csv'") },
    ]);
  });

  test("within the chip's own requires and those of the top level", () => {
    const template = `let n = ?n; let s = ?s\nrequire n + s != 5\nrequire c.yield > 85 %
      ${chip('count: n, spare_cores: s, mode: hot', 'require cost < 3 USD')}`;
    expect(expectOneByOne(template, { n: [2, 4, 8, 16], s: [0, 1] })).toMatchObject({ skipped: 0, excluded: 3 });
  });

  test('with the hop stretch of each design, not that of the chip as written', () => {
    const template = `let s = ?s; let dead = ?dead
      noc grid { topology: mesh(3 + s / 3, 3) }
      workload w { performance: cores * lanes * clock / hop_stretch }
      reconfiguration r { noc: grid, virtual: mesh(3, 3), SOURCE }
      ${chip('count: 9, spare_cores: s', 'workload: w, reconfiguration: r')}`;
    const options = { low: ['expected_performance'], high: ['single_estimate'] };
    const given = expectOneByOne(
      template.replace('SOURCE', 'faults: dead'),
      { s: [3], dead: ['[3]', '[6, 9, 10]', '[0, 1, 2, 3]'] },
      options,
    );
    expect(given).toMatchObject({ designs: 2, skipped: 1, certainty: 'exact' });
    const sampled = expectOneByOne(
      template.replace('SOURCE', 'chip: c, dies: 30, method: rrcs'),
      { s: [3, 6], dead: [0] },
      options,
    );
    expect(sampled).toMatchObject({ designs: 2, certainty: 'approximate' });
  });

  test('for power and lifetime', () => {
    const template = `let n = ?n; let s = ?s
      core thesis_sm extends thesis_sm { lane_static_power: 10 mW, lane_dynamic_power: 50 mW, skeleton_static_power: 1 W }
      ${chip('count: n, spare_cores: s')}`;
    const goals = { low: ['peak_temperature'], high: ['performance_per_watt', 'lifetime_performance', 'lifetime'] };
    expect(expectOneByOne(template, { n: [1, 2], s: [0, 1] }, goals).designs).toBe(4);
  });
});

describe('designs that cannot be judged', () => {
  test('are counted by their cause, each with an example', () => {
    const { results, findings } = check(exploration('n: [0, 2.5, 4, 1100, 20_000], s: [0, 1]'));
    expect(results.e).toMatchObject({ combinations: 10, designs: 4, skipped: 6 });
    expect(findings.find(({ code }) => code === 'skipped-designs').message).toBe(
      "6 of 10 designs are skipped. 4 such as n = 0, s = 0: 'count' takes a whole number from 1, not 0. " +
        '2 such as n = 20_000, s = 0: A wafer holds less than one die.',
    );
  });

  test('are not mentioned if a require rules them out, and the chip as written need not meet it', () => {
    const text = exploration('n: [0, 2, 3, 20_000]', 'require n >= 1\nrequire n < 4');
    expect([check(text).codes, lensesOf(text)]).toEqual([
      [],
      ['exact front: 2 of 2 designs', "as written: fails 'n < 4'"],
    ]);
  });

  test('leave a warning that says why, when they are all', () => {
    const messages = (text) => check(text).findings.map(({ code, message }) => `${code}: ${message}`);
    expect(messages(exploration('n: 2..4', 'require cost < 0.01 USD'))).toEqual([
      "no-designs: No design of 3 is left. 3 fail 'cost < 0.01 USD'.",
    ]);
    expect(messages(exploration('n: 2..4').replace('expected_performance', 'performance_per_watt'))).toEqual([
      'no-designs: No design of 3 is left. 3 such as n = 2: It has no E[PPW].',
    ]);
  });

  test('include those whose performance is in another unit', () => {
    const text = `let w = divergent\nworkload plain { performance: 1e15 * cores }\n${exploration('w: [divergent, plain]', '', 'workload: w')}`;
    expect(resultsOf(text).e).toMatchObject({ designs: 1, skippedFor: [{ example: { w: 'plain' } }] });
  });

  test('include those that no work is left for', () => {
    const space = spaceOf(blockOf(check(exploration())));
    const wasteful = new WorkMeter();
    const tally = batchTask(SCHEMAS).run({ space, effort: 'live', from: 0, to: 42 }, wasteful, () =>
      wasteful.spend(1e9),
    );
    expect(tally).toMatchObject({ admitted: 20, omissions: [{ reason: OUT_OF_WORK, count: 22 }] });
  });
});

describe('the chip as written', () => {
  const beaten = exploration('n: 2..8, s: 0..2, m: [cold, hot]').replace('s = 0', 's = 2');

  test('is told what beats it, and each fix has the effect that it names', () => {
    const { findings, results } = check(beaten);
    const [{ code, fixes }] = findings;
    expect([code, results.e.onFront, fixes.length]).toEqual(['dominated-design', false, 2]);
    expect(lensesOf(beaten)[1]).toBe(`as written: beaten, ${fixes[0].title.split(/: |; /)[1]}`);
    const [cheapest, fastest] = fixes.map(({ edits }) => resultsOf(applyEdits(beaten, edits)));
    const change = (after, name) => (100 * Math.abs(after.c[name] / results.c[name] - 1)).toFixed(1);
    expect(fixes).toMatchObject([
      {
        title: `Set s = 0: cost −${change(cheapest, 'cost')} %; yield −${change(cheapest, 'yield')} %`,
        preferred: false,
      },
      { title: `Set m = hot: E[P] +${change(fastest, 'expectedPerformance')} %`, preferred: false },
    ]);
    expect([cheapest.e.onFront, fastest.e.onFront]).toEqual([true, true]);
  });

  test('is mended unasked only where one design beats it', () => {
    const text = exploration('m: [cold, hot]').replace('s = 0', 's = 1');
    expect(fixed(text, 'dominated-design')).toBe(text.replace('m = cold', 'm = hot'));
  });

  test('may be on the front, or outside the space, and a require can ask', () => {
    expect(lensesOf(exploration('n: 2..8'))).toEqual(['exact front: 7 of 7 designs', 'as written: on the front']);
    expect(lensesOf(exploration('n: [2, 8]'))[1]).toBe('as written: unbeaten, outside the space');
    expect(check(`${beaten}require e.on_front`).errors).toMatchObject([{ code: 'requirement-failed' }]);
    expect(check(`${exploration('n: 2..8')}require e.on_front and e.designs == 7`).codes).toEqual([]);
  });

  test('has a hover with the front and all that was left out', async () => {
    const text = `let idle = 1\n${exploration('n: 0..5, idle: [1, 2]', 'require area < 30 mm2')}`;
    const { sections } = await hoverAt(check(text).snapshot, text.indexOf('explore e') + 8);
    expect(toPlainText(sections)).toMatchInlineSnapshot(`
      "8 of 8 designs on the front
      n, idle    cost        E[P]
      1, 1     $0.318  19.2 Gop/s  1 more alike
      2, 1     $0.652  38.4 Gop/s  1 more alike
      3, 1      $1.00  57.6 Gop/s  1 more alike
      4, 1      $1.36  76.8 Gop/s  as written, 1 more alike
      Of 12 combinations, 2 fail 'area < 30 mm2'.
      Skipped: 2 such as n = 0, idle = 1: 'count' takes a whole number from 1, not 0.
      The chip does not read 'idle'.
      Performance as written: lane throughput."
    `);
  });
});

describe('a click on the plot', () => {
  /** Each point's edits must give a chip with that point's figures. Gives the texts. */
  async function clickAll(text, files) {
    const [{ series }] = await figuresOf(check(text, files));
    return series
      .flatMap(({ points }) => points)
      .filter(({ action }) => action)
      .map(({ x, y, action }) => {
        const after = applyEdits(text, action.edits);
        const { cost, expectedPerformance } = resultsOf(after, files).c;
        expect([x, y]).toEqual([cost, expectedPerformance / 1e9]);
        return after;
      });
  }

  test('writes the values, also of a let that followed another', async () => {
    const text = `let a = 2 mm2 // size\r\n${exploration('n: [4, 8], s: [0, 1], a: steps(0.1 cm2, 0.3 cm2, 0.1 cm2)', '', 'block b { area: a }')}`;
    const texts = await clickAll(text.replace('s = 0', 's = n / 4 - 1'));
    expect([texts.length, texts.filter((one) => one.startsWith('let a = 0.3 cm2 // size\r\n')).length]).toEqual([
      12, 4,
    ]);
  });

  test('shadows an imported let, and overrides an inherited one', async () => {
    const files = {
      'base.chip': `let n = 4\n${chip('count: 1, spare_cores: s', 'let s = 0').replace('chip c', 'chip base')}`,
    };
    const text = `import "base.chip" // ours\nchip c extends base { cores main { count: n } }
      explore e { chip: c, vary { n: [4, 5], s: [0, 1] }, minimize: cost, maximize: expected_performance }`;
    expect(await clickAll(text, files)).toContain(
      text.replace('ours', 'ours\nlet n = 5').replace('count: n }', 'count: n }, let s = 1'),
    );
  });

  test('is not offered where the let would have to change in another file', async () => {
    const files = { 'base.chip': `let n = 4\n${chip('count: n')}` };
    const text =
      'import "base.chip"\nexplore e { chip: c, vary { n: 3..5 }, minimize: cost, maximize: expected_performance }';
    const [{ caption, series }] = await figuresOf(check(text, files));
    expect(caption).toBe("'n' is read in 'base.chip', so change it there.");
    expect(series.at(-1).points.map(({ action }) => action)).toEqual([undefined, undefined, undefined]);
  });

  test('has a plot for each further objective, and one for a single objective', async () => {
    const titles = async (text) => (await figuresOf(check(text))).map(({ title }) => title);
    expect(await titles(exploration().replace('minimize: cost', 'minimize: [cost, area]'))).toEqual([
      'Area against cost',
      'E[P] against cost',
    ]);
    expect(await titles(exploration().replace('minimize: cost', ''))).toEqual(['E[P] against n']);
  });
});

describe('values', () => {
  const valuesOf = (now, values) => {
    const text = `let x = ${now}\n${exploration(`x: ${values}`)}`;
    const checked = check(text);
    expect(checked.errors).toEqual([]);
    const texts = spaceOf(blockOf(checked)).axes[0].values.map((value) => value.text);
    return [texts, checked.results.e.front.map((design) => design.values.x)];
  };

  test.each([
    ['1', '[1, 3..5, 4, 2 * 4]', ['1', '3', '4', '5', '8'], [1, 3, 4, 5, 8]],
    ['2', '[x - 1, x]', ['1', '2'], [1, 2]],
    ['0', 'steps(-0.1, 0.25, 0.1)', ['-0.1', '0', '0.1', '0.2'], [-0.1, 0, 0.1, 0.2]],
    ['1 %', 'steps(0 %, 7 %, 7 %)', ['0 %', '7 %'], [0, 0.07]],
    ['1 ns', '[1 us, 1000 ns, 2 * 1 us]', ['1 us', '2 us'], [1000, 2000]],
    ['1 GB/s', 'steps(by: 1 GB/s, from: 1 GB/s, to: 2 GB/s)', ['1 GB/s', '2 GB/s'], [1000, 2000]],
    ['1 /cm2', 'steps(0.1 /cm2, 0.3 /cm2, 0.2 /cm2)', ['0.1 /cm2', '0.3 /cm2'], [0.001, 0.003]],
    ['300 K', 'steps(20 degC, 30 degC, 10 K)', ['20 degC', '30 degC'], [293.15, 303.15]],
    ['$1 / 1 mm2', '[$2 / 1 mm2]', ['2 * (1 USD)^1 * (1 mm)^-2'], [2]],
    ['2', '[2, all]', ['2', 'all'], [2, 'all']],
    ['true', '[true, 1 > 2]', ['true', 'false'], [true, false]],
  ])('a let that is %s takes %s', (now, values, texts, plain) => {
    expect(valuesOf(now, values)).toEqual([texts, plain]);
    for (const [at, text] of texts.entries()) expect(valuesOf(now, `[${text}]`)[1]).toEqual([plain[at]]);
  });

  test.each([
    ['«nn»: 2..4', 'unknown-name', "There is no 'let' called 'nn'. Did you mean 'n'?"],
    ['«c»: 2..4', 'unknown-name', "There is no 'let' called 'c'"],
    ['m: [cold, «hott»]', 'unknown-name', "Did you mean 'hot'"],
    ['n: «4..2»', 'out-of-range', 'ends before it starts'],
    ['n: «[]»', 'out-of-range', 'at least one value'],
    ['n: steps(1, 4, «0»)', 'out-of-range', 'above 0'],
    ['n: [1, «2 mm2»]', 'wrong-unit', 'takes a plain number'],
    ['a: [1 mm2, «2»]', 'missing-unit', 'has no unit'],
    ['a: «1»..4', 'missing-unit', 'has no unit'],
    ['a: «1 mm2..9 mm2»', 'wrong-type', 'steps(1 mm2, 9 mm2, 2 mm2)'],
    ['p: [n5, «thesis_sm»]', 'wrong-type', 'another process'],
    ['n: «1..1e12»', 'limit-exceeded', '10,000 values'],
    ['n: 1..2, require «cost < $1»', 'unknown-property', "beside 'vary'"],
    ['n: 1..2 }\nvary more { «n»: 3..4', 'duplicate-name', 'varied twice'],
  ])('%s is refused', (vary, code, message) => {
    expectError(`let a = 1 mm2\nlet p = n7\n${exploration(vary)}`, code, message);
  });

  test('an exploration needs objectives, something to vary, and a space within the limit', () => {
    const named = (text) => text.replace('explore e', 'explore «e»');
    const [mended] = expectError(
      named(exploration().replace(/m..imize.*/g, '')),
      'missing-property',
      'needs objectives',
    );
    expect(check(mended).errors).toEqual([]);
    expectError(named(exploration('')), 'missing-property', 'varies nothing');
    expectError(exploration().replace('expected_performance', '«cost»'), 'duplicate-name', 'objective twice');
    expectError(exploration('n: 1..1000, s: 0..100').replace('vary', '«vary»'), 'limit-exceeded', 'give 101,000');
    const parts = 'block a { let k = 1, area: k * 1 mm2 }, block b { let k = 2, area: k * 1 mm2 }';
    expectError(exploration('«k»: 1..2', '', parts), 'unknown-name', "'a' and 'b' declare it");
  });
});

test('the CSV has every combination, with its figures or the reason that it has none', () => {
  const text = `let f = "x"\n${exploration('n: [0, 4, 9], m: [cold, hot], s: [1], f: ["=1+1"]', 'require area < 50 mm2')}`;
  const checked = check(text);
  const workspace = new Workspace();
  const { files } = ANALYSES.find(({ schema }) => schema.kind === 'explore').exports.csv(
    blockOf(checked),
    workspace.computations.begin('', workspace.settings),
  );
  const rows = Papa.parse(files['e.csv'], { header: true, skipEmptyLines: true }).data;
  expect(rows.map(({ n, m, status }) => `${n} ${m} ${status}`)).toEqual([
    '0 cold skipped',
    '0 hot skipped',
    '4 cold beaten',
    '4 hot front',
    '9 cold excluded',
    '9 hot excluded',
  ]);
  const [{ cost, expectedPerformance }] = checked.results.e.front;
  expect(rows[3]).toMatchObject({
    'cost (USD)': `${cost}`,
    'expected_performance (op/s)': `${expectedPerformance}`,
    f: '"=1+1"',
  });
  expect([rows[0].note, rows[5].note]).toEqual(["'count' takes a whole number from 1, not 0.", 'area < 50 mm2']);
});

test('a die that is wider than its spreader is skipped, whatever the objectives', () => {
  const text = `let side = 5 mm
chip c { process: n28, block b { area: side * side, static_power: 1 W }, package { spreader_side: 10 mm } }
explore e { chip: c, vary { side: [5 mm, 10 mm, 11 mm] }, maximize: area }`;
  expect(resultsOf(text).e).toMatchObject({
    designs: 2,
    skippedFor: [{ reason: expect.stringContaining('spreader'), count: 1 }],
  });
  expect(resultsOf(fixed(text, 'dominated-design')).c.area).toBe(100);
});

test('the let that cannot be written from here is one that the better design changes', () => {
  const library = 'let a = 1 mm2\nlet b = 2 mm2\nchip c { process: n28, block x { area: a + b } }';
  const text =
    'import "lib.chip"\nexplore e { chip: c, vary { a: [1 mm2, 2 mm2], b: [1 mm2, 2 mm2] }, minimize: area }';
  expect(check(text, { 'lib.chip': library }).findings[0].message).toContain("'b' is read in 'lib.chip'");
});
