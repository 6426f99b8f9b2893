import { reaches } from '../../math/margins';
import { largest } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Tracer, type Footprint, type SharedNetwork } from './traffic';

/** A grid of cores over a network. */
export interface CoreGrid extends SharedNetwork {
  columns: number;
  rows: number;
  /** By position, in row order: its router, or −1 if its core cannot be used. */
  routers: number[];
  /** A link's use must stay below this share. */
  limit: number;
}

/** Which cores are taken, and what the links carry. */
export class Floor {
  readonly tracer: Tracer;
  /** By position: 1 if it is taken or cannot be used. */
  readonly taken: Uint8Array;
  free: number;
  /** By channel. */
  private readonly uses: Float64Array;
  private readonly users: Int32Array;
  private readonly bursts: Int32Array;

  constructor(
    readonly site: CoreGrid,
    readonly meter: WorkMeter,
    tracer = new Tracer(site, meter),
  ) {
    this.tracer = tracer;
    this.taken = Uint8Array.from(site.routers, (router) => Number(router < 0));
    this.free = site.routers.filter((router) => router >= 0).length;
    const { channels } = tracer.graph;
    this.uses = new Float64Array(channels);
    this.users = new Int32Array(channels);
    this.bursts = new Int32Array(channels);
  }

  hasRoom(base: number, offsets: readonly number[]): boolean {
    let cell = 0;
    while (cell < offsets.length && this.taken[base + offsets[cell]] === 0) cell++;
    this.meter.spend(8 + 2 * cell);
    return cell === offsets.length;
  }

  /** The first channel that it could not share within `limit`, with the use that it would have. */
  conflict(
    { channels, uses, bursty }: Footprint,
    limit = this.site.limit,
  ): { channel: number; use: number } | undefined {
    this.meter.spend(10 + 2 * channels.length);
    for (let index = 0; index < channels.length; index++) {
      const channel = channels[index];
      if (this.users[channel] === 0) continue;
      const use = this.uses[channel] + uses[index];
      if (reaches(use, limit) || this.bursts[channel] > 0 || bursty.has(channel)) return { channel, use };
    }
    return undefined;
  }

  /** The use of the fullest of its links, were it added. */
  peakWith({ channels, uses }: Footprint): number {
    return largest(uses.map((use, index) => use + this.uses[channels[index]]));
  }

  /** With `sign` −1 it leaves again. */
  occupy(base: number, offsets: readonly number[], { channels, uses, bursty }: Footprint, sign: 1 | -1): void {
    this.meter.spend(20 + 2 * offsets.length + 4 * channels.length);
    for (const offset of offsets) this.taken[base + offset] += sign;
    this.free -= sign * offsets.length;
    for (let index = 0; index < channels.length; index++) {
      const channel = channels[index];
      this.users[channel] += sign;
      this.uses[channel] = this.users[channel] === 0 ? 0 : this.uses[channel] + sign * uses[index];
    }
    for (const channel of bursty) this.bursts[channel] += sign;
  }
}
