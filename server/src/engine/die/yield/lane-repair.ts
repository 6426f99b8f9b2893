import {
  binomialAbove,
  binomialAtMost,
  binomialDistribution,
  binomialExactly,
  binomialWork,
  NEGLIGIBLE_TAIL,
} from '../../math/probability/binomial';
import { convolve, convolvePower } from '../../math/probability/convolution';
import type { WorkMeter } from '../../math/work';
import type { Chance } from './unit-chances';

export interface Lanes {
  main: number;
  spare: number;
  shared: number;
}

/** The chance that a core works without a shared lane. */
export function withOwnLanes({ main, spare }: Lanes, body: Chance, { good, dead }: Chance): Chance {
  return {
    good: body.good * binomialAtMost(spare, main + spare, dead, good),
    dead: body.dead + body.good * binomialAbove(spare, main + spare, dead, good),
  };
}

/**
 * Repair within one cluster. A core's need is the number of shared lanes that would save it, and is infinite if its
 * body is dead. The smallest needs are served first.
 */
export class LaneRepair {
  /** By need, from 0 to the largest that can be served. */
  private readonly exactly: number[] = [];
  /** By need; one entry longer. */
  private readonly atLeast: number[];
  private readonly below: number[] = [0];
  private readonly deadShared: number[];

  constructor(
    private readonly lanes: Lanes,
    body: Chance,
    { good, dead }: Chance,
    private readonly meter: WorkMeter,
  ) {
    const own = lanes.main + lanes.spare;
    this.exactly.push(body.good * binomialAtMost(lanes.spare, own, dead, good));
    this.below.push(this.exactly[0]);
    for (let need = 1; need <= Math.min(lanes.main, lanes.shared); need++) {
      const chance = body.good * binomialExactly(lanes.spare + need, own, dead, good);
      if (lanes.spare + need > own * dead && chance <= NEGLIGIBLE_TAIL * this.below[need]) break;
      this.exactly.push(chance);
      this.below.push(this.below[need] + chance);
    }
    const largest = this.exactly.length - 1;
    this.atLeast = this.exactly.slice();
    this.atLeast.push(body.dead + body.good * binomialAbove(lanes.spare + largest, own, dead, good));
    for (let need = largest; need >= 0; need--) this.atLeast[need] += this.atLeast[need + 1];
    this.deadShared = binomialDistribution(lanes.shared, dead, good, lanes.shared);
    meter.spend(300 + 40 * largest + 4 * this.deadShared.length);
  }

  /**
   * The chance that a cluster of `size` cores loses at most `lost`: that the good shared lanes cover all needs but
   * the `lost` largest. It is summed by the largest need that must be served, and every term is positive.
   */
  atMost(size: number, lost: number): number {
    this.meter.spend(binomialWork(size, this.atLeast[1]));
    let total = binomialAtMost(lost, size, this.atLeast[1], this.below[1]);
    for (let need = 1; need < this.exactly.length && total < 1; need++) {
      total += this.withLargestNeed(need, size, lost, 1e-18 * total);
    }
    return Math.min(1, total);
  }

  private withLargestNeed(need: number, size: number, lost: number, negligible: number): number {
    const { exactly, atLeast, below, lanes, meter } = this;
    if (exactly[need] === 0) return 0;
    const larger = atLeast[need + 1] / atLeast[need];
    const equal = exactly[need] / atLeast[need];

    // The chance that lost + 1, lost + 2, … cores need at least this much, and at most `lost` of them more.
    const weights: number[] = [];
    for (let needy = lost + 1; needy <= Math.min(size, lost + Math.floor(lanes.shared / need)); needy++) {
      const chance = binomialExactly(needy, size, atLeast[need], below[need]);
      meter.spend(40);
      if (chance <= negligible && needy > size * atLeast[need]) break;
      if (chance > negligible) meter.spend(binomialWork(needy, larger));
      weights.push(chance > negligible ? chance * binomialAtMost(lost, needy, larger, equal) : 0);
    }
    while (weights.length > 0 && weights[weights.length - 1] <= negligible) weights.pop();
    if (weights.length === 0) return 0;

    // `taken` is the distribution of shared lanes that are dead or go to the cores with smaller needs.
    const smaller = below[need] > 0 ? exactly.slice(0, need).map((chance) => chance / below[need]) : [1];
    const room = lanes.shared - need;
    let taken = this.deadShared;
    if (need > 1) {
      taken = convolve(taken, convolvePower(smaller, size - lost - weights.length, room, meter), room, meter);
    }
    let total = 0;
    const fewest = weights.findIndex((weight) => weight > negligible) + 1;
    for (let served = weights.length; served >= fewest; served--) {
      const end = Math.min(taken.length, lanes.shared - served * need + 1);
      let enough = 0;
      for (let count = 0; count < end; count++) enough += taken[count];
      total += weights[served - 1] * enough;
      meter.spend(end);
      if (need > 1 && served > fewest) taken = convolve(taken, smaller, room, meter);
    }
    return total;
  }
}
