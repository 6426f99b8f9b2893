import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { quickFixes } from '../../../server/src/editor/quick-fixes';
import { linksOf } from '../../../server/src/engine/network/topology/topology';
import { sum, upTo } from '../../../server/src/engine/math/numbers';
import { LinearProgram } from '../../../server/src/engine/math/solver/linear-program';
import { boardRouterDelay } from '../../../server/src/engine/network/wiring/problem';
import { connectedGraphs, rowLibrary } from '../../../server/src/engine/network/wiring/row-library';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { applyEdits } from '../../../server/src/syntax/text';
import { exportOf, findingOf, lensesOf, viewOfLast } from '../../support/guarantees';
import { expectNear } from '../../support/numbers';
import { check, expectError, resultsOf } from '../../support/specs';

const spec = (noc, budget, more = '') =>
  `noc n { topology: ${noc} }\nwiring w { noc: n, demand: 1 Gbit/s, budget: ${budget} um, ${more} }`;
const wired = (...parts) => resultsOf(spec(...parts)).w;

test.each([
  ['torus(5, 5)', 473, '', 5981.4],
  ['torus(5, 5)', 1069, '', 5064.8],
  ['torus(5, 5)', 1679, '', 4746.3],
  ['torus(8, 8)', 3000, '', 65_454.9],
  ['torus(8, 8)', 7000, '', 54_704.4],
  ['torus(8, 8)', 11_000, '', 50_020.6],
  ['mesh(8, 8)', 1e6, '', 53_468.2],
  ['mesh(8, 8)', 1e6, 'styles: rc_1x', 68_306.0],
  ['torus(8, 8)', 1e6, '', 46_929.9],
  ['hypercube(6)', 1e6, '', 54_517.8],
])('%s within %d µm %s takes the power that was worked out apart', (noc, budget, more, milliwatts) => {
  const { power, optimal, peakCutWidth } = wired(noc, budget, more);
  expectNear(1000 * power, milliwatts, 0, 0.051);
  expect([optimal, peakCutWidth <= (budget / 1000) * (1 + 1e-6)]).toEqual([true, true]);
});

const STYLES = [
  [2.68, 0.127, 1.46, 0, 0],
  [2.15, 0.112, 2.92, 0, 0],
  [1.99, 0.1, 5.84, 0, 0],
  [0.15, 0.02, 16, 4.4, 0.05],
];
const ROUTERS = { 3: [0.33, 0.662], 4: [0.44, 0.709], 5: [0.55, 0.756] };

/** Zhu's (2008) program written out, with a variable for each flow on each style of each channel. */
function fullProgram({ wrapped, flows, budget, latency, pins, aim }) {
  const links = linksOf({ type: 'grid', sizes: [4, 3], wrapped });
  const channels = links.flatMap(({ from, to }) => [
    [from, to],
    [to, from],
  ]);
  const program = new LinearProgram();
  const total = sum(flows.map(({ rate }) => rate));
  const cuts = [3, 2].map((count) => upTo(count).map(() => program.addRow({ upper: budget })));
  const cards = upTo(6).map(() => program.addRow({ upper: pins }));
  const mean = program.addRow({ upper: latency * total });
  for (const { from, to, rate, bound } of flows) {
    const nodes = upTo(12)
      .map((node) => rate * (Number(node === from) - Number(node === to)))
      .map((net) => program.addRow({ lower: net, upper: net }));
    const own = program.addRow({ upper: bound * rate });
    for (const [a, b] of channels) {
      const spans = [
        [a % 4, b % 4],
        [a >> 2, b >> 2],
      ];
      const crossed = spans.flatMap((ends, axis) => cuts[axis].slice(Math.min(...ends), Math.max(...ends)));
      const router = ROUTERS[1 + channels.filter(([start]) => start === a).length];
      const plugs =
        a >> 1 === b >> 1
          ? []
          : [
              [cards[a >> 1], 2],
              [cards[b >> 1], 2],
            ];
      for (const [energy, delay, pitch, setupEnergy, setupDelay] of STYLES) {
        const time = router[1] + setupDelay + crossed.length * delay;
        const cost = aim === 'power' ? (router[0] + setupEnergy + crossed.length * energy) / 1000 : time / total;
        program.addColumn({ cost }, [
          [nodes[a], 1],
          [nodes[b], -1],
          [own, time],
          [mean, time],
          ...plugs,
          ...crossed.map((cut) => [cut, pitch]),
        ]);
      }
    }
  }
  return program.solve(new WorkMeter());
}

