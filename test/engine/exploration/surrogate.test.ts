import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { seededRandom, shuffle } from '../../../server/src/engine/math/random';
import { adrs } from '../../../server/src/engine/exploration/surrogate/adrs';
import { GrowingCholesky } from '../../../server/src/engine/exploration/surrogate/cholesky';
import { squaredDistance } from '../../../server/src/engine/exploration/surrogate/features';
import { fitKernel, GaussianProcess } from '../../../server/src/engine/exploration/surrogate/gaussian-process';
import { evolveSurface } from '../../../server/src/engine/exploration/surrogate/genetic-surface';
import { METHODS } from '../../../server/src/engine/exploration/surrogate/method-names';
import {
  bestNetwork,
  bestShape,
  NeuralNetwork,
  selectNetwork,
} from '../../../server/src/engine/exploration/surrogate/neural-network';
import { audzeEglais, corners, spaceFilling } from '../../../server/src/engine/exploration/surrogate/start';
import { SimulationStudy } from '../../../server/src/engine/exploration/surrogate/study';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { combinations, searched, TUNING_SPACES } from '../../support/design-spaces.mjs';

const meter = new WorkMeter();

const samplesOf = (surface, count, random) =>
  upTo(count).map(() => {
    const inputs = upTo(3).map(random);
    return { inputs, target: surface(inputs) };
  });

const errorOf = (fitted, surface) =>
  Math.sqrt(sumOf(samplesOf(surface, 200, seededRandom(9)), (one) => (fitted(one.inputs) - one.target) ** 2) / 200);

/** The best plane misses it by 0.33. The third input does nothing. */
const saddle = ([x, y]) => 4 * (x - 0.5) * (y - 0.5) + x;

describe('ADRS', () => {
  test('is the mean of the worst relative shortfall of the nearest point', () => {
    // Cost, and performance negated. The first point is met; the second is missed by 10 % in cost, 5 % in performance.
    const reference = [
      [10, -100],
      [20, -200],
    ];
    expect(
      adrs(reference, [
        [10, -100],
        [22, -190],
      ]),
    ).toBeCloseTo(0.05, 12);
    expect(adrs(reference, [[10, -100]])).toBeCloseTo(0.25, 12);
    expect([adrs(reference, [[5, -500]]), adrs(reference, []), adrs([[0, 1]], [[0, 1]])]).toEqual([0, Infinity, 0]);
  });

  test('never grows with more points, and does not depend on units', () => {
    const points = fc.array(fc.tuple(fc.integer({ min: 1, max: 99 }), fc.integer({ min: -99, max: -1 })), {
      minLength: 1,
    });
    const scaled = (list) => list.map(([a, b]) => [1024 * a, b / 8]);
    fc.assert(
      fc.property(points, points, points, (reference, found, more) => {
        expect(adrs(reference, [...found, ...more])).toBeLessThanOrEqual(adrs(reference, found));
        expect(adrs(scaled(reference), scaled(found))).toBe(adrs(reference, found));
      }),
    );
  });
});

describe('the start', () => {
  const energyOf = (points) =>
    sumOf(points, (a, index) => sumOf(points.slice(0, index), (b) => 1 / squaredDistance(a, b)));

  test('is a Latin hypercube with less energy than any of 200 random ones', () => {
    const random = seededRandom(1);
    const points = audzeEglais(20, 3, random, meter);
    for (const axis of upTo(3)) expect(points.map((point) => point[axis]).sort((a, b) => a - b)).toEqual(upTo(20));
    const chance = upTo(200).map(() => {
      const columns = upTo(3).map(() => shuffle(upTo(20), random));
      return energyOf(upTo(20).map((row) => columns.map((column) => column[row])));
    });
    expect(energyOf(points)).toBeLessThan(Math.min(...chance));
  });

  test('finds the least energy of all 120 plans of five points', () => {
    const orders = combinations(upTo(5).map(() => upTo(5))).filter((order) => new Set(order).size === 5);
    const least = Math.min(...orders.map((order) => energyOf(order.map((y, x) => [x, y]))));
    const found = upTo(5).map((seed) => energyOf(audzeEglais(5, 2, seededRandom(seed), meter)));
    expect(Math.min(...found)).toBeCloseTo(least, 12);
  });

  test('keeps to the settings that there are', () => {
    const full = { named: [false, false], settings: combinations([upTo(6), upTo(6)]) };
    const found = corners(full, 10, seededRandom(1), meter).map((setting) => full.settings[setting].join());
    expect(found.sort()).toEqual(['0,0', '0,5', '5,0', '5,5']);
    const band = { ...full, settings: full.settings.filter(([x, y]) => x + y === 5) };
    expect(spaceFilling(band, 9, seededRandom(1), meter).sort()).toEqual(upTo(6));
  });
});

