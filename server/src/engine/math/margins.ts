// Comparisons with a limit, which rounding must not decide where the two are meant to be equal.

export const fits = (load: number, capacity: number): boolean => load <= capacity * (1 + 1e-9);

export const reaches = (value: number, target: number): boolean => value >= target * (1 - 1e-9);
