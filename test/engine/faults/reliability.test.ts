import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Graph } from '../../../server/src/engine/network/topology/graph';
import { linksOf } from '../../../server/src/engine/network/topology/topology';
import { assess, pathsOf } from '../../../server/src/engine/faults/reliability/assessment';
import {
  robustnessOf,
  vulnerabilityIndex,
  withoutDeadlock,
} from '../../../server/src/engine/faults/reliability/citrine-paths';
import { destructionSpectrum, exactReliability } from '../../../server/src/engine/faults/reliability/link-failures';
import { pathSetsIn } from '../../../server/src/engine/faults/reliability/path-set';
import { preferredAt, tradeOff } from '../../../server/src/engine/faults/reliability/trade-off';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { grid, mapping, network } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';
import { meshCost } from '../../support/task-graphs.mjs';
import { PLACED_VOPD, ROUTERS, VOPD } from '../../support/vopd';

const mesh = (columns, rows, more) => network({ shape: grid(columns, rows), ...more });
const judge = (net, flows, failure) => assess({ network: net, flows, failure }, new WorkMeter());
const box = (width, height) =>
  pathSetsIn(mesh(width + 1, height + 1), new WorkMeter())(0, (width + 1) * (height + 1) - 1);

/** Each path of a set, as its hops. */
const listed = ({ states, hops }, state = 0) =>
  state === states - 1
    ? [[]]
    : hops
        .filter(({ from }) => from === state)
        .flatMap((hop) => listed({ states, hops }, hop.to).map((rest) => [hop, ...rest]));

/** Every shortest path between two routers, as a mask of its links. It shares no code with the routes. */
function shortestPaths(links, from, to) {
  for (let walks = [{ at: from, used: 0 }]; ;) {
    if (walks.some(({ at }) => at === to)) return walks.filter(({ at }) => at === to).map(({ used }) => used);
    walks = walks.flatMap(({ at, used }) =>
      links.flatMap((link, bit) =>
        [link.from, link.to].includes(at) && !((used >> bit) & 1)
          ? [{ at: link.from + link.to - at, used: used | (1 << bit) }]
          : [],
      ),
    );
  }
}

function overEveryState(count, flows, failure) {
  let total = 0;
  for (let dead = 0; dead < 2 ** count; dead++) {
    if (!flows.every((paths) => paths.some((used) => (used & dead) === 0))) continue;
    const failures = dead.toString(2).replaceAll('0', '').length;
    total += failure ** failures * (1 - failure) ** (count - failures);
  }
  return total;
}

test.each([
  [2, 0, 0.9025, 0],
  [1, 1, 0.990494, 1],
  [4, 0, 0.814506, 0],
  [2, 1, 0.987809, 12 / 7],
  [3, 1, 0.981257, 2.4],
  [2, 2, 0.993609, 4],
])('a flow over a %i × %i box', (width, height, reliability, robustness) => {
  expectNear(exactReliability(box(width, height), 0.05, 1e9, new WorkMeter()), reliability, 0, 5e-7);
  expectNear(robustnessOf(box(width, height)), robustness);
});

test('two paths of three hops are less robust if they share a link', () => {
  const paths = (ends) => ({
    states: ends.at(-1)[1] + 1,
    hops: ends.map(([from, to], link) => ({ from, to, link, channel: link })),
  });
  expect(
    robustnessOf(
      paths([
        [0, 1],
        [0, 2],
        [1, 3],
        [2, 4],
        [3, 5],
        [4, 5],
      ]),
    ),
  ).toBe(1);
  expectNear(
    robustnessOf(
      paths([
        [0, 1],
        [1, 2],
        [1, 3],
        [2, 4],
        [3, 4],
      ]),
    ),
    0.8,
  );
});

