import type { Headline } from '../analyses/analysis';
import type { Snapshot } from '../workspace/analyse';

/** By the name of each top-level block, the figures of its lenses. */
export function headlinesOf({ reports }: Snapshot): Map<string, Headline[]> {
  const entries = [...reports].map(([block, { notes }]): [string, Headline[]] => {
    const lenses = notes.find((note) => note.block === block)?.lenses ?? [];
    return [block.name, lenses.flatMap(({ headlines = [] }) => headlines)];
  });
  return new Map(entries.filter(([, headlines]) => headlines.length > 0));
}

/** Whether there is a relative change that shows at one decimal of a per cent. */
export function hasChanged(old: Headline, now: Headline): boolean {
  return old.unit === now.unit && old.value > 0 && now.value > 0 && Math.abs(now.value / old.value - 1) >= 0.0005;
}
