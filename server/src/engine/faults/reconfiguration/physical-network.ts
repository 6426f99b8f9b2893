import { addTo } from '../../math/group-by';
import { largest, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { pathFinder, type Path } from '../../network/routing/paths';
import { Routes } from '../../network/routing/routes';
import type { Network } from '../../network/routing/routing';
import { Graph } from '../../network/topology/graph';
import { gridOf, type FlatGrid } from './grid';

/** What CF is taken over: every two-way link (Zhang et al. 2009), or each direction that is used (Qi et al. 2020). */
export const CONGESTIONS = ['all_links', 'used_channels'] as const;
export type Congestion = (typeof CONGESTIONS)[number];

/** Numbers kept in `crossings`. */
const MEMORY = 8e6;

/** The physical network, as tables for a search. A wire is a link or a channel, whichever CF is taken over. */
export class PhysicalNetwork {
  readonly grid: FlatGrid;
  readonly size: number;
  /** At from × size + to; −1 where there is no route. */
  readonly hops: Int16Array;
  /** Live wires, and one more than the highest number of any. */
  readonly wires: number;
  readonly wireEnd: number;
  /** Runs of numbers: where the run ends, then a wire and the share of a route on it, and so on. */
  crossings = new Float64Array(4096);
  private filled = 1;
  private readonly starts: Int32Array;
  private readonly wireOf: Int32Array;
  private readonly links: Int32Array;
  private readonly pathOf: (from: number, to: number) => Path;

  constructor(
    network: Network,
    readonly congestion: Congestion,
    readonly meter: WorkMeter,
  ) {
    const graph = new Graph(network);
    const routes = new Routes(graph, network, meter);
    const { size } = graph;
    this.grid = gridOf(network.shape) as FlatGrid;
    this.size = size;
    this.hops = routes.hopsAmong(upTo(size));
    this.wireOf = congestion === 'all_links' ? graph.link : graph.link.map((_, channel) => channel);
    this.wires = new Set(this.wireOf).size;
    this.wireEnd = largest(this.wireOf) + 1;
    this.starts = new Int32Array(size * size);
    this.links = graph.link;
    this.pathOf = pathFinder(routes, meter);
  }

  hopsBetween(from: number, to: number): number {
    return this.hops[from * this.size + to];
  }

  linkOf(wire: number): number {
    return this.congestion === 'all_links' ? wire : this.links[wire];
  }

  /** Two of these routers with no route from the first to the second, if there are such. */
  cutPair(routers: number[]): [number, number] | undefined {
    this.meter.spend(2 * routers.length ** 2);
    for (const from of routers) for (const to of routers) if (this.hopsBetween(from, to) < 0) return [from, to];
    return undefined;
  }

  /** Where the run for the routes between two routers, there and back, starts. It holds until the next call. */
  runOf(a: number, b: number): number {
    return this.starts[a * this.size + b] || this.addRun(a, b);
  }

  private addRun(a: number, b: number): number {
    const paths = [this.pathOf(a, b), this.pathOf(b, a)];
    const shares = new Map<number, number>();
    for (const { channels, shares: parts } of paths) {
      channels.forEach((channel, index) => {
        const wire = this.wireOf[channel];
        addTo(shares, wire, parts[index]);
      });
    }
    if (this.filled > MEMORY) {
      this.starts.fill(0);
      this.filled = 1;
    }
    const start = this.filled;
    const end = this.filled + 1 + 2 * shares.size;
    if (end > this.crossings.length) {
      const larger = new Float64Array(2 * end);
      larger.set(this.crossings);
      this.crossings = larger;
    }
    this.crossings[this.filled++] = end;
    for (const [wire, share] of shares) {
      this.crossings[this.filled++] = wire;
      this.crossings[this.filled++] = share;
    }
    this.starts[a * this.size + b] = start;
    this.starts[b * this.size + a] = start;
    return start;
  }
}
