// The numbers of a die that conditions can read, such as its working cores.
import type { ByPart, Die, PartId } from '../design';
import { builtIn, byPart, partIn, pathTo } from '../parts';
import { conjunctsOf, variablesOf, type Formula } from '../../math/formula/formula';

/** The working units of a part, within working units of every group above it. */
export interface Count {
  part: PartId;
  /** For a group: only those of its units that have so many working units of a part within. */
  having?: { part: PartId; atLeast: number };
  /** For cores, in place of the working ones. */
  quantity?: 'repaired' | 'helperCores' | 'helperLanes';
}

/** A sum of counts, each times a whole number. */
export type Counter = { count: Count; factor: number }[];

export const counterOf = (count: Count): Counter => [{ count, factor: 1 }];

/** A count as a variable of a formula. */
export const countVariable = ({ part, having }: Count): Formula => ({ variable: JSON.stringify({ part, having }) });

export const countIn = (variable: string): Count => JSON.parse(variable) as Count;

/** For each of the die's own parts, the conditions that read only counts within it. An `and` is taken apart. */
export function conditionsByPart(die: Die, conditions: Formula[]): ByPart<Formula[]> {
  const local = byPart(die.parts, (): Formula[] => []);
  for (const condition of conditions.flatMap(conjunctsOf)) {
    const owners = new Set(variablesOf(condition).map((variable) => pathTo(die, countIn(variable).part)[0].id));
    if (owners.size === 1) local[[...owners][0]].push(condition);
  }
  return local;
}

/** Its value on a die without a defect, which is its largest. */
export function flawlessCount(die: Pick<Die, 'parts'>, { part, having }: Count): number {
  const group = partIn(die, part);
  return having && group.kind === 'group' && builtIn(group, having.part) < having.atLeast ? 0 : builtIn(die, part);
}
