// The products that a chip's dies are sold as.
import { countIn, countVariable, flawlessCount } from '../census/counts';
import type { ByPart, Die, PartId } from '../design';
import { builtIn, neededIn, pathTo } from '../parts';
import { allOf, apply, joined, meets, type Formula } from '../../math/formula/formula';
import { upTo } from '../../math/numbers';

export interface Bin {
  price: number;
  /** What the market takes, as a share of all dies made. */
  maxShare: number;
  /** Over the variables of counts. */
  conditions: Formula[];
  /** The parts of which it requires so many working units, and runs exactly those. */
  enabled: ByPart<number>;
}

export const enablesAny = (bins: Bin[] | undefined): boolean =>
  bins?.some(({ enabled }) => Object.keys(enabled).length > 0) ?? false;

/** All that a die must meet to be sold in a bin. */
export const binConditions = (die: Die, bin: Bin): Formula[] => [
  ...bin.conditions,
  ...enableConditions(die, bin.enabled),
];

export const conditionOf = (die: Die, bin: Bin): Formula => allOf(binConditions(die, bin));

export const flawlessDieMeets = (die: Die, conditions: Formula[]): boolean =>
  meets(conditions, (variable) => flawlessCount(die, countIn(variable)));

/** Where a group above a part is enabled too, the part's units must fit into that many of the group's. */
export function enableConditions(die: Die, enabled: ByPart<number>): Formula[] {
  return Object.entries(enabled).map(([part, units]) => {
    const group = enabledGroupAbove(die, part, enabled);
    const available = group ? inFullestUnits(die, part, group, enabled[group]) : countVariable({ part });
    return apply('>=', available, units);
  });
}

export function enabledGroupAbove(die: Die, part: PartId, enabled: ByPart<number>): PartId | undefined {
  return pathTo(die, part)
    .slice(0, -1)
    .findLast(({ id }) => id in enabled)?.id;
}

/** The sum of the largest `taken` of some counts is Σ over t of min(`taken`, how many of them reach t). */
function inFullestUnits(die: Die, part: PartId, id: PartId, taken: number): Formula {
  const group = pathTo(die, id).at(-1);
  if (group?.kind !== 'group') return 0;
  const needed = neededIn(group, part);
  const reaching = (atLeast: number) => apply('min', countVariable({ part: id, having: { part, atLeast } }), taken);
  const beyond = upTo(builtIn(group, part) - needed).map((step) => reaching(needed + 1 + step));
  return joined('+', [apply('*', needed, apply('min', countVariable({ part: id }), taken)), ...beyond], 0);
}
