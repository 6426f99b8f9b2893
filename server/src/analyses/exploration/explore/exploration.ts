// Shares a space out among tasks, and puts their answers together.
import type { Tie } from '../../../engine/exploration/front';
import { sumOf, upTo } from '../../../engine/math/numbers';
import { dominates } from '../../../engine/math/pareto';
import type { Context, Effort } from '../../analysis';
import type { ExploreBlock } from './schema';
import { currentOf, sizeOf, spaceOf, type Space } from './space';
import {
  addLoss,
  mergeTask,
  pointOf,
  shareTask,
  verdictsTask,
  type Loss,
  type Scored,
  type Share,
  type Verdict,
} from './tasks';

export interface Exploration {
  block: ExploreBlock;
  space: Space;
  /** Combinations of values. */
  size: number;
  /** The designs that are sound and meet the `require`s. */
  admitted: number;
  /** Among them, those whose figures are not exact. */
  inexact: number;
  /** From the best in the first objective to the worst. Designs with equal objectives stand together, in their order. */
  front: Scored[][];
  sample: Scored[];
  /** The commonest first. */
  excluded: Loss[];
  skipped: Loss[];
  /** The chip as it is written, which need not be in the space. */
  current: Verdict;
  /** The part of the front that beats it. */
  better: Scored[][];
}

/** The same on every machine, since each share has its own limit on work. */
const MOST_SHARES = 32;
const FEWEST_IN_A_SHARE = 16;
/** Characters of all shares' inputs, which are written out as keys at each keystroke. */
const INPUT_SIZE = 1e6;

export function sharesOf(space: Space, effort: Effort): Share[] {
  const size = sizeOf(space.axes);
  const most = Math.min(MOST_SHARES, size / FEWEST_IN_A_SHARE, INPUT_SIZE / JSON.stringify(space).length);
  const count = Math.ceil(most);
  const boundary = (share: number) => Math.round((share * size) / count);
  return upTo(count).map((share) => ({ space, effort, from: boundary(share), to: boundary(share + 1) }));
}

/** Until it is done, how many designs have been judged. */
export function explore(block: ExploreBlock, context: Context): Exploration | { size: number; judged: number } {
  const { effort } = context;
  const { schemas } = block.session;
  const space = spaceOf(block);
  const size = sizeOf(space.axes);
  const current = context.compute(verdictsTask(schemas), { space: currentOf(block), effort, from: 0, to: 1 });
  const shares = sharesOf(space, effort);
  const outcomes = shares.map((share) => context.compute(shareTask(schemas), share));
  const tallies = outcomes.flatMap((outcome) => (outcome.done ? [outcome.value] : []));
  if (tallies.length < shares.length) {
    const judged = sumOf(outcomes, (one, at) =>
      one.done ? shares[at].to - shares[at].from : Number(one.progress ?? 0),
    );
    return { size, judged };
  }

  const ties: Tie<Scored>[] = tallies.flatMap(({ front }) => front);
  const merged = context.compute(
    mergeTask,
    ties.map(({ point }) => point),
  );
  if (!merged.done || !current.done) return { size, judged: size };
  const front = merged.value.map((places) => places.flatMap((at) => ties[at].items).sort((a, b) => a.index - b.index));
  const losses: Loss[] = [];
  for (const loss of tallies.flatMap((tally) => tally.losses)) addLoss(losses, loss);
  losses.sort((a, b) => b.count - a.count || a.index - b.index);
  const [[, verdict]] = current.value;
  const own = verdict.state === 'admitted' ? pointOf(space, verdict) : undefined;
  return {
    block,
    space,
    size,
    admitted: sumOf(tallies, ({ admitted }) => admitted),
    inexact: sumOf(tallies, ({ inexact }) => inexact),
    front,
    sample: tallies.flatMap(({ sample }) => sample),
    excluded: losses.filter(({ state }) => state === 'excluded'),
    skipped: losses.filter(({ state }) => state === 'unsound'),
    current: verdict,
    better: own ? front.filter(([first]) => dominates(pointOf(space, first), own)) : [],
  };
}

export const countOf = (losses: Loss[]): number => sumOf(losses, ({ count }) => count);

export const frontSize = ({ front }: Exploration): number => sumOf(front, ({ length }) => length);

/** At most `most` of the items, evenly spaced, with the first and the last. */
export function thinned<T>(items: T[], most: number): T[] {
  return items.length <= most
    ? items
    : upTo(most).map((at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);
}
