// Writes Noxim's traffic tables.

/** `rate` is in packets a cycle. */
export function writeNoxim(comment: string, flows: { from: number; to: number; rate: number }[]): string {
  return [
    `% ${comment}`,
    ...flows.map(({ from, to, rate }) => `${from} ${to} ${Number(rate.toPrecision(8))}`),
    '',
  ].join('\n');
}
