// How many units a bin's conditions plainly ask for.
import { allOf, partiallyEvaluate, variablesOf, type Formula } from '../../math/formula/formula';
import { limitsOn } from '../../math/formula/intervals';
import { largest } from '../../math/numbers';
import { countIn } from '../census/counts';
import type { Die, Part, PartId } from '../design';
import { neededIn, pathTo } from '../parts';
import type { Bin } from './binning';

/** The cores of a set that a die has at least if it meets the bin. It may be more, where conditions are not plain. */
export function coresRequired(die: Die, bin: Bin, coreSet: PartId): number {
  const condition = allOf(bin.conditions);
  const bounds = variablesOf(condition).map((variable) => ({
    ...countIn(variable),
    least: leastMeeting(condition, variable),
  }));
  const path = pathTo(die, coreSet);
  const coresIn = (part: Part) => (part.kind === 'group' ? neededIn(part, coreSet) : 1);
  const direct = path.map(
    (part) => coresIn(part) * largest(bounds.map((own) => (own.part === part.id && !own.having ? own.least : 0))),
  );
  const listed = path.flatMap((group, depth) =>
    path.slice(depth + 1).map((part) => {
      const steps = bounds.flatMap(({ part: id, having, least }) =>
        id === group.id && having?.part === part.id ? [{ atLeast: having.atLeast, least }] : [],
      );
      return coresIn(part) * sumOfList(steps);
    }),
  );
  return largest([...direct, ...listed]);
}

/** The smallest whole value of a variable that the condition does not plainly rule out. */
function leastMeeting(condition: Formula, variable: string): number {
  const least = Math.max(0, Math.ceil(limitsOn(condition, variable)[0]));
  const rest = partiallyEvaluate(condition, (own) => (own === variable ? least : undefined));
  return rest === 0 ? least + 1 : least;
}

/** The smallest sum of a list in which, for each step, `least` entries reach `atLeast`. */
function sumOfList(steps: { atLeast: number; least: number }[]): number {
  let entries = 0;
  let total = 0;
  for (const { atLeast, least } of steps.toSorted((a, b) => b.atLeast - a.atLeast)) {
    total += atLeast * Math.max(0, least - entries);
    entries = Math.max(entries, least);
  }
  return total;
}
