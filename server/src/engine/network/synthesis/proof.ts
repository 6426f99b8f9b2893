// Branch and bound over all networks. Each is a partition of the tasks, a path for each flow, and links that no flow needs.
import { hopsFrom } from '../../math/graphs/breadth-first';
import type { Pair } from '../../math/graphs/neighbours';
import { fits } from '../../math/margins';
import { upTo } from '../../math/numbers';
import { flowsOn } from '../mapping/problem';
import { costsLess, isClean, type BestDesign } from './assessment';
import { completeDesign, mergeRouters } from './completion';
import { edgesOf, fewestRouters, pathsMatter, priceOf, type SynthesisProblem } from './design';
import type { Partitions } from './partitions';

/**
 * Offers every network that might beat the best design, and returns a bound on the objective of those that keep the
 * limits. Paths are free here, so the bound is below that of the best design where a routing without deadlock could not match them.
 */
export function proveNetwork(incumbent: BestDesign, partitions: Partitions): number {
  const search = new PathSearch(incumbent);
  partitions.leastCut();
  partitions.each(
    (cut, clusters) => search.mayWin(cut, clusters, 0),
    (clusterOf, _, clusters) => search.run([...clusterOf], clusters),
  );
  const { best, problem } = incumbent;
  return Math.min(
    search.unreached,
    isClean(best) ? priceOf(problem.objective, best.weightedHops, best.routers, best.links.length) : Infinity,
  );
}

type RouterFlow = SynthesisProblem['flows'][number];

class PathSearch {
  /** The least objective among the branches that were left open. */
  unreached = Infinity;
  private readonly problem: SynthesisProblem;
  private readonly eachFlow: boolean;
  private attach: number[] = [];
  private demands: RouterFlow[] = [];
  private neighbours: number[][] = [];
  private free: number[] = [];
  private readonly links: Pair[] = [];
  /** By channel, the flows on it. */
  private readonly carried = new Map<number, RouterFlow[]>();

  constructor(private readonly incumbent: BestDesign) {
    this.problem = incumbent.problem;
    this.eachFlow = pathsMatter(this.problem);
  }

  /** Whether a network with at least these could beat the best design. */
  mayWin(weightedHops: number, routers: number, links: number): boolean {
    const { best } = this.incumbent;
    return !isClean(best) || costsLess(this.problem, weightedHops, ...this.leastSize(routers, links), best);
  }

  run(attach: number[], routers: number): void {
    const { flows, ports } = this.problem;
    this.incumbent.meter.spend(1000 + 150 * flows.length);
    const crossing = flowsOn(flows, attach).filter(({ from, to }) => from !== to);
    this.demands = this.eachFlow
      ? crossing.sort((a, b) => b.rate - a.rate)
      : edgesOf(crossing).map(({ a, b, ...rest }) => ({ from: a, to: b, ...rest }));
    this.attach = attach;
    this.neighbours = upTo(routers).map(() => []);
    this.free = upTo(routers).map((router) => ports - attach.filter((own) => own === router).length);
    this.descend(0, 0);
  }

  /** The routers and links of a whole network that has these. */
  private leastSize(routers: number, links: number): [number, number] {
    const cycles = Math.max(links - routers + 1, Number(this.problem.faultTolerant), 0);
    const all = Math.max(routers, fewestRouters(this.problem, cycles));
    return [all, all - 1 + cycles];
  }

  private leaveOpen(weightedHops: number, routers: number): void {
    if (!this.mayWin(weightedHops, routers, this.links.length)) return;
    this.unreached = Math.min(
      this.unreached,
      priceOf(this.problem.objective, weightedHops, ...this.leastSize(routers, this.links.length)),
    );
  }

