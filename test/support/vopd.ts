import { readFileSync } from 'node:fs';

/** The VOPD benchmark's flows, and its cheapest placement on a 4 × 4 mesh. */
export const VOPD = [...readFileSync('examples/video-decoder.chip', 'utf8').matchAll(/t(\d+) -> t(\d+): (\d+)/g)].map(
  ([, from, to, rate]) => ({ from: Number(from), to: Number(to), rate: Number(rate) }),
);
export const ROUTERS = [4, 0, 1, 2, 6, 5, 9, 13, 8, 12, 14, 10, 11, 7, 15, 3];
export const PLACED_VOPD = VOPD.map(({ from, to, rate }) => ({ from: ROUTERS[from], to: ROUTERS[to], rate }));
