import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { upTo } from '../../../server/src/engine/math/numbers';
import { shortestPlan } from '../../../server/src/engine/runtime/schedule/branch-and-bound';
import { replay } from '../../../server/src/engine/runtime/schedule/replay';
import { findSchedule, SCHEDULE_METHODS } from '../../../server/src/engine/runtime/schedule/search';
import { dagOf, edgesOfCycle } from '../../../server/src/engine/runtime/schedule/task-graph';
import { meanWait, transfersOf } from '../../../server/src/engine/runtime/schedule/transfers';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { choose, expectNear } from '../../support/numbers';
import { randomTaskGraph } from '../../support/timed-graphs.mjs';

function mesh(columns, rows, { load = 0, speed = 1, dead = [], own = {}, routing = 'xy' } = {}) {
  const shape = { type: 'grid', sizes: [columns, rows], wrapped: false };
  return {
    network: { shape, routing, virtualChannels: 1, deadRouters: dead, deadLinks: [] },
    cores: upTo(columns * rows).filter((router) => !dead.includes(router)),
    bandwidths: { usual: speed, own },
    load,
  };
}

const graphOf = ({ times, edges }) => ({
  times,
  from: edges.map(({ from }) => from),
  to: edges.map(({ to }) => to),
  sizes: edges.map(({ size }) => size),
});

const schedule = (graph, machine, method, { stepSize = 1, work = 4e6 } = {}) =>
  findSchedule({ graph: graphOf(graph), machine, method, stepSize, seed: 1 }, work, new WorkMeter());

describe('the contention model', () => {
  /** P(W > t), by equations 3 to 7 of Yue and Raicu. */
  function tail(others, service, period, t) {
    let q = [];
    for (let n = 1; n <= others; n++) {
      const before = q;
      const inner = (k) =>
        before.reduce((s, v, l) => (l < k - 1 ? s : s + choose(l, k - 1) * service ** (l - k + 1) * v), 0);
      q = upTo(n).map((k) => (k === 0 ? Math.max(0, n * service - t) ** n : (n / k) * inner(k)));
    }
    return q.reduce((total, value, l) => total + value * (period - others * service + t) ** l, 0) / period ** others;
  }

  /** The mean wait, by integrating that distribution numerically. */
  function integratedWait(streams, service, period) {
    const others = streams - 1;
    const steps = 1500;
    const width = (others * service) / steps;
    return upTo(steps).reduce((sum, step) => sum + width * tail(others, service, period, (step + 0.5) * width), 0);
  }

  test.each([
    [2, 1, 6],
    [6, 1, 6],
    [6, 1, 10],
    [12, 3, 75],
    [16, 3, 75],
  ])(
    "our closed form is the integral of the paper's distribution: U = %i, δ = %i, T = %i",
    (streams, service, period) => {
      const others = streams - 1;
      expectNear(tail(others, service, period, 0), (others * service) / period);
      expectNear(service * meanWait(streams, service / period), integratedWait(streams, service, period), 1e-4);
    },
  );

  // A packet is a byte, so a link of 1/δ bytes a nanosecond serves it in δ, and ρ packets a nanosecond are a load of ρδ.
  const delay = (side, service, rate, from, to) =>
    transfersOf(mesh(side, side, { speed: 1 / service, load: rate * service }), new WorkMeter()).perByte[
      from * side * side + to
    ];

  // Section 2.3 of the paper gives these settings and the streams on each link. It only plots the delays.
  test.each([
    [1, 5, 12],
    [5, 1, 12],
    [5, 9, 16],
  ])("on the paper's 4 × 4 mesh, the hop from %i to %i waits as one of its %i streams", (from, to, streams) => {
    expectNear(delay(4, 3, 0.2, from, to), 2 * 3 + integratedWait(streams, 3, 75), 1e-4);
  });

  // Its figure 3 plots this delay against T. Along an edge of a 3 × 3 mesh, every link has 6 streams.
  test.each([6, 10])('four hops on a 3 × 3 mesh wait four times, at T = %i', (period) => {
    expectNear(delay(3, 1, 8 / period, 0, 8), 5 + 4 * integratedWait(6, 1, period), 1e-4);
  });

  test("our own values for the paper's settings, which it does not print", () => {
    expectNear(3 * meanWait(12, 3 / 75), 1.06049, 1e-5);
    expectNear(3 * meanWait(16, 3 / 75), 1.88082, 1e-5);
    expectNear(delay(4, 3, 0.2, 1, 5), 7.06049, 1e-6);
    expectNear(delay(4, 3, 0.2, 5, 1), 7.06049, 1e-6);
    expectNear(delay(4, 3, 0.2, 5, 9), 7.88082, 1e-6);
    expectNear(delay(3, 1, 8 / 6, 0, 8), 8.5494, 1e-5);
    expectNear(delay(3, 1, 8 / 10, 0, 8), 6.5464, 1e-5);
    expectNear(delay(3, 1, 1e-9, 0, 8), 5, 1e-8);
  });

  test('by our own count of streams, 32 × 32 with δ = 3 is stable up to ρ = 0.0416', () => {
    const { bottleneck } = transfersOf(mesh(32, 32, { load: 0.01 }), new WorkMeter());
    expectNear(bottleneck.stableLoad, 1023 / (32 * 16 * 16));
    expect(bottleneck.stableLoad / 3).toBeCloseTo(0.0416, 4);
  });

  test('a slow link serves slowly and fills first, and adaptive routes are averaged', () => {
    const slow = { own: { 0: 0.25 } };
    expect(transfersOf(mesh(3, 1, slow), new WorkMeter()).perByte[2]).toBe(1 + 4 + 1);
    expect(transfersOf(mesh(3, 1, { ...slow, load: 0.1 }), new WorkMeter()).bottleneck).toEqual({
      from: 0,
      to: 1,
      stableLoad: 0.25,
    });
    expect(transfersOf(mesh(2, 2, { ...slow, routing: 'minimal_adaptive' }), new WorkMeter()).perByte[3]).toBe(
      1 + (5 + 2) / 2,
    );
  });
});

