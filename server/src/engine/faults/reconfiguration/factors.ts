// The distance factor, congestion factor and unified metric of Zhang et al. (2009).
import { neighboursOf } from '../../math/graphs/neighbours';
import { sum, sumOf } from '../../math/numbers';
import { pairsOf, pointsOf, type FlatGrid } from './grid';
import type { PhysicalNetwork } from './physical-network';

export interface Factors {
  df: number;
  cf: number;
  um: number;
}

/** Every number of neighbours, 1 to 4, divides it, so distances add up in whole numbers. */
const PARTS = 12;

/** Less load than this on a wire is what rounding left behind. */
const NO_LOAD = 1e-12;

/** What is fixed while maps of one virtual grid are tried. */
export class VirtualGridCost {
  readonly positions: number;
  /** A position's neighbours are those from `first[position]` up to `first[position + 1]`. */
  readonly first: Int32Array;
  readonly neighbour: Int32Array;
  /** What one hop to that neighbour adds to the distance, for both ends together. */
  readonly weight: Int32Array;
  /** The distance if every neighbour is one hop away. */
  readonly leastDistance: number;
  /** What one unit of distance adds to UM. */
  readonly distanceCost: number;

  constructor(
    readonly physical: PhysicalNetwork,
    readonly virtual: FlatGrid,
    readonly congestionWeight: number,
  ) {
    const neighbours = neighboursOf(pointsOf(virtual), pairsOf(virtual));
    this.positions = pointsOf(virtual);
    this.first = new Int32Array(this.positions + 1);
    neighbours.forEach(({ length }, position) => (this.first[position + 1] = this.first[position] + length));
    this.neighbour = Int32Array.from(neighbours.flat());
    this.weight = Int32Array.from(
      neighbours.flatMap((own) => own.map((other) => PARTS / own.length + PARTS / neighbours[other].length)),
    );
    this.leastDistance = PARTS * this.positions;
    this.distanceCost = (1 - congestionWeight) / this.leastDistance;
    physical.meter.spend(300 * this.positions);
  }

  /** `map` gives the router of each position. */
  sumsOf(map: ArrayLike<number>): FactorSums {
    const sums = new FactorSums(this);
    for (let position = 0; position < this.positions; position++) {
      for (let entry = this.first[position]; entry < this.first[position + 1]; entry++) {
        const other = this.neighbour[entry];
        if (other < position) sums.join(map[position], map[other], this.weight[entry], 1);
      }
    }
    this.physical.meter.spend(4 * this.physical.wireEnd + sums.takeWork());
    return sums;
  }

  /** A grid of one position stretches nothing, so its DF is 1. */
  factorsOf(map: ArrayLike<number>): Factors {
    const { distance, loads } = this.sumsOf(map);
    const used = Array.from(loads).filter((load) => load > NO_LOAD);
    const wires = this.physical.congestion === 'all_links' ? this.physical.wires : used.length;
    const mean = sum(used) / wires;
    const squares = sumOf(used, (load) => (load - mean) ** 2) + (wires - used.length) * mean ** 2;
    const df = distance / this.leastDistance || 1;
    const cf = wires > 1 ? Math.sqrt(squares / (wires - 1)) : 0;
    return { df, cf, um: (1 - this.congestionWeight) * df + this.congestionWeight * cf };
  }
}

/** The sums behind UM, kept up while pairs of neighbours come and go. */
export class FactorSums {
  distance = 0;
  readonly loads: Float64Array;
  private total = 0;
  private squares = 0;
  private used = 0;
  private work = 0;
  private readonly countsAll: boolean;

  constructor(private readonly gridCost: VirtualGridCost) {
    this.loads = new Float64Array(gridCost.physical.wireEnd);
    this.countsAll = gridCost.physical.congestion === 'all_links';
  }

  /** Makes two routers neighbours; a `sign` of −1 parts them again. */
  join(a: number, b: number, weight: number, sign: number): void {
    const { loads, countsAll } = this;
    const { physical } = this.gridCost;
    const start = physical.runOf(a, b);
    const { crossings } = physical;
    const end = crossings[start] | 0;
    let { total, squares } = this;
    for (let entry = start + 1; entry < end; entry += 2) {
      const wire = crossings[entry] | 0;
      const share = sign * crossings[entry + 1];
      const before = loads[wire];
      loads[wire] = before + share;
      total += share;
      squares += share * (2 * before + share);
      if (!countsAll) this.used += Number(before + share > NO_LOAD) - Number(before > NO_LOAD);
    }
    this.total = total;
    this.squares = squares;
    this.distance += sign * weight * physical.hops[a * physical.size + b];
    this.work += 4 + end - start;
  }

  get um(): number {
    const { gridCost, total } = this;
    const wires = this.countsAll ? gridCost.physical.wires : this.used;
    const variance = wires > 1 ? Math.max(0, this.squares - (total * total) / wires) / (wires - 1) : 0;
    return gridCost.distanceCost * this.distance + gridCost.congestionWeight * Math.sqrt(variance);
  }

  /** The work done since the last call. */
  takeWork(): number {
    const { work } = this;
    this.work = 0;
    return work;
  }
}

/** Qi et al. (2020): the mean hops between any two of these cores, however they are arranged. */
export function averageDistance(physical: PhysicalNetwork, cores: number[]): number {
  physical.meter.spend(3 * cores.length ** 2);
  const hops = sumOf(cores, (from) => sumOf(cores, (to) => physical.hopsBetween(from, to)));
  return hops / Math.max(1, cores.length * (cores.length - 1));
}
