// Design spaces whose exact fronts are known. The analytical model stands in for a simulator, which a search sees only
// through the runs that it pays for.
import { dieCost } from '../../server/src/engine/die/cost';
import { paretoFront } from '../../server/src/engine/math/pareto';
import { modelPerformance } from '../../server/src/engine/die/performance/simt-model';
import { seededRandom } from '../../server/src/engine/math/random';
import { searchOf } from '../../server/src/engine/exploration/surrogate/search';
import { SimulationStudy, WAIT } from '../../server/src/engine/exploration/surrogate/study';
import { WorkMeter } from '../../server/src/engine/math/work';
import { block, core, defects, design, coreSet } from './designs.mjs';

export const combinations = (axes) =>
  axes.reduce((rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])), [[]]);

const range = (from, to, by = 1) => Array.from({ length: (to - from) / by + 1 }, (_, index) => from + index * by);

const workload = (more) => ({
  ...{ serialFraction: 1e-4, threads: Infinity, divergence: 0.005, memoryShare: 0.1 },
  ...{ accessSize: 4, workingSet: 8192, barrierShare: 0, ...more },
});

/** Caches are in KiB. Warps take area for their registers, and a faster clock takes larger lanes. */
const cores = (count, lanes, cache, warps, gigahertz = 1, more = {}) =>
  coreSet({
    count,
    core: core({
      ...{ lanes, warps, cache: cache * 1024, clock: gigahertz * 1e9 },
      laneArea: (0.11 + 0.004 * warps) * (0.7 + 0.3 * gigahertz ** 2),
      blocks: [block({ area: (1.39 * cache) / 64, critical: 0 })],
    }),
    ...more,
  });

/** `roughness` is the most by which a run strays from the model, as a real simulator's bank conflicts would make it. */
function space({ axes, coreSetsOf, work, bandwidth = Infinity, area = [0, Infinity], roughness = 0, objectives }) {
  const random = seededRandom(1);
  const designs = combinations(axes).flatMap((values) => {
    const coreSets = [coreSetsOf(...values)].flat();
    const blocks = [block({ area: 10, critical: 0 })];
    const die = dieCost(design({ coreSets, blocks, defects: defects({ density: 0.0025 }) }), new WorkMeter());
    if (die.area < area[0] || die.area > area[1]) return [];
    const whole = coreSets.flatMap(({ count }) => [count, 0, 0, 0]);
    const performance = modelPerformance(work, { latency: 2e-7, bandwidth }, coreSets, whole);
    const throughput = coreSets.reduce((total, { count, core }) => total + count * core.lanes * core.clock, 0);
    return [{ values, ...die, throughput, performance: performance * (1 + roughness * (2 * random() - 1)) }];
  });
  const pointOf = objectives ?? (({ cost }, performance) => [cost, -performance]);
  const problem = {
    named: axes.map(() => false),
    settings: designs.map(({ values }) => values),
    directions: [1],
    pointsOf: (setting, [performance]) => [pointOf(designs[setting], performance)],
    // What a spec without a workload knows. Of the stand-in's workload it knows nothing.
    hints: designs.map(({ area, throughput }) => [area, throughput]),
  };
  const points = designs.map((one) => pointOf(one, one.performance));
  return {
    problem,
    simulate: (setting) => [designs[setting].performance],
    front: paretoFront(points, (point) => point),
  };
}

const SIMT_AXES = [range(2, 20, 2), [4, 8, 16, 32, 64], [8, 16, 32, 64], [2, 4, 8, 16]];

/** The constants of `best` were chosen on these. */
export const TUNING_SPACES = {
  cached: () =>
    space({ axes: SIMT_AXES, coreSetsOf: cores, work: workload({ workingSet: 48 * 1024, divergence: 0.02 }) }),
  'streaming, rough': () =>
    space({
      ...{ axes: SIMT_AXES, coreSetsOf: cores, bandwidth: 6e10, roughness: 0.03 },
      work: workload({ workingSet: 256 * 1024, memoryShare: 0.3 }),
    }),
  'area band': () =>
    space({
      ...{ axes: [range(1, 32), [4, 8, 16, 24, 32, 48, 64], [8, 16, 32, 64, 128], [1, 2, 4, 8, 16], [0.6, 1, 1.4]] },
      ...{ coreSetsOf: cores, area: [50, 80] },
      work: workload({ workingSet: 100 * 1024, divergence: 0.05, threads: 2048 }),
    }),
};

/** These were first run once the constants were fixed. */
export const HELD_OUT_SPACES = {
  'big and little': () =>
    space({
      axes: [range(1, 8), range(2, 16, 2), [16, 32, 64], [2, 4, 8], [16, 64]],
      coreSetsOf: (big, little, wide, narrow, cache) => [
        cores(big, wide, cache, 8, 1.4),
        cores(little, narrow, cache, 4),
      ],
      work: workload({ workingSet: 40 * 1024, barrierShare: 0.1, divergence: 0.03, serialFraction: 1e-3 }),
    }),
  'three objectives, rough': () =>
    space({
      axes: [range(2, 16, 2), [8, 16, 32, 64], [16, 32, 64], [2, 4, 8], [0.8, 1.2], [0, 1]],
      coreSetsOf: (count, lanes, cache, warps, clock, spareLanes) => [
        cores(count, lanes, cache, warps, clock, { spareLanes }),
      ],
      ...{ bandwidth: 4e10, roughness: 0.02 },
      work: workload({ workingSet: 80 * 1024, memoryShare: 0.2, threads: 1500, divergence: 0.01 }),
      objectives: (die, performance) => [die.cost, -die.yield, -performance],
    }),
  'thesis-sized': () =>
    space({
      axes: [range(1, 20), [4, 8, 16, 32, 64], [8, 16, 32, 64, 128], [1, 2, 4, 8, 16], [0.6, 0.9, 1.2, 1.5]],
      ...{ coreSetsOf: cores, bandwidth: 1e11, roughness: 0.01 },
      work: workload({ workingSet: 96 * 1024, memoryShare: 0.15, divergence: 0.08, serialFraction: 5e-4 }),
    }),
};

/** Runs a search to its end, with runs that end in the order in which they began. `simulate` may give undefined. */
export function searched({ problem, simulate }, budget, options, study = new SimulationStudy(problem, budget)) {
  const { method = 'best', seed = 1, jobs = 1, meter = new WorkMeter() } = options ?? {};
  const finishDownTo = (count) => {
    for (const setting of study.running) if (study.running.size > count) study.record(setting, simulate(setting));
  };
  for (const step of searchOf(study, { method, seed, jobs }, meter)) {
    if (step !== WAIT) study.running.add(step);
    finishDownTo(step === WAIT ? study.running.size - 1 : jobs - 1);
  }
  finishDownTo(0);
  return study;
}
