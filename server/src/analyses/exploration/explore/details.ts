import { showCount, showList, showNumber } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Section } from '../../analysis';
import { chipSchema } from '../../die/chip/schema';
import { labelsOf, workloadsOf } from '../../die/chip/workloads';
import { countOf, evenSample, frontSize, type Exploration } from './exploration';
import { dominatorsOf, showExcluded, showSkipped } from './findings';
import { subjectIn } from './schema';
import { choiceAt, unreadAxes, valuesAt } from './space';
import type { ScoredDesign } from './tasks';
import { isPerformance, labelOf, showResult } from './words';
import type { DesignWriter } from './writing';

const LISTED_DESIGNS = 10;
const LISTED_REASONS = 5;

export function exploreDetails(exploration: Exploration, writer: DesignWriter): Section[] {
  const { block, space, size, admitted, front, better, current, excluded, skipped, inexact } = exploration;
  const { axes, objectives, unit } = space;
  const figures = (design: ScoredDesign) =>
    objectives.map(({ name }, at) => showResult(name, design.figures[at], unit));
  const dominators = dominatorsOf(exploration, writer);
  const spread = new Set(evenSample(front, LISTED_DESIGNS));
  const listed = front.filter(
    (equals) => spread.has(equals) || dominators.some((dominator) => equals.includes(dominator)),
  );
  const rows = listed.map((equals) => {
    const design = writer.nearest(equals);
    const remarks = [
      ...(better.includes(equals) ? ['beats it'] : writer.changes(design.index).length === 0 ? ['as written'] : []),
      ...(equals.length > 1 ? [`${showNumber(equals.length - 1)} more alike`] : []),
      ...(design.caveats ?? []),
    ];
    const values = valuesAt(axes, choiceAt(axes, design.index)).map(({ text }) => text);
    return [values.join(', '), ...figures(design), remarks.join(', ')];
  });
  if (current.state === 'admitted' && !rows.some((row) => row.at(-1)?.startsWith('as written')))
    rows.unshift(['as written', ...figures(current), current.caveats?.join(', ') ?? '']);
  const columns = [axes.map(({ name }) => name).join(', '), ...objectives.map(({ name }) => labelOf(name)), ''];
  const width = columns.length - (rows.some((row) => row.at(-1)) ? 0 : 1);

  const unread = unreadAxes(space).map(quote);
  const subject = subjectIn(block);
  const { kind } = subject.schema;
  const performs = objectives.some(({ name }) => isPerformance(name));
  const lines = [
    ...(listed.length < front.length
      ? [`${listed.length} designs are listed; 'dielens export --to csv' gives all.`]
      : []),
    ...(excluded.length > 0
      ? [`Of ${showCount(size, 'combination')}, ${showList(excluded.slice(0, LISTED_REASONS).map(showExcluded))}.`]
      : []),
    ...skipped.slice(0, LISTED_REASONS).map((omission) => `Skipped: ${showSkipped(exploration, omission)}`),
    ...(skipped.length > LISTED_REASONS
      ? [`Skipped: ${showNumber(countOf(skipped.slice(LISTED_REASONS)))} for other reasons.`]
      : []),
    ...(current.state === 'invalid' ? [`The ${kind} as written cannot be judged. ${current.reason}`] : []),
    ...(writer.inSpace ? [] : [`The ${kind} as written is not one of these designs: a 'let' has another value.`]),
    ...(unread.length > 0 ? [`The ${kind} does not read ${showList(unread, 'or')}.`] : []),
    ...(inexact > 0 ? [`The figures of ${showCount(inexact, 'design')} are sampled or partly measured.`] : []),
    ...(performs && subject.is(chipSchema) ? [`Performance as written: ${labelsOf(workloadsOf(subject))}.`] : []),
  ];
  const title = `${showNumber(frontSize(exploration))} of ${showCount(admitted, 'design')} on the front`;
  const table = { columns: columns.slice(0, width), rows: rows.map((row) => row.slice(0, width)) };
  return [{ title, table: admitted > 0 ? table : undefined, lines }];
}
