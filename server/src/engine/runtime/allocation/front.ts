// The sets of cores that no other beats on both core-to-core and core-to-cache distance.
import { NOISE_MARGIN } from '../../math/margins';
import { leastBy, upTo } from '../../math/numbers';
import { ParetoFront } from '../../math/pareto';
import { drawFrom, seededRandom, shuffle } from '../../math/random';
import { CUT, type CoreGroup, type Selection } from './selection';

/** A Pareto front of sets by their two sums. A set with two cores that lack a route is never on it. */
class CoreGroupFront {
  readonly pareto = new ParetoFront<CoreGroup>();

  /** Whether a set with these sums would join. */
  admits(pairs: number, banks: number): boolean {
    return pairs < CUT && this.pareto.admits([pairs, banks]);
  }

  add(choice: CoreGroup): void {
    if (choice.pairs < CUT) this.pareto.add([choice.pairs, choice.banks], choice);
  }
}

/** The share of the work by which each phase of the search ends. The rest is for branch and bound. */
const PHASE_ENDS = { seeds: 0.1, starts: 0.3, descents: 0.4, swaps: 0.6 };

/** What a hop to the cache weighs against one between cores, in the searches that seed the front. */
const WEIGHTS = [0.5, 0.001, 0.999, 0.25, 0.75];

/** `seeds` are matched or beaten. It is `complete` if no set was left untried or unbounded. */
export function findFront(
  selection: Selection,
  count: number,
  seeds: CoreGroup[],
  work: number,
): { front: CoreGroup[]; complete: boolean } {
  const { free, toBanks, layers } = selection;
  const { meter } = layers;
  const front = new CoreGroupFront();
  const byCache = free.toSorted((a, b) => toBanks[a] - toBanks[b]);
  for (const seed of [...seeds, selection.become(byCache.slice(0, count)).copy()]) front.add(seed);

  const begun = meter.spent;
  const random = seededRandom(1);
  for (const seed of seeds) descend(selection.become(seed.cores), WEIGHTS[0], front, begun + PHASE_ENDS.seeds * work);
  for (const start of [byCache[0], ...shuffle(byCache.slice(1), random)]) {
    for (const weight of WEIGHTS) {
      if (meter.spent > begun + PHASE_ENDS.starts * work) break;
      descend(grow(selection.become([start]), count, weight), weight, front, begun + PHASE_ENDS.descents * work);
    }
  }
  const explored = new Set<CoreGroup>();
  while (meter.spent < begun + PHASE_ENDS.swaps * work) {
    const open = front.pareto.items.filter((step) => !explored.has(step));
    meter.spend(20 * front.pareto.size);
    if (open.length === 0) break;
    const step = drawFrom(open, random);
    explored.add(step);
    trySwaps(selection.become(step.cores), 0, front);
  }
  const complete = enumerate(selection.become([]), byCache, count, front, begun + work);
  return { front: front.pareto.items, complete };
}

/** The sums as means, under one weight. */
function scorer({ layers }: Selection, count: number, weight: number) {
  const perPair = (1 - weight) / count ** 2;
  const perBank = weight / count / layers.size;
  return (pairs: number, banks: number) => perPair * pairs + perBank * banks;
}

function grow(selection: Selection, count: number, weight: number): Selection {
  const { free, holds, toBanks, cores, layers } = selection;
  while (cores.length < count) {
    const score = scorer(selection, cores.length + 1, weight);
    layers.meter.spend(10 * free.length);
    selection.add(leastBy(free, (core) => (holds[core] ? Infinity : score(selection.pairsWith(core), toBanks[core]))));
  }
  return selection;
}

function descend(selection: Selection, weight: number, front: CoreGroupFront, until: number): void {
  front.add(selection.copy());
  while (selection.layers.meter.spent < until) {
    const swap = trySwaps(selection, weight, front);
    if (!swap) return;
    selection.remove(swap[0]);
    selection.add(swap[1]);
  }
}

/** Offers the front every set that differs in one core. It gives the swap that gains most under `weight`, if any does. */
function trySwaps(selection: Selection, weight: number, front: CoreGroupFront): [number, number] | undefined {
  const { cores, free, holds, toBanks, layers } = selection;
  const score = scorer(selection, cores.length, weight);
  const outside = free.filter((core) => !holds[core]);
  let best = score(selection.pairs, selection.banks) * (1 - NOISE_MARGIN);
  let swap: [number, number] | undefined;
  for (const leaving of cores) {
    layers.meter.spend(20 + 12 * outside.length);
    const pairsLeft = selection.pairs - selection.pairsWith(leaving);
    const banksLeft = selection.banks - toBanks[leaving];
    for (const coming of outside) {
      const pairs = pairsLeft + selection.pairsWith(coming) - selection.roundTrip(leaving, coming);
      const banks = banksLeft + toBanks[coming];
      if (score(pairs, banks) < best) {
        best = score(pairs, banks);
        swap = [leaving, coming];
      }
      if (!front.admits(pairs, banks)) continue;
      layers.meter.spend(100 + 2 * cores.length + front.pareto.size);
      front.add({ cores: cores.with(cores.indexOf(leaving), coming), pairs, banks });
    }
  }
  return swap;
}

/** Branch and bound over `order`, which runs from the core nearest to the cache. Whether it ended before `until`. */
function enumerate(
  selection: Selection,
  order: number[],
  count: number,
  front: CoreGroupFront,
  until: number,
): boolean {
  const { toBanks, layers } = selection;
  const { meter } = layers;
  const before = [0];
  for (const core of order) before.push(before[before.length - 1] + toBanks[core]);
  const leastPairs = upTo(count + 1).map(leastPairsOf);

  function extend(first: number, left: number): void {
    meter.spend(20 + 6 * (order.length - first));
    let leastAdded = Infinity;
    for (let index = first; index < order.length; index++)
      leastAdded = Math.min(leastAdded, selection.pairsWith(order[index]));
    for (let index = first; index + left <= order.length && meter.spent < until; index++) {
      const core = order[index];
      const pairs = selection.pairs + selection.pairsWith(core) + (left - 1) * leastAdded + leastPairs[left];
      if (!front.admits(pairs, selection.banks + before[index + left] - before[index])) continue;
      selection.add(core);
      if (left > 1) extend(index + 1, left - 1);
      else front.add(selection.copy());
      selection.remove(core);
    }
  }
  if (count === order.length) return true;
  extend(0, count);
  return meter.spent < until;
}

/** On a flat grid at most 4d routers are d hops from any one, so `count` cores have at least these hops between them. */
function leastPairsOf(count: number): number {
  let total = 0;
  let left = count - 1;
  for (let hops = 1; left > 0; hops++) {
    total += hops * Math.min(left, 4 * hops);
    left -= 4 * hops;
  }
  return count * total;
}
