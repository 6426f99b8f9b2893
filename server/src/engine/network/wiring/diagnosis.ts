// Why there is no wiring, and what would make one possible.
import { largest, sumOf } from '../../math/numbers';
import { MIX_MARGIN } from './bottleneck';
import type { Mix, Mixer } from './column-generation';
import type { Limit } from './problem';
import { kindsOf } from './wire-graph';

/** A limit with less than this share of the blame is not named. */
const LEAST_BLAME = 1e-4;

/** The least bound on one kind of limit that makes a wiring possible. */
export interface Remedy {
  limit: Limit;
  needed: number;
  /** False if the work ran out first, so that less may do. */
  least: boolean;
}

export interface Infeasibility {
  outcome: 'infeasible';
  /** The limits that cannot all be kept, the most to blame first. */
  culprits: Limit[];
  /** Each list is enough by itself. */
  remedies: Remedy[][];
}

/** Undefined if the work ran out before the limits were shown to be too tight. */
export function diagnose(mixer: Mixer, work: number): Infeasibility | undefined {
  const { wireGraph, meter } = mixer.router;
  const { bounds, limits } = wireGraph;
  const kinds = kindsOf(wireGraph);
  const stretch = (some: number[]) => mixer.leastStretch(bounds, some, { end: meter.spent + work / 2 });
  const together = stretch(kinds.flat());
  if (!together || together.bound <= 1) return undefined;

  const remedy = (kind: number[], { use, value, bound }: Mix): Remedy => ({
    least: value - bound <= MIX_MARGIN * value,
    limit: limits[kind[0]],
    needed: largest(kind.map((limit) => use[limit])),
  });
  const alone = kinds.flatMap((kind) => {
    const mix = kinds.length === 1 ? together : stretch(kind);
    return mix ? [[remedy(kind, mix)]] : [];
  });
  const jointly = kinds
    .map((kind) => remedy(kind, together))
    .filter(({ needed }, index) => needed > bounds[kinds[index][0]]);
  const blame = (limit: number) => together.prices[limit] * bounds[limit];
  const total = sumOf(kinds.flat(), blame);
  const culprits = kinds
    .flat()
    .filter((limit) => blame(limit) > LEAST_BLAME * total && together.use[limit] > bounds[limit])
    .sort((a, b) => blame(b) - blame(a));
  return {
    outcome: 'infeasible',
    culprits: culprits.map((limit) => limits[limit]),
    remedies: alone.length > 0 ? alone : [jointly],
  };
}
