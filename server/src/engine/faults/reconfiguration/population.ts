// The virtual grids of all working dies of a chip, from a sample.
import { NOISE_MARGIN } from '../../math/margins';
import { largest, sum, sumOf, upTo } from '../../math/numbers';
import { estimateMean, estimateShare, exactly, type Estimate } from '../../math/probability/estimate';
import { seededRandom } from '../../math/random';
import type { FaultModel } from './faults';
import type { DieRepair } from './repair';

export type DieFigures = Pick<DieRepair, 'faults' | 'df' | 'cf' | 'um' | 'chi' | 'optimal'>;

/** Dies with no dead core are all alike and their share is exact, so only the others are sampled. */
export interface DiePopulation {
  /** By the number of dead cores, the exact share of the working dies. */
  shares: number[];
  flawless: DieFigures;
  /** Empty if there are none. */
  damaged: DieFigures[];
  /** The sampled die that is worst by its `objective`. */
  worst: DieRepair;
  /** Not sampled: a die with its dead cores where they do most harm. It gives the scale of what a sample may have missed. */
  unlucky?: DieFigures;
}

type DieMeasure = (die: DieFigures) => number;

/** What the search makes least. */
export const objective: DieMeasure = ({ chi, um }) => chi ?? um;

/** Some dies of the model must work. `repair` gets the dead cores by their indexes, and `mostMissed` gives so many. */
export function sampleDies(
  model: FaultModel,
  dies: number,
  repair: (dead: number[]) => DieRepair,
  mostMissed?: (count: number) => number[],
  progress?: (done: number) => void,
): DiePopulation {
  const figuresOf = ({ faults, df, cf, um, chi, optimal }: DieRepair): DieFigures => ({
    faults,
    df,
    cf,
    um,
    chi,
    optimal,
  });
  const known = new Map<string, DieFigures>();
  const random = seededRandom(1);
  const flawless = repair([]);
  let worst = flawless;
  const damaged = upTo(sum(model.shares.slice(1)) > 0 ? dies : 0).map((done) => {
    progress?.(done);
    const dead = model.drawDamaged(random);
    if (!known.has(dead.join())) {
      const repaired = repair(dead);
      if (objective(repaired) > objective(worst)) worst = repaired;
      known.set(dead.join(), figuresOf(repaired));
    }
    return known.get(dead.join()) as DieFigures;
  });
  const working = sum(model.shares);
  const mostDead = largest(damaged.map(({ faults }) => faults.length));
  const unlucky = mostMissed && mostDead > 0 ? figuresOf(repair(mostMissed(mostDead))) : undefined;
  return {
    shares: model.shares.map((share) => share / working),
    flawless: figuresOf(flawless),
    damaged,
    worst,
    unlucky,
  };
}

const damagedShare = ({ shares }: DiePopulation) => sum(shares.slice(1));

/** With fewer sampled dies than this that differ from a flawless one, a mean is far from normal. */
const FEW = 10;

/** The mean over all working dies. */
export function meanOver(population: DiePopulation, measure: DieMeasure): Estimate {
  const { damaged, unlucky = population.flawless } = population;
  const flawless = measure(population.flawless);
  const values = damaged.map(measure);
  const changes = values.map((value) => value - flawless).filter((change) => Math.abs(change) > NOISE_MARGIN);
  if (values.length === 0 || changes.length >= FEW) return meanOfValues(population, flawless, values);
  // The doubt is then in how many dies differ, and in a kind of die that was never drawn.
  const [differing, unseen] = [changes.length, 0].map((count) => estimateShare(count, values.length));
  const usual = sum(changes) / Math.max(1, changes.length);
  const ends = [differing.low * usual, differing.high * usual];
  const missed = differing.value * usual + unseen.high * (measure(unlucky) - flawless);
  const overall = (change: number) => flawless + damagedShare(population) * change;
  return {
    value: overall(differing.value * usual),
    low: overall(Math.min(...ends, missed)),
    high: overall(Math.max(...ends, missed)),
  };
}

/** By how much the mean is lower in `other`. Both drew the same dies, so they are compared die by die. */
export function gainOver(population: DiePopulation, other: DiePopulation, measure: DieMeasure): Estimate {
  const gains = population.damaged.map((die, index) => measure(die) - measure(other.damaged[index]));
  return meanOfValues(population, measure(population.flawless) - measure(other.flawless), gains);
}

/**
 * The mean number of dead cores is known exactly, so it serves as a control variate: what a sample owes to having
 * drawn more or fewer is taken out, along the line of regression.
 */
function meanOfValues(population: DiePopulation, flawless: number, values: number[]): Estimate {
  if (values.length === 0) return exactly(flawless);
  const share = damagedShare(population);
  const counts = population.damaged.map(({ faults }) => faults.length);
  const expected = sumOf(population.shares, (part, lost) => part * lost) / share;
  const drawn = sum(counts) / counts.length;
  const spread = sumOf(counts, (count) => (count - drawn) ** 2);
  const slope = spread > 0 ? sumOf(counts, (count, die) => (count - drawn) * values[die]) / spread : 0;
  const { value, low, high } = estimateMean(values.map((one, die) => one - slope * (counts[die] - expected)));
  const overall = (damaged: number) => flawless + share * (damaged - flawless);
  return { value: overall(value), low: overall(low), high: overall(high) };
}

/** Each value that was seen, in rising order, with the share of working dies at or below it. */
export function distributionOver(population: DiePopulation, measure: DieMeasure): { value: number; share: Estimate }[] {
  const flawless = measure(population.flawless);
  const share = damagedShare(population);
  const values = population.damaged.map(measure).sort((a, b) => a - b);
  if (values.length === 0) return [{ value: flawless, share: exactly(1) }];
  let within = 0;
  return [...new Set([flawless, ...values])]
    .sort((a, b) => a - b)
    .map((value) => {
      while (values[within] <= value) within++;
      const part = estimateShare(within, values.length);
      const overall = (damaged: number) => (flawless <= value ? 1 - share * (1 - damaged) : share * damaged);
      return { value, share: { value: overall(part.value), low: overall(part.low), high: overall(part.high) } };
    });
}

/** The value that this share of working dies do not exceed. Its interval ends at the worst that was seen. */
export function quantileOver(population: DiePopulation, measure: DieMeasure, share: number): Estimate {
  const steps = distributionOver(population, measure);
  const first = (end: keyof Estimate) =>
    (steps.find((step) => step.share[end] >= share) ?? steps[steps.length - 1]).value;
  return { value: first('value'), low: first('high'), high: first('low') };
}