const graphs = (most) =>
  fc
    .tuple(
      fc.array(fc.nat(12), { minLength: 1, maxLength: most, size: 'max' }),
      fc.uniqueArray(fc.tuple(fc.nat(most), fc.nat(most), fc.nat(4)), {
        maxLength: 3 * most,
        size: 'max',
        selector: ([a, b]) => `${a} ${b}`,
      }),
    )
    .map(([times, pairs]) => ({
      times,
      edges: pairs
        .filter(([from, to]) => from < to && to < times.length)
        .map(([from, to, size]) => ({ from, to, size })),
    }));

/** Along the row, then the column. Infinity if a dead router is on the way. */
function costOn(columns, dead = []) {
  return (a, b, size) => {
    let routers = 1;
    for (let at = a; at !== b; routers++) {
      at += at % columns === b % columns ? columns * Math.sign(b - at) : Math.sign((b % columns) - (at % columns));
      if (dead.includes(at)) return Infinity;
    }
    return a === b ? 0 : size * routers;
  };
}

const readyAt = ({ times, edges }, { cores, starts }, cost, task, core) =>
  Math.max(
    0,
    ...edges
      .filter(({ to }) => to === task)
      .map(({ from, size }) => starts[from] + times[from] + cost(cores[from], core, size)),
  );

const readyTasks = ({ times, edges }, starts) =>
  upTo(times.length).filter(
    (task) => starts[task] === undefined && edges.every(({ from, to }) => to !== task || starts[from] !== undefined),
  );

