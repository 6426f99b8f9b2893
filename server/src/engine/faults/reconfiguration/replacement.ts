// Yue et al. (2011): healthy cores stay, and each dead one takes the spare that changes an application's timing least.
import { NOISE_MARGIN } from '../../math/margins';
import { leastBy, sum, sumOf, upTo } from '../../math/numbers';
import { assign } from './assignment';
import { without } from './grid';
import type { PhysicalNetwork } from './physical-network';
import { chiOf, type TimingTarget, type VirtualFlow } from './timing';

interface Replacement {
  map: number[];
  optimal: boolean;
  chi: number;
  /** No choice of spares has a lower χ. */
  chiBound: number;
}

/** `cores` are the good ones, in rising order. Dead cores without traffic get the nearest of the spares left over. */
export function replaceCores(
  physical: PhysicalNetwork,
  timing: TimingTarget,
  home: number[],
  cores: number[],
  method: 'best' | 'greedy',
  work: number,
): Replacement {
  const good = new Set(cores);
  const spares = without(cores, home);
  const choice = new SpareChoice(physical, timing, home, good, spares);
  let picks = choice.greedy();
  const relaxed = choice.relaxed();
  let optimal = picks.length <= 1;
  if (method === 'best' && !optimal) {
    const best = { picks: leastBy([picks, relaxed.picks], (some) => choice.chi(some)) };
    physical.meter.attempt(work / 2, () => choice.exchange(best));
    optimal = physical.meter.attempt(work, () => [choice.tryAll(best)]) !== undefined;
    ({ picks } = best);
  }
  const map = choice.mapOf(picks);
  const chi = choice.chi(picks);
  optimal ||= chi <= relaxed.bound + NOISE_MARGIN;

  const unused = upTo(home.length).filter((position) => !good.has(map[position]));
  const left = spares.filter((_, spare) => !picks.includes(spare));
  const hops = unused.map((position) => left.map((spare) => physical.hopsBetween(home[position], spare)));
  assign(hops, physical.meter).forEach((spare, index) => (map[unused[index]] = left[spare]));
  return { map, optimal, chi, chiBound: optimal ? chi : relaxed.bound };
}

/** Picks give a spare, by its index, for each dead position with traffic, the busiest first. */
class SpareChoice {
  private readonly dead: number[];
  /** By turn: the flows that are settled once that dead position has its spare, with their hops at home. */
  private readonly settled: (VirtualFlow & { hops: number })[][];
  /** Rate × hops at home, over all flows and over those between healthy cores. */
  private readonly load: number;
  private readonly healthy: { flows: number; load: number };
  /** By turn and spare: the change in the flows to and from healthy cores, which no other pick affects. */
  private readonly ownChange: number[][];

  constructor(
    private readonly physical: PhysicalNetwork,
    private readonly timing: TimingTarget,
    private readonly home: number[],
    good: Set<number>,
    private readonly spares: number[],
  ) {
    const flows = timing.traffic.map((flow) => ({
      ...flow,
      hops: physical.hopsBetween(home[flow.from], home[flow.to]),
    }));
    const busy = new Float64Array(home.length);
    for (const { from, to, rate, hops } of flows) for (const end of [from, to]) busy[end] += rate * hops;
    this.dead = upTo(home.length)
      .filter((position) => !good.has(home[position]) && busy[position] > 0)
      .sort((a, b) => busy[b] - busy[a]);
    const turnOf = home.map((_, position) => this.dead.indexOf(position));
    const healthy: typeof flows = [];
    this.settled = this.dead.map(() => []);
    for (const flow of flows) (this.settled[Math.max(turnOf[flow.from], turnOf[flow.to])] ?? healthy).push(flow);
    this.load = loadOf(flows);
    this.healthy = { flows: healthy.length, load: loadOf(healthy) };
    this.ownChange = this.settled.map((some, turn) => {
      const own = some.filter(({ from, to }) => Math.min(turnOf[from], turnOf[to]) < 0);
      const map = [...home];
      return spares.map((spare) => {
        map[this.dead[turn]] = spare;
        return this.changeIn(own, map).total;
      });
    });
    physical.meter.spend(100 * flows.length + home.length * this.dead.length);
  }

