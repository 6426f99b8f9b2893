// The method of Ge, Wu, Qin and Zhang: cluster the tasks, link the clusters flow by flow, and merge routers.
import { hopsFrom } from '../../math/graphs/breadth-first';
import { neighboursOf, type Pair } from '../../math/graphs/neighbours';
import { addTo } from '../../math/group-by';
import { fits } from '../../math/margins';
import { leastBy, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { flowsOn, type TaskFlow } from '../mapping/problem';
import { completeDesign, componentsOf, connectComponents, mergeRouters, packedDesign, withRelays } from './completion';
import { edgesOf, usedPorts, type NetworkDesign, type SynthesisProblem } from './design';

/** Flows are taken by falling rate, and each joins the clusters at its ends if those have at most `size` tasks. */
export function clustersOf(
  { tasks, flows }: Pick<SynthesisProblem, 'tasks' | 'flows'>,
  size: number,
  meter: WorkMeter,
): number[][] {
  const clusterOf = upTo(tasks).map((task) => [task]);
  meter.spend(100 * (tasks + flows.length));
  for (const { from, to } of flows.toSorted((a, b) => b.rate - a.rate)) {
    if (clusterOf[from] === clusterOf[to] || clusterOf[from].length + clusterOf[to].length > size) continue;
    const union = [...clusterOf[from], ...clusterOf[to]].sort((a, b) => a - b);
    for (const task of union) clusterOf[task] = union;
  }
  return [...new Set(clusterOf)];
}

/** The paper's clusters are as large as the ports allow. A smaller `most` leaves more ports for links. */
export function clusteredDesign(problem: SynthesisProblem, meter: WorkMeter, most = Infinity): NetworkDesign {
  const { tasks, flows, faultTolerant } = problem;
  if (tasks <= problem.ports) return { routers: 1, attach: upTo(tasks).map(() => 0), links: [] };
  // For tolerance each router keeps a port back, for the links that are added at the end.
  const ports = problem.ports - Number(faultTolerant);
  if (ports < 3) return packedDesign(problem, clustersOf(problem, problem.ports, meter).flat());
  const clusters = clustersOf(problem, Math.min(most, ports - 1), meter);
  const attach: number[] = [];
  clusters.forEach((cluster, router) => cluster.forEach((task) => (attach[task] = router)));

  const crossing = flowsOn(flows, attach).filter(({ from, to }) => from !== to);
  // The busiest pair of clusters gets its link first.
  const pairOf = (a: number, b: number) => Math.min(a, b) * tasks + Math.max(a, b);
  const rankOf = new Map(edgesOf(crossing).map(({ a, b }, rank) => [pairOf(a, b), rank]));
  const rank = ({ from, to }: TaskFlow) => rankOf.get(pairOf(from, to)) as number;
  crossing.sort((a, b) => rank(a) - rank(b) || b.rate - a.rate);
  const own = clusters.map((): TaskFlow[] => []);
  for (const flow of crossing) for (const router of [flow.from, flow.to]) own[router].push(flow);
  const traffic = own.map((some) => sumOf(some, ({ rate }) => rate));
  const turns = upTo(clusters.length).sort(
    (a, b) => clusters[a].length - clusters[b].length || traffic[b] - traffic[a],
  );

  const builder = new LinkBuilder(
    withRelays({ routers: clusters.length, attach, links: [] }, ports, meter),
    ports,
    problem.bandwidth,
    meter,
  );
  for (const flow of new Set(turns.flatMap((router) => own[router]))) builder.route(flow);
  const whole = connectComponents(builder.design, ports, meter) as NetworkDesign;
  return mergeRouters(completeDesign(whole, problem, meter) as NetworkDesign, problem, meter);
}

/**
 * The paper's recursion steps from a full router to a neighbour until a link can be built. This takes the shortest
 * whole path that such steps can give, and builds no link that would leave too few ports to join the rest.
 */
class LinkBuilder {
  private readonly loads = new Map<number, number>();
  private readonly neighbours: number[][];
  private readonly used: number[];
  private components: ReturnType<typeof componentsOf>;

  constructor(
    readonly design: NetworkDesign,
    private readonly ports: number,
    private readonly bandwidth: number = Infinity,
    private readonly meter: WorkMeter,
  ) {
    this.neighbours = neighboursOf(design.routers, []);
    this.used = usedPorts(design);
    this.components = componentsOf(design, ports, meter);
  }

  /** A flow for which there is no path is left for the finished network's routing to try. */
  route({ from, to, rate, maxHops = Infinity }: TaskFlow): void {
    const { neighbours, loads, meter } = this;
    if (rate > this.bandwidth) return;
    const key = (a: number, b: number) => a * neighbours.length + b;
    const hasRoom = (a: number, b: number) => fits((loads.get(key(a, b)) ?? 0) + rate, this.bandwidth);
    this.makeJoinable(from, to);
    const out = hopsFrom(neighbours, from, meter, hasRoom);
    const link = this.shortcut(
      out,
      hopsFrom(neighbours, to, meter, (a, b) => hasRoom(b, a)),
      Math.min(out[to] - 1, maxHops),
    );
    if (link) this.build(link);
    const hops = link ? hopsFrom(neighbours, from, meter, hasRoom) : out;
    if (hops[to] === Infinity || hops[to] > maxHops) return;
    for (let at = to; at !== from;) {
      const before = neighbours[at].find((other) => hops[other] === hops[at] - 1 && hasRoom(other, at)) as number;
      addTo(loads, key(before, at), rate);
      at = before;
    }
  }

  /** The new link that gives the shortest path, if that has at most `most` hops. */
  private shortcut(out: number[], back: number[], most: number): Pair | undefined {
    const open = (hops: number[]) =>
      upTo(hops.length).filter((router) => hops[router] < Infinity && this.used[router] < this.ports);
    const starts = open(out);
    const ends = open(back);
    this.meter.spend(20 * out.length + 5 * starts.length * ends.length);
    if (starts.length === 0 || ends.length === 0) return undefined;
    const component = this.componentAt(starts[0]);
    const other = this.componentAt(ends[0]);
    const spare = sumOf(this.components, ({ free }) => free) - 2 * (this.components.length - 1);
    if (component === other && (spare < 2 || (this.components.length > 1 && component.free < 3))) return undefined;
    let best: Pair | undefined;
    let least: number = most + 1;
    for (const a of starts) {
      for (const b of ends) {
        const hops = out[a] + 1 + back[b];
        if (hops < least && a !== b && !this.neighbours[a].includes(b)) {
          best = [a, b];
          least = hops;
        }
      }
    }
    return best;
  }

  /** Two components with one port each would shut out all others, so one of them first takes on the roomiest. */
  private makeJoinable(from: number, to: number): void {
    for (;;) {
      const ends = [this.componentAt(from), this.componentAt(to)];
      if (ends[0] === ends[1] || this.components.length === 2 || ends[0].free + ends[1].free > 2) return;
      const third = leastBy(this.components, ({ free }) => -free);
      const [a, b] = [ends[0], third].map(({ routers }) => leastBy(routers, (router) => this.used[router]));
      this.build([a, b]);
    }
  }

  private componentAt(router: number) {
    this.meter.spend(2 * this.used.length);
    return this.components.find(({ routers }) => routers.includes(router)) as (typeof this.components)[number];
  }

  private build([a, b]: Pair): void {
    this.design.links.push([a, b]);
    this.neighbours[a].push(b);
    this.neighbours[b].push(a);
    this.used[a]++;
    this.used[b]++;
    this.components = componentsOf(this.design, this.ports, this.meter);
  }
}