test('both methods, and every verdict of infeasible, agree with the full linear program', () => {
  const maybe = (low, high) =>
    fc.oneof(
      fc.constant(Infinity),
      fc.integer({ min: 100 * low, max: 100 * high }).map((value) => value / 100),
    );
  const flow = fc.record({
    from: fc.nat(11),
    to: fc.nat(11),
    rate: fc.integer({ min: 1, max: 9 }),
    bound: maybe(2.4, 4.5),
  });
  const problem = fc.record({
    wrapped: fc.boolean(),
    flows: fc.uniqueArray(
      flow.filter(({ from, to }) => from !== to),
      { minLength: 3, maxLength: 7, selector: ({ from, to }) => 12 * from + to },
    ),
    budget: fc.integer({ min: 15, max: 200 }),
    latency: maybe(1.6, 2.6),
    pins: fc.constantFrom(Infinity, 30, 44),
    aim: fc.constantFrom('power', 'power', 'latency'),
  });
  const outcomes = new Set();
  fc.assert(
    fc.property(problem, (given) => {
      const { wrapped, flows, budget, latency, pins, aim } = given;
      const items = [
        `budget: ${budget} um, minimize: ${aim}`,
        ...(latency < Infinity ? [`max_latency: ${latency} ns`] : []),
        ...(pins < Infinity ? [`connector card { columns: 2, pins: ${pins} }`] : []),
        ...flows.filter(({ bound }) => bound < Infinity).map(({ from, to, bound }) => `${from} -> ${to}: ${bound} ns`),
      ];
      const app = flows.map(({ from, to, rate }) => `${from} -> ${to}: ${rate} Gbit/s`).join(', ');
      const text = (more) =>
        `noc n { topology: ${wrapped ? 'torus' : 'mesh'}(4, 3) }\napp a { ${app} }\nwiring w { noc: n, app: a, ${items.join(', ')}, ${more} }`;
      const { status, objective } = fullProgram(given);
      outcomes.add(status);
      if (status === 'infeasible') {
        const { message, after } = findingOf(text(''), 'infeasible');
        if (!message.includes('fastest')) for (const mended of after) expect(check(mended).errors).toEqual([]);
        return void expect(after).not.toEqual([]);
      }
      const [best, rough] = ['', 'method: approximation, tolerance: 2 %'].map((more) => resultsOf(text(more)).w);
      expectNear(best[aim], objective, 1e-6);
      expect(best.optimal).toBe(true);
      expect(rough.lowerBound).toBeLessThanOrEqual(objective * (1 + 1e-6));
      expect(rough[aim]).toBeGreaterThanOrEqual(objective * (1 - 1e-6));
      expect(rough[aim]).toBeLessThanOrEqual(rough.lowerBound * 1.02);
      for (const found of [best, rough]) {
        expect(1000 * found.peakCutWidth).toBeLessThanOrEqual(budget * (1 + 1e-6));
        expect(found.latency).toBeLessThanOrEqual(latency * (1 + 1e-6));
        expect(Math.max(0, ...found.cards.map((card) => card.pins))).toBeLessThanOrEqual(pins * (1 + 1e-6));
      }
    }),
    { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns / 3) },
  );
  expect(outcomes).toEqual(new Set(['optimal', 'infeasible']));
});

test('many small cards are solved source by source, to the same answer as the full linear program', () => {
  // A row of 20 with a link over every router, so that traffic can skip a card whose pins are short.
  const edges = upTo(19).flatMap((at) => [[at, at + 1], ...(at < 18 ? [[at, at + 2]] : [])]);
  const flows = [
    [0, 18],
    [2, 16],
    [4, 14],
    [8, 7],
    [8, 9],
    [8, 10],
  ];
  const program = new LinearProgram();
  const ports = (node) => 1 + edges.filter((ends) => ends.includes(node)).length;
  const cards = upTo(20).map(() => program.addRow({ upper: 14 }));
  for (const [from, to] of flows) {
    const nets = upTo(20).map((node) => Number(node === from) - Number(node === to));
    const nodes = nets.map((net) => program.addRow({ lower: net, upper: net }));
    for (const [a, b] of edges.flatMap((ends) => [ends, ends.toReversed()])) {
      const cost = (0.7058 + 0.395 * Math.log2(ports(a)) + 0.71 * Math.abs(a - b)) / flows.length;
      program.addColumn({ cost }, [
        [nodes[a], 1],
        [nodes[b], -1],
        [cards[a], 2],
        [cards[b], 2],
      ]);
    }
  }
  const text = (pins) => `noc n { topology: custom, ${edges.map((ends) => ends.join(' <-> ')).join(', ')} }
    app a { ${flows.map((ends) => `${ends.join(' -> ')}: 1 Gbit/s`).join(', ')} }
    wiring w { noc: n, app: a, budget: 1 m, columns: 20, board {}, connector card { pins: ${pins} } }`;
  const { latency } = resultsOf(text(14)).w;
  expectNear(latency, program.solve(new WorkMeter()).objective, 1e-6);
  expect(resultsOf(text(99)).w.latency).toBeLessThan(latency);
});