  mapOf(picks: number[]): number[] {
    const map = [...this.home];
    picks.forEach((spare, turn) => (map[this.dead[turn]] = this.spares[spare]));
    return map;
  }

  chi(picks: number[]): number {
    this.physical.meter.spend(this.home.length + 10 * picks.length);
    return chiOf(this.physical, this.timing, this.home, this.mapOf(picks));
  }

  /** Each step is scored on the flows that are settled by then. */
  greedy(): number[] {
    const map = [...this.home];
    const free = new Set(upTo(this.spares.length));
    let { flows, load } = this.healthy;
    let sums = { total: 0, squares: 0 };
    return this.settled.map((some, turn) => {
      flows += some.length;
      load += loadOf(some);
      const sumsWith = (spare: number) => {
        map[this.dead[turn]] = this.spares[spare];
        return this.changeIn(some, map, sums);
      };
      const pick = leastBy([...free], (spare) => (flows > 0 ? this.chiFrom(sumsWith(spare), flows, load) : 0));
      sums = sumsWith(pick);
      free.delete(pick);
      return pick;
    });
  }

  /** The least mean change, if flows between two dead cores are taken to keep their length: an assignment problem. */
  relaxed(): { picks: number[]; bound: number } {
    const picks = assign(this.ownChange, this.physical.meter);
    const total = sumOf(picks, (spare, turn) => this.ownChange[turn][spare]);
    return { picks, bound: total > 0 ? ((1 - this.timing.deviationWeight) * total) / this.load : 0 };
  }

  /** Gives a position another spare, or swaps two, while that helps. */
  exchange(best: { picks: number[] }): void {
    let least = this.chi(best.picks);
    for (let before = Infinity; least < before;) {
      before = least;
      for (const turn of upTo(this.dead.length)) {
        for (const spare of upTo(this.spares.length)) {
          const picks = best.picks.map((pick) => (pick === spare ? best.picks[turn] : pick)).with(turn, spare);
          const chi = this.chi(picks);
          if (chi < least - NOISE_MARGIN) {
            best.picks = picks;
            least = chi;
          }
        }
      }
    }
  }

  /** Branch and bound on the mean change. */
  tryAll(best: { picks: number[] }): void {
    const { dead, spares, settled, load } = this;
    const map = [...this.home];
    const picks: number[] = [];
    const taken = new Uint8Array(spares.length);
    const smallest = this.ownChange.map((own) => Math.min(...own));
    const toCome = upTo(dead.length + 1).map((turn) => sum(smallest.slice(turn)));
    let least = this.chi(best.picks);
    const pickFrom = (turn: number, sums: Sums): void => {
      if (((1 - this.timing.deviationWeight) * (sums.total + toCome[turn])) / load >= least - NOISE_MARGIN) return;
      if (turn === dead.length) {
        const chi = this.chiFrom(sums, this.timing.traffic.length, load);
        if (chi < least - NOISE_MARGIN) {
          best.picks = [...picks];
          least = chi;
        }
        return;
      }
      for (let spare = 0; spare < spares.length; spare++) {
        if (taken[spare]) continue;
        picks[turn] = spare;
        taken[spare] = 1;
        map[dead[turn]] = spares[spare];
        pickFrom(turn + 1, this.changeIn(settled[turn], map, sums));
        taken[spare] = 0;
      }
    };
    pickFrom(0, { total: 0, squares: 0 });
  }

  private changeIn(flows: (VirtualFlow & { hops: number })[], map: number[], sums = { total: 0, squares: 0 }): Sums {
    let { total, squares } = sums;
    for (const { from, to, rate, hops } of flows) {
      const change = rate * Math.abs(this.physical.hopsBetween(map[from], map[to]) - hops);
      total += change;
      squares += change * change;
    }
    this.physical.meter.spend(15 + 4 * flows.length);
    return { total, squares };
  }

  private chiFrom({ total, squares }: Sums, flows: number, load: number): number {
    const { deviationWeight } = this.timing;
    const deviation = Math.sqrt(Math.max(0, flows * squares - total * total));
    return ((1 - deviationWeight) * total + deviationWeight * deviation) / load;
  }
}

/** Of the changes in rate × hops. */
interface Sums {
  total: number;
  squares: number;
}

const loadOf = (flows: { rate: number; hops: number }[]) => sumOf(flows, ({ rate, hops }) => rate * hops);
