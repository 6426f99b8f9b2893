// Simulated annealing over whole networks: which routers there are, what their ports hold, and how routing ranks them.
import { allowedRise, cooled } from '../../math/annealing';
import { fits } from '../../math/margins';
import { connectedOrder } from '../routing/turn-orders';
import { sumOf } from '../../math/numbers';
import { drawBelow } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { isTolerant, pathsMatter, tiesByTask, tiesOf, type Brief, type Design, type Tie } from './design';
import { OrderedDistances } from '../routing/ordered-distances';
import { Layout } from './layout';

/** The price of a router and of a link in temperatures, which keeps useless ones from filling the ports. */
const PRESSURE = { router: 0.6, link: 0.3 };

const STAGES = 60;

export class NetworkAnnealer {
  private readonly ties: Tie[];
  private readonly byTask: Tie[][];
  /** Prices and the penalty for a broken limit, in rate × hops. */
  private readonly prices: { router: number; link: number };
  private readonly penalty: number;
  private readonly crowding?: (layout: Layout, distances: OrderedDistances) => number;

  constructor(
    private readonly brief: Brief,
    private readonly random: () => number,
    private readonly meter: WorkMeter,
  ) {
    const { tasks, flows, objective } = brief;
    this.ties = tiesOf(flows);
    this.byTask = tiesByTask(tasks, this.ties);
    const total = sumOf(this.ties, ({ rate }) => rate) || 1;
    // Where hops only decide ties, a router outweighs any of them.
    const scale = objective.hop > 0 ? 1 / objective.hop : (tasks * total) / (objective.router || 1);
    const tiny = 1e-9 * total;
    this.prices = { router: objective.router * scale + tiny, link: objective.link * scale + tiny };
    this.penalty = 4 * (total + this.prices.router + this.prices.link);
    if (pathsMatter(brief)) this.crowding = this.crowdingPricer();
    meter.spend(300 * flows.length);
  }

  /** The best design met while `work` is spent. At a `heat` of 1, a typical tie often gets a hop longer. */
  run(start: Design, work: number, heat: number): Design {
    const { brief, ties, prices, random, meter, crowding } = this;
    const layout = new Layout(start, Math.max(start.routers, 2 * brief.tasks), brief.ports, random);
    let [distances, trial] = [0, 1].map(() => new OrderedDistances(layout.capacity));
    layout.order = connectedOrder(layout.order, layout.neighbours);
    layout.keep();
    distances.measure(layout.order, layout.neighbours, meter);
    let travel = this.travel(ties, layout, distances);
    let crowded = crowding?.(layout, distances) ?? 0;
    const total = () => travel + crowded + prices.router * layout.order.length + prices.link * layout.links;
    let best = layout.design();
    let least = total();

    const rates = ties.map(({ rate }) => rate).filter((rate) => rate > 0);
    const typical = Math.sqrt(sumOf(rates, (rate) => rate ** 2) / brief.tasks) || 1;
    const cold = Math.max(typical / 1e4, 0.05 * (rates.at(-1 - (rates.length >> 3)) ?? 1));
    const hot = Math.max(cold, heat * typical);
    // Moving tasks alone is far cheaper in a large network, so more of the moves do.
    const taskShare = crowding ? 0.3 : Math.max(0.3, 1 - 12 / brief.tasks);
    for (let stage = 0; stage <= STAGES; stage++) {
      const temperature = stage < STAGES ? cooled(hot, cold, stage / STAGES) : 0;
      const routerPrice = prices.router + PRESSURE.router * temperature;
      const linkPrice = prices.link + PRESSURE.link * temperature;
      for (const end = meter.spent + work / (STAGES + 1); meter.spent < end;) {
        const routers = layout.order.length;
        const links = layout.links;
        let allowed = allowedRise(temperature, random);
        let after = Infinity;
        let table = distances;
        if (random() < taskShare) after = travel + this.moveTask(layout, distances);
        else if (this.moveLinks(layout)) {
          allowed -= routerPrice * (layout.order.length - routers) + linkPrice * (layout.links - links);
          if (allowed + travel + crowded >= 0 && this.rank(layout, (table = trial)))
            after = this.travel(ties, layout, table);
        }
        allowed += travel + crowded - after;
        const crowdedAfter = allowed >= 0 && crowding ? crowding(layout, table) : 0;
        const sound = () =>
          table === distances || !brief.faultTolerant || isTolerant(layout.neighbours, layout.order.length, meter);
        if (crowdedAfter > allowed || !sound()) {
          layout.undo();
          continue;
        }
        layout.keep();
        if (table === trial) [distances, trial] = [trial, distances];
        travel = after;
        crowded = crowdedAfter;
        if (total() >= least * (1 - 1e-13)) continue;
        [best, least] = [layout.design(), total()];
        meter.spend(60 * brief.tasks);
      }
    }
    return best;
  }

