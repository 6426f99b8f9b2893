import { APART, type Layers } from './layers';

/** Outweighs the hops of any set of cores that all reach one another, and keeps sums exact. */
export const CUT = 2 ** 37;

/** A set of cores with its two sums, which are whole numbers. */
export interface CoreGroup {
  cores: number[];
  /** Hops over all ordered pairs; `CUT` or more if some pair has no route. */
  pairs: number;
  /** Hops from every core to every bank. */
  banks: number;
}

/** A set that is being built, and what each other core would add to it. */
export class Selection implements CoreGroup {
  readonly cores: number[] = [];
  readonly holds: Uint8Array;
  /** By router: the hops to and from the cores in the set that it has routes with, and how many it has none with. */
  private readonly near: Float64Array;
  private readonly apart: Int32Array;
  private hops = 0;
  private cuts = 0;
  banks = 0;

  constructor(
    readonly layers: Layers,
    /** The routers that may be chosen. */
    readonly free: number[],
    /** By router, its hops to all banks. */
    readonly toBanks: number[],
  ) {
    this.holds = new Uint8Array(layers.size);
    this.near = new Float64Array(layers.size);
    this.apart = new Int32Array(layers.size);
  }

  get pairs(): number {
    return this.hops + CUT * this.cuts;
  }

  /** What a core adds to `pairs`, or has added if it is in the set. */
  pairsWith(core: number): number {
    return this.near[core] + CUT * this.apart[core];
  }

  roundTrip(a: number, b: number): number {
    const { hops, size } = this.layers;
    return hops[a * size + b] === APART ? CUT : hops[a * size + b] + hops[b * size + a];
  }

  add(core: number): void {
    this.cores.push(core);
    this.change(core, 1);
  }

  remove(core: number): void {
    this.cores.splice(this.cores.lastIndexOf(core), 1);
    this.change(core, -1);
  }

  /** Makes it this set, changing only what differs. */
  become(cores: readonly number[]): this {
    const wanted = new Set(cores);
    this.layers.meter.spend(100 + 30 * cores.length);
    for (const core of this.cores.filter((one) => !wanted.has(one))) this.remove(core);
    for (const core of cores) if (!this.holds[core]) this.add(core);
    return this;
  }

  copy(): CoreGroup {
    return { cores: [...this.cores], pairs: this.pairs, banks: this.banks };
  }

  private change(core: number, sign: 1 | -1): void {
    const { free, near, apart } = this;
    this.layers.meter.spend(20 + 4 * free.length);
    this.holds[core] += sign;
    this.hops += sign * near[core];
    this.cuts += sign * apart[core];
    this.banks += sign * this.toBanks[core];
    for (const other of free) {
      const trip = this.roundTrip(core, other);
      if (trip === CUT) apart[other] += sign;
      else near[other] += sign * trip;
    }
  }
}
