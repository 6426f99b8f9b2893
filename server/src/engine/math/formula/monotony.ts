import type { Formula } from './formula';

/** Whether it is plain that a formula never falls as its variables rise. For a condition: once met, it stays met. */
export const neverFalls = (formula: Formula): boolean => directionOf(formula) >= 0;

/** 1 if it never falls, −1 if it never rises, 0 if it is constant, and NaN if that is not plain. */
function directionOf(formula: Formula): number {
  if (typeof formula === 'number') return 0;
  if ('variable' in formula) return 1;
  const { operation, operands } = formula;
  const [first, second = 0] = operands.map(directionOf);
  const signOf = (operand: Formula) => (typeof operand === 'number' ? Math.sign(operand) : NaN);
  switch (operation) {
    case '-':
    case '>':
    case '>=':
      return together(first, -second);
    case '<':
    case '<=':
      return together(-first, second);
    case 'not':
      return -first;
    case '*':
      return first === 0 ? signOf(operands[0]) * second : first * signOf(operands[1]);
    case '/':
      return first * signOf(operands[1]);
    case '^':
    case '==':
    case '!=':
      return NaN;
    default:
      return together(first, second);
  }
}

const together = (a: number, b: number) => (a === 0 ? b : b === 0 || a === b ? a : NaN);
