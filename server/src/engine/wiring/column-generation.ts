// Dantzig and Wolfe's (1960) decomposition. There are few limits, so a tiny linear program mixes whole routings, and
// its prices give the next routing by shortest paths.
import { largest, sumOf, upTo } from '../numbers';
import { LinearProgram, type Term } from '../solver/linear-program';
import type { Prices, Usage } from './fabric';
import type { Router, Source } from './router';

export interface Aim {
  /** The cost of a mW, and of a ns of mean latency. */
  power: number;
  latency: number;
}

export interface Mix extends Usage {
  value: number;
  /** No wiring has a lower value. */
  bound: number;
  /** By arc. */
  flow: Float64Array;
  /** By limit, what a unit more of it saves at most. */
  prices: Float64Array;
}

export interface Stop {
  /** The meter's reading at which to give up. */
  end: number;
  gap?: number;
  /** It is enough to know that the value is at most `below`, or that it is above `above`. */
  below?: number;
  above?: number;
}

interface Column extends Usage {
  group: number;
  flow: Float64Array;
  /** Rounds since it was last in the mix. */
  idle: number;
}

/** HiGHS's own tolerance. */
export const TOLERANCE = 1e-7;

/** Sources are routed in this many groups. More take fewer rounds, but each with a larger program. */
const GROUPS = 8;

/** How much of the best prices so far goes into the next (Wentges 1997). */
const SMOOTHING = 0.5;

const MOST_IDLE = 12;

/** Its routings serve later questions about the same network too. */
export class Mixer {
  /** Prices at which the traffic costs more than the limits are worth, once some have been shown too tight. */
  refutation?: Float64Array;
  private readonly groups: Source[][];
  private columns: Column[] = [];

  constructor(readonly router: Router) {
    const { sources } = router;
    const count = Math.min(GROUPS, sources.length);
    this.groups = upTo(count).map((group) =>
      sources.filter((_, index) => Math.floor((index * count) / sources.length) === group),
    );
  }

  /** The least value within `bounds`. Undefined if they cannot be kept, or no way was found in time. */
  optimize(aim: Aim, bounds: readonly number[], stop: Stop): Mix | undefined {
    const none = new Float64Array(bounds.length);
    const free = this.routeAll(aim, none);
    const mix = { ...this.mixOf(free.columns.map((column) => [column, 1])), prices: none };
    if (mix.use.every((use, limit) => use <= bounds[limit])) return { ...mix, value: free.cost, bound: free.cost };
    const kept = this.keepable(bounds, stop.end);
    return kept && this.generate(aim, kept, [], free.cost, stop);
  }

  /** The least factor by which the `stretched` limits must grow. Undefined if the others cannot be kept. */
  leastStretch(bounds: readonly number[], stretched: readonly number[], stop: Stop): Mix | undefined {
    if (this.columns.length === 0) this.routeAll({ power: 1, latency: 1 }, new Float64Array(bounds.length));
    const grows = new Set(stretched);
    const fixed = bounds.map((bound, limit) => (grows.has(limit) ? Infinity : bound));
    const kept = fixed.some(Number.isFinite) ? this.keepable(fixed, stop.end) : fixed;
    if (!kept) return undefined;
    // The solver sees a factor near 1, however far the limits are from enough.
    const { use } = this.mixOf(
      this.groups.map((_, group) => [this.columns.findLast((one) => one.group === group) as Column, 1]),
    );
    const scale = largest(stretched.map((limit) => use[limit] / bounds[limit])) || 1;
    const scaled = kept.map((bound, limit) => (grows.has(limit) ? bounds[limit] * scale : bound));
    const [below, above] = [stop.below, stop.above].map((factor) => factor && factor / scale);
    const mix = this.generate({ power: 0, latency: 0 }, scaled, stretched, 0, { ...stop, below, above });
    return mix && { ...mix, value: mix.value * scale, bound: mix.bound * scale };
  }

  /** The bounds, widened by no more than the tolerance, so that some mix of the known routings keeps them. */
  private keepable(bounds: readonly number[], end: number): number[] | undefined {
    const finite = upTo(bounds.length).filter((limit) => bounds[limit] < Infinity);
    const mix = this.leastStretch(bounds, finite, { end, below: 1, above: 1 + TOLERANCE, gap: 0 });
    if (mix && mix.bound > 1) this.refutation = mix.prices;
    return mix && mix.value <= 1 + TOLERANCE
      ? bounds.map((bound, limit) => Math.max(bound, mix.use[limit]))
      : undefined;
  }

