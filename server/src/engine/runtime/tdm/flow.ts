// The fractional multi-commodity flow, as a linear program over paths that are generated as they are needed.
import { justAbove, ROUNDING_MARGIN, SOLVER_MARGIN, SOLVER_TOLERANCE } from '../../math/margins';
import { largest, leastBy, sum, sumOf, upTo } from '../../math/numbers';
import { LinearProgram, type LinearTerm } from '../../math/solver/linear-program';
import { leaving, sideOf } from './cuts';
import { lengthOf, samePath, type Net, type PathShare, type SlotDemand } from './problem';

interface FractionalFlow {
  /** By demand. */
  shares: PathShare[][];
  /** No flow has less congestion. By channel, the prices that prove it. */
  congestionBound: number;
  proof: Float64Array;
  /** No flow within the limits has less slots × cost. */
  wireBound: number;
}

/** The program chooses among at most this many paths at once. Other demands keep their one path meanwhile. */
const MOST_COLUMNS = 5000;
const BALANCING_PASSES = 24;
const CUTS = 8;

/** The relative gap at which a congestion counts as the least. */
const GAP = SOLVER_TOLERANCE;

/** What length counts beside the prices that bound the congestion. */
const LENGTH_WEIGHT = 1e-10;

/** While balancing: how fast a price falls below the peak, and what length costs beside the peak's price. */
const SHARPEST = 50;
const DETOUR = 0.03;

/** The least congestion, or for `wire` any up to 1; and within that, the least wire. Demands come by source, and have paths. */
export function fractionalFlow(
  net: Net,
  demands: SlotDemand[],
  aim: 'wire' | 'congestion',
  work: number,
): FractionalFlow {
  return new FlowSearch(net, demands, net.meter.spent + work).run(aim);
}

class FlowSearch implements FractionalFlow {
  shares: PathShare[][] = [];
  congestionBound = 0;
  proof: Float64Array;
  wireBound = 0;
  private loads: Float64Array;

  constructor(
    private readonly net: Net,
    private readonly demands: SlotDemand[],
    private readonly end: number,
  ) {
    net.sweep(demands, net.cost, (index, channels = []) => {
      this.shares.push([{ channels, slots: demands[index].slots }]);
      this.wireBound += demands[index].slots * lengthOf(channels, net.cost);
    });
    this.loads = net.loadsOf(this.shares);
    this.proof = new Float64Array(net.graph.channels);
  }

  run(aim: 'wire' | 'congestion'): FractionalFlow {
    const { net } = this;
    const enough = aim === 'congestion' ? 0 : net.limited ? 1 : Infinity;
    const isDone = () => this.congestion <= Math.max(enough, this.congestionBound) * (1 + GAP);
    if (!isDone()) this.offerCuts();
    if (!isDone()) {
      for (let pass = 1; pass <= BALANCING_PASSES && !isDone() && this.hasWork; pass++) this.balance(pass);
      this.offerCuts();
      this.consolidate();
      // Some work is kept for the wire.
      const turn = (net.meter.spent + 2 * this.end) / 3;
      for (let solved = true; solved && !isDone() && net.meter.spent < turn;) solved = this.lowerCongestion();
      const congestion = Math.max(enough, justAbove(this.congestion));
      for (let open = true; open && this.hasWork;) open = this.lowerWire(congestion, congestion === enough);
    }
    const { congestionBound, proof, wireBound } = this;
    return {
      shares: this.shares.map((own) => own.filter(({ slots }) => slots > 0)),
      congestionBound,
      proof,
      wireBound,
    };
  }

  private get congestion(): number {
    return this.net.congestionOf(this.loads);
  }

  private get hasWork(): boolean {
    return this.net.meter.spent < this.end;
  }

  private worthOf(prices: Float64Array): number {
    return sum(prices.map((price, channel) => (price > 0 ? price * this.net.room[channel] : 0)));
  }

  private shareOn(index: number, channels: number[]): PathShare {
    const own = this.shares[index];
    const known = own.find((share) => samePath(share.channels, channels));
    if (known) return known;
    const share = { channels, slots: 0 };
    own.push(share);
    return share;
  }