test('every method gives a valid schedule, even where dead routers cut routes, and best is the shortest', () =>
  fc.assert(
    fc.property(graphs(24), fc.subarray(upTo(9), { maxLength: 4 }), (graph, dead) => {
      const machine = mesh(3, 3, { dead });
      const cost = costOn(3, dead);
      const makespans = SCHEDULE_METHODS.map((method) => {
        const found = schedule(graph, machine, method, { work: 1e6 });
        const { starts, makespan } = found;
        const cores = found.cores.map((core) => machine.cores[core]);
        const ends = starts.map((start, task) => start + graph.times[task]);
        const early = starts.filter(
          (start, task) => start < readyAt(graph, { cores, starts }, cost, task, cores[task]),
        );
        const overlapping = starts.filter((start, a) =>
          ends.some((end, b) => a !== b && cores[a] === cores[b] && start < end && starts[b] < ends[a]),
        );
        expect([early, overlapping, makespan]).toEqual([[], [], Math.max(...ends)]);

        const { criticalPath, worst } = replay(
          { graph: graphOf(graph), schedule: found, timeError: 0 },
          new WorkMeter(),
        );
        const length = criticalPath.reduce(
          (sum, { task, edge }) => sum + graph.times[task] + (found.delays[edge] ?? 0),
          0,
        );
        expect([length, worst]).toEqual([makespan, makespan]);
        return makespan;
      });
      expect(makespans[0]).toBe(Math.min(...makespans));
    }),
  ));

test('greedy and dynamic are the published algorithms', () =>
  fc.assert(
    fc.property(graphs(20), fc.nat(5), (graph, stepSize) => {
      const cost = costOn(4);
      const plan = { cores: [], starts: [] };
      const free = new Array(12).fill(0);
      for (let last, ready; (ready = readyTasks(graph, plan.starts)).length > 0;) {
        const [task] = ready.sort((a, b) => graph.times[a] - graph.times[b]);
        const startOn = (core) => Math.max(free[core], readyAt(graph, plan, cost, task, core));
        const near = upTo(12).filter((core) => last === undefined || cost(last, core, 1) <= stepSize + 1);
        [last] = near.sort((a, b) => startOn(a) - startOn(b));
        plan.cores[task] = last;
        plan.starts[task] = startOn(last);
        free[last] = plan.starts[task] + graph.times[task];
      }
      expect(schedule(graph, mesh(4, 3), 'dynamic', { stepSize })).toMatchObject(plan);
      if (stepSize === 5) expect(schedule(graph, mesh(4, 3), 'greedy')).toMatchObject(plan);
    }),
  ));

test('best finds the optimum of every order and core, and the lower bound lies between that and the simple one', () =>
  fc.assert(
    fc.property(graphs(5), fc.integer({ min: 1, max: 3 }), (graph, count) => {
      const shortest = (plan, free, cost) => {
        const options = readyTasks(graph, plan.starts).flatMap((task) =>
          free.map((time, core) => {
            const next = { cores: [...plan.cores], starts: [...plan.starts] };
            next.cores[task] = core;
            next.starts[task] = Math.max(time, readyAt(graph, plan, cost, task, core));
            return shortest(next, free.with(core, next.starts[task] + graph.times[task]), cost);
          }),
        );
        return options.length > 0 ? Math.min(...options) : Math.max(...free);
      };
      const optimum = shortest({ cores: [], starts: [] }, new Array(count).fill(0), costOn(count));
      const chain = (task) =>
        graph.times[task] + Math.max(0, ...graph.edges.filter(({ to }) => to === task).map(({ from }) => chain(from)));
      const simple = Math.max(...upTo(graph.times.length).map(chain), graph.times.reduce((a, b) => a + b) / count);
      // A poor schedule leaves the bound uncapped.
      const { lowerBound } = schedule(graph, mesh(count, 1), 'random');
      expect(lowerBound).toBeGreaterThanOrEqual(simple - 1e-9);
      expect(lowerBound).toBeLessThanOrEqual(optimum + 1e-9);

      const meter = new WorkMeter();
      const dag = dagOf(graphOf(graph));
      const { plan, optimal } = shortestPlan(dag, transfersOf(mesh(count, 1), meter), { makespan: 1000 }, 1e8, meter);
      expect([plan.makespan, optimal, schedule(graph, mesh(count, 1), 'best').makespan]).toEqual([
        optimum,
        true,
        optimum,
      ]);
    }),
  ));

