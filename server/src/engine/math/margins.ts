// Margins for comparisons, which rounding must not decide where two values are meant to be equal.

/** What long sums and changes of unit may be off by, as a share. No input is given so exactly. */
export const ROUNDING_MARGIN = 1e-9;

/** What a few operations may be off by. A search counts no smaller gain, or it could circle among equals. */
export const NOISE_MARGIN = 1e-12;

/** How far HiGHS lets a solution break a constraint. */
export const SOLVER_TOLERANCE = 1e-7;

/** A margin safely above that, for what is worked out from a solver's values. */
export const SOLVER_MARGIN = 1e-6;

/** The most, and the least, that rounding could make of a value above 0. */
export const justAbove = (value: number): number => value * (1 + ROUNDING_MARGIN);
export const justBelow = (value: number): number => value * (1 - ROUNDING_MARGIN);

/** Whether a load is at most its capacity, but for rounding. */
export const fits = (load: number, capacity: number): boolean => load <= justAbove(capacity);

/** Whether a value is at least its target, but for rounding. */
export const reaches = (value: number, target: number): boolean => value >= justBelow(target);

/** Whether a value is above its limit by more than rounding. */
export const exceeds = (value: number, limit: number): boolean => value > justAbove(limit);

/** Whether a value is below its target by more than rounding. */
export const fallsShort = (value: number, target: number): boolean => value < justBelow(target);

/** Rounds down, but takes a value that misses a whole number only by rounding as that number. */
export const floorWithMargin = (value: number): number => Math.floor(value + ROUNDING_MARGIN);

/** The same for rounding up. */
export const ceilWithMargin = (value: number): number => Math.ceil(value - ROUNDING_MARGIN);

export const isNearlyWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= ROUNDING_MARGIN;