test('power is convex and falling in the budget, and only full cuts have a price', () => {
  const results = [250, 500, 750, 1000, 1250].map((budget) => ({ budget, ...wired('torus(4, 4)', budget) }));
  const savings = results.slice(1).map(({ power }, step) => results[step].power - power);
  expect([savings.toSorted((a, b) => b - a), savings.at(-1) > 0]).toEqual([savings, true]);
  for (const { budget, cuts } of results)
    for (const { price, width } of cuts) if (price > 0) expectNear(1000 * width, budget, 1e-5);
});

test('a transmission line takes less energy than the widest RC wire from three tiles up', () => {
  const styleAt = (length) => Object.keys(wired(`custom, 0 <-> 1 { length: ${2 * length} mm }`, 1000).links[0].styles);
  expect([2, 3].map(styleAt)).toEqual([['rc_4x'], ['t_line']]);
});

test('tables can be overridden and extended', () => {
  // One link of 2 mm, 1 Gbit/s each way. A router of two ports lies on the line through the table's first two entries.
  const milliwatts = (more, noc = 'mesh(2, 1)') => 500 * wired(noc, 1000, more).power;
  expectNear(milliwatts(''), 1.99 + 0.22);
  expectNear(milliwatts('style rc_1x { energy: 1 pJ/bit }, router_energies: 0.5 pJ/bit'), 1.5);
  expectNear(
    milliwatts('style fine { energy: 3 pJ/bit, delay: 1 ps, pitch: 1 um, length: 1 mm }, styles: [fine]'),
    6.22,
  );
  expectNear(milliwatts('', 'custom, 0 <-> 1, places { 0: 3 }'), 1.99 + (0.44 + 0.22) / 2);
  expectNear(milliwatts('', 'mesh(2, 1), link_length: 1 mm'), 0.995 + 0.22);
  expectError(spec('mesh(2, 1)', 9, 'style «rc1x» { pitch: 1 um }'), 'missing-property', "needs 'energy' and 'delay'");
  expectError(spec('mesh(2, 1)', 9, 'styles: «[gold]»'), 'unknown-name', "no style 'gold'");
  expectError(spec('mesh(2, 1)', 9, 'router_delays: «[]»'), 'out-of-range', 'at least one');
});

describe('findings', () => {
  test('the bottleneck says what solving again with another µm saves', () => {
    const { message, under, titles, after } = findingOf(spec('mesh(4, 1)', 20), 'wiring-bottleneck');
    // Eight wires cross the middle, and each 1.46 µm moves one from rc_1x to rc_2x.
    expect([under, message]).toEqual([
      '20 um',
      expect.stringMatching(/between columns 1 and 2.* there saves 363 µW; on every cut it saves 473 µW/),
    ]);
    expectNear(wired('mesh(4, 1)', 20).power - wired('mesh(4, 1)', 21).power, 473e-6, 2e-3);
    expect([titles[0], check(after[0]).findings.filter(({ code }) => code === 'wiring-bottleneck')]).toEqual([
      expect.stringContaining('46.72 um'),
      [],
    ]);
  });

  test('too small a budget names the cut, and the least that is enough', () => {
    const { message, after } = findingOf(spec('mesh(8, 3)', 100), 'infeasible');
    expect(message).toBe(
      'The traffic needs more wires than fit the cut between columns 3 and 4. Raise budget to 420.5 um.',
    );
    expect([resultsOf(after[0]).w.optimal, check(spec('mesh(8, 3)', 420.4)).codes]).toEqual([true, ['infeasible']]);
    expect(wired('mesh(8, 3)', 288 * 1.46, 'method: approximation').power).toBeGreaterThan(0);
  });

  test('too tight a latency offers either bound', () => {
    const { under, titles, after } = findingOf(spec('torus(4, 4)', 300, 'max_latency: 1.87 ns'), 'infeasible');
    expect([under, titles.map((title) => title.split(' ')[1])]).toEqual(['1.87 ns', ['budget', 'max_latency']]);
    for (const text of after) expect(check(text).errors).toEqual([]);
  });

  test('pairs that are too slow or cut off are named', () => {
    const mended = [
      ...expectError(spec('mesh(3, 3)', 900, 'max_flow_latency: «2 ns»'), 'infeasible', '(0, 0) → (2, 2)'),
      ...expectError(spec('mesh(3, 3)', 900, '0 <-> 8: «2 ns»'), 'infeasible', 'Even the fastest wires'),
    ];
    expect(mended.map((text) => check(text).errors)).toEqual([[], []]);
    expectError(spec('custom, 0 -> 1', 900).replace('noc: n', 'noc: «n»'), 'infeasible', 'no path for 1 → 0');
    expectError(spec('mesh(3, 3)', 900, '0 -> «9»: 2 ns'), 'out-of-range', 'outside');
  });
});