test('the cheapest placement of VOPD', () => {
  const { minimal, deadlockFree, routed } = judge(mesh(4, 4), PLACED_VOPD, 0.01);
  expect(minimal.all.low).toBe(minimal.all.high);
  expectNear(minimal.all.value, 0.842943, 0, 5e-7);
  expectNear(Math.min(...minimal.flows.map(({ reliability }) => reliability.value)), 0.9801);
  expect(new Set(minimal.flows.flatMap(({ critical }) => critical)).size).toBe(17);
  expect(deadlockFree).toMatchObject({ forbidden: [], cycle: undefined, robustness: 3 });
  expectNear(vulnerabilityIndex(deadlockFree.robustness), 0.33223, 0, 5e-6);
  expect(vulnerabilityIndex(routed.robustness)).toBe(100);
  const mirrored = PLACED_VOPD.map(({ from, to, rate }) => ({ from: from ^ 3, to: to ^ 3, rate }));
  expectNear(judge(mesh(4, 4), mirrored, 0.01).minimal.all.value, minimal.all.value);
});

const anyFlows = (routers, maxLength) =>
  fc.array(fc.record({ from: fc.nat(routers - 1), to: fc.nat(routers - 1), rate: fc.integer({ min: 1, max: 99 }) }), {
    maxLength,
  });

test('each flow, and all together, are as reliable as a listing of every state says', () => {
  const shapes = [grid(3, 3), grid(2, 2, 2), { ...grid(4, 2), wrapped: true }, { ...grid(8), wrapped: true }];
  fc.assert(
    fc.property(fc.constantFrom(...shapes), anyFlows(8, 4), fc.constantFrom(0.01, 0.3), (shape, flows, failure) => {
      const links = linksOf(shape);
      const paths = flows.map(({ from, to }) => shortestPaths(links, from, to));
      const { minimal, deadlockFree, routed } = judge(network({ shape }), flows, failure);
      expectNear(minimal.all.value, overEveryState(links.length, paths, failure));
      minimal.flows.forEach(({ reliability, critical }, flow) => {
        expectNear(reliability.value, overEveryState(links.length, [paths[flow]], failure));
        expect(critical.reduce((mask, link) => mask | (1 << link), 0)).toBe(
          paths[flow].reduce((all, used) => all & used),
        );
      });
      for (const fewer of [deadlockFree, routed]) expect(fewer.all.value).toBeLessThan(minimal.all.value + 1e-12);
    }),
  );
});

test('where the links are too many to list, the interval holds the exact value', () => {
  const { all, flows } = judge(
    mesh(6, 6),
    [
      { from: 0, to: 35, rate: 1 },
      { from: 35, to: 0, rate: 1 },
    ],
    0.05,
  ).minimal;
  expect(all.low).toBeLessThan(flows[0].reliability.value);
  expect(all.high).toBeCloseTo(flows[0].reliability.value, 3);
  expect(all.high - all.low).toBeLessThan(1e-3);
  // Far from the corners a wide box holds, so it fails about as often as the two links at either end.
  const [{ reliability }] = judge(mesh(30, 30), [{ from: 0, to: 899, rate: 1 }], 0.05).minimal.flows;
  expect(reliability.low).toBeLessThan(flows[0].reliability.value);
  expect(reliability.high).toBeGreaterThan(flows[0].reliability.value);
});

