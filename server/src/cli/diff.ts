import { hasChanged, headlinesOf } from '../editor/changes';
import { alignedRows, toMarkdown } from '../editor/render';
import { showChange } from '../language/display';
import type { InputFile } from './input-file';
import { printable } from './text-output';

/** The headline figures of every block that either file has. */
export function diff(before: InputFile, after: InputFile, format: string): string {
  const oldHeadlines = before.snapshot && headlinesOf(before.snapshot);
  const newHeadlines = after.snapshot && headlinesOf(after.snapshot);
  const changes = [...new Set([...(newHeadlines?.keys() ?? []), ...(oldHeadlines?.keys() ?? [])])].flatMap((block) => {
    const oldFigures = oldHeadlines?.get(block) ?? [];
    const newFigures = newHeadlines?.get(block) ?? [];
    return [...new Set([...oldFigures, ...newFigures].map(({ label }) => label))].map((figure) => ({
      block,
      figure,
      old: oldFigures.find(({ label }) => label === figure),
      now: newFigures.find(({ label }) => label === figure),
    }));
  });

  if (format === 'json') {
    const entries = changes.map(({ block, figure, old, now }) => {
      const change = old && now && old.unit === now.unit && old.value > 0 ? now.value / old.value - 1 : undefined;
      return { block, figure, old: old?.value, new: now?.value, change };
    });
    return `${JSON.stringify({ version: 1, old: before.path, new: after.path, changes: entries }, undefined, 2)}\n`;
  }
  const rows = changes.flatMap(({ block, figure, old, now }) => {
    const change = old && now && hasChanged(old, now) ? showChange(old.value, now.value) : '';
    return change || old?.shown !== now?.shown
      ? [[`${block}: ${figure}`, old?.shown ?? '–', now?.shown ?? '–', change]]
      : [];
  });
  if (rows.length === 0) return 'No figure has changed.\n';
  const table = { columns: ['Figure', 'Old', 'New', 'Change'], rows };
  return `${format === 'markdown' ? toMarkdown([{ table }]).replaceAll('&emsp;', '') : alignedRows(table).map(printable).join('\n')}\n`;
}
