// The multi-commodity flow programs of Markovskiy (2009, section 8.2). Flows to one destination share their variables,
// which loses nothing, as a router sees only a packet's destination and phase.
import { addTo } from '../../math/group-by';
import { largest, sum, upTo } from '../../math/numbers';
import { LinearProgram, type LinearTerm } from '../../math/solver/linear-program';
import type { WorkMeter } from '../../math/work';
import { pathFinder, type Path } from '../routing/paths';
import type { Routes } from '../routing/routes';
import type { LoadedNetwork } from '../routing/saturation';
import { perNode, terminalsOf, type Delivery } from '../routing/traffic';
import type { Graph } from '../topology/graph';
import { forEachRouted, type RouteGraph } from './route-graph';

export interface Optimum {
  rate: number;
  /** By channel: the share of the rate that the dual solution lays to it. */
  blame: number[];
}

/** What each terminal's traffic asks for at a rate of 1: of channels, and of the ports of its destinations. */
export interface Senders {
  /** By sender. */
  nodes: number[];
  injected: Float64Array;
  /** By sender. */
  ejected: Map<number, number>[];
  /** By sender. Under adaptive routing the program chooses, so there is a `RouteGraph` in its place. */
  carried: Map<number, number>[] | RouteGraph;
}

/** R1 without the ports: the highest common rate that the links allow. `carried` is at a rate of 1. */
export function commonRate(
  routeGraph: RouteGraph,
  capacities: Float64Array,
  meter: WorkMeter,
): (Optimum & { carried: number[] }) | undefined {
  const program = new LinearProgram('minimize');
  capacities.forEach(() => program.addRow({ upper: 0 }));
  addFlows(program, routeGraph, (node) => routeGraph.supply[node]);
  program.addColumn(
    { cost: 1 },
    Array.from(capacities, (capacity, channel): LinearTerm => [channel, -capacity]),
  );
  const { status, objective: peak, values, duals } = program.solve(meter);
  if (status !== 'optimal' || peak <= 0) return undefined;
  const carried = Array.from(capacities, () => 0);
  routeGraph.channel.forEach((channel, arc) => (carried[channel] += Math.max(0, values[arc])));
  return { rate: 1 / peak, carried, blame: Array.from(capacities, (capacity, channel) => -duals[channel] * capacity) };
}

/**
 * R2: each sender has a rate of its own, and their mean is made highest. The mean is weighted by what they send, and
 * none may go beyond the rate at which the busiest fills its port.
 */
export function separateRates(
  { nodes, injected, ejected, carried }: Senders,
  capacities: Float64Array,
  portWidth: number,
  meter: WorkMeter,
): Optimum | undefined {
  const program = new LinearProgram('maximize');
  capacities.forEach((upper) => program.addRow({ upper }));
  const ports = nodes.map((count) => program.addRow({ upper: count * portWidth }));
  const terms = ejected.map((targets) => [...targets].map(([target, share]): LinearTerm => [ports[target], share]));
  if (Array.isArray(carried)) carried.forEach((loads, sender) => (terms[sender] = [...terms[sender], ...loads]));
  else {
    const rows = addFlows(program, carried, () => 0);
    for (const { node, sender, amount } of carried.entries)
      if (rows[node] >= 0) terms[sender].push([rows[node], -amount]);
  }
  // Each sender's rate is scaled to what it sends, or HiGHS would drop the small coefficients of a light one.
  const fastest = portWidth / largest(perNode(injected, { nodes }));
  injected.forEach((sent, sender) => {
    const scaled = terms[sender].map(([row, amount]): LinearTerm => [row, amount / sent]);
    if (sent > 0) program.addColumn({ cost: 1, upper: sent * fastest }, scaled);
  });
  const { status, objective, duals } = program.solve(meter);
  if (status !== 'optimal' || objective <= 0) return undefined;
  const blame = Array.from(capacities, (capacity, channel) => (duals[channel] * capacity) / objective);
  return { rate: objective / sum(injected), blame };
}

/** A column for each arc, and a row for each node that conserves its flow. The first rows must be the channels'. */
function addFlows(program: LinearProgram, { firstArc, channel, next }: RouteGraph, supplied: (node: number) => number) {
  const rows = upTo(firstArc.length - 1).map((node) =>
    firstArc[node] === firstArc[node + 1] ? -1 : program.addRow({ lower: supplied(node), upper: supplied(node) }),
  );
  rows.forEach((row, node) => {
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      const onward: LinearTerm[] = rows[next[arc]] < 0 ? [] : [[rows[next[arc]], -1]];
      program.addColumn({}, [[channel[arc], 1], [row, 1], ...onward]);
    }
  });
  return rows;
}

/** Without `routed`, `carried` stays empty. Undefined if there are more than `mostTerms` amounts in all. */
export function sendersOf(
  graph: Graph,
  loading: LoadedNetwork,
  { routed, mostTerms }: { routed: boolean; mostTerms: number },
  meter: WorkMeter,
): Senders | undefined {
  const { routers, nodes } = terminalsOf(graph, loading.traffic);
  const injected = new Float64Array(routers.length);
  const ejected = routers.map(() => new Map<number, number>());
  const carried = routers.map(() => new Map<number, number>());
  let terms = 0;
  const add = (amounts: Map<number, number>, key: number, amount: number) => {
    if (!amounts.has(key)) terms++;
    meter.spend(20);
    addTo(amounts, key, amount);
  };
  let pathOf: ((from: number, to: number) => Path) | undefined;
  const addSent = (destination: number, _: Float64Array, routes: Routes, { target, amounts: sent }: Delivery) => {
    for (let sender = 0; sender < routers.length; sender++) {
      if (sent[sender] === 0 || terms > mostTerms) continue;
      injected[sender] += sent[sender];
      add(ejected[sender], target, sent[sender]);
      if (!routed) continue;
      pathOf ??= pathFinder(routes, meter);
      const { channels, shares } = pathOf(routers[sender], destination);
      channels.forEach((channel, index) => add(carried[sender], channel, sent[sender] * shares[index]));
    }
  };
  forEachRouted(graph, loading, meter, addSent, () => terms > mostTerms);
  return terms > mostTerms ? undefined : { nodes, injected, ejected, carried };
}
