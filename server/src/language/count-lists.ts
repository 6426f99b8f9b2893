// A list of counts that is known only for each die, such as the working pairs in each cluster. It can be compared with
// a list of numbers, and that comes down to how many of its entries reach each number.
import { allOf, apply, type Formula } from '../engine/math/formula/formula';
import { quote } from '../syntax/text';
import type { BinaryOperator } from '../syntax/tree';
import { PLAIN } from './dimension';
import type { Reading } from './reading';

/** The variable for how many entries of a list reach a number. */
const entriesReaching = (list: string, least: number): Formula => ({ variable: `${list}>=${least}` });

/** The list and the number in such a variable; undefined for any other. */
export function thresholdIn(variable: string): { list: string; least: number } | undefined {
  const [list, least] = variable.split('>=');
  return least === undefined ? undefined : { list, least: Number(least) };
}

const MIRRORED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '==': '==', '!=': '!=' } as const;

type Comparison = keyof typeof MIRRORED;

const isComparison = (operator: string): operator is Comparison => Object.hasOwn(MIRRORED, operator);

/** Both lists are sorted downwards and compared entry by entry. Too few counts fail. One side must be a list of counts. */
export function compareCounts(operator: BinaryOperator, left: Reading, right: Reading): Formula {
  const counts = left.value.type === 'counts' ? left : right;
  const other = counts === left ? right : left;
  if (counts.value.type !== 'counts' || !isComparison(operator)) return counts.wrongType('a number');
  const { variable } = counts.value;
  const limits = limitsIn(other, counts.written).sort((a, b) => b - a);
  const each = (condition: (limit: number, rank: number) => Formula, ranks: number[]) =>
    allOf(ranks.map((rank) => condition(limits[rank], rank)));
  // Of equal limits, the last decides a lower bound and the first an upper one.
  const lasts = [...limits.keys()].filter((rank) => limits[rank] !== limits[rank + 1]);
  const firsts = [...limits.keys()].filter((rank) => limits[rank] !== limits[rank - 1]);
  const reach = (extra: number) =>
    each((limit, rank) => apply('>=', entriesReaching(variable, limit + extra), rank + 1), lasts);
  const stayBelow = (extra: number) =>
    allOf([
      apply('>=', entriesReaching(variable, 0), limits.length),
      each((limit, rank) => apply('<=', entriesReaching(variable, limit + extra), rank), firsts),
    ]);
  const comparison = counts === left ? operator : MIRRORED[operator];
  if (comparison === '>=' || comparison === '>') return reach(comparison === '>' ? 1 : 0);
  if (comparison === '<=' || comparison === '<') return stayBelow(comparison === '<' ? 0 : 1);
  const equal = allOf([reach(0), stayBelow(1)]);
  return comparison === '==' ? equal : apply('not', equal);
}

function limitsIn(reading: Reading, counts: string): number[] {
  const { value } = reading;
  if (value.type !== 'list' || value.elements.length === 0) {
    const message = `${quote(counts)} has a count for each working unit of the group. Compare it with a list, such as [8, 8, 7].`;
    return reading.fail('wrong-type', message);
  }
  return value.elements.map((element, index) => {
    const entry = reading.part(element, index, 'This entry');
    const limit = entry.constant(entry.number(PLAIN));
    if (!Number.isSafeInteger(limit) || limit < 0) entry.fail('out-of-range', 'A count is a whole number from 0.');
    return limit;
  });
}
