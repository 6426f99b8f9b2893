// The rules that the annealers share (Kirkpatrick et al. 1983). Each keeps its own loop, since its moves are its subject.

/** Geometric cooling from `hot` to `cold`, as `progress` goes from 0 to 1. */
export const temperatureAt = (hot: number, cold: number, progress: number): number => hot * (cold / hot) ** progress;

/** The most that a move may add to the cost. A rise of Δ then passes with chance e^(−Δ / T), which is Metropolis's rule. */
export const allowedRise = (temperature: number, random: () => number): number => -temperature * Math.log(1 - random());