test('independent tasks on two cores', () => {
  const makespan = (times, method) => schedule({ times, edges: [] }, mesh(2, 1), method).makespan;
  expect([makespan([1, 1, 2], 'greedy'), makespan([1, 1, 2], 'best')]).toEqual([3, 2]);
  expect([makespan([3, 3, 2, 2, 2], 'heft'), makespan([3, 3, 2, 2, 2], 'best')]).toEqual([7, 6]);
});

test("the paper's figure 5: a task waits for its last input, or for its core", () => {
  const ends = (blocker) => {
    const graph = { times: [50, 100, blocker, 1], from: [0, 1], to: [3, 3], sizes: [1, 1] };
    const plan = { cores: [0, 1, 2, 2], starts: [0, 0, 0, Math.max(250, blocker)], delays: [200, 100] };
    const { worst, criticalPath } = replay({ graph, schedule: plan, timeError: 0 }, new WorkMeter());
    return [worst - 1, criticalPath[0].task];
  };
  expect([ends(10), ends(300)]).toEqual([
    [250, 0],
    [300, 2],
  ]);
});

test('heft puts a task into a gap', () => {
  const edges = [
    [0, 2],
    [1, 2],
    [0, 3],
    [1, 3],
  ].map(([from, to]) => ({ from, to, size: 3 }));
  const { starts, makespan } = schedule({ times: [10, 10, 10, 10, 5], edges }, mesh(2, 1), 'heft');
  expect([starts[4], makespan]).toEqual([10, 26]);
});

test('where transfers dwarf the tasks, best keeps to one core', () => {
  const edges = [0, 1, 2].map((from) => ({ from, to: 3, size: 1000 }));
  expect(schedule({ times: [1, 1, 1, 1], edges }, mesh(3, 3), 'best').makespan).toBe(4);
});

test('on random graphs, heft beats greedy every time, and best is at least 25 % shorter on average', () => {
  const all = upTo(20).map((seed) => schedule(randomTaskGraph(256, seed), mesh(4, 4, { speed: 16 }), 'best').makespans);
  expect(all.filter(({ heft, greedy, random }) => heft < greedy && greedy < random)).toHaveLength(20);
  expect(all.reduce((sum, { best, greedy }) => sum + best / greedy, 0) / 20).toBeLessThan(0.75);
});

test('errors in the times of parallel tasks give the mean of their maximum', () => {
  const graph = { times: [100, 100, 100], from: [], to: [], sizes: [] };
  const plan = { cores: [0, 1, 2], starts: [0, 0, 0], delays: [] };
  const { mean, percentile95, worst } = replay({ graph, schedule: plan, timeError: 0.5 }, new WorkMeter());
  expectNear(mean.value, 50 + (100 * 3) / 4, 0, 1.5 * (mean.high - mean.value));
  expectNear(percentile95, 50 + 100 * 0.95 ** (1 / 3), 0.01);
  expect(worst).toBe(150);
});

test('a cycle is found exactly when there is one, and it closes', () =>
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(6), fc.nat(6)), { maxLength: 8 }), (pairs) => {
      const cycle = edgesOfCycle(
        graphOf({ times: upTo(7), edges: pairs.map(([from, to]) => ({ from, to, size: 0 })) }),
      );
      const walks = (task, steps) => steps === 0 || pairs.some(([from, to]) => from === task && walks(to, steps - 1));
      expect(cycle.length > 0).toBe(upTo(7).some((task) => walks(task, 7)));
      cycle.forEach((edge, index) => expect(pairs[edge][0]).toBe(pairs[cycle.at(index - 1)][1]));
    }),
  ));
