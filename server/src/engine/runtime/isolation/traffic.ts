// What a tenant sends, and what that puts on the links (Lu et al. 2015).
import { fallsShort } from '../../math/margins';
import type { WorkMeter } from '../../math/work';
import { Routes } from '../../network/routing/routes';
import type { Network } from '../../network/routing/routing';
import { Graph } from '../../network/topology/graph';

/** A rate, as a share of the usual link. The links of a bursty flow cannot be shared. */
interface Forecast {
  rate: number;
  bursty: boolean;
}

/** The last sample, if it differs from the one before by less than `threshold`; else the larger, as a burst. */
export function forecast(samples: readonly number[], threshold: number): Forecast {
  const last = samples.at(-1) ?? 0;
  const before = samples.at(-2) ?? last;
  const steady = last === before || fallsShort(Math.abs(last - before), threshold * before);
  return steady ? { rate: last, bursty: false } : { rate: Math.max(last, before), bursty: true };
}

export interface TenantTraffic {
  /** From each thread to each other. */
  toEach: Forecast;
  /** Between threads, besides. */
  flows: (Forecast & { from: number; to: number })[];
  /** From each thread to the controller at a router, and as much back. */
  memory: (Forecast & { router: number })[];
}

/** The channels that a tenant uses. */
export interface Footprint {
  channels: Int32Array;
  /** The share of each that it takes. */
  uses: Float64Array;
  /** Those that carry a bursty flow. */
  bursty: ReadonlySet<number>;
  /** The routers at the ends of a flow that has no route, if there is one. */
  cut?: [number, number];
}

export interface SharedNetwork {
  network: Network;
  /** By link, its bandwidth over the usual one, where that is not 1. */
  capacities: Record<number, number>;
}

/** The routes to one destination. Its states are numbered from the nearest, and each leads only to lower ones. */
interface RouteTree {
  /** By router; −1 where there is no route. */
  state: Int16Array;
  hops: Int16Array;
  firstChoice: Uint16Array;
  channel: Uint16Array;
  next: Uint16Array;
}

const NO_CHANNELS: ReadonlySet<number> = new Set();

/** Follows all flows to one destination together, and visits only the routers as near as its furthest sender. */
export class Tracer {
  readonly graph: Graph;
  private readonly routes: Routes;
  private readonly trees = new Map<number, RouteTree>();
  private readonly passing: Float64Array;
  private readonly loads: Float64Array;
  private touched: number[] = [];
  private cut?: [number, number];

  constructor(
    private readonly shared: SharedNetwork,
    private readonly meter: WorkMeter,
  ) {
    this.graph = new Graph(shared.network);
    this.routes = new Routes(this.graph, shared.network, meter);
    this.passing = new Float64Array(this.routes.hops.length);
    this.loads = new Float64Array(this.graph.channels);
  }

  /** By source; −1 where there is no route. */
  hopsTo(destination: number): Int16Array {
    return this.treeTo(destination).hops;
  }

  /** `routers` are by thread. */
  footprint(traffic: TenantTraffic, routers: readonly number[]): Footprint {
    const { graph, loads } = this;
    this.cut = undefined;
    this.send(traffic, routers, true);
    const bursty = this.touched.length > 0 ? new Set(this.touched) : NO_CHANNELS;
    this.send(traffic, routers, false);
    const channels = Int32Array.from(this.touched);
    const uses = new Float64Array(channels.length);
    channels.forEach((channel, index) => {
      uses[index] = loads[channel] / (this.shared.capacities[graph.link[channel]] ?? 1);
      loads[channel] = 0;
    });
    this.touched = [];
    this.meter.spend(500 + 20 * channels.length);
    return { channels, uses, bursty, cut: this.cut };
  }

  private send({ toEach, flows, memory }: TenantTraffic, routers: readonly number[], bursts: boolean): void {
    const counts = ({ rate, bursty }: Forecast) => rate > 0 && bursty === bursts;
    if (counts(toEach)) for (const router of routers) this.gather(routers, router, toEach.rate);
    for (const flow of flows) if (counts(flow)) this.gather([routers[flow.from]], routers[flow.to], flow.rate);
    for (const { router: controller, rate } of memory.filter(counts)) {
      this.gather(routers, controller, rate);
      for (const router of routers) this.gather([controller], router, rate);
    }
  }

  private gather(sources: readonly number[], destination: number, rate: number): void {
    const { passing, loads, touched } = this;
    const { state, firstChoice, channel, next } = this.treeTo(destination);
    let furthest = 0;
    for (const source of sources) {
      if (state[source] < 0) this.cut ??= [source, destination];
      else passing[state[source]] += rate;
      furthest = Math.max(furthest, state[source]);
    }
    this.meter.spend(40 + 12 * sources.length + furthest);
    for (let at = furthest; at >= 0; at--) {
      if (passing[at] === 0) continue;
      const share = passing[at] / (firstChoice[at + 1] - firstChoice[at]);
      passing[at] = 0;
      for (let choice = firstChoice[at]; choice < firstChoice[at + 1]; choice++) {
        if (loads[channel[choice]] === 0) touched.push(channel[choice]);
        loads[channel[choice]] += share;
        passing[next[choice]] += share;
      }
    }
  }

  private treeTo(destination: number): RouteTree {
    const known = this.trees.get(destination);
    if (known) return known;
    const { hops, order, reached, phases, firstChoice, choiceChannel, choiceState } = this.routes.toward(destination);
    const ranks = new Int16Array(hops.length).fill(-1);
    for (let index = 0; index < reached; index++) ranks[order[index]] = index;
    const choices = firstChoice[reached];
    const tree = {
      state: new Int16Array(this.graph.size).map((_, router) => ranks[router * phases]),
      hops: new Int16Array(this.graph.size).map((_, router) => hops[router * phases]),
      firstChoice: new Uint16Array(firstChoice.subarray(0, reached + 1)),
      channel: new Uint16Array(choiceChannel.subarray(0, choices)),
      next: new Uint16Array(choices).map((_, choice) => ranks[choiceState[choice]]),
    };
    this.meter.spend(10 * (hops.length + choices));
    this.trees.set(destination, tree);
    return tree;
  }
}