test("Citrine's paths are the minimal ones less the forbidden turns, and their turns form no cycle", () => {
  let pruned = 0;
  fc.assert(
    fc.property(anyFlows(12, 40), fc.constant(mesh(4, 3)), (some, net) => {
      const flows = [
        ...some,
        ...[
          [0, 5],
          [5, 0],
          [1, 4],
          [4, 1],
        ].map(([from, to]) => ({ from, to, rate: 5 })),
      ];
      const minimal = pathsOf(flows, pathSetsIn(net, new WorkMeter()));
      const { paths, forbidden, cycle } = withoutDeadlock(
        minimal,
        flows.map(({ rate }) => rate),
        new WorkMeter(),
      );
      const turnsOf = (path) => path.slice(1).map(({ channel }, at) => `${path[at].channel},${channel}`);
      const spelled = (all) => all.map((path) => path.map(({ channel }) => channel).join()).sort();
      paths.forEach((set, flow) => {
        const allowed = listed(minimal[flow]).filter(
          (path) => !turnsOf(path).some((turn) => forbidden.map(String).includes(turn)),
        );
        expect(allowed).not.toEqual([]);
        expect(spelled(listed(set))).toEqual(spelled(allowed));
        const masks = allowed.map((path) => path.reduce((mask, { link }) => mask | (1 << link), 0));
        if (flow === 0) expectNear(exactReliability(set, 0.2, 1e9, new WorkMeter()), overEveryState(17, [masks], 0.2));
      });
      let turns = paths.flatMap((set) => listed(set).flatMap(turnsOf)).map((turn) => turn.split(','));
      for (let round = 0; round < new Graph(net).channels; round++)
        turns = turns.filter(([first]) => turns.some(([, second]) => second === first));
      expect(turns.length > 0).toBe(cycle !== undefined);
      pruned += forbidden.length;
    }),
    { numRuns: 15 },
  );
  expect(pruned).toBeGreaterThan(15);
});

test('a cycle that every path is needed for is reported', () => {
  const flows = [0, 1, 2, 3, 4].map((from) => ({ from, to: (from + 2) % 5, rate: 1 }));
  expect(judge(network({ shape: { ...grid(5), wrapped: true } }), flows, 0.01).deadlockFree.cycle).toHaveLength(5);
});

test('a lone 1 × 1 box is cut by the second failure two times in three, and else by the third', () => {
  const { shares } = destructionSpectrum([box(1, 1)], [0, 1, 2, 3], new WorkMeter());
  expect(shares).toEqual([0, expect.closeTo(2 / 3, 1.7), expect.closeTo(1 / 3, 1.7), 0]);
});

test('the front of a small app holds the best of every placement, at either end', () => {
  const flows = [
    [0, 1, 100],
    [1, 2, 60],
    [2, 3, 30],
    [3, 0, 5],
  ].map(([from, to, rate]) => ({ from, to, rate }));
  const problem = mapping({ network: mesh(3, 3), tasks: 4, flows });
  const { byReliability } = tradeOff(problem, [0, 1, 4, 3], 0.02, 1e8, new WorkMeter());
  const extend = (partial) =>
    partial.length === 4
      ? [partial]
      : [...Array(9).keys()].filter((at) => !partial.includes(at)).flatMap((at) => extend([...partial, at]));
  const all = [[0], [1], [4]].flatMap(extend).map(
    (routers) =>
      judge(
        mesh(3, 3),
        flows.map((flow) => ({ ...flow, from: routers[flow.from], to: routers[flow.to] })),
        0.02,
      ).minimal.all.value,
  );
  expect(byReliability[0].cost).toBe(195);
  expectNear(byReliability.at(-1).reliability.value, Math.max(...all), 1e-3);
});

test("VOPD's front runs from its cheapest placement to much safer ones, and a weight picks along it", () => {
  const problem = mapping({ tasks: 16, flows: VOPD, pins: { 0: 4 } });
  const { byReliability: front, byRobustness } = tradeOff(problem, ROUTERS, 0.01, 2e8, new WorkMeter());
  for (const { routers, cost } of [...front, ...byRobustness])
    expect([meshCost(VOPD, routers, 4), new Set(routers).size, routers[0]]).toEqual([cost, 16, 4]);
  expect([front[0].cost, byRobustness[0].cost]).toEqual([4119, 4119]);
  expect(front.at(-1).reliability.low).toBeGreaterThan(0.97);
  const picks = [0, 0.3, 0.6, 1].map((weight) => front.indexOf(preferredAt(weight, front, problem, 0.01)));
  expect(picks).toEqual([0, ...picks.slice(1, 3).sort((a, b) => a - b), front.length - 1]);
});
