// Moves of whole slots that lower the congestion or the wire. `limits` is by channel, in slots.
import { ROUNDING_MARGIN } from '../../math/margins';
import { largest, upTo } from '../../math/numbers';
import { drawFrom, seededRandom, shuffle } from '../../math/random';
import type { SlotPlan } from './plan';
import { lengthOf } from './problem';

const MOST_ROUNDS = 200;

/**
 * The prices for which flows bid. Length counts little. A channel's price rises in each round that it is too full, and
 * one that is full now costs a multiple of that and a toll.
 */
const BIDDING = { perCost: 0.1, rise: 0.3, fullFactor: 2, fullToll: 2 };

const TRIMMING = {
  /** How far the wire may rise, in tracks of the longest link, before emptying a track is given up. */
  mostRise: 2,
  /** The share of the moves that take all the slots they may. The others take half, which fits smaller gaps. */
  wholeMoves: 0.6,
  /** What a hop on tracks that exist costs beside a new track. As much again is added at random, to vary the paths. */
  hopPrice: 0.01,
  /** The rounds without a gain after which it stops. */
  idleRounds: 40,
};

/**
 * Whether it brings every load within its limit; if not, the plan stays as it was. Flows bid for full channels, whose
 * price keeps rising while they are too full (McMurchie and Ebeling 1995).
 */
export function relieve(plan: SlotPlan, limits: Float64Array, work: number): boolean {
  const { net, loads, mark } = plan;
  const random = seededRandom(1);
  const end = net.meter.spent + work;
  const history = new Float64Array(loads.length);
  const lengths = new Float64Array(loads.length);
  const excess = (channel: number) => loads[channel] - limits[channel];
  for (let round = 0; round < MOST_ROUNDS && net.meter.spent < end; round++) {
    const over = upTo(loads.length).filter((channel) => excess(channel) > 0);
    if (over.length === 0) return true;
    for (const channel of over) history[channel] += BIDDING.rise;
    const reprice = (channel: number) => {
      const price = BIDDING.perCost * net.cost[channel] + history[channel];
      lengths[channel] = excess(channel) >= 0 ? BIDDING.fullFactor * price + BIDDING.fullToll : price;
    };
    lengths.forEach((_, channel) => reprice(channel));
    net.meter.spend(20 * loads.length);

    for (const channel of shuffle(over, random)) {
      for (const part of shuffle([...plan.on[channel]], random)) {
        if (excess(channel) <= 0 || net.meter.spent > end) break;
        const { demand, channels, slots } = part;
        if (slots === 0) continue;
        const taken = Math.min(slots, excess(channel));
        plan.add(demand, channels, -taken);
        channels.forEach(reprice);
        const path = plan.route(demand, lengths) as number[];
        const moved = Math.max(1, Math.min(taken, ...path.map((other) => -excess(other))));
        plan.add(demand, path, moved);
        plan.add(demand, channels, taken - moved);
        [...channels, ...path].forEach(reprice);
      }
    }
  }
  if (loads.every((_, channel) => excess(channel) <= 0)) return true;
  plan.undo(mark);
  return false;
}

/** Empties one channel's last track after another, into slots that are paid for already. It stops at `least` wire. */
export function trimTracks(plan: SlotPlan, limits: Float64Array, least: number, work: number): void {
  const { net, loads } = plan;
  const { period } = net.problem;
  const random = seededRandom(2);
  const end = net.meter.spent + work;
  const lengths = new Float64Array(loads.length);
  const lastTrack = (channel: number) => loads[channel] - period * (plan.tracksFor(loads[channel]) - 1);
  let best = plan.wire;
  let bestMark = plan.mark;

  const empty = (channel: number) => {
    const before = plan.wire;
    const target = loads[channel] - lastTrack(channel);
    while (loads[channel] > target && plan.wire <= before + TRIMMING.mostRise) {
      const parts = [...plan.on[channel]];
      const { demand, channels, slots } = drawFrom(parts, random);
      const most = Math.min(slots, loads[channel] - target);
      const taken = random() < TRIMMING.wholeMoves ? most : Math.ceil(most / 2);
      plan.add(demand, channels, -taken);
      for (let other = 0; other < loads.length; other++) {
        const added = plan.tracksFor(loads[other] + taken) - plan.tracksFor(loads[other]);
        const isShut = other === channel || loads[other] + taken > limits[other];
        lengths[other] = isShut
          ? Infinity
          : net.cost[other] * (added + TRIMMING.hopPrice + TRIMMING.hopPrice * random());
      }
      net.meter.spend(200 + 10 * loads.length + 2 * parts.length);
      const path = plan.route(demand, lengths);
      if (!path) return false;
      plan.add(demand, path, taken);
    }
    return loads[channel] <= target && plan.wire <= before + ROUNDING_MARGIN;
  };

  const isOpen = () => best > least + ROUNDING_MARGIN && net.meter.spent < end;
  for (let idle = 0; idle < TRIMMING.idleRounds && isOpen(); idle++) {
    const used = shuffle(upTo(loads.length), random).sort((a, b) => lastTrack(a) - lastTrack(b));
    for (const channel of used) {
      if (loads[channel] === 0 || !isOpen()) continue;
      const { mark } = plan;
      if (!empty(channel)) plan.undo(mark);
      if (plan.wire < best - ROUNDING_MARGIN) {
        best = plan.wire;
        bestMark = plan.mark;
        idle = 0;
      }
    }
  }
  plan.undo(bestMark);
}

/** Moves slots to shorter paths wherever the tracks that are built have room. `shortest` is by demand. */
export function straighten(plan: SlotPlan, limits: Float64Array, shortest: number[], work: number): void {
  const { net, loads } = plan;
  const end = net.meter.spent + work;
  const room = loads.map((load, channel) => Math.min(limits[channel], net.problem.period * plan.tracksFor(load)));
  for (const { demand, channels, slots } of plan.parts.flat()) {
    if (net.meter.spent > end || lengthOf(channels, net.cost) <= shortest[demand] + ROUNDING_MARGIN) continue;
    plan.add(demand, channels, -slots);
    const path = plan.route(
      demand,
      net.cost.map((cost, channel) => (loads[channel] < room[channel] ? cost : Infinity)),
    ) as number[];
    net.meter.spend(200 + 5 * loads.length);
    const moved = slots - largest(path.map((channel) => loads[channel] + slots - room[channel]));
    plan.add(demand, path, moved);
    plan.add(demand, channels, slots - moved);
  }
}