describe('the library of topologies', () => {
  const sizes = [4, 5, 6, 7, 8];
  test('has the known numbers of graphs and placements', () => {
    const counts = (degree) => sizes.map((size) => connectedGraphs(size, degree, new WorkMeter()).length);
    expect([counts(3), counts(4)]).toEqual([
      [6, 10, 29, 64, 194],
      [6, 21, 78, 353, 1929],
    ]);
    expect(sizes.map((size) => rowLibrary(size, 3, new WorkMeter()).length)).toEqual([37, 255, 535, 1307, 2093]);
  });

  test.each(['', 'max_latency: 1.7 ns'])('is searched as well as by solving every entry, with { %s }', (more) => {
    const powers = rowLibrary(4, 3, new WorkMeter()).map((row) => {
      const edges = upTo(4).flatMap((line) =>
        row.flatMap(([a, b]) => [`${4 * line + a} <-> ${4 * line + b}`, `${4 * a + line} <-> ${4 * b + line}`]),
      );
      return check(spec(`custom, ${edges.join(', ')}`, 700, more)).results.w?.power ?? Infinity;
    });
    const { topologies } = wired('crossbar(16)', 700, `search: true, ${more}`);
    expectNear(topologies.best.power, Math.min(...powers), 1e-6);
    expect(topologies).toMatchObject({ candidates: 37, optimal: true });
    if (!more) expectNear(topologies.hypercube.power, wired('hypercube(4)', 700).power, 1e-6);
  });

  test.each(['mesh(5, 5)', 'mesh(6, 2), link_length: 3 mm'])(
    'gives %s a better network, which its fix inserts',
    async (noc) => {
      const text = `${spec(noc, 1500, 'search: true')} // keep me\nlet w_best = 1\n`;
      const { best } = resultsOf(text).w.topologies;
      const { after } = findingOf(text, 'better-topology');
      expect(after[0]).toMatch(/noc: w_best2,.*\/\/ keep me\n\nnoc w_best2 \{\n/);
      expectNear(resultsOf(after[0]).w.power, best.power, 1e-6);
      expect(check(after[0]).codes.filter((code) => code !== 'wiring-bottleneck')).toEqual([]);
      const { series } = (await viewOfLast(text)).figures.at(-1);
      expect(series.map(({ name }) => name)).toEqual(['as written', 'mesh', 'torus', 'best']);
      expectNear(series[3].points.at(-1).y, best.power, 2e-4);
    },
  );

  test('is searched on request, and may mend an infeasible network', () => {
    const text = spec('mesh(4, 4)', 700, 'max_latency: 1.7 ns');
    const start = text.indexOf('wiring');
    const { fix } = quickFixes(check(text).snapshot, { start, end: start }).at(-1);
    expect(resultsOf(findingOf(applyEdits(text, fix.edits), 'better-topology').after[0]).w.latency).toBeLessThanOrEqual(
      1.7 + 1e-6,
    );
    expectError(spec('mesh(9, 2)', 1e5, 'search: «true»'), 'out-of-range', 'up to 8 × 8');
  });
});

describe('a board', () => {
  test("has the router delays of Zhu's (2008) table, and 7.1 ns a metre", () => {
    [1.1008, 1.3318, 1.4958, 1.6229, 1.7268, 1.8147, 1.8908].forEach((delay, index) =>
      expectNear(boardRouterDelay(index + 2), delay, 0, 1.1e-4),
    );
    expect(wired('mesh(2, 1)', 1e5, 'board {}')).toMatchObject({
      power: undefined,
      latency: expect.closeTo(1.1008 + 0.71, 9),
    });
    expectNear(wired('mesh(1, 2)', 1e5, 'board {}').latency, 1.1008 + 0.497);
  });

  test('needs enough layers and pins', () => {
    // Eight wires of 400 µm cross the middle, and so leave each card of two routers.
    const layers = findingOf(spec('mesh(4, 1)', 1000, 'board { layers: 2 }'), 'infeasible');
    expect(layers.titles.map((title) => title.split(',')[0])).toEqual(['Raise budget to 1600 um', 'Raise layers to 4']);
    const pins = findingOf(spec('mesh(4, 1)', 1e5, 'board {}, connector card { columns: 2, pins: 15 }'), 'infeasible');
    expect([pins.under, pins.titles[0]]).toEqual(['15', expect.stringContaining('pins to 16')]);
    for (const text of [...layers.after, ...pins.after]) expect(check(text).errors).toEqual([]);
  });

  test('is searched for the least latency, and has no power', async () => {
    const text = spec('torus(4, 4)', 1e5, 'board {}, connector card { columns: 2, pins: 260 }, search: true');
    const { latency, topologies } = resultsOf(text).w;
    expect([topologies.torus.latency, topologies.best.latency < latency]).toEqual([expect.closeTo(latency, 6), true]);
    expect((await viewOfLast(text)).figures.map(({ type }) => type)).toEqual(['network', 'bars', 'bars']);
    expectError(spec('mesh(2, 1)', 1e5, 'board {}, minimize: «power»'), 'out-of-range', 'no model of power');
  });
});

test('an app is placed by search, by a mapping, or by the names of routers', () => {
  const text = (traffic, ends = 'x -> y') =>
    `noc n { topology: mesh(3, 1) }\napp a { ${ends}: 1 Gbit/s }\nmapping m { app: a, noc: n, pin { ${ends.replace(' ->', ': 0,')}: 2 } }\nwiring w { noc: n, ${traffic}, budget: 1 mm }`;
  const hops = (...parts) => resultsOf(text(...parts)).w.links.length;
  expect([hops('app: a'), hops('mapping: m'), hops('app: a', '0 -> 2')]).toEqual([1, 2, 2]);
  expectError(text('app: a, x -> «z»: 1 ns'), 'unknown-name', "no task 'z'");
});

test.each(['mesh(1, 1)', 'mesh(2, 2, 2)', 'ring(5)', 'crossbar(3)', 'mesh(3, 3), dead_routers: [4]'])(
  '%s has figures with and without traffic',
  async (noc) => {
    for (const text of [
      spec(noc, 500, 'method: approximation'),
      spec(noc, 500, 'max_latency: 9 ns').replace('1 Gbit/s', '0 Gbit/s'),
    ])
      expect(JSON.stringify([resultsOf(text).w, lensesOf(text), await viewOfLast(text)])).not.toMatch(
        /NaN|null|undefined|Infinity/,
      );
  },
);

test('require reads the results, and the export lists the wires', () => {
  const text = spec('mesh(2, 1)', 100, 'require power < 5 mW and latency < 1 ns and peak_cut_width > 11 um');
  expect(check(text).errors).toEqual([]);
  expect(exportOf(text, 'csv')).toBe('from,to,style,bandwidth (MB/s),wires\n0,1,rc_4x,250,2\n');
});

test.each([5000, 1e5, 1e8])('the approximation keeps its tolerance with %d µm, far more than it needs', (budget) => {
  const [best, rough] = ['', 'method: approximation'].map((more) => wired('torus(5, 5)', budget, more).power);
  expect(rough / best).toBeGreaterThan(1 - 1e-9);
  expect(rough / best).toBeLessThan(1.01);
});

test("the lengths of a noc's own links are not given to those of other topologies", () => {
  const text = spec('mesh(4, 4), 0 <-> 1 { length: 30 mm }, 1 <-> 2 { length: 30 mm }', 3000, 'search: true');
  const { topologies } = resultsOf(text).w;
  expect(topologies).toEqual(wired('mesh(4, 4)', 3000, 'search: true').topologies);
  const [{ edits }] = check(text).findings.find(({ code }) => code === 'better-topology').fixes;
  expectNear(resultsOf(applyEdits(text, edits)).w.power, topologies.best.power, 1e-6);
});
