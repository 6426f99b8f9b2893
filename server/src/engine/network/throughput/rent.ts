// Rent's rule for a network and its traffic, after Markovskiy (2009, section 8.1), beside the cuts that it smooths.
import { leastBy, sum, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { capacitiesOf, type LoadedNetwork } from '../routing/saturation';
import { Graph } from '../topology/graph';
import { coordinatesOf, sizesOf } from '../topology/topology';
import { forEachRouted } from './route-graph';

/** A region of A routers has a bandwidth of k · A^p across its boundary, in and out together. */
export interface RentLaw {
  k: number;
  p: number;
}

export interface Rent {
  /** By level of bisection, the means over its regions. */
  levels: { routers: number; network: number; traffic: number }[];
  /** Absent with fewer than two levels that traffic crosses. The estimate is no bound. */
  fit?: { network: RentLaw; traffic: RentLaw; estimate: number };
  /** No routing, minimal or not, carries more across the boundaries of these regions. */
  cutBound: number;
}

/** Something must be sent over a link. */
export function rentOf(loading: LoadedNetwork, meter: WorkMeter): Rent {
  const graph = new Graph(loading.network);
  const sizes = sizesOf(graph.shape);
  const positions = positionsOf(graph);
  const nested = bisections(graph.live, positions);
  const halves = sizes.map((_, axis) => halve(graph.live, positions, axis));
  const partitions = [...nested, ...halves].map((regions) => {
    const regionOf = new Int32Array(graph.size);
    regions.forEach((routers, region) => routers.forEach((router) => (regionOf[router] = region)));
    // At 2 × region what leaves it, and at the next entry what enters.
    const network = new Float64Array(2 * regions.length);
    const traffic = new Float64Array(2 * regions.length);
    return { regionOf, network, traffic };
  });
  capacitiesOf(graph, loading).forEach((width, channel) => {
    for (const { regionOf, network } of partitions) {
      const left = regionOf[graph.from[channel]];
      const entered = regionOf[graph.to[channel]];
      if (left !== entered) cross(network, left, entered, width);
    }
  });
  forEachRouted(graph, loading, meter, (destination, sent) => {
    meter.spend(4 * graph.size * partitions.length);
    for (const { regionOf, traffic } of partitions) {
      const entered = regionOf[destination];
      for (let source = 0; source < sent.length; source++)
        if (regionOf[source] !== entered) cross(traffic, regionOf[source], entered, sent[source]);
    }
  });

  let cutBound = Infinity;
  for (const { network, traffic } of partitions) {
    for (const [side, load] of traffic.entries()) if (load > 0) cutBound = Math.min(cutBound, network[side] / load);
  }
  const levels = nested.map(({ length }, level) => ({
    routers: graph.live.length / length,
    network: sum(partitions[level].network) / length,
    traffic: sum(partitions[level].traffic) / length,
  }));
  const [network, traffic] = (['network', 'traffic'] as const).map((what) =>
    fitRentLaw(levels.map((level) => [level.routers, level[what]])),
  );
  const fit = network && traffic && { network, traffic, estimate: rentEstimate(network, traffic, graph.live.length) };
  return { levels, fit, cutBound };
}

function cross(amounts: Float64Array, left: number, entered: number, amount: number): void {
  amounts[2 * left] += amount;
  amounts[2 * entered + 1] += amount;
}

/** Equation 8.4, at the bisection. The limit of 1 is that of its table 8.2. */
export function rentEstimate(network: RentLaw, traffic: RentLaw, routers: number): number {
  return Math.min(1, (network.k / traffic.k) * (routers / 2) ** (network.p - traffic.p));
}

/** Coordinates on a grid; elsewhere the rank in a breadth-first search from a far router, which keeps neighbours near. */
function positionsOf(graph: Graph): number[][] {
  if (graph.shape.type === 'grid') return upTo(graph.size).map((router) => coordinatesOf(router, sizesOf(graph.shape)));
  const positions = upTo(graph.size).map(() => [0]);
  const far = graph.breadthFirst(graph.live).slice(-1);
  graph.breadthFirst([...far, ...graph.live]).forEach((router, rank) => (positions[router] = [rank]));
  return positions;
}

/** The regions of each level, down to single routers. Each is halved across its longest axis. */
function bisections(live: number[], positions: number[][]): number[][][] {
  const levels: number[][][] = [];
  for (let regions = [live]; regions.length < live.length; levels.push(regions)) {
    regions = regions.flatMap((routers) => {
      const extent = (axis: number) => new Set(routers.map((router) => positions[router][axis])).size;
      const longest = leastBy(upTo(positions[0].length), (axis) => -extent(axis));
      return halve(routers, positions, longest);
    });
  }
  return levels;
}

function halve(routers: number[], positions: number[][], axis: number): number[][] {
  const along = [...new Set(routers.map((router) => positions[router][axis]))].sort((a, b) => a - b);
  const isLow = (router: number) => positions[router][axis] < along[along.length >> 1];
  return [routers.filter(isLow), routers.filter((router) => !isLow(router))].filter(({ length }) => length > 0);
}

/** Least squares on the logarithms. */
function fitRentLaw(points: [routers: number, bandwidth: number][]): RentLaw | undefined {
  const logs = points.filter(([, bandwidth]) => bandwidth > 0).map((point) => point.map(Math.log));
  if (logs.length < 2) return undefined;
  const [meanX, meanY] = [0, 1].map((field) => sumOf(logs, (point) => point[field]) / logs.length);
  const p = sumOf(logs, ([x, y]) => (x - meanX) * (y - meanY)) / sumOf(logs, ([x]) => (x - meanX) ** 2);
  return { k: Math.exp(meanY - p * meanX), p };
}
