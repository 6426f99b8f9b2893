// Simulated annealing over whole networks: which routers there are, what their ports hold, and how routing ranks them.
import { allowedRise, temperatureAt } from '../../math/annealing';
import { fits, ROUNDING_MARGIN } from '../../math/margins';
import { sumOf } from '../../math/numbers';
import { drawBelow } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { OrderedDistances } from '../routing/ordered-distances';
import { connectedOrder } from '../routing/turn-orders';
import {
  edgesByTask,
  edgesOf,
  isTolerant,
  pathsMatter,
  type FlowEdge,
  type NetworkDesign,
  type SynthesisProblem,
} from './design';
import { MutableDesign } from './mutable-design';

/** The price of a router and of a link in temperatures, which keeps useless ones from filling the ports. */
const PRESSURE = { router: 0.6, link: 0.3 };

const STAGES = 60;

/**
 * The last temperature. It is a share of a light edge's rate, so that light edges settle too; but no less than the
 * typical rate over `span`, so that cooling is not spread too thin.
 */
const COLDEST = { share: 0.05, span: 1e4 };

/** The moves that only move tasks: at least `leastShare`, and in a network of n tasks all but `linkMoves` in n. */
const TASK_MOVES = { leastShare: 0.3, linkMoves: 12 };

// The tables below are cumulative: a random number from 0 to 1 picks the first entry that is above it.

/** Where a task is sent: anywhere, or to a partner's router. The rest go to a neighbour of that. */
const TARGETS = { anywhere: 0.15, partner: 0.6 };

/** Where links are changed: at a task's router. The rest are changed at a neighbour of that. */
const ORIGINS = { task: 0.7 };

/** How links are changed. The rest of the moves merge two routers. */
const LINK_MOVES = { swap: 0.45, graft: 0.6, link: 0.72, split: 0.79, reorder: 0.84, unlink: 0.9 };

/**
 * Penalties for crowding. A link's overload counts from `freeLoad` of its bandwidth, so that even the least costs a
 * quarter. Each further priority flow on a link counts for less than that.
 */
const CROWDING = { freeLoad: 0.75, perConflict: 1 / 8 };

/** A total must fall by this share to count, as sums that are kept up drift by less. */
const LEAST_GAIN = 1e-13;

export class NetworkAnnealer {
  private readonly edges: FlowEdge[];
  private readonly byTask: FlowEdge[][];
  /** Prices and the penalty for a broken limit, in rate × hops. */
  private readonly prices: { router: number; link: number };
  private readonly penalty: number;
  private readonly crowding?: (design: MutableDesign, distances: OrderedDistances) => number;

  constructor(
    private readonly problem: SynthesisProblem,
    private readonly random: () => number,
    private readonly meter: WorkMeter,
  ) {
    const { tasks, flows, objective } = problem;
    this.edges = edgesOf(flows);
    this.byTask = edgesByTask(tasks, this.edges);
    const total = sumOf(this.edges, ({ rate }) => rate) || 1;
    // Where hops only decide ties, a router outweighs any of them.
    const scale = objective.hop > 0 ? 1 / objective.hop : (tasks * total) / (objective.router || 1);
    const tiny = ROUNDING_MARGIN * total;
    this.prices = { router: objective.router * scale + tiny, link: objective.link * scale + tiny };
    this.penalty = 4 * (total + this.prices.router + this.prices.link);
    if (pathsMatter(problem)) this.crowding = this.crowdingPricer();
    meter.spend(300 * flows.length);
  }

  /** The best design met while `work` is spent. At a `heat` of 1, a typical edge often gets a hop longer. */
  run(start: NetworkDesign, work: number, heat: number): NetworkDesign {
    const { problem, edges, prices, random, meter, crowding } = this;
    const design = new MutableDesign(start, Math.max(start.routers, 2 * problem.tasks), problem.ports, random);
    let distances = new OrderedDistances(design.capacity);
    let trial = new OrderedDistances(design.capacity);
    design.order = connectedOrder(design.order, design.neighbours);
    design.keep();
    distances.measure(design.order, design.neighbours, meter);
    let travel = this.travel(edges, design, distances);
    let crowded = crowding?.(design, distances) ?? 0;
    const total = () => travel + crowded + prices.router * design.order.length + prices.link * design.links;
    let best = design.snapshot();
    let least = total();

    const rates = edges.map(({ rate }) => rate).filter((rate) => rate > 0);
    const typical = Math.sqrt(sumOf(rates, (rate) => rate ** 2) / problem.tasks) || 1;
    const cold = Math.max(typical / COLDEST.span, COLDEST.share * (rates.at(-1 - (rates.length >> 3)) ?? 1));
    const hot = Math.max(cold, heat * typical);
    // Moving tasks alone is far cheaper in a large network, so more of the moves do.
    const taskShare = Math.max(TASK_MOVES.leastShare, crowding ? 0 : 1 - TASK_MOVES.linkMoves / problem.tasks);
    for (let stage = 0; stage <= STAGES; stage++) {
      const temperature = stage < STAGES ? temperatureAt(hot, cold, stage / STAGES) : 0;
      const routerPrice = prices.router + PRESSURE.router * temperature;
      const linkPrice = prices.link + PRESSURE.link * temperature;
      for (const end = meter.spent + work / (STAGES + 1); meter.spent < end;) {
        const routers = design.order.length;
        const links = design.links;
        let allowed = allowedRise(temperature, random);
        let after = Infinity;
        let table = distances;
        if (random() < taskShare) after = travel + this.moveTask(design, distances);
        else if (this.moveLinks(design)) {
          allowed -= routerPrice * (design.order.length - routers) + linkPrice * (design.links - links);
          if (allowed + travel + crowded >= 0) {
            table = trial;
            if (this.rank(design, table)) after = this.travel(edges, design, table);
          }
        }
        allowed += travel + crowded - after;
        const crowdedAfter = allowed >= 0 && crowding ? crowding(design, table) : 0;
        const valid = () =>
          table === distances || !problem.faultTolerant || isTolerant(design.neighbours, design.order.length, meter);
        if (crowdedAfter > allowed || !valid()) {
          design.undo();
          continue;
        }
        design.keep();
        if (table === trial) [distances, trial] = [trial, distances];
        travel = after;
        crowded = crowdedAfter;
        if (total() >= least * (1 - LEAST_GAIN)) continue;
        best = design.snapshot();
        least = total();
        meter.spend(60 * problem.tasks);
      }
    }
    return best;
  }

