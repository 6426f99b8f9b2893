// Citrine's path sets and indexes (Janidarmian et al. 2010, after Palesi et al. 2006).
import { groupByIndex } from '../../math/group-by';
import { NOISE_MARGIN } from '../../math/margins';
import { leastBy, sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { countPaths, explore, levelsOf, type Hop, type PathSet } from './path-set';

interface DeadlockFreePaths {
  /** By flow. */
  paths: PathSet[];
  /** The pairs of channels that no flow may take one after the other. */
  forbidden: Turn[];
  /** The channels of a cycle that only the loss of a flow's last path would break. */
  cycle?: number[];
}

type Turn = [first: number, second: number];

/** While the flows' turns form a cycle, forbids that turn of it which moves the least bandwidth onto other paths. */
export function withoutDeadlock(minimal: PathSet[], rates: number[], meter: WorkMeter): DeadlockFreePaths {
  const paths = [...minimal];
  /** By first channel, second channel and flow: the share of its paths that take the turn, and their number in all. */
  const turns = new Map<number, Map<number, Map<number, { share: number; count: number }>>>();
  const enter = (flow: number, present: boolean) => {
    const { before, after } = countPaths(paths[flow]);
    const onward = hopsByState(paths[flow]);
    meter.spend(300 * paths[flow].hops.length);
    for (const first of paths[flow].hops) {
      const seconds = turns.get(first.channel) ?? new Map<number, Map<number, { share: number; count: number }>>();
      turns.set(first.channel, seconds);
      for (const second of onward[first.to]) {
        const users = seconds.get(second.channel) ?? new Map<number, { share: number; count: number }>();
        const share = (users.get(flow)?.share ?? 0) + (before[first.from] * after[second.to]) / after[0];
        if (present) users.set(flow, { share, count: after[0] });
        else users.delete(flow);
        if (users.size > 0) seconds.set(second.channel, users);
        else seconds.delete(second.channel);
      }
    }
  };
  paths.forEach((_, flow) => enter(flow, true));

  const forbidden: Turn[] = [];
  for (let cycle = findCycle(turns, meter); cycle; cycle = findCycle(turns, meter)) {
    const options = cycle.map((first, index, all) => {
      const turn: Turn = [first, all[(index + 1) % all.length]];
      const users = [...(turns.get(first)?.get(turn[1]) ?? [])];
      meter.spend(20 * users.length);
      const cost = sumOf(users, ([flow, { share, count }]) =>
        share > 1 - NOISE_MARGIN ? Infinity : (rates[flow] * share) / (count * (1 - share)),
      );
      return { turn, users, cost };
    });
    const { turn, users, cost } = leastBy(options, (option) => option.cost);
    if (cost === Infinity) return { paths, forbidden, cycle };
    forbidden.push(turn);
    for (const [flow] of users) {
      enter(flow, false);
      paths[flow] = withoutTurn(paths[flow], turn, meter);
      enter(flow, true);
    }
  }
  return { paths, forbidden };
}

/** The mean number of a flow's paths that are left when one of its links fails. */
export function robustnessOf(paths: PathSet): number {
  const links = new Set(paths.hops.map(({ link }) => link)).size;
  return links === 0 ? 0 : countPaths(paths).after[0] * (1 - levelsOf(paths).length / links);
}

/** Each flow counts by the share of its minimal paths that it may take. */
export function robustnessIndex(allowed: PathSet[], minimal: PathSet[]): number {
  const count = (paths: PathSet) => countPaths(paths).after[0];
  return sumOf(allowed, (paths, flow) => Math.min(1, count(paths) / count(minimal[flow])) * robustnessOf(paths));
}

/** The paper's ε, which keeps the index finite. */
const EPSILON = 0.01;

/** Citrine's vulnerability index, which falls as robustness rises. */
export const vulnerabilityIndex = (robustness: number): number => 1 / (EPSILON + robustness);

const hopsByState = ({ states, hops }: PathSet): Hop[][] => groupByIndex(states, hops, ({ from }) => from);

/** A state is split in two: an odd one for those who came by the turn's first channel and so may not take its second. */
function withoutTurn(paths: PathSet, [first, second]: Turn, meter: WorkMeter): PathSet {
  const onward = hopsByState(paths);
  const next = (hop: Hop) =>
    2 * hop.to + Number(hop.channel === first && onward[hop.to].some(({ channel }) => channel === second));
  const end = 2 * (paths.states - 1);
  const known = new Map<number, [Hop, number][]>();
  const waysOn = (state: number): [Hop, number][] => {
    const ways =
      known.get(state) ??
      onward[state >> 1]
        .filter(
          (hop) => (state % 2 === 0 || hop.channel !== second) && (next(hop) === end || waysOn(next(hop)).length > 0),
        )
        .map((hop): [Hop, number] => [hop, next(hop)]);
    known.set(state, ways);
    return ways;
  };
  return explore(0, meter, waysOn);
}

function findCycle(turns: Map<number, Map<number, unknown>>, meter: WorkMeter): number[] | undefined {
  const finished = new Set<number>();
  for (const root of turns.keys()) {
    const trail: { channel: number; onward: Iterator<number, undefined> | undefined }[] = [];
    const depths = new Map<number, number>();
    const visit = (channel: number) =>
      depths.set(channel, trail.push({ channel, onward: turns.get(channel)?.keys() }) - 1);
    if (!finished.has(root)) visit(root);
    while (trail.length > 0) {
      meter.spend(30);
      const next = trail[trail.length - 1].onward?.next().value;
      if (next === undefined) finished.add((trail.pop() as { channel: number }).channel);
      else if (!finished.has(next) && depths.has(next))
        return trail.slice(depths.get(next)).map(({ channel }) => channel);
      else if (!finished.has(next)) visit(next);
    }
  }
  return undefined;
}
