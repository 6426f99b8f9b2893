import type { Headline } from '../analyses/analysis';
import type { Snapshot } from '../workspace/analyse';

/** The least relative change that shows at one decimal of a per cent. */
const LEAST_SHOWN_CHANGE = 0.0005;

/** By the name of each top-level block, the figures of its lenses. */
export function headlinesOf({ reports }: Snapshot): Map<string, Headline[]> {
  const entries = [...reports].map(([block, { notes }]): [string, Headline[]] => {
    const lenses = notes.find((note) => note.block === block)?.lenses ?? [];
    return [block.name, lenses.flatMap(({ headlines = [] }) => headlines)];
  });
  return new Map(entries.filter(([, headlines]) => headlines.length > 0));
}

/** Whether a figure has changed by enough to show. */
export function hasChanged(old: Headline, now: Headline): boolean {
  const isComparable = old.unit === now.unit && old.value > 0 && now.value > 0;
  return isComparable && Math.abs(now.value / old.value - 1) >= LEAST_SHOWN_CHANGE;
}