  /** Finds the shortest paths, and keeps up to `most` that beat a demand's own. Gives Σ slots × distance, and how many did. */
  private price(lengths: Float64Array, most: number): { total: number; gains: number } {
    const found: { index: number; path: number[]; gain: number }[] = [];
    let total = 0;
    this.net.sweep(this.demands, lengths, (index, path = []) => {
      const { slots } = this.demands[index];
      const distance = lengthOf(path, lengths);
      total += slots * distance;
      if (most === 0) return;
      const known = Math.min(...this.shares[index].map(({ channels }) => lengthOf(channels, lengths)));
      if (distance < known * (1 - SOLVER_MARGIN)) found.push({ index, path, gain: slots * (known - distance) });
    });
    const worthwhile = found.filter(({ gain }) => gain > ROUNDING_MARGIN * total).sort((a, b) => b.gain - a.gain);
    for (const { index, path } of worthwhile.slice(0, most)) this.shareOn(index, path);
    return { total, gains: worthwhile.length };
  }

  /** Any prices bound the congestion: what the traffic must pay, over what all the room is worth. */
  private offer(prices: Float64Array, most: number): number {
    const worth = this.worthOf(prices);
    if (worth === 0) return 0;
    // Among paths of one price, the short ones win. That moves the bound by far less than the gap allowed.
    const perCost = (LENGTH_WEIGHT * worth * this.congestion) / this.wireBound;
    const { total, gains } = this.price(
      prices.map((price, channel) => price + perCost * this.net.cost[channel]),
      most,
    );
    if (total / worth > this.congestionBound) {
      this.congestionBound = total / worth;
      this.proof = prices.map((price) => price / worth);
    }
    return gains;
  }

  /** Tries as prices: all channels alike, the fullest, and a cut through each of the fullest few. */
  private offerCuts(): void {
    const { net, loads } = this;
    const fullness = (channel: number) => loads[channel] / net.room[channel];
    const order = upTo(loads.length).sort((a, b) => fullness(b) - fullness(a));
    const sets = [order, order.filter((channel) => fullness(channel) >= fullness(order[0]) * (1 - GAP))];
    const cut = new Set<number>();
    for (const channel of order) {
      if (sets.length >= 2 + CUTS || cut.has(channel)) continue;
      sets.unshift(leaving(net, sideOf(net, channel)));
      for (const other of sets[0]) cut.add(other);
    }
    for (const channels of sets) {
      const prices = new Float64Array(loads.length);
      for (const channel of channels) prices[channel] = Number(net.room[channel] < Infinity);
      this.offer(prices, 0);
    }
  }

  private shift(share: PathShare, slots: number): void {
    share.slots += slots;
    for (const channel of share.channels) this.loads[channel] += slots;
  }

  /** Balancing splits nearly every demand, which rounds badly. The lightest go back to their one least crowded path. */
  private consolidate(): void {
    const { net, demands, shares, loads } = this;
    const peak = this.congestion;
    let columns = sumOf(shares, ({ length }) => (length > 1 ? length : 0));
    for (const index of upTo(shares.length).sort((a, b) => demands[a].slots - demands[b].slots)) {
      if (columns <= MOST_COLUMNS / 4 || shares[index].length === 1) continue;
      const { slots } = demands[index];
      const crowding = (channel: number) =>
        Math.exp(SHARPEST * ((loads[channel] + slots) / net.room[channel] / peak - 1)) + DETOUR * net.cost[channel];
      for (const share of shares[index]) this.shift(share, -share.slots);
      const best = leastBy(shares[index], ({ channels }) => sumOf(channels, crowding));
      this.shift(best, slots);
      net.meter.spend(60 * shares[index].length * best.channels.length);
      columns -= shares[index].length;
      shares[index] = [best];
    }
    this.loads = net.loadsOf(shares);
  }

