// What more room would save.
import { SOLVER_MARGIN, SOLVER_TOLERANCE } from '../../math/margins';
import { largest, upTo } from '../../math/numbers';
import type { Mix, Mixer } from './column-generation';
import { aimOf } from './master';
import { kindsOf, type WireGraph } from './wire-graph';

/** Savings are in the unit of what is minimised, and come from solving again. */
export interface WiringBottleneck {
  /** The full cut or card where more room saves the most. */
  limit: number;
  /** With a µm or a pin more there, and with that on every limit of its kind. */
  savedThere: number;
  savedEverywhere: number;
  /** The bound at which no limit of its kind is in the way, and the value then. */
  ample: number;
  valueThen: number;
}

/** Shares within this of each other are the same to the solver, whose tolerance adds up over a mix. */
export const MIX_MARGIN = 1e-5;

/** How many of the full limits are widened in turn, as each takes a solution of its own. */
const TRIED_LIMITS = 4;

/** Another limit is tried, and is named, only if it may save this share more than the best so far. */
const CLEARLY_MORE = 0.01;

export const isFull = ({ bounds }: WireGraph, { use }: Mix, limit: number) =>
  use[limit] >= bounds[limit] * (1 - MIX_MARGIN);

export function bottleneckOf(mixer: Mixer, mix: Mix, work: number): WiringBottleneck | undefined {
  const { wireGraph, meter } = mixer.router;
  const { bounds, limits, problem } = wireGraph;
  const worth = (limit: number) => mix.prices[limit] * bounds[limit];
  const full = upTo(limits.length - 1).filter(
    (limit) => isFull(wireGraph, mix, limit) && worth(limit) > SOLVER_MARGIN * mix.value,
  );
  // A difference of two values means nothing unless both are exact.
  const isExact = (one?: Mix): one is Mix =>
    one !== undefined && one.value - one.bound <= 10 * SOLVER_TOLERANCE * one.value;
  if (full.length === 0 || !isExact(mix)) return undefined;
  const widened = (some: number[], by: number) => {
    const wider = bounds.map((bound, index) => bound + (some.includes(index) ? by : 0));
    const other = mixer.optimize(aimOf(problem), wider, { end: meter.spent + work });
    const saved = other && mix.value - other.value > 2 * SOLVER_TOLERANCE * mix.value ? mix.value - other.value : 0;
    return isExact(other) ? { ...other, saved } : undefined;
  };
  // Where cuts are full together, a price may promise more than its cut alone gives. Then the next ones are tried.
  const ranked = full.sort((a, b) => Number(worth(b).toPrecision(4)) - Number(worth(a).toPrecision(4)));
  const kind = kindsOf(wireGraph).find((some) => some.includes(ranked[0])) as number[];
  let there: { limit: number; saved: number } | undefined;
  for (const limit of ranked.filter((one) => kind.includes(one)).slice(0, TRIED_LIMITS)) {
    if (there && there.saved > (1 - CLEARLY_MORE) * mix.prices[limit]) break;
    const other = widened([limit], 1);
    if (other && (!there || other.saved > (1 + CLEARLY_MORE) * there.saved)) there = { limit, saved: other.saved };
  }
  const everywhere = widened(kind, 1);
  const free = widened(kind, Infinity);
  if (!there || !everywhere || !free) return undefined;
  const ample = largest(kind.map((index) => free.use[index]));
  return {
    limit: there.limit,
    savedThere: there.saved,
    savedEverywhere: everywhere.saved,
    ample,
    valueThen: free.value,
  };
}
