import { expect, test } from 'vitest';
import { sum, sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { seededRandom } from '../../../server/src/engine/math/random';
import { FaultModel } from '../../../server/src/engine/faults/reconfiguration/faults';
import { meanOver, quantileOver, sampleDies } from '../../../server/src/engine/faults/reconfiguration/population';
import { WorkMeter } from '../../../server/src/engine/math/work';
import { dieYield } from '../../../server/src/engine/die/yield/die-yield';
import { block, core, defects, design, grid, coreSet, network } from '../../support/designs.mjs';
import { layOut, repair } from '../../support/die-model.mjs';
import { choose, expectNear } from '../../support/numbers';
import { sampleDice } from '../../support/sampler.mjs';

const small = core({ lanes: 4, laneArea: 1, skeletonArea: 1 });
const host = core({ skeletonArea: 3 });
const chip = (more, process = {}) =>
  design({
    defects: defects({ density: 0.06, clustering: 2, ...process }),
    coreSets: [
      coreSet({ core: small, count: 1, spareCores: 1 }),
      coreSet({ core: small, count: 4, spareCores: 3, ...more }),
    ],
    blocks: [block({ area: 5 })],
  });
const modelOf = (die, index = 1) => new FaultModel(die, `cores.${index}`, new WorkMeter());

test.each([
  ['clustering over the die', chip({})],
  ['clustering by block', chip({}, { scope: 'block' })],
  ["Murphy's model and spare lanes", chip({ spareLanes: 1 }, { distribution: 'murphy' })],
  ['shared lanes', chip({ sharedLanes: 1, sharedBy: 3 })],
  ['a pool', chip({ sharedLanes: 2, sharedBy: Infinity })],
  ['hosts', chip({ spareLanes: 1, sharedLanes: 1, host })],
  ['fatal hosts', chip({ sharedLanes: 1, host, hostFailure: 'fatal' })],
])('with %s, dead cores follow the exact yield and scattered defects', (_, die) => {
  const model = modelOf(die);
  const random = seededRandom(1);
  const count = 20_000;
  // Needing k more of the same cores leaves the dies that lose at most 3 − k.
  for (const lost of upTo(4)) {
    const stricter = { ...die, parts: die.parts.with(1, { ...die.parts[1], count: 7 - lost, spareCores: lost }) };
    expectNear(sum(model.shares.slice(0, lost + 1)), dieYield(stricter, new WorkMeter()).total, 1e-9);
  }
  const scattered = sampleDice(die, count).map((one) => one && 7 - one.units[1]);
  const drawn = upTo(2000).map(() => new Set(model.drawDamaged(random)).size);
  const damaged = sum(model.shares.slice(1));
  model.shares.forEach((share, lost) => {
    expectNear(scattered.filter((one) => one === lost).length / count, share, 0, 4 * Math.sqrt(share / count));
    const expected = lost && share / damaged;
    expectNear(drawn.filter((one) => one === lost).length / 2000, expected, 0, 4 * Math.sqrt(expected / 2000));
  });
});

test('cores that share a lane die together as often as listing every state says', () => {
  const tiny = core({ lanes: 1, laneArea: 6, skeletonArea: 0.2 });
  const die = design({
    defects: defects({ density: 0.05, distribution: 'poisson' }),
    coreSets: [coreSet({ core: tiny, count: 2, spareCores: 2, sharedLanes: 1, host })],
  });
  // One cluster alone, which works whatever it loses.
  const layout = layOut({ parts: [{ ...die.parts[0], count: 0 }] });
  const losses = [0, 0, 0];
  for (const state of upTo(2 ** layout.areas.length)) {
    const dead = layout.areas.map((_, part) => (state >> part) & 1);
    const chances = layout.areas.map((area, part) => Math.abs(dead[part] - Math.exp(-0.05 * area)));
    losses[2 - repair(layout, dead).units[0]] += chances.reduce((product, chance) => product * chance);
  }
  const one = (losses[1] * losses[0]) / 2;
  const together = losses[2] * losses[0];
  const apart = losses[1] ** 2 / 4;
  const expected = { 0: one, 3: one, '0,1': together, '2,3': together, '0,2': apart, '1,3': apart };
  const model = modelOf(die, 0);
  const random = seededRandom(1);
  const count = 20_000;
  const drawn = upTo(count).map(() => model.drawDamaged(random).join());
  expect(together / apart).toBeGreaterThan(2);
  for (const [cores, chance] of Object.entries(expected)) {
    const share = chance / (4 * one + 2 * together + 4 * apart);
    expectNear(drawn.filter((dead) => dead === cores).length / count, share, 0, 4 * Math.sqrt(share / count));
  }
});

test('cores that a faulty network cuts off are lost too', () => {
  const die = design({
    coreSets: [coreSet({ core: small, count: 4, spareCores: 2 })],
    tolerance: {
      network: network({ shape: grid(3, 2), routing: 'up_down' }),
      places: Array(64).fill(1),
      areas: [...Array(6).fill(1), ...Array(7).fill(0.1)],
    },
  });
  const model = modelOf(die, 0);
  const random = seededRandom(1);
  expectNear(sum(model.shares), dieYield(die, new WorkMeter()).total);
  const drawn = upTo(3000).map(() => model.drawDamaged(random));
  expect(new Set(drawn.flat())).toEqual(new Set(upTo(6)));
  const twice = drawn.filter((dead) => new Set(dead).size === 2).length / drawn.length;
  expectNear(twice, model.shares[2] / sum(model.shares.slice(1)), 0, 0.035);
});

test('the intervals cover the true mean and quantile about 95 times in 100', () => {
  const model = modelOf(chip({}));
  const shares = model.shares.map((share) => share / sum(model.shares));
  // Any figure of the dead cores will do, since all sets of one size are alike here.
  const figure = (dead) => 1 + sumOf(dead, (one) => one + 1) ** 1.5 / 100;
  const sets = upTo(2 ** 7)
    .map((bits) => upTo(7).filter((one) => (bits >> one) & 1))
    .map((dead) => ({ value: figure(dead), share: (shares[dead.length] ?? 0) / choose(7, dead.length) }))
    .sort((a, b) => a.value - b.value);
  const mean = sumOf(sets, ({ value, share }) => value * share);
  const upper = sets.find((_, last) => sumOf(sets.slice(0, last + 1), ({ share }) => share) >= 0.9).value;

  const all = sampleDies(model, 20_000, (faults) => ({ faults, df: figure(faults), um: 1 }));
  const samples = upTo(200).map((run) => ({ ...all, damaged: all.damaged.slice(100 * run, 100 * (run + 1)) }));
  const covered = (estimate, truth) =>
    samples.map(estimate).filter(({ low, high }) => low <= truth && truth <= high).length / samples.length;
  expectNear(
    covered((sample) => meanOver(sample, ({ df }) => df), mean),
    0.95,
    0,
    0.04,
  );
  expect(covered((sample) => quantileOver(sample, ({ df }) => df, 0.9), upper)).toBeGreaterThan(0.92);
});
