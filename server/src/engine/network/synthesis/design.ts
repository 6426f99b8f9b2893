import { attachmentOrder } from '../../math/graphs/attachment';
import { connectivityOf } from '../../math/graphs/connectivity';
import { neighboursOf, type Pair } from '../../math/graphs/neighbours';
import { sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { TaskFlow } from '../mapping/problem';

/** What a network is wanted for. Tasks are numbered from 0. */
export interface SynthesisProblem {
  tasks: number;
  flows: (TaskFlow & { priority?: boolean })[];
  /** Of a router, for tasks and links together. At least 3. */
  ports: number;
  /** Of a link in each direction, in the unit of the rates. */
  bandwidth?: number;
  /** Whether the loss of any one link or router must leave the rest connected. */
  faultTolerant: boolean;
  /** What is minimised, and what decides ties. */
  objective: ObjectiveWeights;
  tieBreak: ObjectiveWeights;
}

/** For one unit of rate × hops, for a router, and for a link. */
export interface ObjectiveWeights {
  hop: number;
  router: number;
  link: number;
}

export interface NetworkDesign {
  routers: number;
  /** By task, its router. */
  attach: number[];
  links: Pair[];
}

export const priceOf = (prices: ObjectiveWeights, weightedHops: number, routers: number, links: number): number =>
  prices.hop * weightedHops + prices.router * routers + prices.link * links;

/** By router, the ports that its tasks and links take. */
export function usedPorts({ routers, attach, links }: NetworkDesign): number[] {
  const used = new Array<number>(routers).fill(0);
  for (const router of [...attach, ...links.flat()]) used[router]++;
  return used;
}

/** Whether it is connected, and stays so without any one link or router. */
export function isTolerant(neighbours: number[][], routers: number, meter: WorkMeter): boolean {
  const { bridges, cutNodes, component } = connectivityOf(neighbours, meter);
  const root = neighbours.findIndex(({ length }) => length > 0);
  const joined = routers === 1 || (root >= 0 && component.filter((own) => own === component[root]).length === routers);
  return joined && bridges.length + cutNodes.length === 0;
}

export const toleratesFaults = ({ routers, links }: NetworkDesign, meter: WorkMeter): boolean =>
  isTolerant(neighboursOf(routers, links), routers, meter);

/** `order` lists the routers that are kept, which are then numbered from 0. */
export function renumberRouters(
  { attach, links }: Omit<NetworkDesign, 'routers'>,
  order: readonly number[],
): NetworkDesign {
  const numbers: number[] = [];
  order.forEach((router, index) => (numbers[router] = index));
  return {
    routers: order.length,
    attach: attach.map((router) => numbers[router]),
    links: links
      .map(([a, b]): Pair => [Math.min(numbers[a], numbers[b]), Math.max(numbers[a], numbers[b])])
      .sort((one, other) => one[0] - other[0] || one[1] - other[1]),
  };
}

/** The routers of a tree, or with `cycles` that many more links. The tasks must be more than one router holds. */
export function fewestRouters({ tasks, ports, faultTolerant }: SynthesisProblem, cycles = 0): number {
  const closed = Math.max(cycles, Number(faultTolerant));
  return Math.max(closed > 0 ? 3 : 2, Math.ceil((tasks - 2 + 2 * closed) / (ports - 2)));
}

/** The flows between two tasks or routers, both ways together. */
export interface FlowEdge {
  a: number;
  b: number;
  rate: number;
  /** Infinity if there is none. */
  maxHops: number;
}

/** The heaviest first, and else in the order of the flows. */
export function edgesOf(flows: readonly TaskFlow[]): FlowEdge[] {
  const edges = new Map<number, FlowEdge>();
  for (const { from, to, rate, maxHops = Infinity } of flows) {
    if (from === to) continue;
    const a = Math.min(from, to);
    const b = Math.max(from, to);
    const edge = edges.get(a * 2 ** 20 + b) ?? { a, b, rate: 0, maxHops };
    edge.rate = edge.rate + rate;
    edge.maxHops = Math.min(edge.maxHops, maxHops);
    edges.set(a * 2 ** 20 + b, edge);
  }
  return [...edges.values()].sort((one, other) => other.rate - one.rate);
}

export function edgesByTask(tasks: number, edges: readonly FlowEdge[]): FlowEdge[][] {
  const own = upTo(tasks).map((): FlowEdge[] => []);
  for (const edge of edges) for (const task of [edge.a, edge.b]) own[task].push(edge);
  return own;
}

/** The busiest task first, and then always the one with the most traffic to those before it. */
export function tasksByAttachment(byTask: FlowEdge[][], meter: WorkMeter): number[] {
  meter.spend(5 * byTask.length * (byTask.length + 1));
  return attachmentOrder(byTask.map((own, task) => own.map(({ a, b, rate }) => [a + b - task, rate])));
}

/** Whether it can matter which path a flow takes, and not only how long that is. */
export function pathsMatter({ flows, bandwidth = Infinity }: SynthesisProblem): boolean {
  return sumOf(flows, ({ rate }) => rate) > bandwidth || flows.filter(({ priority }) => priority).length > 1;
}
