import { allowedRise } from '../../math/annealing';
import { largest, leastBy, sumOf, upTo } from '../../math/numbers';
import { drawBelow, drawFrom, seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import type { Network } from '../../network/routing/routing';
import { APART, Layers } from './layers';

export interface PillarSearch {
  network: Network;
  /** The routers of the cores to serve. */
  cores: number[];
  /** At most the number of live routers. */
  count: number;
  /** Pillars to improve on. No pillar of the result then serves more cores than the busiest of these. */
  given?: number[];
}

export interface PillarPlan {
  pillars: number[];
  /** The mean over the cores that reach a pillar. */
  cacheDistance: number;
  /** The cores that reach none. */
  cutOff: number;
  /** The cores that the busiest pillar serves. */
  busiest: number;
}

const STEPS_PER_PILLAR = 4000;

/** The first temperature, over the side of the square of cores that a pillar serves. */
const HEAT = 0.4;

/** The share of the moves that take a pillar one step. The others take it anywhere. */
const SHORT_MOVES = 0.7;

/** The least mean cache distance, and then the least busy pillar. */
export function suggestPillars(
  { network, cores, count, given }: PillarSearch,
  work: number,
  meter: WorkMeter,
): PillarPlan & { optimal: boolean; lowerBound: number } {
  const layers = new Layers(network, meter);
  const { size } = layers;
  const dead = new Set(network.deadRouters);
  const sites = upTo(size).filter((router) => !dead.has(router));
  const serve = (pillars: number[]) => cores.map((core) => layers.pillarOf(core, pillars));
  const mostServed = given ? planOf(layers, cores, given, serve(given)).busiest : Infinity;

  const served = new Int32Array(size);
  /** In hops of one core to the cache. The last term is less than the least step of the others. */
  function costOf(chosen: number[]): { cost: number; allowed: boolean } {
    meter.spend(60 + size / 8 + 6 * cores.length);
    served.fill(0);
    let total = 0;
    let busiest = 0;
    let excess = 0;
    for (let index = 0; index < cores.length; index++) {
      const pillar = chosen[index];
      total += pillar < 0 ? APART * size : layers.toAllBanks(cores[index], pillar);
      if (pillar < 0) continue;
      served[pillar]++;
      busiest = Math.max(busiest, served[pillar]);
      if (served[pillar] > mostServed) excess++;
    }
    return { cost: (total + busiest / (size + 1)) / size + 2 * excess, allowed: excess === 0 };
  }

  let best = { pillars: given ?? spreadOut(layers, sites, count), cost: Infinity };
  const offer = (pillars: number[], chosen: number[]) => {
    const { cost, allowed } = costOf(chosen);
    if (allowed && cost < best.cost) best = { pillars: [...pillars], cost };
    return cost;
  };
  offer(best.pillars, serve(best.pillars));

  const ways = upTo(Math.min(count, sites.length - count)).reduce((all, k) => (all * (sites.length - k)) / (k + 1), 1);
  const exhaustive = ways * cores.length * (11 + 3 * count) <= work || count === 1;
  if (exhaustive) for (const pillars of subsetsOf(sites, count)) offer(pillars, serve(pillars));
  else anneal(layers, { cores, sites, start: best.pillars, work }, offer);

  const plan = planOf(layers, cores, best.pillars, serve(best.pillars));
  const { cacheDistance: lowerBound } = planOf(layers, cores, cores, cores);
  const optimal = exhaustive || (plan.cutOff === 0 && plan.cacheDistance <= lowerBound);
  return { ...plan, optimal, lowerBound };
}

/** `chosen` is each core's pillar. */
export function planOf(layers: Layers, cores: number[], pillars: number[], chosen: number[]): PillarPlan {
  const served = new Int32Array(layers.size);
  for (const pillar of chosen) if (pillar >= 0) served[pillar]++;
  const cutOff = chosen.filter((pillar) => pillar < 0).length;
  const total = sumOf(chosen, (pillar, index) => (pillar < 0 ? 0 : layers.toAllBanks(cores[index], pillar)));
  return {
    pillars: pillars.toSorted((a, b) => a - b),
    cacheDistance: total / layers.size / Math.max(1, cores.length - cutOff),
    cutOff,
    busiest: largest(served),
  };
}

function* subsetsOf(items: number[], count: number): Generator<number[]> {
  const indexes = upTo(count);
  for (;;) {
    yield indexes.map((index) => items[index]);
    const last = indexes.findLastIndex((index, rank) => index < items.length - count + rank);
    if (last < 0) return;
    indexes[last]++;
    for (let rank = last + 1; rank < count; rank++) indexes[rank] = indexes[rank - 1] + 1;
  }
}

/** From the middle, each as far as it can be from those before (Gonzalez 1985). */
function spreadOut({ hops, size, spreads, meter }: Layers, sites: number[], count: number): number[] {
  const pillars = [leastBy(sites, (site) => spreads[site])];
  const nearest = new Array<number>(size).fill(Infinity);
  while (pillars.length < count) {
    meter.spend(15 * sites.length);
    for (const site of sites) nearest[site] = Math.min(nearest[site], hops[site * size + pillars[pillars.length - 1]]);
    pillars.push(leastBy(sites, (site) => -nearest[site]));
  }
  return pillars;
}

/** Moves one pillar at a time, mostly by a step, and serves anew only the cores that this can change. */
function anneal(
  layers: Layers,
  { cores, sites, start, work }: { cores: number[]; sites: number[]; start: number[]; work: number },
  offer: (pillars: number[], chosen: number[]) => number,
): void {
  const { meter, columns } = layers;
  const random = seededRandom(1);
  const steps = [-1, 0, 1].flatMap((down) => [-1, 0, 1].map((across) => down * columns + across));
  const open = new Set(sites);
  for (const pillar of start) open.delete(pillar);
  const pillars = [...start];
  let chosen = cores.map((core) => layers.pillarOf(core, pillars));
  let cost = offer(pillars, chosen);

  const begun = meter.spent;
  const heat = HEAT * Math.sqrt(cores.length / pillars.length);
  for (let step = 0; ; step++) {
    const progress = Math.max(step / STEPS_PER_PILLAR / pillars.length, (meter.spent - begun) / work);
    if (progress >= 1) return;
    meter.spend(50);
    const index = drawBelow(pillars.length, random);
    const from = pillars[index];
    const to = random() < SHORT_MOVES ? from + drawFrom(steps, random) : drawFrom(sites, random);
    if (!open.has(to)) continue;
    pillars[index] = to;
    meter.spend(6 * cores.length);
    const next = chosen.map((pillar, rank) =>
      pillar === from ? layers.pillarOf(cores[rank], pillars) : layers.prefers(cores[rank], to, pillar) ? to : pillar,
    );
    const nextCost = offer(pillars, next);
    if (nextCost - cost > allowedRise(heat * (1 - progress), random)) {
      pillars[index] = from;
      continue;
    }
    open.add(from);
    open.delete(to);
    chosen = next;
    cost = nextCost;
  }
}
