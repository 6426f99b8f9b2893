// Comparisons that rounding must not decide, where two numbers are meant to be equal.

/** More than the relative error of a long sum, and less than any difference that a spec means. */
export const ROUNDING_MARGIN = 1e-9;

/** The same for a number that has been through only a few operations, such as the conversion of its unit. */
export const CONVERSION_MARGIN = 1e-12;

export const fits = (load: number, capacity: number): boolean => load <= capacity * (1 + ROUNDING_MARGIN);

export const reaches = (value: number, target: number): boolean => value >= target * (1 - ROUNDING_MARGIN);

export const isNearlyWhole = (value: number): boolean => Math.abs(value - Math.round(value)) <= ROUNDING_MARGIN;
