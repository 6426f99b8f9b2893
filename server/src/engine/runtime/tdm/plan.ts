import { samePath, type Net, type PathShare, type SlotDemand } from './problem';

interface DemandPart extends PathShare {
  demand: number;
}

/** Whole slots on paths, with what they add up to. Changes can be taken back. */
export class SlotPlan {
  /** By demand, and by channel. */
  readonly parts: DemandPart[][];
  readonly on: Set<DemandPart>[];
  readonly loads: Float64Array;
  /** Σ tracks × cost. */
  wire = 0;
  private readonly journal: [demand: number, channels: number[], slots: number][] = [];

  constructor(
    readonly net: Net,
    readonly demands: SlotDemand[],
    shares: PathShare[][],
  ) {
    this.parts = demands.map(() => []);
    this.loads = new Float64Array(net.graph.channels);
    this.on = Array.from(this.loads, () => new Set());
    shares.forEach((own, demand) => own.forEach(({ channels, slots }) => this.apply(demand, channels, slots)));
  }

  get congestion(): number {
    return this.net.congestionOf(this.loads);
  }

  /** A point that `undo` can go back to. */
  get mark(): number {
    return this.journal.length;
  }

  tracksFor(load: number): number {
    return Math.ceil(load / this.net.problem.period);
  }

  /** `slots` may be negative. */
  add(demand: number, channels: number[], slots: number): void {
    if (slots === 0) return;
    this.journal.push([demand, channels, slots]);
    this.apply(demand, channels, slots);
  }

  undo(mark: number): void {
    for (const [demand, channels, slots] of this.journal.splice(mark).reverse()) this.apply(demand, channels, -slots);
  }

  /** A demand's shortest path within its hop limit. */
  route(demand: number, lengths: Float64Array): number[] | undefined {
    const { from, to, maxHops } = this.demands[demand];
    return this.net.paths.between(from, to, lengths, maxHops);
  }

  private apply(demand: number, channels: number[], slots: number): void {
    const own = this.parts[demand];
    const known = own.find((part) => samePath(part.channels, channels));
    const part = known ?? { demand, channels, slots: 0 };
    if (!known) own.push(part);
    part.slots += slots;
    if (part.slots === 0) own.splice(own.indexOf(part), 1);
    for (const channel of channels) {
      const before = this.tracksFor(this.loads[channel]);
      this.loads[channel] += slots;
      this.wire += (this.tracksFor(this.loads[channel]) - before) * this.net.cost[channel];
      if (part.slots === 0) this.on[channel].delete(part);
      else if (!known) this.on[channel].add(part);
    }
    this.net.meter.spend(50 + 40 * channels.length);
  }
}
