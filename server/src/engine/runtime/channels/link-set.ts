import { breadthFirstTree, pathIn, type BreadthFirstTree } from '../../math/graphs/breadth-first';
import { fits } from '../../math/margins';
import { largest, upTo } from '../../math/numbers';
import { drawFrom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import type { ChannelFlow } from './problem';

/** A router at every node, and at most one link from any router to any other. */
export interface RouterProblem {
  nodes: number;
  flows: ChannelFlow[];
  capacity: number;
  /** What a link costs, and what each flow on it adds. */
  weights: { link: number; hop: number };
}

/** For each flow, the nodes that it passes. */
export type NodePaths = number[][];

interface SharedLink {
  from: number;
  to: number;
  load: number;
  priority: boolean;
  flows: Set<number>;
}

/** The links that some routed flows need. A link exists while a flow is on it. */
export class LinkSet {
  readonly paths: NodePaths;
  readonly links = new Map<number, SharedLink>();
  hops = 0;
  private readonly out: Set<SharedLink>[];
  private readonly into: Set<SharedLink>[];

  constructor(
    private readonly problem: RouterProblem,
    paths: NodePaths = [],
  ) {
    this.paths = problem.flows.map(() => []);
    this.out = upTo(problem.nodes).map(() => new Set<SharedLink>());
    this.into = upTo(problem.nodes).map(() => new Set<SharedLink>());
    paths.forEach((path, flow) => this.route(flow, path));
  }

  get cost(): number {
    return this.problem.weights.link * this.links.size + this.problem.weights.hop * this.hops;
  }

  get peak(): number {
    return largest([...this.links.values()].map(({ load }) => load));
  }

  /** Replaces the flow's path. An empty one takes it off. */
  route(flow: number, path: number[]): void {
    const { rate, priority } = this.problem.flows[flow];
    const change = (nodes: number[], sign: 1 | -1) => {
      for (let hop = 1; hop < nodes.length; hop++) {
        const from = nodes[hop - 1];
        const to = nodes[hop];
        const link = this.links.get(this.key(from, to)) ?? { from, to, load: 0, priority: false, flows: new Set() };
        link.load += sign * rate;
        if (priority) link.priority = sign > 0;
        link.flows[sign > 0 ? 'add' : 'delete'](flow);
        for (const ends of [this.out[from], this.into[to]]) ends[link.flows.size > 0 ? 'add' : 'delete'](link);
        if (link.flows.size > 0) this.links.set(this.key(from, to), link);
        else this.links.delete(this.key(from, to));
        this.hops += sign;
      }
    };
    change(this.paths[flow], -1);
    change(path, 1);
    this.paths[flow] = path;
  }

  /** A cheap path with room for the flow. A new link may start and end anywhere that the flow can get to and from. */
  pathFor(flow: number, capacity: number, random: () => number, meter: WorkMeter): number[] | undefined {
    const { weights, nodes, flows } = this.problem;
    const { from, to, rate, priority, maxHops = Infinity } = flows[flow];
    const takes = (link: SharedLink) => fits(link.load + rate, capacity) && !(priority && link.priority);
    const reach = (root: number, links: Set<SharedLink>[], end: 'from' | 'to') =>
      breadthFirstTree([root], (node) => {
        meter.spend(100 + 10 * links[node].size);
        return [...links[node]].filter(takes).map((link) => link[end]);
      });
    const price = (path: number[]) => {
      if (path.length - 1 > maxHops || new Set(path).size < path.length || !fits(rate, capacity)) return Infinity;
      return path.slice(1).reduce((total, node, hop) => {
        const link = this.links.get(this.key(path[hop], node));
        return total + weights.hop + (link ? (takes(link) ? 0 : Infinity) : weights.link);
      }, 0);
    };
    const cheapest = (paths: number[][]) => {
      meter.spend(200 * paths.length);
      const prices = paths.map(price);
      return paths.find((_, index) => prices[index] < Infinity && prices[index] === Math.min(...prices));
    };

    const ahead = reach(from, this.out, 'to');
    const existing = ahead.has(to) ? pathIn(ahead, to) : undefined;
    if (existing && price(existing) <= weights.link + weights.hop) return existing;
    const any = (tree: BreadthFirstTree) => pathIn(tree, drawFrom([...tree.keys()], random));
    const joined = random() < 0.5 ? [[...any(ahead), ...any(reach(to, this.into, 'from')).toReversed()]] : [];
    return (
      cheapest([...joined, [from, to], ...(existing ? [existing] : [])]) ??
      cheapest(upTo(nodes).map((through) => [from, through, to]))
    );
  }

  private key(from: number, to: number): number {
    return from * this.problem.nodes + to;
  }
}
