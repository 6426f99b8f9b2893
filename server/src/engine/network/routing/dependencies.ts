import { breadthFirstTree, pathIn } from '../../math/graphs/breadth-first';
import { topologicalOrder } from '../../math/graphs/cycles';
import { smallest } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Routes } from './routes';

const VIRTUAL_CHANNELS = 2;

/**
 * The channel dependency graph of Dally and Seitz (1987). Its nodes are channel × 2 + virtual channel, and an arc means
 * that some route holds the one while it asks for the other.
 */
export class Dependencies {
  /** For each node, where its flags start in `arcs`: one for each node that leaves the router it enters. */
  private readonly firstArc: Int32Array;
  private readonly arcs: Uint8Array;
  /** By state, its place in the routes' order if some packet can be in it; else −1. */
  private readonly places: Int32Array;
  private readonly nodes: Int32Array;
  private readonly used: Uint8Array;

  constructor(
    private readonly routes: Routes,
    private readonly meter: WorkMeter,
  ) {
    const { to, firstOut, channels } = routes.graph;
    this.firstArc = new Int32Array(VIRTUAL_CHANNELS * channels + 1);
    for (let node = 0; node < VIRTUAL_CHANNELS * channels; node++) {
      const router = to[node >> 1];
      this.firstArc[node + 1] = this.firstArc[node] + VIRTUAL_CHANNELS * (firstOut[router + 1] - firstOut[router]);
    }
    this.arcs = new Uint8Array(this.firstArc[VIRTUAL_CHANNELS * channels]);
    this.places = new Int32Array(routes.hops.length);
    this.used = new Uint8Array(routes.hops.length);
    this.nodes = new Int32Array(routes.choiceChannel.length);
  }

  /** Adds the arcs of all routes to a destination. */
  addRoutes(destination: number): void {
    const { firstArc, arcs, places, nodes, used } = this;
    const { graph, rule, order, reached, phases, firstChoice, choiceChannel, choiceState } =
      this.routes.toward(destination);
    this.meter.spend(15 * firstChoice[reached]);
    for (let index = 0; index < reached; index++) places[order[index]] = index;
    for (let choice = 0; choice < firstChoice[reached]; choice++) {
      const channel = choiceChannel[choice];
      nodes[choice] =
        VIRTUAL_CHANNELS * channel + rule.virtualChannel(channel, choiceState[choice] % phases, destination);
    }
    used.fill(0);
    for (let index = reached - 1; index >= phases; index--) {
      if (order[index] % phases !== 0 && used[order[index]] === 0) continue;
      for (let choice = firstChoice[index]; choice < firstChoice[index + 1]; choice++) {
        const place = places[choiceState[choice]];
        const base = firstArc[nodes[choice]] - VIRTUAL_CHANNELS * graph.firstOut[graph.to[choiceChannel[choice]]];
        used[choiceState[choice]] = 1;
        for (let after = firstChoice[place]; after < firstChoice[place + 1]; after++) arcs[base + nodes[after]] = 1;
      }
    }
  }

  /** The channels of a short cycle, or none. */
  findCycle(): number[] {
    const count = this.firstArc.length - 1;
    this.meter.spend(2 * this.arcs.length + 100 * count);
    const successors = Array.from({ length: count }, (_, node) => this.successorsOf(node));
    // Peeling off nodes that nothing waits for, and then walking backwards, must end on a cycle.
    const peeled = topologicalOrder(successors);
    if (peeled.length === count) return [];
    const left = new Uint8Array(count).fill(1);
    for (const node of peeled) left[node] = 0;
    const predecessor = new Int32Array(count);
    for (let node = count - 1; node >= 0; node--)
      if (left[node]) for (const next of successors[node]) predecessor[next] = node;
    let start = left.indexOf(1);
    for (let step = 0; step < count; step++) start = predecessor[start];

    const tree = breadthFirstTree([start], (node) => successors[node]);
    const last = [...tree.keys()].find((node) => successors[node].includes(start)) as number;
    const cycle = [...pathIn(tree, last).slice(1), start];
    const channels = cycle.map((node) => node >> 1);
    const first = channels.indexOf(smallest(channels));
    return [...channels.slice(first), ...channels.slice(0, first)];
  }

  private successorsOf(node: number): number[] {
    const { graph } = this.routes;
    const offset = VIRTUAL_CHANNELS * graph.firstOut[graph.to[node >> 1]] - this.firstArc[node];
    const successors: number[] = [];
    for (let arc = this.firstArc[node]; arc < this.firstArc[node + 1]; arc++)
      if (this.arcs[arc]) successors.push(arc + offset);
    return successors;
  }
}
