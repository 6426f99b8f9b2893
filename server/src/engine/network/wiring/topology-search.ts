import { SOLVER_MARGIN } from '../../math/margins';
import { leastBy, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { customTopology, linksOf, routerCount, type Link, type Shape } from '../topology/topology';
import { Mixer } from './column-generation';
import { FlowRouter, sourcesOf } from './flow-router';
import { aimOf, pricesFor } from './master';
import type { WiringProblem } from './problem';
import { rowLibrary, type RowLinks } from './row-library';
import { pointOf, type PowerAndLatency } from './solve';

/** The links of every row, and those of every column. */
export type RegularTopology = [RowLinks, RowLinks];

export interface TopologySearchResult {
  /** Mesh, torus and hypercube, as far as the grid allows them. Without a point, there is no wiring. */
  classics: { name: string; topology: RegularTopology; point?: PowerAndLatency }[];
  best?: { topology: RegularTopology; point: PowerAndLatency };
  /** How many were bounded or solved, and how many more might still be better. */
  candidates: number;
  open: number;
  /** False where rows and columns differ in length, and so are searched in turn. */
  exhaustive: boolean;
}

/** How many of the latest prices are tried on a topology before it is solved. Each costs a search from every source. */
const RECENT_PRICES = 8;

export function withTopology(problem: WiringProblem, [across, down]: RegularTopology): WiringProblem {
  const { columns } = problem;
  const routers = routerCount(problem.topology.shape);
  const link = (from: number, to: number): Link => ({ from, to, twoWay: true });
  const links = [
    ...upTo(routers / columns).flatMap((y) => across.map(([a, b]) => link(y * columns + a, y * columns + b))),
    ...upTo(columns).flatMap((x) => down.map(([a, b]) => link(a * columns + x, b * columns + x))),
  ];
  // Own lengths are by link, and so belong to the old links.
  return { ...problem, topology: customTopology(routers, links), lengths: {} };
}

/**
 * The best regular topology under the problem's own limits. At any prices, shortest paths bound a topology from below,
 * so the prices of those that have been solved rule out nearly all the others.
 */
export function searchTopologies(
  problem: WiringProblem,
  degree: number,
  work: number,
  meter: WorkMeter,
): TopologySearchResult {
  const sizes = [problem.columns, routerCount(problem.topology.shape) / problem.columns];
  const aim = aimOf(problem);
  const sources = sourcesOf(problem, meter);
  const end = meter.spent + work;
  const routerOf = (topology: RegularTopology) => new FlowRouter(withTopology(problem, topology), meter, sources);
  const isTimed = sources.some(({ latencies }) => latencies);
  // Leaving out the bounds of single pairs keeps a bound valid, and cheap.
  const untimed = sources.map((source) => ({ ...source, latencies: undefined }));
  const { bounds } = routerOf([[], []]).wireGraph;
  const known: Float64Array[] = [];
  const refutations: Float64Array[] = [];
  let best: { topology: RegularTopology; point: PowerAndLatency; value: number; prices: Float64Array } | undefined;
  let candidates = 0;
  let open = 0;
  const cutoff = () => (best?.value ?? Infinity) * (1 - SOLVER_MARGIN);

  const paid = (prices: Float64Array) =>
    sumOf(bounds, (bound, limit) => (prices[limit] > 0 ? prices[limit] * bound : 0));
  const boundOf = (topology: RegularTopology, tried: Float64Array[], refuting: Float64Array[]) => {
    const router = new FlowRouter(withTopology(problem, topology), meter, untimed);
    const refutes = (limits: Float64Array) =>
      router.leastCost({ power: 0, limits }) > paid(limits) * (1 + SOLVER_MARGIN);
    let bound = 0;
    for (const prices of tried)
      if (bound < cutoff()) bound = Math.max(bound, router.leastCost(pricesFor(aim, prices)) - paid(prices));
    return bound < cutoff() && refuting.some(refutes) ? Infinity : bound;
  };
  const solve = (topology: RegularTopology, above: number) => {
    const router = routerOf(topology);
    if (isTimed && router.hopeless().length > 0) return undefined;
    const stop = { end: meter.spent + work / 8, above };
    const mixer = new Mixer(router);
    const mix = mixer.optimize(aim, bounds, stop);
    if (mixer.refutation) refutations.unshift(mixer.refutation);
    if (mix) known.unshift(mix.prices);
    if (mix && mix.value < cutoff()) best = { topology, point: pointOf(mix), value: mix.value, prices: mix.prices };
    if (meter.spent > stop.end) open++;
    return mix && pointOf(mix);
  };
  const scan = (topologies: RegularTopology[]) => {
    candidates += topologies.length;
    const first = [best?.prices ?? new Float64Array(bounds.length)];
    const queue = topologies.map((topology) => ({
      topology,
      bound: meter.spent > end ? 0 : boundOf(topology, first, []),
    }));
    for (const { topology, bound } of queue.sort((a, b) => a.bound - b.bound)) {
      if (bound >= cutoff()) break;
      if (meter.spent > end) open++;
      else if (
        boundOf(
          topology,
          [...(best ? [best.prices] : []), ...known.slice(0, RECENT_PRICES)],
          refutations.slice(0, RECENT_PRICES),
        ) < cutoff()
      )
        solve(topology, cutoff());
    }
  };

  const classics = classicsOf(sizes).map(({ name, topology }) => ({
    name,
    topology,
    point: solve(topology, Infinity),
  }));
  const libraries = [rowLibrary(sizes[0], degree, meter)];
  const exhaustive = sizes[0] === sizes[1] || sizes.includes(1);
  if (sizes[0] === sizes[1]) scan(libraries[0].map((row) => [row, row]));
  else {
    libraries.push(rowLibrary(sizes[1], degree, meter));
    // With nothing feasible yet, the other axis gets the most links that it can have.
    const richest = libraries.map((rows) => leastBy(rows, ({ length }) => -length));
    for (let axis = 0, unchanged = 0; unchanged < 2 && meter.spent < end; axis = 1 - axis) {
      const before = best;
      scan(libraries[axis].map((row) => (before?.topology ?? richest).with(axis, row) as RegularTopology));
      unchanged = best === before ? unchanged + 1 : 1;
    }
  }
  return { classics, best: best && { topology: best.topology, point: best.point }, candidates, open, exhaustive };
}

function classicsOf(sizes: number[]): { name: string; topology: RegularTopology }[] {
  const regular = (shapeOf: (size: number) => Shape) =>
    sizes.map((size) =>
      linksOf(shapeOf(size)).map(({ from, to }) => [Math.min(from, to), Math.max(from, to)]),
    ) as RegularTopology;
  const line = (wrapped: boolean) => regular((size) => ({ type: 'grid', sizes: [size], wrapped }));
  const cube = () => regular((size) => ({ type: 'grid', sizes: upTo(Math.log2(size)).map(() => 2), wrapped: false }));
  const isLong = sizes.some((size) => size > 2);
  return [
    { name: 'mesh', topology: line(false) },
    ...(isLong ? [{ name: 'torus', topology: line(true) }] : []),
    ...(isLong && sizes.every((size) => Number.isInteger(Math.log2(size)))
      ? [{ name: 'hypercube', topology: cube() }]
      : []),
  ];
}
