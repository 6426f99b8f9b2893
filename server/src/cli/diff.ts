import { hasChanged, headlinesOf } from '../editor/changes';
import { alignedRows, toMarkdown } from '../editor/render';
import { showChange } from '../language/display';
import type { InputFile } from './input-file';
import { printable } from './text-output';

/** The headline figures of every block that either file has. */
export function diff(before: InputFile, after: InputFile, format: string): string {
  const [olds, news] = [before, after].map(({ snapshot }) => (snapshot ? headlinesOf(snapshot) : undefined));
  const changes = [...new Set([...(news?.keys() ?? []), ...(olds?.keys() ?? [])])].flatMap((block) => {
    const sides = [olds?.get(block) ?? [], news?.get(block) ?? []];
    return [...new Set(sides.flat().map(({ label }) => label))].map((figure) => {
      const [old, now] = sides.map((side) => side.find(({ label }) => label === figure));
      return { block, figure, old, now };
    });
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
