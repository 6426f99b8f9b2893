import { leastBy } from '../../../engine/math/numbers';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showList, showNumber } from '../../../language/display';
import { quote, type Fix } from '../../../syntax/text';
import { chipOf } from '../../die/chip/chip';
import { chipSchema } from '../../die/chip/schema';
import { studyOf } from '../../die/chip/study';
import { countOf, type Exploration } from './exploration';
import { subjectIn, varySchema } from './schema';
import { columnsOf, OUT_OF_WORK, pointOf, type Omission, type ScoredDesign } from './tasks';
import { labelOf, showGain, showValues } from './words';
import type { DesignWriter } from './writing';

/** For each objective in turn, the best of the designs that beat the current one. */
export function dominatorsOf({ space, better }: Exploration, writer: DesignWriter): ScoredDesign[] {
  if (better.length === 0) return [];
  const best = space.objectives.map((_, at) => leastBy(better, ([first]) => pointOf(space, first)[at]));
  return [...new Set(best)].map((equals) => writer.nearest(equals));
}

/** What a design changes in each objective, such as "cost −5.6 %, E[P] +2.0 %". */
export function showGains({ space }: Exploration, from: ScoredDesign, to: ScoredDesign): string {
  const gains = space.objectives.map(
    ({ name }, at) => `${labelOf(name)} ${showGain(name, from.figures[at], to.figures[at], space.unit)}`,
  );
  const visible = gains.filter((gain) => !gain.includes('±'));
  return visible.length > 0 ? visible.join(', ') : 'by less than 0.05 %';
}

const LOWER_IS_BETTER = ['area', 'cost'];

/** What a design gives up outside the objectives, and which of the chip's headlines were not compared. */
function costsOf({ block, space }: Exploration, from: ScoredDesign, to: ScoredDesign): string[] {
  const columns = columnsOf(space);
  const losses = columns.flatMap((name, at) => {
    const change = to.figures[at] - from.figures[at];
    const isWorse = at >= space.objectives.length && (LOWER_IS_BETTER.includes(name) ? change > 0 : change < 0);
    const shown = showGain(name, from.figures[at], to.figures[at], space.unit);
    return isWorse && !shown.includes('±') ? `${labelOf(name)} ${shown}` : [];
  });
  const subject = subjectIn(block);
  if (!subject.is(chipSchema)) return losses.length > 0 ? [losses.join(', ')] : [];
  const chip = chipOf(subject);
  const headlines = {
    expected_performance: chip.cores.size > 0,
    margin_per_wafer: chip.bins.length > 0,
    power: studyOf(chip, ['power']).power !== undefined,
  };
  const unknown = Object.entries(headlines).flatMap(([name, has]) =>
    has && !columns.includes(name) ? labelOf(name) : [],
  );
  return [losses.join(', '), unknown.length > 0 ? `${showList(unknown)} not compared` : ''].filter(Boolean);
}

export function dominatedFindings(exploration: Exploration, writer: DesignWriter, leastGain: number): Finding[] {
  const { block, space, current, better } = exploration;
  if (current.state !== 'admitted') return [];
  const gains = ({ figures }: ScoredDesign) =>
    space.objectives.some(
      (_, at) => Math.abs(figures[at] - current.figures[at]) >= leastGain * Math.abs(current.figures[at]),
    );
  const dominators = dominatorsOf(exploration, writer).filter(gains);
  if (dominators.length === 0) return [];
  const describe = (dominator: ScoredDesign) =>
    `${showValues(space, dominator.index, writer.changes(dominator.index))}: ${showGains(exploration, current, dominator)}`;
  const caveats = ({ caveats: own }: ScoredDesign) => (own ? ` (${own.join(', ')})` : '');
  const fixes = dominators.flatMap((dominator): Fix[] => {
    const edits = writer.edits(dominator.index);
    // Among several better designs, the choice is a trade.
    const preferred = better.length === 1 && !dominator.caveats;
    const title = [`Set ${describe(dominator)}${caveats(dominator)}`, ...costsOf(exploration, current, dominator)];
    return edits ? [{ title: title.join('; '), edits, preferred }] : [];
  });
  const blocked = dominators.find(({ index }) => !writer.edits(index));
  const obstacle = blocked ? ` ${writer.obstacle(blocked.index)}` : '';
  const message = `${quote(subjectIn(block).name)} as written is beaten by ${describe(dominators[0])}${caveats(dominators[0])}.${obstacle}`;
  return [{ code: 'dominated-design', message, span: block.spanOf(block.sets('product') ? 'product' : 'chip'), fixes }];
}

/** Such as "12 like n = 0: 'count' takes…". */
export function showSkipped({ space }: Exploration, { count, index, reason }: Omission): string {
  if (reason === OUT_OF_WORK) return `${showNumber(count)} were not reached. ${reason}`;
  return `${count > 1 ? `${showNumber(count)} such as ` : ''}${showValues(space, index)}: ${reason}`;
}

export const showExcluded = ({ count, reason }: Omission): string =>
  `${showNumber(count)} ${count === 1 ? 'fails' : 'fail'} ${quote(reason)}`;

const LISTED_REASONS = 3;

export function omissionFindings(exploration: Exploration): Finding[] {
  const { block, size, admitted, skipped, excluded } = exploration;
  const { span } = block.children(varySchema)[0].place;
  const reasons = skipped.slice(0, LISTED_REASONS).map((omission) => showSkipped(exploration, omission));
  const others = countOf(skipped.slice(LISTED_REASONS));
  if (others > 0) reasons.push(`${showNumber(others)} for other reasons.`);
  if (admitted === 0) {
    const failures = excluded.length > 0 ? [`${showList(excluded.slice(0, LISTED_REASONS).map(showExcluded))}.`] : [];
    const message = [`No design of ${showNumber(size)} is left.`, ...failures, ...reasons].join(' ');
    return [{ code: 'no-designs', message, span }];
  }
  if (skipped.length === 0) return [];
  const count = countOf(skipped);
  const message = `${showNumber(count)} of ${showCount(size, 'design')} ${count === 1 ? 'is' : 'are'} skipped. ${reasons.join(' ')}`;
  return [{ code: 'skipped-designs', message, span }];
}
