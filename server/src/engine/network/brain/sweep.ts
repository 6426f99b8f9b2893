// The choice of a brain network's exponents by Ge et al.: a balance of communication power and basic power.
import { commonDivisor, leastBy, sum, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { linksOf, portsOf, type Link } from '../topology/topology';
import { growBrain, type Brain } from './growth';
import { wiringOf, type BrainWiring } from './wiring';

export interface SweepGoal {
  /** The paper's α: the weight of communication against basic power. */
  weight: number;
  /** Basic power, over that of a mesh. */
  powerLimit: number;
  /** The shares of a mesh's basic power that grow with wire length, and with ports squared. The rest grows with ports. */
  wireShare: number;
  crossbarShare: number;
}

export interface BrainCandidate extends BrainWiring {
  gamma: number;
  beta: number;
  /** Over that of a mesh. */
  basicPower: number;
}

export interface Sweep {
  /** Their hops and communication are from a sample of the sources, if `sampled`. */
  tried: BrainCandidate[];
  sampled: boolean;
  /** Whether all of the paper's pairs of exponents were tried. */
  complete: boolean;
  /** These two are over all sources. */
  own: BrainCandidate;
  best: BrainCandidate;
  /** After it was lowered to keep the power limit. */
  weight: number;
  /** The objective of `best` over that of `own`. */
  gain: number;
}

/** γ from 0.5 and β from 1, in steps of 0.1. */
const STEPS = 21;
export const SWEEP_SIZE = STEPS ** 2;

const SAMPLED_SOURCES = 128;

/** Tries a coarse grid, and then always the untried pair nearest to the best so far, until `work` is spent. */
export function sweepBrain(
  brain: Brain,
  goal: SweepGoal,
  work: number,
  meter: WorkMeter,
  onTried?: (count: number) => void,
): Sweep {
  const { side } = brain;
  // A stride that shared a factor with the side would sample only some columns.
  let stride = side ** 2 > 2 * SAMPLED_SOURCES ? Math.floor(side ** 2 / SAMPLED_SOURCES) : 1;
  while (commonDivisor(stride, side) > 1) stride++;
  const measure = (gamma: number, beta: number, every: number): BrainCandidate => {
    const links = growBrain({ ...brain, gamma, beta }, meter);
    const wiring = wiringOf(side, links, meter, every);
    meter.spend(600 * links.length);
    return { gamma, beta, ...wiring, basicPower: basicPower(side, links, wiring.wireLength, goal) };
  };

  let waiting = upTo(SWEEP_SIZE).map((index) => ({
    gamma: (5 + (index % STEPS)) / 10,
    beta: (10 + Math.floor(index / STEPS)) / 10,
  }));
  const coarse = waiting.filter(({ gamma, beta }) => Number.isInteger(gamma - 0.5) && Number.isInteger(beta));
  const tried = [measure(brain.gamma, brain.beta, stride)];
  for (const end = meter.spent + work; waiting.length > 0 && (coarse.length > 0 || meter.spent < end);) {
    const { best } = choose(tried, goal);
    const next =
      coarse.pop() ?? leastBy(waiting, ({ gamma, beta }) => Math.hypot(gamma - best.gamma, beta - best.beta));
    waiting = waiting.filter((pair) => pair !== next);
    if (next.gamma !== brain.gamma || next.beta !== brain.beta) tried.push(measure(next.gamma, next.beta, stride));
    onTried?.(tried.length);
  }
  const { best: chosen, weight, objective } = choose(tried, goal);
  const exact = (one: BrainCandidate) => (stride === 1 ? one : measure(one.gamma, one.beta, 1));
  const own = exact(tried[0]);
  const rival = chosen === tried[0] ? own : exact(chosen);
  const best = own.basicPower <= goal.powerLimit && objective(own) >= objective(rival) ? own : rival;
  return {
    tried,
    sampled: stride > 1,
    complete: waiting.length === 0,
    own,
    best,
    weight,
    gain: objective(best) / objective(own),
  };
}

function choose(tried: BrainCandidate[], goal: SweepGoal) {
  const communication = Math.min(...tried.map((one) => one.communication));
  const power = Math.min(...tried.map((one) => one.basicPower));
  for (let step = 0; ; step++) {
    const weight = Math.max(0, goal.weight - step / 100);
    const objective = (one: BrainCandidate) =>
      (weight * communication) / one.communication + ((1 - weight) * power) / one.basicPower;
    const best = leastBy(tried, (one) => -objective(one));
    if (best.basicPower <= goal.powerLimit || weight === 0) return { best, weight, objective };
  }
}

export function basicPower(
  side: number,
  links: Link[],
  wireLength: number,
  { wireShare, crossbarShare }: SweepGoal,
): number {
  const mesh = linksOf({ type: 'grid', sizes: [side, side], wrapped: false });
  const [own, usual] = [links, mesh].map((some) => portsOf({ type: 'custom', routers: side ** 2, links: some }, 1));
  const squares = (ports: number[]) => sumOf(ports, (count) => count ** 2);
  return (
    (wireShare * wireLength) / mesh.length +
    (crossbarShare * squares(own)) / squares(usual) +
    ((1 - wireShare - crossbarShare) * sum(own)) / sum(usual)
  );
}
