import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { citrine } from '../../../server/src/engine/network/mapping/citrine';
import { Incumbent } from '../../../server/src/engine/network/mapping/incumbent';
import { MappingProblem } from '../../../server/src/engine/network/mapping/problem';
import { findPlacement } from '../../../server/src/engine/network/mapping/search';
import { upTo } from '../../../server/src/engine/math/numbers';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { grid, mapping, network } from '../../support/designs.mjs';
import { meshCost, randomApplication, shuffledStencil } from '../../support/task-graphs.mjs';

const find = (problem, method = 'best', work = 7e8) => findPlacement(mapping(problem), method, work, new WorkMeter());

const placements = (tasks, places) =>
  tasks === 0
    ? [[]]
    : places.flatMap((place, at) => placements(tasks - 1, places.toSpliced(at, 1)).map((rest) => [place, ...rest]));

/** Whether xy routes on a mesh of three columns keep to the pins, the hop limits and the bandwidth. */
function isFeasible({ flows, pins, bandwidths }, routers) {
  const loads = new Map();
  for (const { from, to, rate, maxHops = Infinity } of flows) {
    let hops = 0;
    for (let at = routers[from], end = routers[to]; at !== end; hops++) {
      const next = at + (Math.sign((end % 3) - (at % 3)) || 3 * Math.sign(end - at));
      loads.set(`${at} ${next}`, (loads.get(`${at} ${next}`) ?? 0) + rate);
      at = next;
    }
    if (hops > maxHops) return false;
  }
  return (
    Object.entries(pins).every(([task, router]) => routers[task] === router) &&
    [...loads.values()].every((load) => load <= (bandwidths.usual ?? Infinity))
  );
}

test('with pins, hop limits and bandwidths, the searches find what trying every placement finds', () => {
  const flow = fc.record({
    from: fc.nat(4),
    to: fc.nat(4),
    rate: fc.integer({ min: 1, max: 9 }),
    maxHops: fc.constantFrom(undefined, undefined, undefined, 1, 2),
  });
  const problems = fc.record({
    flows: fc.array(flow, { minLength: 4, maxLength: 10 }),
    pins: fc.constantFrom({}, {}, { 0: 1 }, { 2: 0, 3: 5 }),
    bandwidths: fc.record({ usual: fc.constantFrom(undefined, 9, 12), own: fc.constant({}) }),
    placesPerRouter: fc.constantFrom(1, 1, 1, 2),
  });
  fc.assert(
    fc.property(problems, fc.constantFrom('best', 'branch_and_bound'), (problem, method) => {
      const all = placements(
        5,
        upTo(6).flatMap((router) => upTo(problem.placesPerRouter).map(() => router)),
      );
      const least = all
        .filter((one) => isFeasible(problem, one))
        .reduce((cost, one) => Math.min(cost, meshCost(problem.flows, one, 3)), Infinity);
      fc.pre(least < Infinity);
      const { routers, lowerBound } = find({ ...problem, tasks: 5, network: network({ shape: grid(3, 2) }) }, method);
      expect([isFeasible(problem, routers), meshCost(problem.flows, routers, 3), lowerBound]).toEqual([
        true,
        least,
        least,
      ]);
    }),
  );
});

test('on a one-way ring, flows are placed along its direction', () => {
  const shape = {
    type: 'custom',
    routers: 6,
    links: upTo(6).map((from) => ({ from, to: (from + 1) % 6, twoWay: false })),
  };
  const flows = [
    [3, 0],
    [0, 4],
    [4, 1],
    [1, 2],
  ].map(([from, to]) => ({ from, to, rate: 1 }));
  const { routers } = find({ tasks: 5, flows, network: network({ shape, routing: 'shortest' }) });
  expect(flows.map(({ from, to }) => (routers[to] - routers[from] + 6) % 6)).toEqual([1, 1, 1, 1]);
});

const VOPD = [...readFileSync('examples/video-decoder.chip', 'utf8').matchAll(/t(\d+) -> t(\d+): (\d+)/g)].map(
  (match) => {
    const [from, to, rate] = match.slice(1).map(Number);
    return { from, to, rate };
  },
);

test('Citrine makes the 2808 placements of VOPD that its paper counts, the best of them 4119', () => {
  const problem = new MappingProblem(mapping({ tasks: 16, flows: VOPD }), new WorkMeter());
  const incumbent = new Incumbent(problem);
  expect([citrine(problem, incumbent), incumbent.cost]).toEqual([2808, 4119]);
});

test('best proves VOPD', () => {
  const { routers, lowerBound } = find({ tasks: 16, flows: VOPD });
  expect([meshCost(VOPD, routers, 4), lowerBound]).toEqual([4119, 4119]);
});

test.each([1, 2, 3])(
  'with little work best still trails no published method, and every bound holds (graph %i)',
  (seed) => {
    const problem = { tasks: 34, flows: randomApplication(34, seed), network: network({ shape: grid(6, 6) }) };
    const found = ['best', 'citrine', 'branch_and_bound'].map((method) => find(problem, method, 2e7));
    const costs = found.map(({ routers }) => meshCost(problem.flows, routers, 6));
    expect(costs[0]).toBe(Math.min(...costs));
    expect(found.every(({ routers, lowerBound }) => new Set(routers).size === 34 && lowerBound <= costs[0])).toBe(true);
  },
);

test('a shuffled stencil is laid out flat again', () => {
  const flows = shuffledStencil(16, 16);
  expect(meshCost(flows, find({ tasks: 256, flows, network: network({ shape: grid(16, 16) }) }).routers, 16)).toBe(
    flows.length,
  );
});
