import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { Routes } from '../routing/routes';
import type { Network } from '../routing/routing';
import { Graph } from '../topology/graph';
import { coordinatesOf, routerAt, sizesOf } from '../topology/topology';

export interface TaskFlow {
  from: number;
  to: number;
  rate: number;
  maxHops?: number;
}

/** The same flows between routers. `routers` is by task. */
export const flowsOn = <Flow extends TaskFlow>(flows: readonly Flow[], routers: readonly number[]): Flow[] =>
  flows.map((flow) => ({ ...flow, from: routers[flow.from], to: routers[flow.to] }));

/** Tasks are numbered from 0. */
export interface Mapping {
  network: Network;
  /** Tasks that one router can hold. */
  placesPerRouter: number;
  /** The same by router, where routers differ. */
  places?: number[];
  /** By link, where links differ and each flow has its own path. */
  lengths?: number[];
  /** In the unit of the rates: `usual` for every link but those in `own`. Absent where there is no limit. */
  bandwidths: { usual?: number; own: Record<number, number> };
  tasks: number;
  flows: TaskFlow[];
  /** By task, a router. */
  pins: Record<number, number>;
}

/** For each task its place. */
export type TaskPlacement = Int32Array;

/**
 * A mapping laid out for searching. A broken hop limit or a missing route adds a penalty above any honest cost, so the
 * searches need only minimise.
 */
export class MappingProblem {
  readonly graph: Graph;
  readonly routes: Routes;
  readonly tasks: number;
  readonly places: number;
  /** By place. */
  readonly router: Int32Array;
  /** Hops, at from × places + to; `NO_ROUTE` where there is none. */
  readonly hops: Uint16Array;
  /** By task, its place if it is pinned; else −1. */
  readonly pinned: Int32Array;
  readonly penalty: number;
  /** Each task's edges to others are those from `firstEdge[task]` up to the next task's first. */
  readonly firstEdge: Int32Array;
  readonly partner: Int32Array;
  readonly rateOut: Float64Array;
  readonly rateIn: Float64Array;
  readonly limitOut: Uint16Array;
  readonly limitIn: Uint16Array;
  /** Whether an edge costs just its two rates times the hops one way. */
  readonly plain: boolean;
  /** By task, all that it sends and receives. */
  readonly traffic: number[];

  constructor(
    readonly mapping: Mapping,
    readonly meter: WorkMeter,
  ) {
    const { network, placesPerRouter, tasks, flows, pins } = mapping;
    this.graph = new Graph(network);
    this.routes = new Routes(this.graph, network, meter);
    this.router = Int32Array.from(
      this.graph.live.flatMap((router) =>
        upTo(Math.min(mapping.places?.[router] ?? placesPerRouter, tasks)).map(() => router),
      ),
    );
    this.tasks = tasks;
    this.places = this.router.length;
    // Without its sign, −1 is `NO_ROUTE`.
    this.hops = new Uint16Array(this.routes.hopsAmong(this.router).buffer);
    const taken = new Set<number>();
    this.pinned = Int32Array.from(upTo(tasks), (task) => {
      const place =
        task in pins ? this.router.findIndex((router, index) => router === pins[task] && !taken.has(index)) : -1;
      taken.add(place);
      return place;
    });

    const edges = edgesByTask(tasks, flows);
    const all = edges.flatMap((own) => [...own.values()]);
    this.partner = Int32Array.from(edges.flatMap((own) => [...own.keys()]));
    this.rateOut = Float64Array.from(all, ({ outward }) => outward.rate);
    this.rateIn = Float64Array.from(all, ({ inward }) => inward.rate);
    this.limitOut = Uint16Array.from(all, ({ outward }) => outward.limit);
    this.limitIn = Uint16Array.from(all, ({ inward }) => inward.limit);
    this.firstEdge = new Int32Array(tasks + 1);
    edges.forEach(({ size }, task) => (this.firstEdge[task + 1] = this.firstEdge[task] + size));
    this.traffic = edges.map((own) => sumOf([...own.values()], ({ outward, inward }) => outward.rate + inward.rate));

    let longest = 0;
    let regular = flows.every(({ maxHops }) => maxHops === undefined);
    for (let a = 0; a < this.places; a++) {
      for (let b = 0; b < this.places; b++) {
        const hops = this.hops[a * this.places + b];
        if (hops !== NO_ROUTE && hops > longest) longest = hops;
        regular &&= hops !== NO_ROUTE && hops === this.hops[b * this.places + a];
      }
    }
    this.plain = regular;
    this.penalty = 2 * (1 + longest) * (sumOf(flows, ({ rate }) => rate) || 1);
    meter.spend(400 * flows.length + 4 * this.hops.length);
  }

