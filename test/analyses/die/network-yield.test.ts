import { expect, test } from 'vitest';
import { applyEdits } from '../../../server/src/syntax/text';
import { expectNear } from '../../support/numbers';
import { check, expectError, resultsOf } from '../../support/specs';

const spec = (
  noc,
  failure = 'tolerated',
  chip = '',
) => `noc n { topology: mesh(4, 4), router_area: 0.5 mm2${noc && `, ${noc}`} }
chip c {
  process: thesis65, noc: n, noc_failure: ${failure}
  cores main { type: thesis_sm, count: 12, spare_cores: 4, sparing: [] }
  ${chip}
}
`;

test('the more faults a routing goes round, the less a die costs', () => {
  const routings = ['xy', 'west_first', 'minimal_adaptive', 'up_down'].map((routing) => spec(`routing: ${routing}`));
  const chips = [spec('', 'fatal'), ...routings, spec('critical: 0 %', 'fatal')].map((text) => resultsOf(text).c);
  chips.slice(1).forEach(({ cost }, index) => expect(cost).toBeLessThan(chips[index].cost));
  expect(chips[0].networkYield).toBeUndefined();
  expect(chips[1].networkYield).toBe(chips[1].yield);
});

test('a network with no critical area changes nothing', () => {
  const [fatal, tolerated] = ['fatal', 'tolerated'].map((failure) => resultsOf(spec('critical: 0 %', failure)).c);
  expectNear(tolerated.cost, fatal.cost);
  expect(tolerated.yieldInterval).toEqual([tolerated.yield, tolerated.yield]);
});

test('the fix for the routing gives the cost that its title says', () => {
  const [{ title, edits }] = check(spec('')).findings.find(({ code }) => code === 'tolerant-routing').fixes;
  const { results, codes } = check(applyEdits(spec(''), edits));
  expect(title).toContain(`→ $${results.c.cost.toFixed(2)}`);
  expect(codes).toEqual([]);
});

test('a router that is dead from the start leaves its neighbours out of reach under xy routing', () => {
  const text = spec('dead_routers: [5]').replace('count: 12, spare_cores: 4', 'count: 13, spare_cores: 2');
  expect(check(text).errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('cannot reach each other'),
  ]);
  expect(resultsOf(text.replace('[5]', '[5], routing: up_down')).c.yield).toBeGreaterThan(0.9);
});

test('what cannot be modelled is refused', () => {
  const chip = (noc) =>
    `chip c { process: n5, ${noc}noc_failure: «tolerated», cores main { type: thesis_sm, count: 2 } }`;
  expectError(chip(''), 'missing-property', "needs a 'noc'");
  expectError(`noc n { topology: custom, a -> b, b -> a }\n${chip('noc: n, ')}`, 'out-of-range', 'two-way');
  expectError(`noc n { topology: mesh(33, 32) }\n${chip('noc: n, ')}`, 'limit-exceeded', '1024 routers');
});

const stretched = (source) => `noc n { topology: mesh(4, 3) }
workload w { performance: cores * lanes * clock / hop_stretch }
reconfiguration r { noc: n, virtual: mesh(3, 3), ${source} }
chip c { process: thesis65, workload: w, reconfiguration: r, cores main { type: thesis_sm, count: 9, spare_cores: 3 } }
`;

test('a formula feels the hop stretch of given faults, or of sampled dies', () => {
  const flawless =
    (9 * 32 * resultsOf('chip c { process: n5, cores main { type: thesis_sm, count: 1 } }').c.expectedPerformance) / 32;
  expectNear(resultsOf(stretched('faults: [6, 9, 10]')).c.expectedPerformance, flawless / (13 / 9));
  const { expectedPerformance, hopStretch } = resultsOf(stretched('chip: c')).c;
  expect(hopStretch).toBeGreaterThan(1);
  expectNear(expectedPerformance, flawless / hopStretch);
});

test("a hop stretch comes from nowhere but the chip's own reconfiguration", () => {
  const text = stretched('chip: c');
  expectError(text.replace('workload: w, reconfiguration: r', 'workload: «w»'), 'missing-property', 'hop_stretch');
  expectError(`${text}chip d extends c { reconfiguration: «r» }`, 'wrong-type', 'not of this chip');
});
