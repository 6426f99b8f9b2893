import { randomNormal } from 'd3-random';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Graph } from '../../../server/src/engine/network/topology/graph';
import { capacitiesOf, loadsOf } from '../../../server/src/engine/network/routing/saturation';
import { linksOf } from '../../../server/src/engine/network/topology/topology';
import { sum, sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { seededRandom } from '../../../server/src/engine/math/random';
import { LinearProgram } from '../../../server/src/engine/math/solver/linear-program';
import { boundsOf, isProven } from '../../../server/src/engine/network/throughput/bounds';
import { routeGraphOf } from '../../../server/src/engine/network/throughput/route-graph';
import { publishedGuardBand, shareReaching, spreadOf } from '../../../server/src/engine/network/throughput/margin';
import { searchPlacements } from '../../../server/src/engine/network/throughput/placement';
import { commonRate } from '../../../server/src/engine/network/throughput/programs';
import { rentEstimate, rentOf } from '../../../server/src/engine/network/throughput/rent';
import { sampleRates, withGradient } from '../../../server/src/engine/network/throughput/sampling';
import { spreader } from '../../../server/src/engine/network/throughput/spreading';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { grid, network } from '../../support/designs.mjs';
import { expectNear } from '../../support/numbers';

const LIMITS = { arcs: 16_000, terms: 150_000, work: 1e9 };
const ROUTINGS = ['xy', 'west_first', 'minimal_adaptive'];
const study = (side, routing, type, more = {}) => ({
  network: network({ shape: grid(side, side), routing }),
  traffic: { type, toSelf: false },
  widths: {},
  portWidth: 1,
  ...more,
});
const bounds = (own, limits = LIMITS) => boundsOf(own, limits, new WorkMeter());

/** The program over single paths of a mesh, written from the routings' definitions. */
function byPaths({ network: { shape, routing }, traffic: { flows }, widths, portWidth }, common) {
  const [columns] = shape.sizes;
  const routes = (at, to) => {
    if (at === to) return [[]];
    const dx = (to % columns) - (at % columns);
    const dy = Math.floor(to / columns) - Math.floor(at / columns);
    const alongX = routing === 'xy' ? dx !== 0 : routing === 'west_first' && dx < 0;
    const steps = [Math.sign(dx), alongX ? 0 : Math.sign(dy) * columns].filter(Boolean);
    return steps.flatMap((step) => routes(at + step, to).map((rest) => [`${at} ${at + step}`, ...rest]));
  };
  const program = new LinearProgram('maximize');
  const rows = new Map();
  linksOf(shape).forEach(({ from, to }, link) => {
    for (const key of [`${from} ${to}`, `${to} ${from}`]) rows.set(key, program.addRow({ upper: widths[link] }));
  });
  const port = (key) => rows.get(key) ?? rows.set(key, program.addRow({ upper: portWidth })).get(key);
  const sent = (router) => sumOf(flows, ({ from, rate }) => (from === router ? rate : 0));
  const busiest = Math.max(...flows.map(({ from }) => sent(from)));
  const total = sumOf(flows, ({ rate }) => rate);
  const rates = new Map();
  for (const { from, to, rate } of flows) {
    const key = common ? 0 : from;
    if (!rates.has(key)) rates.set(key, program.addColumn({ cost: common ? 1 : sent(from) / total, upper: portWidth }));
    const row = program.addRow({ lower: 0, upper: 0 }, [[rates.get(key), -rate / busiest]]);
    for (const route of routes(from, to)) {
      const used = [row, port(`in ${from}`), port(`out ${to}`), ...route.map((hop) => rows.get(hop))];
      program.addColumn(
        {},
        used.map((one) => [one, 1]),
      );
    }
  }
  return program.solve(new WorkMeter()).objective;
}

const router = fc.integer({ min: 0, max: 11 });
const anyStudy = fc
  .record({
    routing: fc.constantFrom(...ROUTINGS),
    flows: fc.array(
      fc
        .record({ from: router, to: router, rate: fc.integer({ min: 1, max: 9 }) })
        .filter(({ from, to }) => from !== to),
      { minLength: 1, maxLength: 14, size: 'max' },
    ),
    widths: fc.array(fc.constantFrom(0.3, 0.5, 1), { minLength: 17, maxLength: 17 }),
    portWidth: fc.constantFrom(0.6, 1, 4),
  })
  .map(({ routing, flows, ...rest }) => ({
    network: network({ shape: grid(4, 3), routing }),
    traffic: { type: 'flows', flows },
    ...rest,
  }));

describe('flow bounds', () => {
  test.each([
    [4, 'uniform', [0.9375, 0.9375, 0.9375, 0.9375, 0.9375, 0.9375]],
    [4, 'transpose', [1 / 3, 0.5, 1 / 3, 0.75, 1, 1]],
    [8, 'transpose', [1 / 7, 0.25, 1 / 7, 0.375, 5 / 11, 0.5]],
    [8, 'bit_complement', [0.25, 0.25, 0.25, 0.25, 0.25, 0.25]],
  ])('R1 and R2 on a mesh of side %i under %s traffic', (side, type, expected) => {
    const rates = ROUTINGS.map((routing) => bounds(study(side, routing, type))).flatMap(({ r1, r2 }) => [r1, r2]);
    expect(rates.every(isProven)).toBe(true);
    rates.forEach(({ bound }, index) => expectNear(bound, expected[index], 1e-7));
  });

  test.each([
    [8, 0.4922, 5.333],
    [16, 0.249, 10.667],
  ])('uniform traffic on a mesh of side %i', (side, rate, hops) => {
    const { r1, averageHops } = bounds(study(side, 'xy', 'uniform'), { ...LIMITS, terms: 0 });
    expect([r1.bound, averageHops]).toEqual([expect.closeTo(rate, 4), expect.closeTo(hops, 3)]);
    // Both directions of the links across the two middles.
    expect(r1.bottlenecks).toHaveLength(4 * side);
  });

  test('they agree with a program over single paths, and with the bound of a noc', () => {
    const agrees = (own) => {
      const { r1, r2, linkBound } = bounds(own);
      for (const end of ['reached', 'bound']) {
        expectNear(r1[end], byPaths(own, true), 1e-6);
        expectNear(r2[end], byPaths(own, false), 1e-6);
      }
      const { reached, bound } = loadsOf(own, new WorkMeter());
      expect([reached <= linkBound * (1 + 1e-6), linkBound <= bound * (1 + 1e-6)]).toEqual([true, true]);
    };
    fc.assert(fc.property(anyStudy, agrees), { numRuns: 40 });
  });

  test('widening every link but the bottlenecks gains nothing', () => {
    const holds = (own) => {
      const { r1, r2 } = bounds(own);
      for (const [name, { bound, bottlenecks }] of Object.entries({ r1, r2 })) {
        const blamed = ({ from, to }) =>
          bottlenecks.some((one) => [one.from, one.to].sort().join() === [from, to].sort().join());
        const widths = linksOf(own.network.shape).map((link, index) => (blamed(link) ? own.widths[index] : 100));
        expectNear(bounds({ ...own, widths })[name].bound, bound, 1e-6);
      }
      if (r1.bottlenecks.length > 0) expectNear(sum(r1.bottlenecks.map(({ share }) => share)), 1, 1e-5);
    };
    fc.assert(fc.property(anyStudy, holds), { numRuns: 30 });
  });

  test('past its limits, a program gives a range that holds the optimum', () => {
    const holds = (own, terms) => {
      const whole = bounds(own);
      const cut = bounds(own, { arcs: 0, terms, work: 1e9 });
      for (const name of ['r1', 'r2']) {
        expect(cut[name].reached).toBeLessThanOrEqual(whole[name].bound * (1 + 1e-6));
        expect(cut[name].bound).toBeGreaterThanOrEqual(whole[name].bound * (1 - 1e-6));
      }
    };
    fc.assert(fc.property(anyStudy, fc.constantFrom(0, 1e5), holds), { numRuns: 20 });
  });

  test('traffic without a route is counted, and left out', () => {
    const own = study(4, 'xy', 'uniform', { network: network({ deadRouters: [5] }) });
    expectNear(bounds(own).unrouted, 41 / 210);
  });
});

describe("Rent's rule", () => {
  // Markovskiy (2009, table 8.2): tasks, K, p and the printed rate.
  test.each([
    [64, 2.91, 0.26, 1],
    [64, 3.41, 0.3, 1],
    [64, 3.48, 0.47, 1],
    [64, 3.52, 0.51, 1],
    [64, 3.45, 0.66, 0.64],
    [256, 4.38, 0.26, 1],
    [256, 5.63, 0.31, 1],
    [256, 5.75, 0.32, 1],
    [256, 5.09, 0.45, 0.8],
    [256, 4.66, 0.57, 0.49],
    [256, 5.57, 0.53, 0.49],
    [256, 6.25, 0.49, 0.53],
    [256, 5.08, 0.68, 0.27],
  ])('%i tasks with K %f and p %f', (tasks, k, p, printed) =>
    expectNear(rentEstimate({ k: 6, p: 0.37 }, { k, p }, tasks), printed, 0, 0.01),
  );

  test('the fit of a 16 × 16 mesh, and its bisection', () => {
    const { fit, cutBound } = rentOf(
      study(16, 'xy', 'uniform', { traffic: { type: 'uniform', toSelf: true } }),
      new WorkMeter(),
    );
    expect(fit.network).toEqual({ k: expect.closeTo(8.99, 2), p: expect.closeTo(0.31, 2) });
    expectNear(cutBound, 0.25);
  });

  test('no routing passes the cuts', () => {
    const holds = (own) => rentOf(own, new WorkMeter()).cutBound >= bounds(own).linkBound * (1 - 1e-6);
    fc.assert(fc.property(anyStudy, holds), { numRuns: 25 });
  });
});

describe('link variation', () => {
  const sampled = (own, more) =>
    sampleRates(own, 100, { deviation: 0.1, scope: 'link', samples: 2000, ...more }, 1e9, new WorkMeter());

  test('the quick bracket holds the optimum of the program', () => {
    const own = study(5, 'minimal_adaptive', 'uniform');
    const graph = new Graph(own.network);
    const meter = new WorkMeter();
    const demand = routeGraphOf(graph, own, 1e5, meter);
    const bracketOf = spreader(demand, graph.channels, 9, meter);
    const draw = randomNormal.source(seededRandom(5))(1, 0.2);
    for (let die = 0; die < 6; die++) {
      const capacities = capacitiesOf(graph, own).map(() => Math.max(0.05, draw()));
      const { reached, bound } = bracketOf(capacities);
      const { rate } = commonRate(demand, capacities, meter);
      expect([reached <= rate * (1 + 1e-7), rate <= bound * (1 + 1e-7), bound < 1.02 * reached]).toEqual([
        true,
        true,
        true,
      ]);
    }
  });

  test('two channels in a row give the least of two normal speeds', () => {
    const traffic = { type: 'flows', flows: [{ from: 0, to: 2, rate: 1 }] };
    const samples = sampled(study(3, 'xy', 'flows', { traffic }));
    const { mean, deviation, safe } = spreadOf(samples, 0.95);
    const holds = ({ low, high }, truth) =>
      expect([low < truth, truth < high, high - low < 0.05]).toEqual([true, true, true]);
    holds(mean, 1 - 0.1 / Math.sqrt(Math.PI));
    holds(shareReaching(samples, 1), 0.25);
    // Φ(1.9545)² = 0.95.
    holds(safe, 1 - 0.19545);
    expectNear(deviation, 0.1 * Math.sqrt(1 - 1 / Math.PI), 0.05);
  });

  test('at σ = 0.21 an 8 × 8 mesh keeps about half of R1, and more of R2', () => {
    const { reached, r2 } = sampled(study(8, 'xy', 'uniform'), { deviation: 0.21 });
    expectNear(sum(reached) / reached.length / 0.4922, 0.48, 0, 0.06);
    expectNear(sum(r2) / r2.length / 0.4922, 0.63, 0, 0.06);
  });

  test('too few samples give no lower end to a rare quantile', () => {
    expect(spreadOf(sampled(study(3, 'xy', 'uniform'), { samples: 40 }), 0.999).safe.low).toBe(0);
  });

  test('a gradient rises from left to right', () => {
    expect(Object.values(withGradient(grid(3, 1), { 1: 2 }, 0.8, 1.2))).toEqual([
      expect.closeTo(0.9),
      expect.closeTo(2.2),
    ]);
  });

  test('the published guard-band of pmemd-64', () => {
    expect(publishedGuardBand(0.31, 0.14, 0, 0.21, 0.2806)).toBeCloseTo(0, 12);
    expect(publishedGuardBand(0.31, 0.14, 0.07, 0.21, 0.2365)).toBeCloseTo(0, 12);
  });
});

test('the placement search finds the least peak of small problems, and keeps to pins', () => {
  const task = fc.integer({ min: 0, max: 4 });
  const flow = fc
    .record({ from: task, to: task, rate: fc.integer({ min: 1, max: 9 }) })
    .filter(({ from, to }) => from !== to);
  const orders = (items) =>
    items.length < 2
      ? [items]
      : items.flatMap((item) => orders(items.filter((other) => other !== item)).map((rest) => [item, ...rest]));
  const agrees = (flows) => {
    const peakOf = (routers) => {
      const loads = new Map();
      for (const { from, to, rate } of flows) {
        for (let at = routers[from], end = routers[to]; at !== end;) {
          const next = at + (Math.sign((end % 3) - (at % 3)) || 3 * Math.sign(end - at));
          loads.set(`${at} ${next}`, (loads.get(`${at} ${next}`) ?? 0) + rate);
          at = next;
        }
      }
      return Math.max(...loads.values());
    };
    const placing = {
      network: network({ shape: grid(3, 2) }),
      widths: {},
      portWidth: 100,
      room: upTo(6).map(() => 1),
      flows,
    };
    const { routers } = searchPlacements({ ...placing, pins: { 0: 0 }, routers: upTo(5) }, 1e8, new WorkMeter());
    expect([routers[0], new Set(routers).size]).toEqual([0, 5]);
    expect(peakOf(routers)).toBe(Math.min(...orders([1, 2, 3, 4, 5]).map((order) => peakOf([0, ...order]))));
  };
  fc.assert(fc.property(fc.array(flow, { minLength: 4, maxLength: 10 }), agrees), { numRuns: 20 });
});
