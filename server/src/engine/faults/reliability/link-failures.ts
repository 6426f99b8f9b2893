// The chance that flows keep a path when each link fails independently (Ababei et al. 2011).
import { addTo, groupBy } from '../../math/group-by';
import { bitCount, sum, sumOf, upTo } from '../../math/numbers';
import { binomialAbove, binomialDistribution } from '../../math/probability/binomial';
import { estimateShare, exactly, type Estimate } from '../../math/probability/estimate';
import { drawBelow, seededRandom, shuffle, weightedChooser } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { criticalLinks, type PathSet } from './path-set';

const WORK = { oneFlow: 3e6, sampling: 6e7 };
/** A chance below this is lost when it is taken from 1. */
const NEGLIGIBLE_CHANCE = 1e-16;

/** Samples are drawn 32 at a time: the fewest whatever the work, and then up to the most while it lasts. */
const FEWEST_SAMPLES = { reliability: 1024, spectrum: 256 };
const MOST_SAMPLES = { reliability: 2 ** 17, spectrum: 2 ** 14 };

/** Exact, by following which states can be reached, link by link. Undefined if the paths lie too wide for `work`. */
export function exactReliability(
  { hops }: PathSet,
  failure: number,
  work: number,
  meter: WorkMeter,
): number | undefined {
  const steps = [...groupBy(hops, ({ link }) => link).values()];
  const lastUse = new Map(steps.flatMap((step, index) => step.map(({ from }) => [from, index] as const)));
  const bits = new Map([[0, 1]]);
  return meter.attempt(work, () => {
    let chances = new Map([[1, 1]]);
    let taken = 1;
    for (const [index, step] of steps.entries()) {
      for (const { to } of step.filter((hop) => !bits.has(hop.to))) {
        if (taken === 2 ** 30 - 1) return undefined;
        const free = ~taken & (taken + 1);
        bits.set(to, free);
        taken |= free;
      }
      const moves = step.map(({ from, to }) => [bits.get(from) as number, bits.get(to) as number]);
      for (const { from } of step) if (lastUse.get(from) === index) taken &= ~(bits.get(from) as number);
      meter.spend(100 + 40 * chances.size);
      const next = new Map<number, number>();
      const add = (reached: number, chance: number) => reached && addTo(next, reached, chance);
      for (const [reached, chance] of chances) {
        const further = moves.reduce((all, [from, to]) => (reached & from ? all | to : all), reached);
        add(reached & taken, chance * failure);
        add(further & taken, chance * (1 - failure));
      }
      chances = next;
    }
    return sum(chances.values());
  });
}

/** Path sets of one shape, such as those of boxes of one size on a mesh, are worked out once. */
export function flowReliabilities(flows: PathSet[], failure: number, meter: WorkMeter): Estimate[] {
  const known = new Map<string, Estimate>();
  return flows.map((paths) => {
    const numbers = new Map([...new Set(paths.hops.map(({ link }) => link))].map((link, index) => [link, index]));
    const shape = paths.hops.map(({ from, to, link }) => `${from} ${to} ${numbers.get(link)}`).join();
    meter.spend(100 * paths.hops.length);
    if (!known.has(shape)) {
      const exact = exactReliability(paths, failure, WORK.oneFlow, meter);
      known.set(
        shape,
        exact === undefined ? reliabilityBySampling([paths], new Set(), failure, WORK.oneFlow, meter) : exactly(exact),
      );
    }
    return known.get(shape) as Estimate;
  });
}

/** That every flow keeps a path. Links that a flow cannot do without are factored out, and flows that share no other link taken apart. */
export function jointReliability(flows: PathSet[], failure: number, meter: WorkMeter, work = WORK.sampling): Estimate {
  const critical = new Set(flows.flatMap(criticalLinks));
  meter.spend(100 * hopsIn(flows));
  const open = flows.filter((paths) => survivors([paths], (link) => -Number(critical.has(link))) === 0);
  const parts = independentParts(open, critical).map((part) => {
    const links = linksOf(part, critical);
    if (2 ** links.length * (hopsIn(part) / 8 + 1) < work / 2)
      return exactly(reliabilityByEnumeration(part, links, failure, meter));
    return reliabilityBySampling(part, critical, failure, (work * hopsIn(part)) / hopsIn(open), meter);
  });
  const product = (end: keyof Estimate) => parts.reduce((all, part) => all * part[end], (1 - failure) ** critical.size);
  return { value: product('value'), low: product('low'), high: product('high') };
}

/** If `links` fail in a random order: by rank, the chance that this is the first failure to cut a flow. */
export function destructionSpectrum(
  flows: PathSet[],
  links: number[],
  meter: WorkMeter,
): { shares: number[]; samples: number } {
  const random = seededRandom(1);
  const start = meter.spent;
  const up = new Int32Array(links.reduce((most, link) => Math.max(most, link + 1), 0));
  const orders = upTo(32).map(() => [...links]);
  const counts = links.map(() => 0);
  let samples = 0;
  for (
    ;
    samples < MOST_SAMPLES.spectrum && (samples < FEWEST_SAMPLES.spectrum || meter.spent - start < WORK.sampling);
    samples += 32
  ) {
    orders.forEach((order) => shuffle(order, random));
    meter.spend(320 * links.length);
    up.fill(-1);
    for (let rank = 0, whole = -1; whole !== 0 && rank < links.length; rank++) {
      orders.forEach((order, bit) => (up[order[rank]] &= ~(1 << bit)));
      meter.spend(200 + 4 * hopsIn(flows) + 20 * flows.length);
      const left = survivors(flows, (link) => up[link]);
      counts[rank] += bitCount(whole & ~left);
      whole = left;
    }
  }
  return { shares: counts.map((count) => count / samples), samples };
}