  /** False if the network is no longer joined. */
  private rank(layout: Layout, table: OrderedDistances): boolean {
    const { neighbours } = layout;
    this.meter.spend(150 + 20 * layout.order.length);
    layout.order = connectedOrder(layout.order, neighbours);
    return table.measure(layout.order, neighbours, this.meter);
  }

  /** Rate × hops over these ties, with penalties for those that pass their limits. */
  private travel(ties: Tie[], { attach }: Layout, distances: OrderedDistances): number {
    let cost = 0;
    for (const { a, b, rate, maxHops } of ties) {
      const hops = distances.between(attach[a], attach[b]);
      cost += rate * hops + (hops > maxHops ? this.penalty * (hops - maxHops) : 0);
    }
    this.meter.spend(3 * ties.length);
    return cost;
  }

  /** Mostly the router of one of the task's partners, or a neighbour of that. */
  private target(layout: Layout, task: number): number {
    const own = this.byTask[task];
    const choice = this.random();
    if (own.length === 0 || choice < 0.15) return layout.pick(layout.order);
    // Ties are sorted, so this favours the heavy ones.
    const { a, b } = own[(this.random() ** 2 * own.length) | 0];
    const router = layout.attach[a + b - task];
    return choice < 0.6 || layout.neighbours[router].length === 0 ? router : layout.pick(layout.neighbours[router]);
  }

  /** The change in travel; Infinity if nothing moved. */
  private moveTask(layout: Layout, distances: OrderedDistances): number {
    const task = drawBelow(this.brief.tasks, this.random);
    const here = layout.attach[task];
    const there = this.target(layout, task);
    const other = layout.anyPort(there);
    this.meter.spend(80);
    if (here === there || (other !== undefined && other < 0)) return Infinity;
    const cost = () =>
      this.travel(this.byTask[task], layout, distances) +
      (other === undefined ? 0 : this.travel(this.byTask[other], layout, distances));
    const before = cost();
    layout.swap(here, task, there, other);
    return cost() - before;
  }

  private moveLinks(layout: Layout): boolean {
    const { random } = this;
    const task = drawBelow(this.brief.tasks, random);
    const near = (router: number) =>
      layout.neighbours[router].length > 0 ? layout.pick(layout.neighbours[router]) : router;
    const here = random() < 0.7 ? layout.attach[task] : near(layout.attach[task]);
    const there = this.target(layout, task);
    const next = near(here);
    const kind = random();
    this.meter.spend(200);
    if (kind < 0.45) return layout.swap(here, layout.anyItem(here), there, layout.anyPort(there));
    if (kind < 0.6) return layout.graft(here, there);
    if (kind < 0.72) return layout.link(here, there);
    if (kind < 0.79) return layout.split(here, 1 + drawBelow(this.brief.ports - 2, random));
    if (kind < 0.84) return layout.reorder(here);
    return next !== here && (kind < 0.9 ? layout.unlink(here, next) : layout.merge(here, next));
  }

  /** The penalty for overloaded links and for priority flows that meet, when each flow takes one shortest route. */
  private crowdingPricer() {
    const { flows, bandwidth = Infinity } = this.brief;
    let loads = new Float64Array();
    let urgent = new Int32Array();
    return ({ attach, neighbours, capacity }: Layout, distances: OrderedDistances): number => {
      if (loads.length < capacity ** 2)
        [loads, urgent] = [new Float64Array(capacity ** 2), new Int32Array(capacity ** 2)];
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
        if (!fits(loads[channel], bandwidth)) faults += loads[channel] / bandwidth - 0.75;
        if (urgent[channel] > 1) faults += (urgent[channel] - 1) / 8;
        loads[channel] = urgent[channel] = 0;
      }
      this.meter.spend(15 * flows.length + 25 * touched.length);
      return this.penalty * faults;
    };
  }
}
