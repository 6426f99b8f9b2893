// The units that results are given in, and how a schema declares them.
import { BANDWIDTH, PLAIN, TIME } from '../language/dimension';
import type { Variable } from '../language/schema';

/** Bandwidths are worked out, and reported, in MB/s. */
export const MEGABYTE = 1e6;

/** Times on a network are worked out, and reported, in ns. */
export const NANOSECOND = 1e-9;

/** A count, a share or a ratio. */
export const plainResult = (description: string): Variable => ({ dimension: PLAIN, description });

export const truthResult = (description: string): Variable => ({ dimension: PLAIN, truth: true, description });

export const bandwidthResult = (description: string): Variable => ({
  dimension: BANDWIDTH,
  scale: MEGABYTE,
  description,
});

export const timeResult = (description: string): Variable => ({ dimension: TIME, scale: NANOSECOND, description });