  private generate(
    aim: Aim,
    bounds: number[],
    stretched: readonly number[],
    floor: number,
    stop: Stop,
  ): Mix | undefined {
    const { end, gap = TOLERANCE, below = -Infinity, above = Infinity } = stop;
    const fixed = upTo(bounds.length).filter((limit) => bounds[limit] < Infinity && !stretched.includes(limit));
    let [bound, centre] = [floor, undefined as Float64Array | undefined];
    for (let last: ReturnType<Mixer['master']>; ;) {
      const solved = this.master(aim, bounds, stretched, floor || 1);
      const master = (last = solved ?? last);
      if (!master) return undefined;
      const { value, prices, offers } = master;
      const isOpen = () => value - bound > gap * value && value > below && bound <= above;
      let improving = false;
      // Smoothed prices may miss what would improve the mix. Then the program's own are tried.
      for (const share of centre ? [SMOOTHING, 0] : [0]) {
        if (!solved || improving || !isOpen() || this.router.meter.spent > end) break;
        const tried = prices.map((price, limit) => price + share * ((centre?.[limit] ?? 0) - price));
        const { cost, columns } = this.routeAll(aim, tried);
        const reached = cost - sumOf(fixed, (limit) => tried[limit] * bounds[limit]);
        if (reached > bound) [bound, centre] = [reached, tried];
        const gains = columns.map((column) => offers[column.group] - priceOf(column, pricesFor(aim, prices)));
        improving =
          largest(gains) > 0.02 * TOLERANCE * value &&
          sumOf(gains, (gain) => Math.max(0, gain)) > 0.5 * TOLERANCE * value;
      }
      if (!improving || !isOpen())
        return { ...this.mixOf(master.shares), value, bound: Math.min(bound, value), prices: centre ?? prices };
    }
  }

  /** The best mix of the known routings. `offers` is what each group's traffic is worth at `prices`. */
  private master(aim: Aim, bounds: number[], stretched: readonly number[], scale: number) {
    const program = new LinearProgram();
    const limits = upTo(bounds.length).filter((limit) => bounds[limit] < Infinity);
    const columns = this.columns;
    for (const limit of limits) program.addRow({ upper: stretched.includes(limit) ? 0 : 1 });
    const wholes = this.groups.map(() => program.addRow({ lower: 1, upper: 1 }));
    for (const { group, power, use } of columns) {
      const terms = limits
        .map((limit, row): Term => [row, use[limit] / bounds[limit]])
        .filter(([, share]) => share > 0);
      const cost = (aim.power * power + aim.latency * use[use.length - 1]) / scale;
      program.addColumn({ cost }, [...terms, [wholes[group], 1]]);
    }
    if (stretched.length > 0)
      program.addColumn(
        { cost: 1 },
        stretched.map((limit) => [limits.indexOf(limit), -1]),
      );
    this.router.meter.spend(150 * columns.length * limits.length);
    const { status, objective, values, duals } = program.solve(this.router.meter, { iterations: 1e5 });
    if (status !== 'optimal') return undefined;

    const prices = new Float64Array(bounds.length);
    limits.forEach((limit, row) => (prices[limit] = (Math.max(0, -duals[row]) * scale) / bounds[limit]));
    columns.forEach((column, index) => (column.idle = values[index] > 0 ? 0 : column.idle + 1));
    this.columns = columns.filter(({ idle }) => idle <= MOST_IDLE);
    const shares = columns.flatMap((column, index): [Column, number][] =>
      values[index] > 0 ? [[column, values[index]]] : [],
    );
    return { value: objective * scale, prices, shares, offers: wholes.map((row) => duals[row] * scale) };
  }

  /** Every group's cheapest routing, which joins the known ones. */
  private routeAll(aim: Aim, limits: Float64Array): { cost: number; columns: Column[] } {
    const { router } = this;
    const choice = router.choose(router.fabric.costs(pricesFor(aim, limits)));
    let cost = 0;
    const columns = this.groups.map((sources, group) => {
      const flow = new Float64Array(choice.costs.length);
      for (const source of sources) cost += router.send(source, choice, flow);
      return { ...router.fabric.usage(flow), group, flow, idle: 0 };
    });
    const isKnown = (column: Column) =>
      this.columns.some(
        ({ group, power, use }) =>
          group === column.group &&
          power === column.power &&
          use.every((amount, limit) => amount === column.use[limit]),
      );
    this.columns.push(...columns.filter((column) => !isKnown(column)));
    return { cost, columns };
  }

  private mixOf(shares: [Column, number][]): Usage & { flow: Float64Array } {
    const flow = new Float64Array(this.router.fabric.energy.length);
    for (const [column, share] of shares)
      for (let arc = 0; arc < flow.length; arc++) flow[arc] += share * column.flow[arc];
    return { ...this.router.fabric.usage(flow), flow };
  }
}

/** The aim's own price of latency, with that of its bound. */
export function pricesFor(aim: Aim, limits: Float64Array): Prices {
  return { power: aim.power, limits: limits.with(limits.length - 1, limits[limits.length - 1] + aim.latency) };
}

const priceOf = ({ power, use }: Usage, prices: Prices): number =>
  use.reduce((total, amount, limit) => total + amount * prices.limits[limit], power * prices.power);
