import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { viewOf } from '../../../server/src/editor/design-view';
import { Lenses } from '../../../server/src/editor/lenses';
import { sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { applyEdits } from '../../../server/src/syntax/text';
import { dielens } from '../../support/command';
import { choose, expectNear } from '../../support/numbers';
import { check, expectError, fixed, folderWith, resultsOf } from '../../support/specs';
import { scorer } from '../../support/virtual-mesh.mjs';

const spec = (more = '', { noc = 'mesh(4, 3)', virtual = 'mesh(3, 3)', name = 'n' } = {}) =>
  `noc n { topology: ${noc} }\nreconfiguration r { noc: ${name}, virtual: ${virtual}${more && `, ${more}`} }\n`;

/** Each core dies by itself, with a chance of 1 − e^−0.1. */
const chip = (cores = 'count: 9, spare_cores: 3', more = '', density = 10) => `
process p { wafer_cost: 3000 USD, defect_density: ${density} /cm2, yield_model: poisson }
core k { lanes: 1, lane_area: 0.5 mm2, skeleton_area: 0.5 mm2 }
chip c { process: p, cores main { type: k, sparing: [], ${cores} }${more && `, ${more}`} }
`;

/** The example of Yue et al. (2011), with one of its flows in two parts. */
const mapping = (noc = 'v', pins = 'a: (1, 0), b: (1, 1), d: (0, 1)') => `
app x { a -> b: 100 MB/s, a -> b: 200 MB/s, a -> d: 300 MB/s, b -> d: 0 MB/s }
noc v { topology: mesh(3, 3) }
mapping m { app: x, noc: ${noc}, pin { ${pins} } }
`;

const lensesOf = (text) => new Lenses().update(check(text).snapshot).map((lens) => lens.text);

function viewFor(text) {
  const { snapshot } = check(text);
  return viewOf(
    snapshot,
    snapshot.spec.blocks.find(({ name }) => name === 'r'),
  );
}

describe('one die', () => {
  test('has a map, its factors and a lens, and is quiet', () => {
    const text = spec('faults: [6, (1, 2), 10]');
    const { results, codes } = check(text);
    expect([codes, results.r]).toMatchObject([[], { optimal: true, faults: [6, 9, 10], idle: [] }]);
    expect(results.r.lowerBound).toBe(results.r.um);
    expect(lensesOf(text).slice(-2)).toEqual([
      '3 dead cores, 0 idle · DF 1.444 hops to a neighbour · CF 0.857 · UM 1.386',
      'proven optimal',
    ]);
    expect(check(spec('faults: [6, 9, 10], require df <= 1.4')).codes).toEqual(['requirement-failed']);
  });

  test('keeps its design if no core is dead', () => {
    expect(resultsOf(spec()).r).toMatchObject({ map: [0, 1, 2, 4, 5, 6, 8, 9, 10], df: 1, amd: 2, idle: [3, 7, 11] });
    const whole = resultsOf(spec('', { noc: 'torus(5, 5)', virtual: 'torus(5, 5)' })).r;
    expect(whole).toMatchObject({ df: 1, cf: 0, optimal: true });
    const single = resultsOf(spec('', { noc: 'mesh(1, 1)', virtual: 'mesh(1, 1)' })).r;
    expect(single).toMatchObject({ map: [0], df: 1, cf: 0, amd: 0 });
  });

  test('takes its weights and its way of counting', () => {
    const { r } = resultsOf(spec('faults: 5, method: amd, congestion_weight: 90 %, congestion: used_channels'));
    const score = scorer({ columns: 4, rows: 3 }, { columns: 3, rows: 3 }, 0.9, 'used_channels');
    expectNear(r.um, score(r.map).um);
  });

  test('uses no router without a core', () => {
    expect(resultsOf(spec('spares: [7], faults: [0]')).r.map.toSorted((a, b) => a - b)).toEqual([
      1, 2, 4, 5, 6, 7, 8, 9, 10,
    ]);
    expect(resultsOf(spec('coreless: [(1, 1), (2, 1)]')).r.map.filter((core) => core === 5 || core === 6)).toEqual([]);
  });

  test('may be folded into a grid of another shape', () => {
    expect(resultsOf(spec('', { virtual: 'mesh(10, 1)' })).r.df).toBe(1);
  });

  test("follows the network's routes round a dead router, whose core is lost", () => {
    const halves = { noc: 'mesh(3, 2), routing: up_down, dead_routers: [1, 4]', virtual: 'mesh(2, 1)' };
    const { r } = resultsOf(spec('coreless: [2, 5]', halves));
    expect(r).toMatchObject({ faults: [1, 4], df: 1 });
    const round = spec('faults: [3, 4, 5]', {
      noc: 'mesh(3, 2), routing: up_down, dead_routers: 1',
      virtual: 'mesh(2, 1)',
    });
    expect(resultsOf(round).r.df).toBe(4);
  });

  test('is drawn with its faults, idle cores and stretched links', async () => {
    const { figures, sections } = await viewFor(spec('faults: [5], method: rrcs'));
    const [{ nodes, links }, loads] = figures;
    expect(nodes.map(({ label, state, group }) => label ?? state ?? group).join(' ')).toBe(
      '0,0 1,0 2,0 idle 0,1 dead 1,1 2,1 0,2 1,2 2,2 idle',
    );
    expect([links.length, links.filter(({ group }) => group).length]).toEqual([12, 5]);
    expect(sumOf(loads.links, ({ heat = 0 }) => heat)).toBe(2 * (12 + 5));
    expect(sections.at(-1).table.rows.map(([method]) => method)).toEqual(['best', 'rrcs', 'annealing', 'gsa', 'amd']);
  });

  test('is exported as a table', () => {
    const folder = folderWith({
      'a.chip': spec('faults: [(1, 0)], method: rrcs', { noc: 'mesh(3, 1)', virtual: 'mesh(2, 1)' }),
    });
    expect(dielens(folder, 'export', 'a.chip', '--to', 'csv', '--out', 'out').status).toBe(0);
    expect(readFileSync(join(folder, 'out/r.csv'), 'utf8')).toBe(
      'virtual_id,virtual_x,virtual_y,router,router_x,router_y\n0,0,0,0,0,0\n1,1,0,2,2,0\n',
    );
  });
});

describe('with a mapping', () => {
  const faults = 'mapping: m, faults: [(0, 1), (1, 1)]';

  test.each(['v', 'n'])('on the noc %s, healthy cores stay and flows between two cores are merged', (noc) => {
    const [best, greedy] = ['best', 'greedy'].map(
      (way) => resultsOf(spec(`${faults}, method: ${way}`) + mapping(noc)).r,
    );
    expect([best.map, best.optimal]).toEqual([[0, 1, 2, 7, 3, 6, 8, 9, 10], true]);
    expectNear(best.chi, 1 / 3);
    expectNear(greedy.chi, 2 / 3);
  });

  test('a dead core without traffic takes the nearest spare that is left', () => {
    const { r } = resultsOf(spec('mapping: m, faults: [(2, 0), (1, 1)]') + mapping());
    expect([r.map[4], r.map[2]]).toEqual([3, 7]);
  });

  test('the lens and the hover name what changes', async () => {
    expect(lensesOf(spec(faults) + mapping())).toContainEqual(
      expect.stringMatching(/χ 0\.333 .* 2 of 2 flows changed/),
    );
    const { sections } = await viewFor(spec(faults) + mapping());
    expect(sections.flatMap(({ table }) => table?.rows ?? [])).toContainEqual(['a → b', '300 MB/s', '1 → 2']);
  });
});

describe('with a chip', () => {
  const line = { noc: 'mesh(4, 1)', virtual: 'mesh(3, 1)' };
  const dead = 1 - Math.exp(-0.1);

  test('the shares are exact, and the mean agrees with listing every die', () => {
    const { r } = resultsOf(spec('chip: c, dies: 2000', line) + chip('count: 3, spare_cores: 1'));
    const flawless = (1 - dead) / (1 - dead + 4 * dead);
    expectNear(r.flawlessShare, flawless);
    // A dead core at either end stretches nothing, and one of the inner two gives a DF of 1.5.
    const df = 1 + (1 - flawless) * 0.25;
    expect([r.dfInterval[0] < df, df < r.dfInterval[1], r.dfInterval[1] - r.dfInterval[0] < 0.01]).toEqual([
      true,
      true,
      true,
    ]);
    expect(r).toMatchObject({ dfP95: 1.5, dies: 2000, optimal: true, worst: { df: 1.5 } });
  });

  test('a low yield needs no more samples', () => {
    const { r } = resultsOf(spec('chip: c, method: rrcs') + chip(undefined, '', 300));
    const odds = upTo(4).map((lost) => choose(12, lost) * Math.expm1(3) ** lost);
    expectNear(r.faultShares[3], odds[3] / sumOf(odds, (one) => one));
  });

  test('without spares every working die is flawless', () => {
    const text = spec('chip: c') + chip('count: 9');
    expect(resultsOf(text).r).toMatchObject({ df: 1, dfInterval: [1, 1], dies: 0, flawlessShare: 1 });
    expect(lensesOf(text)).toContain('no die has a dead core');
  });

  test("a workload feels the dies' mean stretch", () => {
    const workload = 'workload w { performance: clock / hop_stretch }';
    const { r, c } = resultsOf(
      spec('chip: c, method: rrcs') + chip(undefined, 'workload: w, reconfiguration: r') + workload,
    );
    expect(r.df).toBeGreaterThan(1.05);
    expectNear(
      c.expectedPerformance * r.df,
      resultsOf(chip(undefined, 'workload: w') + 'workload w { performance: clock }').c.expectedPerformance,
    );
  });

  test('where any core may move and every router has one, no position is better', async () => {
    const text = spec('chip: c, method: rrcs, spares: middle') + chip();
    expect(check(text).codes).toEqual([]);
    expect((await viewFor(text)).sections.at(-1).lines[0]).toContain('makes no difference');
  });

  test('a spare in a far corner is moved, with the effect that the fix names', () => {
    const text = spec('chip: c, spares: [(4, 3)], dies: 30', { noc: 'mesh(5, 4)' }) + chip('count: 9, spare_cores: 1');
    const after = fixed(text, 'spare-position');
    const before = resultsOf(text).r;
    const better = resultsOf(after).r;
    expect([after, check(after).codes]).toEqual([text.replace('[(4, 3)]', before.betterSpares), []]);
    expect(check(text).findings[0].fixes[0].title).toContain(`UM ${before.um.toFixed(3)} → ${better.um.toFixed(3)}`);
  });

  test('spares nearer to a mapping are offered, but not preferred, since they stretch flawless dies', () => {
    const text = spec('chip: c, mapping: m, dies: 300') + chip() + mapping('v', 'a: (0, 0), b: (1, 0), d: (0, 1)');
    const { message, fixes } = check(text).findings.find(({ code }) => code === 'spare-position');
    expect([message.includes('no dead core then has a DF of 1.'), fixes[0].preferred]).toEqual([true, false]);
    expect(resultsOf(applyEdits(text, fixes[0].edits)).r.chi).toBeLessThan(resultsOf(text).r.chi);
  });

  test('the design view has the floorplan, the distribution and the worst die', async () => {
    const { figures } = await viewFor(spec('chip: c, method: rrcs') + chip());
    expect(figures.map(({ type }) => type)).toEqual(['network', 'lines', 'bars', 'network']);
    expectNear(figures[1].series[0].points.at(-1).y, 100);
    expectNear(
      sumOf(figures[2].bars, ({ value }) => value),
      1,
    );
  });

  test('one of several groups is chosen by its size, or by name', () => {
    const other = (count) => chip(undefined, `cores other { type: k, count: ${count}, sparing: [] }`);
    expect(resultsOf(spec('chip: c, method: rrcs') + other(2)).r.faultShares).toHaveLength(4);
    const fixes = expectError(spec('chip: «c», method: rrcs') + other(9), 'missing-property', 'c.main or c.other');
    expect(fixes.map((text) => resultsOf(text).r.faultShares.length)).toEqual([4, 1]);
  });
});

test.each([
  [spec('faults: «[0, 1, 2, 3]»'), 'too-many-faults', 'needs 9 cores, but 8 of 12 work'],
  [spec('faults: [«12»]'), 'out-of-range', 'outside the 4 × 3 mesh'],
  [spec('faults: [5, «(1, 1)»]'), 'duplicate-name', 'listed twice'],
  [spec('spares: [3], faults: [«7»]'), 'out-of-range', 'has no core'],
  [spec('spares: «[0, 1, 2, 3]»'), 'out-of-range', 'room for 3 spares, not 4'],
  [spec('', { virtual: '«mesh(4, 4)»' }), 'out-of-range', 'needs 16 cores'],
  [spec('', { virtual: '«ring(4)»' }), 'wrong-type', 'not a ring'],
  [spec('', { virtual: '«mesh(2, 2, 2)»' }), 'out-of-range', 'no layers'],
  [spec('', { noc: 'mesh(3, 3, 2)', name: '«n»' }), 'wrong-type', 'flat mesh or torus'],
  [spec('', { noc: 'hypercube(2)', name: '«n»' }), 'wrong-type', 'flat mesh or torus'],
  [spec('', { noc: 'mesh(4, 3), concentration: 2', name: '«n»' }), 'out-of-range', 'one core at a router'],
  [spec('', { noc: 'mesh(46, 45)', name: '«n»' }), 'limit-exceeded', 'at most 2048 routers'],
  [spec('', { noc: 'mesh(4, 3), dead_routers: 5', name: '«n»' }), 'infeasible', 'no route'],
  [spec('method: «rrcs»', { virtual: 'mesh(5, 2)' }), 'out-of-range', 'must fit'],
  [spec('method: «greedy»'), 'out-of-range', 'there is none'],
  [spec('dies: «50»'), 'missing-property', "needs a 'chip'"],
  [spec('mapping: m, method: «gsa»') + mapping(), 'out-of-range', 'moves healthy cores'],
  [spec('mapping: «m»', { virtual: 'mesh(2, 3)' }) + mapping(), 'out-of-range', 'neither the virtual'],
  [spec('mapping: «m»') + mapping('n', 'a: 3, b: 0, d: 1'), 'out-of-range', "puts 'a' on (3, 0)"],
  [spec('chip: c, faults: «[1]»') + chip(), 'unknown-property', 'not both'],
  [spec('chip: «c»') + chip('count: 8, spare_cores: 4'), 'out-of-range', "'count' of 9 cores"],
  [spec('chip: «c»') + chip('count: 9, spare_cores: 4'), 'out-of-range', 'has 12 places'],
  [spec('chip: c, spares: «[3]»') + chip(), 'out-of-range', 'the chip has 3 spares, not 1'],
])('bad input %#', (text, code, message) => {
  expectError(text, code, message);
});

test('a chip on which no die works gives no figures', () => {
  const { errors, results } = check(spec('chip: c') + chip(undefined, '', 9000));
  expect([errors.map(({ code }) => code), results.r]).toEqual([['no-working-dies', 'no-working-dies'], undefined]);
});

test('a mean that few sampled dies bear on has an interval that holds it', () => {
  const placed = (pins) => `${chip('count: 81, spare_cores: 9', '', 0.001)}
app x { a -> b: 100 MB/s }
noc v { topology: mesh(9, 9) }
mapping m { app: x, noc: v, pin { ${pins} } }
${spec('chip: c, mapping: m, dies: 30', { noc: 'mesh(10, 9)', virtual: 'mesh(9, 9)' })}`;
  const seen = upTo(5).map((row) => {
    const { chi, chiInterval, flawlessShare } = resultsOf(placed(`a: (0, ${row}), b: (1, ${row})`)).r;
    // A damaged die all but surely has one dead core of 90. If it is a or b, the flow grows by 7 or 8 hops.
    const truth = ((1 - flawlessShare) * 0.5 * (7 + 8)) / 90;
    expect(chiInterval[0]).toBeGreaterThanOrEqual(0);
    expect(chiInterval[0]).toBeLessThan(truth);
    expect(chiInterval[1]).toBeGreaterThan(truth);
    return chi;
  });
  expect(seen).toContain(0);
});