describe('surfaces', () => {
  test('a Cholesky factor solves its system', () => {
    const factor = new GrowingCholesky();
    for (const row of [[4], [12, 37], [-16, -43, 98]]) factor.extend(row);
    factor.solve([-20, -43, 192]).forEach((value, index) => expect(value).toBeCloseTo(index + 1, 9));
  });

  test('back-propagation gives the slopes of finite differences', () => {
    const network = new NeuralNetwork([3, 4, 2, 1], seededRandom(1));
    const sample = { inputs: [0.1, 0.9, 0.4], target: 0.7 };
    const slopes = new Float64Array(network.weights.length);
    const error = network.backPropagate(sample, slopes);
    slopes.forEach((slope, index) => {
      network.weights[index] += 1e-7;
      expect(((network.output(sample.inputs) - sample.target) ** 2 - error) / 2e-7).toBeCloseTo(slope, 5);
      network.weights[index] -= 1e-7;
    });
  });

  test('the network kept is the most accurate of the most correlated third, not of all', () => {
    const errors = [5, 4, 3, 2, 1, 0.5];
    expect(selectNetwork(errors.map((error, index) => ({ error, correlation: 1 - index / 10 }))).error).toBe(4);
  });

  test("a Gaussian process's slopes are those of the likelihood of two samples", () => {
    const samples = [
      { inputs: [0.5], target: 1 },
      { inputs: [0.9], target: -0.4 },
    ];
    const surprise = ([relevance, signal, noise]) => {
      const r = Math.sqrt(5 * relevance) * 0.4;
      const a = 2 + signal + noise;
      const b = 2 + signal * (1 + r + (r * r) / 3) * Math.exp(-r);
      const d = 2.32 + signal + noise;
      return (Math.log(a * d - b * b) + (d + 0.8 * b + 0.16 * a) / (a * d - b * b)) / 2;
    };
    const at = [3, 0.7, 0.1];
    new GaussianProcess({ relevance: [3], signal: 0.7, noise: 0.1 }, samples, meter)
      .slopes()
      .forEach((slope, index) => {
        expect(slope).toBeCloseTo((surprise(at.with(index, at[index] * Math.exp(1e-7))) - surprise(at)) / 1e-7, 5);
      });
  });

  test('a Gaussian process that is given a sample later is the same as one that had it', () => {
    const [last, ...others] = samplesOf(saddle, 8, seededRandom(3));
    const kernel = { relevance: [3, 1, 2], signal: 0.7, noise: 0.01 };
    const [grown, whole] = [others, [last, ...others]].map((samples) => new GaussianProcess(kernel, samples, meter));
    grown.add(last);
    for (const what of ['mean', 'deviation'])
      expect(grown[what]([0.2, 0.4, 0.9])).toBeCloseTo(whole[what]([0.2, 0.4, 0.9]), 9);
  });

  test('each learns a saddle', () => {
    const random = seededRandom(2);
    const samples = samplesOf(saddle, 60, random);
    const kernel = fitKernel(samples, meter);
    const process = new GaussianProcess(kernel, samples, meter);
    expect(errorOf((inputs) => process.mean(inputs), saddle)).toBeLessThan(0.02);
    expect(kernel.relevance[2]).toBeLessThan(kernel.relevance[0] / 10);
    expect(process.deviation(samples[0].inputs)).toBeLessThan(process.deviation([2, 2, 2]) / 10);
    expect(errorOf(evolveSurface(samples, random, meter), saddle)).toBeLessThan(0.02);
    expect(errorOf(bestNetwork(bestShape(samples, random, meter), samples, random, meter), saddle)).toBeLessThan(0.12);
  });
});