  /** A Frank–Wolfe step for each source, at prices that grow exponentially with congestion. */
  private balance(pass: number): void {
    const { net, demands, loads } = this;
    const prices = () => {
      const peak = this.congestion;
      net.meter.spend(20 * loads.length);
      return loads.map(
        (load, channel) =>
          Math.exp(((SHARPEST * pass) / BALANCING_PASSES) * (load / net.room[channel] / peak - 1)) / net.room[channel],
      );
    };
    for (let first = 0, last = 0; first < demands.length; first = last) {
      while (last < demands.length && demands[last].from === demands[first].from) last++;
      const now = prices();
      const perCost = DETOUR * largest(now);
      const lengths = now.map((price, channel) => price + perCost * net.cost[channel]);
      net.sweep(demands.slice(first, last), lengths, (offset, path = []) => {
        const own = this.shares[first + offset];
        const best = this.shareOn(first + offset, path);
        for (const share of own) {
          const moved = share === best ? 0 : (2 * share.slots) / (pass + 3);
          this.shift(share, -moved);
          this.shift(best, moved);
        }
        net.meter.spend(100 * own.length);
      });
    }
    this.loads = net.loadsOf(this.shares);
    this.offer(prices(), 0);
  }

  private lowerCongestion(): boolean {
    const prices = this.solve(undefined);
    if (!prices) return false;
    // The program's prices sit on few channels. Mixed with the best so far, they find paths of more lasting use.
    const mixed = prices.map((price, channel) => (price + this.proof[channel]) / 2);
    return this.offer(prices, MOST_COLUMNS / 10) + this.offer(mixed, MOST_COLUMNS / 10) > 0;
  }

  private lowerWire(congestion: number, bounding: boolean): boolean {
    const { net } = this;
    const prices = this.solve(congestion);
    if (!prices) return false;
    const { total, gains } = this.price(
      prices.map((price, channel) => price + net.cost[channel]),
      MOST_COLUMNS / 10,
    );
    if (bounding) this.wireBound = Math.max(this.wireBound, total - congestion * this.worthOf(prices));
    return gains > 0;
  }

  /** The best split over the known paths: for congestion, or for wire within `congestion`. Gives a slot's price by channel. */
  private solve(congestion: number | undefined): Float64Array | undefined {
    const { net, demands, shares } = this;
    const split = upTo(shares.length).filter((index) => shares[index].length > 1);
    if (sumOf(split, (index) => shares[index].length) > MOST_COLUMNS) return undefined;
    const fixed = net.loadsOf(shares.filter(({ length }) => length === 1));
    const unit = congestion ?? this.congestion;
    const scale = congestion === undefined ? unit : this.wireBound / demands.length;
    const room = net.room.map((slots) => (slots < Infinity ? slots * unit : slots));
    if (unit === 0) return undefined;

    const program = new LinearProgram();
    const rows = Array.from(room, (slots, channel) =>
      program.addRow({ upper: Number(congestion !== undefined) - fixed[channel] / slots }),
    );
    const limited = rows.filter((row) => room[row] < Infinity);
    const columns = split.map((index) => {
      const whole = program.addRow({ lower: 1, upper: 1 });
      const { slots } = demands[index];
      return shares[index].map(({ channels }) => {
        const terms = channels.flatMap((channel): LinearTerm[] =>
          room[channel] < Infinity ? [[channel, slots / room[channel]]] : [],
        );
        net.meter.spend(300 * channels.length);
        const cost = congestion === undefined ? 0 : (slots * lengthOf(channels, net.cost)) / scale;
        return program.addColumn({ cost }, [...terms, [whole, 1]]);
      });
    });
    if (congestion === undefined)
      program.addColumn(
        { cost: 1 },
        limited.map((row) => [row, -1]),
      );
    const solution = net.meter.attempt(this.end - net.meter.spent, () => program.solve(net.meter));
    if (solution?.status !== 'optimal') return undefined;

    const prices = room.map((slots, channel) => (Math.max(0, -solution.duals[channel]) * scale) / slots);
    const isCrowded = columns.flat().length > MOST_COLUMNS / 2;
    split.forEach((index, place) => {
      const parts = columns[place].map((column) =>
        solution.values[column] > ROUNDING_MARGIN ? solution.values[column] : 0,
      );
      shares[index].forEach((share, path) => (share.slots = (demands[index].slots * parts[path]) / sum(parts)));
      if (isCrowded) shares[index] = shares[index].filter(({ slots }) => slots > 0);
    });
    this.loads = net.loadsOf(shares);
    return prices;
  }
}
