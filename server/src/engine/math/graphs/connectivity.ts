// What holds a graph together: its components, bridges and cut nodes.
import { upTo } from '../numbers';
import type { WorkMeter } from '../work';
import { Reachability } from './breadth-first';
import type { Pair } from './neighbours';

interface Connectivity {
  /** The nodes as a depth-first search meets them. */
  order: number[];
  /** By node, the first node of its connected component. */
  component: Int32Array;
  /** The edges whose loss splits a component, each from the end that is met first. */
  bridges: Pair[];
  /** The nodes whose loss does. */
  cutNodes: number[];
}

/** The connectivity of an undirected graph without parallel edges, by Tarjan's (1974) low points, without recursion. */
export function connectivityOf(neighbours: readonly number[][], meter: WorkMeter): Connectivity {
  const size = neighbours.length;
  // By node: its place in `order`, from 1, and the earliest place that an edge from its subtree leads to.
  const rank = new Int32Array(size);
  const low = new Int32Array(size);
  const edgesTried = new Int32Array(size);
  const parents = new Int32Array(size);
  const component = new Int32Array(size);
  // By node, the components that its loss would add.
  const splits = new Int32Array(size);
  const order: number[] = [];
  const bridges: Pair[] = [];
  let steps = 0;

  function meet(node: number, parent: number, root: number): void {
    order.push(node);
    rank[node] = order.length;
    low[node] = order.length;
    parents[node] = parent;
    component[node] = root;
  }

  for (let root = 0; root < size; root++) {
    if (rank[root] > 0) continue;
    meet(root, -1, root);
    // A root is a cut node only if it has two subtrees.
    splits[root] = -1;
    for (let node = root; node >= 0; steps++) {
      const parent = parents[node];
      if (edgesTried[node] < neighbours[node].length) {
        const next = neighbours[node][edgesTried[node]++];
        if (rank[next] === 0) {
          meet(next, node, root);
          node = next;
        } else if (next !== parent) low[node] = Math.min(low[node], rank[next]);
        continue;
      }
      if (parent >= 0) {
        low[parent] = Math.min(low[parent], low[node]);
        if (low[node] > rank[parent]) bridges.push([parent, node]);
        if (low[node] >= rank[parent]) splits[parent]++;
      }
      node = parent;
    }
  }
  meter.spend(600 + 12 * steps);
  return { order, component, bridges, cutNodes: order.filter((node) => splits[node] > 0) };
}

/**
 * The arcs of a directed graph, and its nodes in rising order, without which some other node could not reach one that
 * it reaches now. Where every arc has one reverse, these are the bridges and cut nodes, and take linear time.
 */
export function criticalParts(successors: readonly number[][], meter: WorkMeter): { arcs: Pair[]; nodes: number[] } {
  const size = successors.length;
  const arcs = successors.flatMap((own, from) => own.map((to): Pair => [from, to]));
  const keys = new Set(arcs.map(([from, to]) => from * size + to));
  const isUndirected = keys.size === arcs.length && arcs.every(([from, to]) => keys.has(to * size + from));
  if (!isUndirected) return criticalPartsByDetours(successors, arcs, meter);
  const { bridges, cutNodes } = connectivityOf(successors, meter);
  const reverses = bridges.map(([from, to]): Pair => [to, from]);
  return { arcs: [...bridges, ...reverses], nodes: cutNodes.sort((a, b) => a - b) };
}

/** Looks for a detour round each part in turn, which mostly ends in a few steps. */
function criticalPartsByDetours(successors: readonly number[][], arcs: Pair[], meter: WorkMeter) {
  const reachability = new Reachability(successors);
  const hasDetour: Reachability['reachesAll'] = (start, goals, isOpen) => {
    const found = reachability.reachesAll(start, goals, isOpen);
    meter.spend(4 * (reachability.nodesMet + reachability.arcsScanned));
    return found;
  };
  const predecessors = successors.map((): number[] => []);
  for (const [from, to] of arcs) predecessors[to].push(from);

  const isCriticalArc = ([from, to]: Pair) => {
    const hasTwin = successors[from].indexOf(to) !== successors[from].lastIndexOf(to);
    return !hasTwin && !hasDetour(from, [to], (a, b) => a !== from || b !== to);
  };
  const isCriticalNode = (node: number) => {
    const goals = successors[node].filter((next) => next !== node);
    return predecessors[node].some((start) => !hasDetour(start, goals, (_, to) => to !== node));
  };
  return { arcs: arcs.filter(isCriticalArc), nodes: upTo(successors.length).filter(isCriticalNode) };
}
