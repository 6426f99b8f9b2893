import { temperatureAt } from '../../math/annealing';
import { NOISE_MARGIN } from '../../math/margins';
import type { FactorSums, VirtualGridCost } from './factors';

/** Temperatures are in UM × positions, since one position's part in UM shrinks as the grid grows. */
export interface Cooling {
  from: number;
  to: number;
  /** It ends with whichever of these runs out first. */
  work: number;
  trials?: number;
}

/** The trials between two changes of temperature. */
const BATCH = 64;

/** A swap is not routed if it would have to lower CF by more than this ÷ wires to pass. Hardly any does. */
const CONGESTION_GAIN = 8;

/** A rise of this many temperatures passes once in 160,000 tries, so no random number is drawn for it. */
const HOPELESS_RISE = 12;

/** One run of simulated annealing over swaps. A slot holds a core: first come the positions, and then the idle cores. */
export class GridAnnealer {
  /** Unlike the meter's count, this leaves out the routes that happen not to be known yet, so a run repeats exactly. */
  spent = 0;
  private readonly coreAt: Int32Array;
  /** By router; −1 where there is no good core. */
  private readonly slotOf: Int32Array;
  private readonly sums: FactorSums;
  private readonly allowance: number;
  private readonly best: Int32Array;
  private um: number;
  private bestUm: number;
  /** The present map is the best, and `best` does not hold it yet. */
  private unsaved = true;

  constructor(
    private readonly gridCost: VirtualGridCost,
    cores: number[],
    start: number[],
    private readonly random: () => number,
  ) {
    this.coreAt = Int32Array.from(new Set([...start, ...cores]));
    this.slotOf = new Int32Array(gridCost.physical.size).fill(-1);
    this.coreAt.forEach((core, slot) => (this.slotOf[core] = slot));
    this.sums = gridCost.sumsOf(start);
    this.allowance = (gridCost.congestionWeight * CONGESTION_GAIN) / Math.max(1, gridCost.physical.wires);
    this.best = this.coreAt.slice();
    this.um = this.sums.um;
    this.bestUm = this.um;
  }

  /** Tries every pair of slots in a fixed order, again and again, as Zhang et al. (2009) do. Gives the best map seen. */
  sweep(cooling: Cooling): number[] {
    const slots = this.coreAt.length;
    let first = 0;
    let second = 0;
    return this.cool(cooling, (temperature) => {
      for (let trial = 0; trial < BATCH; trial++) {
        second++;
        if (second >= slots) {
          first = (first + 1) % Math.min(this.gridCost.positions, slots - 1);
          second = first + 1;
        }
        this.attempt(first, second, temperature);
      }
    });
  }

  /** Tries cores that lie near each other, as nearly all good swaps do. Gives the best map seen. */
  wander(cooling: Cooling): number[] {
    const { coreAt, slotOf, random, gridCost } = this;
    const { first, near } = nearbyCores(gridCost, slotOf);
    return this.cool(cooling, (temperature) => {
      for (let trial = 0; trial < BATCH; trial++) {
        const draw = random() * gridCost.positions;
        const position = draw | 0;
        const core = coreAt[position];
        const choices = first[core + 1] - first[core];
        if (choices > 0)
          this.attempt(position, slotOf[near[first[core] + (((draw - position) * choices) | 0)]], temperature);
      }
    });
  }

  private cool({ from, to, work, trials = Infinity }: Cooling, runBatch: (temperature: number) => void): number[] {
    const { positions, physical } = this.gridCost;
    let done = 0;
    for (let tried = BATCH; done < 1; tried += BATCH) {
      runBatch(temperatureAt(from, to, done) / positions);
      const units = 20 * BATCH + this.sums.takeWork();
      this.spent += units;
      physical.meter.spend(units);
      done = Math.max(this.spent / work, tried / trials);
    }
    return Array.from((this.unsaved ? this.coreAt : this.best).subarray(0, positions));
  }

  /** Metropolis's rule. The change in DF is cheap, and alone turns most swaps down. */
  private attempt(a: number, b: number, temperature: number): void {
    const least = this.gridCost.distanceCost * (this.distanceChange(a, b) + this.distanceChange(b, a)) - this.allowance;
    if (least > HOPELESS_RISE * temperature) return;
    const limit = -temperature * Math.log(this.random());
    if (least > limit) return;
    this.swap(a, b);
    const { um } = this.sums;
    if (um - this.um > limit) return this.swap(a, b);
    if (um < this.bestUm - NOISE_MARGIN) {
      this.bestUm = um;
      this.unsaved = true;
    } else if (this.unsaved) {
      this.best.set(this.coreAt);
      this.best[a] = this.coreAt[b];
      this.best[b] = this.coreAt[a];
      this.unsaved = false;
    }
    this.um = um;
  }

  /** What the distance gains at `slot` if it takes the core of `other`. */
  private distanceChange(slot: number, other: number): number {
    const { coreAt } = this;
    const { first, neighbour, weight, positions, physical } = this.gridCost;
    if (slot >= positions) return 0;
    const { hops, size } = physical;
    const before = coreAt[slot] * size;
    const after = coreAt[other] * size;
    let change = 0;
    for (let entry = first[slot], end = first[slot + 1]; entry < end; entry++) {
      if (neighbour[entry] === other) continue;
      const core = coreAt[neighbour[entry]];
      change += weight[entry] * (hops[after + core] - hops[before + core]);
    }
    return change;
  }

  private swap(a: number, b: number): void {
    const { coreAt, slotOf } = this;
    this.reroute(a, b);
    this.reroute(b, a);
    const core = coreAt[a];
    coreAt[a] = coreAt[b];
    coreAt[b] = core;
    slotOf[coreAt[a]] = a;
    slotOf[core] = b;
  }

  private reroute(slot: number, other: number): void {
    const { coreAt, sums } = this;
    const { first, neighbour, weight, positions } = this.gridCost;
    if (slot >= positions) return;
    for (let entry = first[slot], end = first[slot + 1]; entry < end; entry++) {
      if (neighbour[entry] === other) continue;
      const core = coreAt[neighbour[entry]];
      sums.join(coreAt[slot], core, weight[entry], -1);
      sums.join(coreAt[other], core, weight[entry], 1);
    }
  }
}

/** By router, the good cores within two hops, or else the nearest; those from `first[router]` up to the next's. */
function nearbyCores({ physical }: VirtualGridCost, slotOf: Int32Array): { first: Int32Array; near: Int32Array } {
  const { size, hops } = physical;
  const first = new Int32Array(size + 1);
  const near: number[] = [];
  for (let router = 0; router < size; router++) {
    for (let reach = 2; slotOf[router] >= 0 && near.length < first[router] + 4 && reach < 2 * size; reach *= 2) {
      physical.meter.spend(size);
      near.length = first[router];
      for (let other = 0; other < size; other++)
        if (hops[router * size + other] <= reach && other !== router && slotOf[other] >= 0) near.push(other);
    }
    first[router + 1] = near.length;
  }
  return { first, near: Int32Array.from(near) };
}