  /** False if the network is no longer connected. */
  private rank(design: MutableDesign, table: OrderedDistances): boolean {
    const { neighbours } = design;
    this.meter.spend(150 + 20 * design.order.length);
    design.order = connectedOrder(design.order, neighbours);
    return table.measure(design.order, neighbours, this.meter);
  }

  /** Rate × hops over these edges, with penalties for those that pass their limits. */
  private travel(edges: FlowEdge[], { attach }: MutableDesign, distances: OrderedDistances): number {
    let cost = 0;
    for (const { a, b, rate, maxHops } of edges) {
      const hops = distances.between(attach[a], attach[b]);
      cost += rate * hops + (hops > maxHops ? this.penalty * (hops - maxHops) : 0);
    }
    this.meter.spend(3 * edges.length);
    return cost;
  }

  /** Mostly the router of one of the task's partners, or a neighbour of that. */
  private target(design: MutableDesign, task: number): number {
    const own = this.byTask[task];
    const choice = this.random();
    if (own.length === 0 || choice < TARGETS.anywhere) return design.pick(design.order);
    // Edges are sorted, so this favours the heavy ones.
    const { a, b } = own[(this.random() ** 2 * own.length) | 0];
    const router = design.attach[a + b - task];
    return choice < TARGETS.partner || design.neighbours[router].length === 0
      ? router
      : design.pick(design.neighbours[router]);
  }

  /** The change in travel; Infinity if nothing moved. */
  private moveTask(design: MutableDesign, distances: OrderedDistances): number {
    const task = drawBelow(this.problem.tasks, this.random);
    const here = design.attach[task];
    const there = this.target(design, task);
    const other = design.anyPort(there);
    this.meter.spend(80);
    if (here === there || (other !== undefined && other < 0)) return Infinity;
    const cost = () =>
      this.travel(this.byTask[task], design, distances) +
      (other === undefined ? 0 : this.travel(this.byTask[other], design, distances));
    const before = cost();
    design.swap(here, task, there, other);
    return cost() - before;
  }

  private moveLinks(design: MutableDesign): boolean {
    const { random } = this;
    const task = drawBelow(this.problem.tasks, random);
    const near = (router: number) =>
      design.neighbours[router].length > 0 ? design.pick(design.neighbours[router]) : router;
    const here = random() < ORIGINS.task ? design.attach[task] : near(design.attach[task]);
    const there = this.target(design, task);
    const next = near(here);
    const kind = random();
    this.meter.spend(200);
    if (kind < LINK_MOVES.swap) return design.swap(here, design.anyItem(here), there, design.anyPort(there));
    if (kind < LINK_MOVES.graft) return design.graft(here, there);
    if (kind < LINK_MOVES.link) return design.link(here, there);
    if (kind < LINK_MOVES.split) return design.split(here, 1 + drawBelow(this.problem.ports - 2, random));
    if (kind < LINK_MOVES.reorder) return design.reorder(here);
    return next !== here && (kind < LINK_MOVES.unlink ? design.unlink(here, next) : design.merge(here, next));
  }

  /** The penalty for overloaded links and for priority flows that meet, when each flow takes one shortest route. */
  private crowdingPricer() {
    const { flows, bandwidth = Infinity } = this.problem;
    let loads = new Float64Array();
    let urgent = new Int32Array();
    return ({ attach, neighbours, capacity }: MutableDesign, distances: OrderedDistances): number => {
      if (loads.length < capacity ** 2) {
        loads = new Float64Array(capacity ** 2);
        urgent = new Int32Array(capacity ** 2);
      }
      const touched: number[] = [];
      for (const { from, to, rate, priority } of flows) {
        distances.follow(attach[from], attach[to], neighbours, (a, b) => {
          touched.push(a * capacity + b);
          loads[a * capacity + b] += rate;
          if (priority) urgent[a * capacity + b]++;
        });
      }
      let faults = 0;
      for (const channel of touched) {
        if (!fits(loads[channel], bandwidth)) faults += loads[channel] / bandwidth - CROWDING.freeLoad;
        if (urgent[channel] > 1) faults += (urgent[channel] - 1) * CROWDING.perConflict;
        loads[channel] = 0;
        urgent[channel] = 0;
      }
      this.meter.spend(15 * flows.length + 25 * touched.length);
      return this.penalty * faults;
    };
  }
}
