// The units that results are given in, and how a schema declares them.
import { BANDWIDTH, DATA, PLAIN, TIME } from '../language/dimension';
import { showNumber } from '../language/display';
import type { Variable, Variables } from '../language/schema';

/** Bandwidths are worked out, and reported, in MB/s. */
export const MEGABYTE = 1e6;

/** Times on a network are worked out, and reported, in ns. */
export const NANOSECOND = 1e-9;

/** The digits shown for a failed `require`. More than a lens has, or "4.53 <= 4.53" would seem to fail for no reason. */
export const REQUIRE_DIGITS = 6;

/** A count or a ratio. As a count it may be a list in JSON. */
export const plainResult = (description: string): Variable => ({ dimension: PLAIN, description });

export const truthResult = (description: string): Variable => ({ dimension: PLAIN, truth: true, description });

export const bandwidthResult = (description: string): Variable => ({
  dimension: BANDWIDTH,
  scale: MEGABYTE,
  description,
});

export const timeResult = (description: string): Variable => ({ dimension: TIME, scale: NANOSECOND, description });

/** A plain number that is shown `factor` times as large, in a unit that the language does not check. */
export const resultIn = (unit: string, description: string, factor = 1): Variable => ({
  ...plainResult(description),
  show: (value) => `${showNumber(factor * value, REQUIRE_DIGITS)} ${unit}`,
});

export const shareResult = (description: string): Variable => resultIn('%', description, 100);

export const hopsResult = (description: string): Variable => ({
  ...plainResult(description),
  show: (hops) => `${showNumber(hops, REQUIRE_DIGITS)} ${hops === 1 ? 'hop' : 'hops'}`,
});

export const weightedHopsResult = (description: string): Variable => ({
  ...bandwidthResult(description),
  show: (value) => `${showNumber(value / MEGABYTE, REQUIRE_DIGITS)} MB/s × hops`,
});

export const bitsResult = (description: string): Variable => ({
  dimension: DATA,
  description,
  show: (bytes) => `${showNumber(8 * bytes, REQUIRE_DIGITS)} bit`,
});

/** Results that a block has only with what it `needs`. */
export const onlyWith = (needs: string, results: Variables): Variables =>
  Object.fromEntries(
    Object.entries(results).map(([name, result]) => [
      name,
      { ...result, needs, description: `${result.description} Only with ${needs}.` },
    ]),
  );