const hopsIn = (flows: PathSet[]) => sumOf(flows, ({ hops }) => hops.length);

const linksOf = (flows: PathSet[], sure: Set<number>) =>
  [...new Set(flows.flatMap(({ hops }) => hops.map(({ link }) => link)))].filter((link) => !sure.has(link));

let reached = new Int32Array(64);

/** 32 states of the links at once, one in each bit: those in which every flow has a path. */
function survivors(flows: PathSet[], up: (link: number) => number): number {
  let all = -1;
  for (const { states, hops } of flows) {
    if (reached.length < states) reached = new Int32Array(2 * states);
    reached.fill(0, 1, states);
    reached[0] = -1;
    for (const { from, to, link } of hops) reached[to] |= reached[from] & up(link);
    all &= reached[states - 1];
  }
  return all;
}

function independentParts(flows: PathSet[], sure: Set<number>): PathSet[][] {
  const parents = upTo(flows.length);
  const rootOf = (flow: number): number => {
    while (parents[flow] !== flow) {
      parents[flow] = parents[parents[flow]];
      flow = parents[flow];
    }
    return flow;
  };
  const users = new Map<number, number>();
  flows.forEach((paths, flow) => {
    for (const link of linksOf([paths], sure)) {
      parents[rootOf(users.get(link) ?? flow)] = rootOf(flow);
      users.set(link, flow);
    }
  });
  const parts = flows.map((): PathSet[] => []);
  flows.forEach((paths, flow) => parts[rootOf(flow)].push(paths));
  return parts.filter(({ length }) => length > 0);
}

/** In which of 32 consecutive numbers each of the lowest five bits is set. */
const LOW_BITS = [0xaaaaaaaa, 0xcccccccc, 0xf0f0f0f0, 0xff00ff00, 0xffff0000];

function reliabilityByEnumeration(flows: PathSet[], links: number[], failure: number, meter: WorkMeter): number {
  const up = new Int32Array(1 + Math.max(...linksOf(flows, new Set()))).fill(-1);
  const chances = upTo(links.length + 1).map((dead) => failure ** dead * (1 - failure) ** (links.length - dead));
  const states = 2 ** links.length;
  let lost = 0;
  for (let base = 0; base < states; base += 32) {
    links.forEach((link, bit) => (up[link] = bit < 5 ? ~LOW_BITS[bit] : ((base >> bit) & 1) - 1));
    meter.spend(100 + 4 * hopsIn(flows));
    const left = survivors(flows, (link) => up[link]);
    for (let bit = 0; bit < Math.min(32, states); bit++)
      if (((left >> bit) & 1) === 0) lost += chances[bitCount(base + bit)];
  }
  return 1 - lost;
}

/** No single failure cuts these flows, so only states with two or more are drawn. That keeps a rare loss in sight. */
function reliabilityBySampling(
  flows: PathSet[],
  sure: Set<number>,
  failure: number,
  work: number,
  meter: WorkMeter,
): Estimate {
  const critical = new Set(flows.flatMap(criticalLinks).filter((link) => !sure.has(link)));
  const links = linksOf(flows, new Set([...sure, ...critical]));
  const several = binomialAbove(1, links.length, failure, 1 - failure);
  const factor = (1 - failure) ** critical.size;
  if (several < NEGLIGIBLE_CHANCE) return exactly(factor);
  const random = seededRandom(1);
  const start = meter.spent;
  const countOf = weightedChooser(binomialDistribution(links.length, failure, 1 - failure, links.length).fill(0, 0, 2));
  const up = new Int32Array(linksOf(flows, new Set()).reduce((most, link) => Math.max(most, link + 1), 0));
  let samples = 0;
  let kept = 0;
  for (
    ;
    samples < MOST_SAMPLES.reliability && (samples < FEWEST_SAMPLES.reliability || meter.spent - start < work);
    samples += 32
  ) {
    up.fill(-1);
    for (let bit = 0; bit < 32; bit++) {
      const dead = countOf(random());
      meter.spend(30 + 10 * dead);
      for (let drawn = 0; drawn < dead; drawn++) {
        const other = drawn + drawBelow(links.length - drawn, random);
        [links[drawn], links[other]] = [links[other], links[drawn]];
        up[links[drawn]] &= ~(1 << bit);
      }
    }
    meter.spend(4 * hopsIn(flows) + 20 * flows.length);
    kept += bitCount(survivors(flows, (link) => up[link]));
  }
  const { value, low, high } = estimateShare(kept, samples);
  const whole = (share: number) => factor * (1 - several * (1 - share));
  return { value: whole(value), low: whole(low), high: whole(high) };
}
