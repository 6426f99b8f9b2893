// The best places for all tenants together: most cores placed, then fewest tenants that overload a link on their own, then
// the least total distance to their controllers.
import { largest, sumOf, upTo } from '../../math/numbers';
import { drawBelow, seededRandom, shuffle } from '../../math/random';
import { candidatesOf, orientationsOf, type CandidateRegion, type Tenant } from './candidates';
import type { Floor } from './floor';

/** By tenant; undefined for one that is left out. */
export type Places = (CandidateRegion | undefined)[];

/** What a tenant may choose. Tenants that are alike share one. */
interface Domain {
  size: number;
  candidates: CandidateRegion[];
  /** Rising: what each costs at least, without tracing its flows. */
  floors: number[];
}

/** Sums of distances that differ by less than this are equal. */
const TOLERANCE = 1e-7;

/** The share of the work that is left which goes to improving, before the second try for a proof. */
const IMPROVING_SHARE = 0.6;

/** The most that one round of improving may spend, and the most placed tenants that it moves. */
const ROUND = { work: 1e6, tenants: 5 };

/** `start` is a valid placement that is not on the floor. The result is not on it either. */
export function placeExactly(
  floor: Floor,
  tenants: Tenant[],
  start: Places,
  work: number,
): { places: Places; optimal: boolean } {
  const { meter } = floor;
  const keys = tenants.map((tenant) => JSON.stringify(tenant));
  const kinds = keys.map((key) => keys.indexOf(key));
  const lists = tenants.map((tenant, index) =>
    kinds[index] === index ? candidatesOf(floor, tenant, orientationsOf(tenant)) : [],
  );
  const deadline = meter.spent + work;

  // Each aim outweighs all that come after it.
  const perOverload = 1 + sumOf(kinds, (kind) => largest(lists[kind].map(({ distance }) => distance)));
  const perCore = perOverload * (tenants.length + 1);
  const costOf = ({ distance, overloaded }: CandidateRegion) => distance + (overloaded ? perOverload : 0);
  const own = lists.map((list, index): Domain => {
    // Tracing up to the first valid candidate makes the least floor a tight one.
    const until = meter.spent + work / 3 / new Set(kinds).size;
    const firstValid = list.findIndex((one) => meter.spent > until || (!one.footprint.cut && !one.overloaded));
    const candidates = list.filter((one, rank) => (firstValid >= 0 && rank >= firstValid) || !one.footprint.cut);
    candidates.sort((a, b) => costOf(a) - costOf(b));
    return { size: tenants[index].cells.length, candidates, floors: candidates.map(costOf) };
  });
  const domains = kinds.map((kind) => own[kind]);
  const places = [...start];

  /** Places `group` anew, with the others where they stand. Whether it has tried everything. */
  function rearrange(group: number[], until: number): boolean {
    const order = group.toSorted((a, b) => domains[b].size - domains[a].size || kinds[a] - kinds[b]);
    const inOrder = order.map((tenant) => domains[tenant]);
    const shortfalls = shortfallsOf(inOrder, floor);
    const chosen: Places = [];
    let best = sumOf(order, (tenant) => (places[tenant] ? costOf(places[tenant]) : perCore * domains[tenant].size));

    /** `earlier` holds, by depth, an index before which no candidate is left. */
    function descend(depth: number, cost: number, earlier: number[]): void {
      const firsts = [...earlier];
      let bound = cost;
      for (let later = depth; later < order.length; later++) {
        const { candidates, floors, size } = inOrder[later];
        while (firsts[later] < candidates.length && !candidates[firsts[later]].hasRoom) firsts[later]++;
        bound += floors[firsts[later]] ?? perCore * size;
      }
      meter.spend(60 + 10 * order.length);
      if (Math.max(bound, cost + perCore * shortfalls[depth][floor.free]) >= best - TOLERANCE) return;
      if (depth === order.length) {
        best = cost;
        order.forEach((tenant, index) => (places[tenant] = chosen[index]));
        return;
      }
      const { candidates, floors, size } = inOrder[depth];
      const others = bound - (floors[firsts[depth]] ?? perCore * size);
      const goOn = (index: number, added: number) => {
        chosen[depth] = candidates[index];
        // Tenants that are alike take their places in one order only.
        const next = firsts.map((first, at) => (inOrder[at] === inOrder[depth] ? Math.max(first, index + 1) : first));
        descend(depth + 1, cost + added, next);
      };
      for (let index = firsts[depth]; index < candidates.length && meter.spent < until; index++) {
        if (others + floors[index] >= best - TOLERANCE) break;
        const candidate = candidates[index];
        if (!candidate.fits) continue;
        candidate.enter();
        goOn(index, costOf(candidate));
        candidate.leave();
      }
      if (meter.spent < until) goOn(candidates.length, perCore * size);
    }

    for (const tenant of order) places[tenant]?.leave();
    descend(0, 0, new Array<number>(order.length).fill(0));
    const complete = meter.spent < until;
    for (const tenant of order) places[tenant]?.enter();
    return complete;
  }

  const all = upTo(tenants.length);
  const random = seededRandom(1);
  for (const place of places) place?.enter();
  let optimal = rearrange(all, meter.spent + work / 20);
  if (!optimal) {
    // Too large to finish at once. Improving a few tenants at a time gives the second try more to prune with.
    const until = meter.spent + IMPROVING_SHARE * (deadline - meter.spent);
    while (meter.spent < until) {
      const group = shuffle([...all], random).slice(0, 2 + drawBelow(ROUND.tenants - 1, random));
      const unplaced = shuffle(
        all.filter((tenant) => !places[tenant]),
        random,
      );
      meter.spend(2000);
      rearrange([...new Set([...group, ...unplaced.slice(0, 1)])], Math.min(until, meter.spent + ROUND.work));
    }
    optimal = rearrange(all, deadline);
  }
  for (const place of places) place?.leave();
  return { places, optimal };
}

/** By depth and by the number of free cores: how many cores of the tenants from there on must be left out. */
function shortfallsOf(domains: Domain[], { site, meter }: Floor): Int32Array[] {
  const cores = site.routers.length;
  meter.spend(4 * cores * domains.length);
  const shortfalls = [new Int32Array(cores + 1)];
  for (const { size } of domains.toReversed()) {
    const [after] = shortfalls;
    shortfalls.unshift(
      after.map((short, free) => Math.min(short + size, free >= size ? after[free - size] : Infinity)),
    );
  }
  return shortfalls;
}
