import { randomSource } from './random.mjs';

/** Each task of a grid sends to the next in its row and column. Their numbers are shuffled. The optimum is one hop a flow. */
export function shuffledStencil(columns, rows) {
  const { uniform } = randomSource(5);
  const names = Array.from({ length: columns * rows }, (_, task) => [uniform(), task])
    .sort((a, b) => a[0] - b[0])
    .map(([, task]) => task);
  return names.flatMap((from, at) =>
    [(at + 1) % columns !== 0 && names[at + 1], at + columns < names.length && names[at + columns]]
      .filter((to) => to !== false)
      .map((to) => ({ from, to, rate: 1 })),
  );
}

/** A tree with some more flows, and rates that differ a thousandfold, as applications have. */
export function randomApplication(tasks, seed) {
  const { uniform } = randomSource(seed);
  return Array.from({ length: Math.round(1.3 * tasks) }, (_, index) => {
    const to = 1 + (index % (tasks - 1));
    return { from: Math.max(0, to - 1 - Math.floor(6 * uniform() ** 2)), to, rate: Math.round(1000 ** uniform()) };
  });
}

export function meshCost(flows, routers, columns) {
  const hops = (a, b) =>
    Math.abs((a % columns) - (b % columns)) + Math.abs(Math.floor(a / columns) - Math.floor(b / columns));
  return flows.reduce((cost, { from, to, rate }) => cost + rate * hops(routers[from], routers[to]), 0);
}
