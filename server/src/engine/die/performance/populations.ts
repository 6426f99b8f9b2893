// Lists a die's classes as finely as a limit on work allows.
import type { Sorting } from '../bins/shares';
import type { Die } from '../design';
import { holdsCores } from '../parts';
import { sumOf } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { populationOf } from './classes';
import { gradingOf, NO_SORTING, type Grading } from './grades';

/** With more dropped than this, no mean is given. */
export const MOST_DROPPED = 1e-3;

/** Each is tried if the one before takes too much work, or drops too much. */
export const CUTOFFS = [1e-14, 1e-9];

export const hasCoresInGroups = ({ parts }: Die): boolean =>
  parts.some((part) => part.kind === 'group' && holdsCores(part));

/** What `use` makes of a die's classes. Without a sorting they are one grade. Undefined if they are too many. */
export function overGrades<T>(
  { die, sorting }: { die: Die; sorting?: Sorting },
  workLimit: number,
  meter: WorkMeter,
  use: (grading: Grading) => T,
  cutoffs = CUTOFFS,
): T | undefined {
  for (const cutoff of cutoffs) {
    const value = meter.attempt(workLimit / cutoffs.length, () => {
      const grading =
        sorting || hasCoresInGroups(die)
          ? gradingOf(die, sorting ?? NO_SORTING, cutoff, meter)
          : oneGrade(die, cutoff, meter);
      return grading.dropped > MOST_DROPPED ? undefined : use(grading);
    });
    if (value) return value;
  }
  return undefined;
}

/** What was dropped is taken to perform like the rest. */
function oneGrade(die: Die, cutoff: number, meter: WorkMeter): Grading {
  const { classes, dropped } = populationOf(die, cutoff, meter);
  const kept = sumOf(classes, ({ chance }) => chance);
  return {
    grades: [{ enabled: {}, share: 1, classes: classes.map(({ key, chance }) => ({ key, chance: chance / kept })) }],
    dropped,
  };
}
