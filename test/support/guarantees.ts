import { analysisOf } from '../../server/src/analyses/registry';
import { WorkMeter } from '../../server/src/engine/math/work';
import { Lenses } from '../../server/src/editor/lenses';
import { applyEdits } from '../../server/src/syntax/text';
import { check } from './specs';

/** The text that a spec's last block exports. */
export function exportOf(text, format) {
  const block = check(text).snapshot.spec.blocks.at(-1);
  const context = {
    effort: 'live',
    compute: (task, input) => ({ done: true, value: task.run(input, new WorkMeter()) }),
  };
  const { files } = analysisOf(block).exports[format](block, context);
  return files[`${block.name}.${format}`];
}

export const lensesOf = (text) => new Lenses().update(check(text).snapshot).map((lens) => lens.text);

/** The first finding of a code: its message, the text under it, and the spec after each of its fixes. */
export function findingOf(text, code) {
  const { message, span, fixes = [] } = check(text).findings.find((finding) => finding.code === code);
  const titles = fixes.map(({ title }) => title);
  const after = fixes.map(({ edits }) => applyEdits(text, edits));
  return { message, under: text.slice(span.start, span.end), titles, after };
}

/** The figures and sections of a spec's last block. */
export async function viewOfLast(text) {
  const report = [...check(text).snapshot.reports.values()].at(-1);
  return { figures: await report.figures(), sections: await report.notes[0].details() };
}
