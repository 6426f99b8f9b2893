import { product, sumOf } from '../numbers';
import type { WorkMeter } from '../work';
import { addCombinations } from './joint';
import { Tally } from './tally';

/** Up to this many outcomes, each has a cell, which is several times faster than hashing the likely ones. */
const MOST_CELLS = 4096;

/** The joint chances of some counts, as a weighted sum over cases in each of which they are independent. */
export class Mixture {
  private readonly hashed: Tally;
  private readonly cells?: Float64Array;

  /** Each count runs from 0 to its entry in `most`. Terms less likely than `cutoff` are dropped. */
  constructor(
    private readonly most: readonly number[],
    private readonly cutoff: number,
    private readonly meter: WorkMeter,
  ) {
    const size = product(most.map((count) => count + 1));
    this.hashed = new Tally(most.length);
    if (most.length > 0 && size <= MOST_CELLS) this.cells = new Float64Array(size);
  }

  /** For each count, its chances from 0 upwards. */
  add(distributions: readonly number[][], weight: number): void {
    const { cells, cutoff, meter } = this;
    meter.spend(4 * sumOf(distributions, ({ length }) => length));
    if (cells) return meter.spend(2 * this.addToCells(cells, distributions, 0, 0, weight));
    const tallies = distributions.map((chances) => {
      const counts = [...chances.keys()].filter((count) => chances[count] >= cutoff);
      return Tally.ofDistinct(
        1,
        counts,
        counts.map((count) => chances[count]),
      );
    });
    addCombinations(this.hashed, tallies, weight, cutoff, meter);
  }

  outcomes(): Tally {
    const { cells, most } = this;
    if (!cells) return this.hashed;
    const [keys, chances]: number[][] = [[], []];
    const counts = most.map(() => 0);
    for (const chance of cells) {
      if (chance > 0) {
        keys.push(...counts);
        chances.push(chance);
      }
      for (let axis = most.length - 1; axis >= 0 && ++counts[axis] > most[axis]; axis--) counts[axis] = 0;
    }
    return Tally.ofDistinct(most.length, keys, chances);
  }

  /** Returns the steps taken. */
  private addToCells(
    cells: Float64Array,
    all: readonly number[][],
    axis: number,
    outer: number,
    weight: number,
  ): number {
    const chances = all[axis];
    const first = outer * (this.most[axis] + 1);
    let steps = chances.length;
    for (let count = 0; count < chances.length; count++) {
      const chance = weight * chances[count];
      if (chance < this.cutoff) continue;
      if (axis === all.length - 1) cells[first + count] += chance;
      else steps += this.addToCells(cells, all, axis + 1, first + count, chance);
    }
    return steps;
  }
}
