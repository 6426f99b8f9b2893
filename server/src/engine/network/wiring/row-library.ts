// Zhu's (2008) library: the connected graphs on one row of routers, each in its shortest linear placements.
import { ROUNDING_MARGIN } from '../../math/margins';
import { bitCount, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';

/** The links of one row, each from a position to a later one. */
export type RowLinks = [number, number][];

export const LONGEST_ROW = 8;

/** By size: how much longer than a graph's shortest placement another may be. */
const SLACK: Record<number, number> = { 5: 1.5, 6: 1.2, 7: 1.1, 8: 1 };

/** Mirror images count apart. */
export function rowLibrary(size: number, degree: number, meter: WorkMeter): RowLinks[] {
  return connectedGraphs(size, degree, meter)
    .flatMap((graph) => [...placements(graph, SLACK[size] ?? 2, meter)])
    .map((code) => rowOf(code, size));
}

/** One of each shape, as the set of each node's neighbours. Every one is a smaller one with a node added. */
export function connectedGraphs(size: number, degree: number, meter: WorkMeter): number[][] {
  if (size === 1) return [[0]];
  const graphs = new Map<number, number[]>();
  for (const smaller of connectedGraphs(size - 1, degree, meter)) {
    for (let joined = 1; joined < 1 << (size - 1); joined++) {
      const graph = [...smaller.map((others, node) => others | (((joined >> node) & 1) << (size - 1))), joined];
      // Two graphs have the same placements just when they have the same shape.
      if (graph.every((others) => bitCount(others) <= degree))
        graphs.set(Math.min(...placements(graph, 1, meter)), graph);
    }
  }
  return [...graphs.values()];
}

const bitOf = (from: number, to: number) => 1 << ((to * (to - 1)) / 2 + from);

const rowOf = (code: number, size: number): RowLinks =>
  upTo(size).flatMap((from) =>
    upTo(size).flatMap((to): RowLinks => (from < to && code & bitOf(from, to) ? [[from, to]] : [])),
  );

/** Each as a set of links. A placement's length is the sum of the links that leave each of its prefixes. */
function placements(graph: number[], slack: number, meter: WorkMeter): Set<number> {
  const all = (1 << graph.length) - 1;
  const leaving = new Int32Array(all + 1);
  const rest = new Int32Array(all + 1);
  for (let placed = all - 1; placed >= 0; placed--) {
    rest[placed] = 1e6;
    for (let node = 0; node < graph.length; node++) {
      const more = placed | (1 << node);
      if (more === placed) leaving[placed] += bitCount(graph[node] & ~placed);
      else rest[placed] = Math.min(rest[placed], leaving[more] + rest[more]);
    }
  }
  meter.spend(8 * graph.length * all);

  const codes = new Set<number>();
  const order: number[] = [];
  const extend = (placed: number, length: number, code: number): void => {
    if (length + rest[placed] > slack * rest[0] + ROUNDING_MARGIN) return;
    meter.spend(20 * graph.length);
    if (placed === all) codes.add(code);
    for (let node = 0; node < graph.length; node++) {
      const more = placed | (1 << node);
      if (more === placed) continue;
      const links = order.reduce(
        (bits, other, at) => ((graph[node] >> other) & 1 ? bits | bitOf(at, order.length) : bits),
        code,
      );
      order.push(node);
      extend(more, length + leaving[more], links);
      order.pop();
    }
  };
  extend(0, 0, 0);
  return codes;
}
