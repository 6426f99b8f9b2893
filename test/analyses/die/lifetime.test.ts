import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { sumOf, upTo } from '../../../server/src/engine/math/numbers';
import { estimateMean } from '../../../server/src/engine/math/probability/estimate';
import { choose, expectNear } from '../../support/numbers';
import { SPARED, sparedChip } from '../../support/powered-chips.mjs';
import { resultsOf } from '../../support/specs';
import { meanLives } from '../../support/wear-sampler.mjs';

/** The life of blocks that draw nothing, and so are at the air's temperature. */
const lifeOf = (blocks, { ambient = 345, process = '', density = 0 } = {}) =>
  resultsOf(`process p { wafer_cost: $1000, defect_density: ${density} /mm2, yield_model: poisson, ${process} }
chip c {
  process: p
  package { ambient: ${ambient} K }
  ${blocks.map((one, index) => `block b${index} { static_power: 0 W, ${one} }`).join('\n')}
}`).c.lifetime;

/** Three mechanisms of 30 years each, in series. */
const RATED = 30 / Math.sqrt(3);

/** The mean life of `needed` of `built` units, as a multiple of one unit's. */
const spared = (needed, built) =>
  sumOf(upTo(built - needed + 1), (more) => {
    const units = needed + more;
    return ((-1) ** more * choose(built, units) * choose(units - 1, needed - 1)) / Math.sqrt(units);
  });

describe('closed forms', () => {
  test('a die at 345 K has its rated life, however it is cut', () => {
    expectNear(lifeOf(['area: 50 mm2']), RATED, 1e-6);
    expectNear(lifeOf(['area: 1 mm2, count: 30', 'area: 7 mm2, critical: 0 %']), RATED, 1e-6);
  });

  test.each([300, 320, 360, 375])('at %d K each mechanism follows its own law', (ambient) => {
    expectNear(lifeOf(['area: 50 mm2'], { ambient }), sumOf(meanLives(ambient), (life) => life ** -2) ** -0.5, 1e-3);
  });

  test('the rating may be another, or be for each part, or for an area', () => {
    const blocks = ['area: 4 mm2, count: 9'];
    expectNear(lifeOf(blocks, { process: 'rated_for: part' }), RATED / 3, 1e-6);
    expectNear(lifeOf(blocks, { process: 'rated_for: 9 mm2' }), RATED / 2, 1e-6);
    expectNear(
      lifeOf(blocks, { process: 'rated_life: 10 years, rated_temperature: 370 K', ambient: 370 }),
      RATED / 3,
      1e-6,
    );
  });

  test.each([
    [1, 1],
    [4, 2],
    [10, 5],
  ])('%d units with %d spares last as order statistics say', (count, spares) => {
    const life = lifeOf([`area: 1 mm2, count: ${count}, spares: ${spares}`], { process: 'rated_for: part' });
    expectNear(life, RATED * spared(count, count + spares), 1e-6);
  });

  test('very many units last until the spares’ share of them has failed', () => {
    const life = lifeOf(['area: 0.0001 mm2, count: 900000, spares: 100000'], { process: 'rated_for: part' });
    expectNear(life, (RATED * Math.sqrt(-Math.log(0.9))) / 0.886227, 1e-4);
  });

  test('an absurd power still gives a number', () => {
    const process = 'process p extends n7 { rated_life: 1e-29 s, rated_for: 1e-29 mm2 }';
    const { c } = resultsOf(
      `${process}\nchip c { process: p, block b { area: 1e-4 mm2, count: 1e6, static_power: 1e30 W }, package { sink_resistance: 9000 K/W } }`,
    );
    expect(c.lifetime).toBeLessThan(1e-90);
  });

  test('a spare that repaired a defect cannot also lengthen the life', () => {
    const good = Math.exp(-0.5);
    const unused = good / (good + 2 * (1 - good));
    const life = lifeOf(['area: 10 mm2, spares: 1'], { density: 0.05 });
    expectNear(life, RATED * (unused * spared(1, 2) + 1 - unused), 1e-6);
  });

  test('nor can a spare core that the network has cut off', () => {
    const life = (critical) =>
      resultsOf(`core a { lanes: 1, lane_area: 1e-6 mm2, skeleton_area: 0 mm2, lane_static_power: 0 W }
process p { wafer_cost: $1000, defect_density: 1 /mm2, rated_for: part }
noc n { topology: mesh(2, 2), routing: up_down, critical: ${critical} }
chip c { process: p, noc: n, noc_failure: tolerated, cores main { type: a, count: 3, spare_cores: 1, sparing: [] } }`).c
        .lifetime;
    expect(life(1)).toBeLessThan(0.98 * life(0));
  });
});

test.each([
  ...Object.entries(SPARED),
  ['parts that are each rated', { ...SPARED['hot spare lanes'], ratedFor: 'part' }],
])('with %s, all means agree with dice that wear out', (_, spares) => {
  const { text, sample } = sparedChip(spares);
  const { gpu } = resultsOf(text);
  const dice = sample(6000);
  const figures = {
    power: ({ power }) => power,
    performancePerWatt: ({ performance, power }) => performance / power,
    lifetime: ({ life }) => life,
    lifetimePerformance: ({ performance, life }) => performance * life,
  };
  for (const [name, of] of Object.entries(figures)) {
    const { value, high } = estimateMean(dice.map(of));
    expectNear(gpu[name], value, 1e-9, 1.7 * (high - value));
  }
});

describe('the small die of Mozafari (2018), section 7.1.1', () => {
  const example = readFileSync('examples/power-and-lifetime.chip', 'utf8');
  const variant = (cores, more = '') =>
    resultsOf(`${example}\nchip v extends small { cores main { ${cores} }, ${more} }`).v;
  const NONE = 'spare_lanes: 0, host: none';

  test('cold spares spread its heat and lengthen its life', () => {
    const [bare, cold] = [NONE, 'host: none, mode: cold'].map((cores) => variant(cores));
    expectNear(cold.power, bare.power);
    expect(cold.peakTemperature).toBeLessThan(bare.peakTemperature);
    expect(cold.lifetime).toBeGreaterThan(bare.lifetime);
  });

  test('hot spares lengthen it though they draw more, and beat cold ones on E[LCP]', () => {
    const [bare, cold, hot] = [NONE, 'host: none, mode: cold', ''].map((cores) => variant(cores));
    expect(hot.power).toBeGreaterThan(bare.power);
    expect(hot.lifetime).toBeGreaterThan(bare.lifetime);
    expect(hot.lifetimePerformance).toBeGreaterThan(cold.lifetimePerformance);
  });

  test('filler of the same area is cooler still, but dearer', () => {
    const hot = variant('');
    const filled = variant(NONE, `block pad { area: ${hot.area - variant(NONE).area} mm2, filler: true }`);
    expect(filled.peakTemperature).toBeLessThan(hot.peakTemperature);
    expect(filled.cost).toBeGreaterThan(hot.cost);
    expectNear(filled.yield, variant(NONE).yield);
  });
});
