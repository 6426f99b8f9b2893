// Divides a space into batches for the workers, and puts their answers together.
import { sumOf, upTo } from '../../../engine/math/numbers';
import { dominates, type ParetoPoint } from '../../../engine/math/pareto';
import type { Context, Effort } from '../../analysis';
import type { ExploreBlock } from './schema';
import { currentSpaceOf, sizeOf, spaceOf, type DesignSpace } from './space';
import {
  addOmission,
  batchTask,
  mergeTask,
  pointOf,
  verdictsTask,
  type DesignBatch,
  type DesignVerdict,
  type Omission,
  type ScoredDesign,
} from './tasks';

export interface Exploration {
  block: ExploreBlock;
  space: DesignSpace;
  /** Combinations of values. */
  size: number;
  /** The designs that are valid and meet the `require`s. */
  admitted: number;
  /** Among them, those whose figures are not exact. */
  inexact: number;
  /** From the best in the first objective to the worst. Designs with equal objectives stand together, in their order. */
  front: ScoredDesign[][];
  sample: ScoredDesign[];
  /** The designs that fail a `require`, and those that cannot be judged, with the commonest reason first. */
  excluded: Omission[];
  skipped: Omission[];
  /** The chip as it is written, which need not be in the space. */
  current: DesignVerdict;
  /** The part of the front that beats it. */
  better: ScoredDesign[][];
}

/** The number of batches does not depend on the machine, since each has its own limit on work. */
const MOST_BATCHES = 32;
const FEWEST_IN_A_BATCH = 16;
/** Characters of all batches' inputs, which are written out as keys at each keystroke. */
const INPUT_SIZE = 1e6;

export function batchesOf(space: DesignSpace, effort: Effort): DesignBatch[] {
  const size = sizeOf(space.axes);
  const most = Math.min(MOST_BATCHES, size / FEWEST_IN_A_BATCH, INPUT_SIZE / JSON.stringify(space).length);
  const count = Math.ceil(most);
  const boundary = (batch: number) => Math.round((batch * size) / count);
  return upTo(count).map((batch) => ({ space, effort, from: boundary(batch), to: boundary(batch + 1) }));
}

/** The exploration of a block or, until that is done, how many designs have been judged. */
export function explore(block: ExploreBlock, context: Context): Exploration | { size: number; judged: number } {
  const { effort } = context;
  const { schemas } = block.session;
  const space = spaceOf(block);
  const size = sizeOf(space.axes);
  const current = context.compute(verdictsTask(schemas), { space: currentSpaceOf(block), effort, from: 0, to: 1 });
  const batches = batchesOf(space, effort);
  const outcomes = batches.map((batch) => context.compute(batchTask(schemas), batch));
  const summaries = outcomes.flatMap((outcome) => (outcome.done ? [outcome.value] : []));
  if (summaries.length < batches.length) {
    const judged = sumOf(outcomes, (one, at) =>
      one.done ? batches[at].to - batches[at].from : Number(one.progress ?? 0),
    );
    return { size, judged };
  }

  const points: ParetoPoint<ScoredDesign>[] = summaries.flatMap(({ front }) => front);
  const merged = context.compute(
    mergeTask,
    points.map(({ point }) => point),
  );
  if (!merged.done || !current.done) return { size, judged: size };
  const front = merged.value.map((places) =>
    places.flatMap((at) => points[at].items).sort((a, b) => a.index - b.index),
  );
  const omissions: Omission[] = [];
  for (const omission of summaries.flatMap((summary) => summary.omissions)) addOmission(omissions, omission);
  omissions.sort((a, b) => b.count - a.count || a.index - b.index);
  const [[, verdict]] = current.value;
  const own = verdict.state === 'admitted' ? pointOf(space, verdict) : undefined;
  return {
    block,
    space,
    size,
    admitted: sumOf(summaries, ({ admitted }) => admitted),
    inexact: sumOf(summaries, ({ inexact }) => inexact),
    front,
    sample: summaries.flatMap(({ sample }) => sample),
    excluded: omissions.filter(({ state }) => state === 'excluded'),
    skipped: omissions.filter(({ state }) => state === 'invalid'),
    current: verdict,
    better: own ? front.filter(([first]) => dominates(pointOf(space, first), own)) : [],
  };
}

export const countOf = (omissions: Omission[]): number => sumOf(omissions, ({ count }) => count);

export const frontSize = ({ front }: Exploration): number => sumOf(front, ({ length }) => length);

/** At most `most` of the items, evenly spaced, with the first and the last. */
export function evenSample<T>(items: T[], most: number): T[] {
  return items.length <= most
    ? items
    : upTo(most).map((at) => items[Math.round((at * (items.length - 1)) / (most - 1))]);
}