  /** What an edge costs with its own task at `here` and its partner at `there`. */
  edgeCost(edge: number, here: number, there: number): number {
    const out = this.hops[here * this.places + there];
    if (this.plain) return (this.rateOut[edge] + this.rateIn[edge]) * out;
    const back = this.hops[there * this.places + here];
    return (
      this.oneWay(this.rateOut[edge], out, this.limitOut[edge]) +
      this.oneWay(this.rateIn[edge], back, this.limitIn[edge])
    );
  }

  /** Penalties included. */
  cost(placement: TaskPlacement): number {
    let total = 0;
    for (let task = 0; task < this.tasks; task++) {
      for (let edge = this.firstEdge[task]; edge < this.firstEdge[task + 1]; edge++) {
        if (this.partner[edge] > task) total += this.edgeCost(edge, placement[task], placement[this.partner[edge]]);
      }
    }
    this.meter.spend(20 + 3 * this.partner.length);
    return total;
  }

  edgesOf(task: number): number[] {
    return upTo(this.firstEdge[task + 1] - this.firstEdge[task]).map((index) => this.firstEdge[task] + index);
  }

  rateOf(edge: number): number {
    return this.rateOut[edge] + this.rateIn[edge];
  }

  /** One place of each set that the grid's mirrors and turns make alike. With pins, no two are alike. */
  distinctPlaces(): number[] {
    const { places, hops, router, graph } = this;
    const sizes = sizesOf(graph.shape);
    if (this.pinned.some((place) => place >= 0) || sizes.length > 3) return upTo(places);
    const moves = sizes.map((size, axis) => (at: number[]) => at.with(axis, size - 1 - at[axis]));
    if (sizes[0] === sizes[1]) moves.push(([x, y, ...rest]) => [y, x, ...rest]);
    const firstPlace = new Map([...router.entries()].reverse().map(([place, own]) => [own, place]));
    // Routers that differ in their places are not alike, however their hops are.
    const images = (this.mapping.places ? [] : moves)
      .map((move) => router.map((own) => firstPlace.get(routerAt(move(coordinatesOf(own, sizes)), sizes)) ?? -1))
      .filter(
        (image) =>
          !image.includes(-1) &&
          hops.every((count, at) => count === hops[image[(at / places) | 0] * places + image[at % places]]),
      );
    this.meter.spend(5 * moves.length * hops.length);
    return upTo(places).filter(
      (place) => firstPlace.get(router[place]) === place && images.every((image) => image[place] >= place),
    );
  }

  private oneWay(rate: number, hops: number, limit: number): number {
    if (hops <= limit) return rate * hops;
    return hops === NO_ROUTE ? NO_ROUTE_PENALTIES * this.penalty : rate * hops + this.penalty * (hops - limit);
  }
}

/** The hops between places that have no route. */
export const NO_ROUTE = 0xffff;

/** A flow without a route costs as much as this many hops over a limit. */
const NO_ROUTE_PENALTIES = 1000;

/** The flows between a task and one partner, each way: their rates together, and the least of their hop limits. */
type PartnerFlows = Record<'outward' | 'inward', { rate: number; limit: number }>;

/** By task and partner, the flows between them. */
function edgesByTask(tasks: number, flows: readonly TaskFlow[]): Map<number, PartnerFlows>[] {
  const edges = upTo(tasks).map(() => new Map<number, PartnerFlows>());
  const add = (task: number, partner: number, way: keyof PartnerFlows, { rate, maxHops = Infinity }: TaskFlow) => {
    const edge = edges[task].get(partner) ?? {
      outward: { rate: 0, limit: NO_ROUTE },
      inward: { rate: 0, limit: NO_ROUTE },
    };
    edge[way].rate += rate;
    edge[way].limit = Math.min(edge[way].limit, maxHops, NO_ROUTE - 1);
    edges[task].set(partner, edge);
  };
  for (const flow of flows.filter(({ from, to }) => from !== to)) {
    add(flow.from, flow.to, 'outward', flow);
    add(flow.to, flow.from, 'inward', flow);
  }
  return edges;
}
