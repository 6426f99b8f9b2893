import { OPERATIONS, type Formula } from './formula';

export type Interval = readonly [low: number, high: number];

const EVERYTHING: Interval = [-Infinity, Infinity];

/** An interval that holds every value of a formula while its variables stay in theirs. */
export function rangeOf(formula: Formula, rangeOfVariable: (variable: string) => Interval): Interval {
  if (typeof formula === 'number') return [formula, formula];
  if ('variable' in formula) return rangeOfVariable(formula.variable);
  const { operation } = formula;
  const [a, b = [0, 0]] = formula.operands.map((operand) => rangeOf(operand, rangeOfVariable));
  const constant = a[0] === a[1] && b[0] === b[1];
  // Every other operation is monotonic in each operand, so its extremes lie at corners.
  if (!constant && operation === '/' && b[0] <= 0 && b[1] >= 0) return EVERYTHING;
  if (!constant && operation === '^' && a[0] < 0) return EVERYTHING;
  const corners = a.flatMap((x) => b.map((y) => OPERATIONS[operation](x, y)));
  return corners.some(Number.isNaN) ? EVERYTHING : [Math.min(...corners), Math.max(...corners)];
}

/** The limits that a condition plainly puts on a variable, as `x <= 5 and …` does. */
export function limitsOn(condition: Formula, variable: string): Interval {
  if (typeof condition === 'number' || 'variable' in condition) return EVERYTHING;
  const { operation, operands } = condition;
  if (operation === 'and') {
    const [a, b] = operands.map((operand) => limitsOn(operand, variable));
    return [Math.max(a[0], b[0]), Math.min(a[1], b[1])];
  }
  const side = operands.findIndex(
    (operand) => typeof operand === 'object' && 'variable' in operand && operand.variable === variable,
  );
  const limit = operands[1 - side];
  if (side < 0 || typeof limit !== 'number') return EVERYTHING;
  if (operation === '==') return [limit, limit];
  if (!['<', '<=', '>', '>='].includes(operation)) return EVERYTHING;
  return operation.startsWith('<') === (side === 0) ? [-Infinity, limit] : [limit, Infinity];
}