describe('searches', () => {
  const space = TUNING_SPACES.cached();
  const distance = (study) => adrs(space.front, study.front);

  test('best is within 0.5 % on a tenth of a space, also with eight jobs, and every surface beats chance', () => {
    const [best, ...others] = METHODS.map((method) => distance(searched(space, 80, { method })));
    const chance = others.pop();
    expect(best).toBeLessThan(0.005);
    expect(Math.max(...others)).toBeLessThan(chance / 2);
    expect(distance(searched(space, 80, { jobs: 8 }))).toBeLessThan(0.005);
  });

  test.each(['cached', 'streaming, rough'])('best is within 0.5 %% on average with 16 jobs on 80 runs: %s', (name) => {
    const own = TUNING_SPACES[name]();
    const total = sumOf(upTo(6), (seed) => adrs(own.front, searched(own, 80, { jobs: 16, seed: seed + 1 }).front));
    expect(total / 6).toBeLessThan(0.005);
  });

  test('best needs no hints, and resumes from the runs of another method', () => {
    const bare = { ...space, problem: { ...space.problem, hints: undefined } };
    const study = new SimulationStudy(bare.problem, 90);
    for (const [setting, measured] of searched(bare, 15, { method: 'random' }).measured)
      study.record(setting, measured);
    expect(distance(searched(bare, 90, {}, study))).toBeLessThan(0.005);
    expect(study.spent).toBe(90);
  });

  test('best learns to avoid a region in which the simulator fails', () => {
    const fails = (setting) => space.problem.settings[setting][0] > 12;
    const study = searched(
      { ...space, simulate: (setting) => (fails(setting) ? undefined : space.simulate(setting)) },
      80,
    );
    // Chance would lose 32 runs there.
    expect(study.failed.size).toBeLessThan(24);
  });

  test('a seed gives the same runs each time, and another seed others', () => {
    const runs = (seed) => [...searched(space, 20, { seed }).measured.keys()];
    expect(runs(1)).toEqual(runs(1));
    expect(runs(1)).not.toEqual(runs(2));
  });

  test('on any small space, no method repeats a run or passes its budget, and all but ReSPIR spend it', () => {
    const axis = fc.uniqueArray(fc.integer({ min: -2, max: 9 }), { minLength: 1, maxLength: 4 });
    const cases = fc.record({
      axes: fc.array(axis, { minLength: 1, maxLength: 3 }),
      named: fc.boolean(),
      method: fc.constantFrom(...METHODS),
      budget: fc.nat(12),
      jobs: fc.integer({ min: 1, max: 5 }),
      results: fc.array(fc.constantFrom(undefined, 1, 1, 7, 1e-200, 1e200), { minLength: 1, maxLength: 5 }),
      required: fc.constantFrom(0, 5),
    });
    fc.assert(
      fc.property(cases, ({ axes, named, method, budget, jobs, results, required }) => {
        const settings = combinations(axes);
        const pointsOf = (setting, [speed, power]) => (speed > required ? [[setting, -speed, power]] : []);
        const problem = { settings, named: axes.map(() => named), directions: [1, -1], pointsOf };
        const calls = [];
        const simulate = (setting) => {
          calls.push(setting);
          const result = results[setting % results.length];
          return result && [result, 1 + setting];
        };
        searched({ problem, simulate }, budget, { method, jobs });
        expect(new Set(calls.filter((setting) => settings[setting])).size).toBe(calls.length);
        const most = Math.min(budget, settings.length);
        expect(method === 'respir' ? Math.max(calls.length, most) : calls.length).toBe(most);
      }),
      { numRuns: 80 },
    );
  });
});