  private descend(index: number, cost: number): void {
    const { demands, neighbours, free, links, incumbent, problem } = this;
    const { meter } = incumbent;
    if (index === demands.length) {
      const whole = completeDesign({ routers: free.length, attach: this.attach, links: [...links] }, problem, meter);
      if (!whole) return;
      incumbent.offer(mergeRouters(whole, problem, meter));
      return this.leaveOpen(cost, free.length);
    }
    // A path either exists, or leaves by one free port and arrives by another.
    const hops = neighbours.map((_, router) => hopsFrom(neighbours, router, meter));
    const toPort = hops.map((row) =>
      row.reduce((least, count, router) => (free[router] > 0 && count < least ? count : least), Infinity),
    );
    const fewest = ({ from, to }: RouterFlow) => Math.min(hops[from][to], toPort[from] + 1 + toPort[to]);
    meter.spend(300 + 5 * free.length ** 2 + 15 * (demands.length - index));
    let later = 0;
    for (let other = index; other < demands.length; other++) {
      const least = fewest(demands[other]);
      if (least === Infinity || least > (demands[other].maxHops ?? Infinity)) return;
      if (other > index) later += least * demands[other].rate;
    }

    const demand = demands[index];
    // Where only length matters, a flow has no use for a new path that is no shorter than one that exists.
    const existing = this.eachFlow ? Infinity : hops[demand.from][demand.to];
    const longest = Math.min(demand.maxHops ?? Infinity, existing);
    if (!fits(demand.rate, problem.bandwidth ?? Infinity)) return;
    for (let length = fewest(demand); length <= longest; length++) {
      const after = cost + demand.rate * length;
      if (!this.mayWin(after + later, Math.max(free.length, length + 1), links.length)) return;
      if (length >= this.mostRouters) return this.leaveOpen(after + later, length + 1);
      if (length === existing) this.descend(index + 1, after);
      else this.walk([demand.from], length, index, after, later);
    }
  }

  /** Routers without tasks could be added for ever. */
  private get mostRouters(): number {
    return 3 * this.problem.tasks;
  }

  /** Extends a path in every way that ends at its demand's router after `length` hops. */
  private walk(path: number[], length: number, index: number, cost: number, later: number): void {
    const { neighbours, free, links, problem } = this;
    if (!this.mayWin(cost + later, free.length, links.length)) return;
    if (free.length > this.mostRouters) return this.leaveOpen(cost + later, free.length);
    if (path.length > length) return this.descend(index + 1, cost);
    const demand = this.demands[index];
    const at = path[path.length - 1];
    const fresh = free.length;
    this.incumbent.meter.spend(150 + 20 * fresh);
    const options =
      path.length === length
        ? [demand.to]
        : upTo(fresh + 1).filter((router) => router !== demand.to && !path.includes(router));
    for (const next of options) {
      const isNew = !neighbours[at].includes(next);
      const channel = at * 2 ** 16 + next;
      const sharing = this.carried.get(channel) ?? [];
      if (isNew ? free[at] === 0 || free[next] === 0 : this.eachFlow && !this.mayShare(demand, sharing)) continue;
      if (next === fresh) {
        neighbours[next] = [];
        free[next] = problem.ports;
      }
      if (isNew) this.connect(at, next, 1);
      if (this.eachFlow) this.carried.set(channel, [...sharing, demand]);
      this.walk([...path, next], length, index, cost, later);
      if (this.eachFlow) this.carried.set(channel, sharing);
      if (isNew) this.connect(at, next, -1);
      neighbours.length = fresh;
      free.length = fresh;
    }
  }

  private mayShare({ rate, priority }: RouterFlow, sharing: RouterFlow[]): boolean {
    const load = sharing.reduce((all, other) => all + other.rate, rate);
    return fits(load, this.problem.bandwidth ?? Infinity) && !(priority && sharing.some((other) => other.priority));
  }

  /** A `sign` of −1 takes the last link away again. */
  private connect(a: number, b: number, sign: number): void {
    if (sign > 0) this.links.push([a, b]);
    else this.links.pop();
    for (const router of [a, b]) {
      this.free[router] -= sign;
      if (sign > 0) this.neighbours[router].push(a + b - router);
      else this.neighbours[router].pop();
    }
  }
}
