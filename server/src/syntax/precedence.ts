import type { IToken } from 'chevrotain';
import { startOf } from './tokens';
import type { BinaryOperator, Expression, UnaryOperator } from './tree';

export interface Operand {
  /** The infix operator before it; none for the first. */
  infix?: IToken;
  prefixes: readonly IToken[];
  value: Expression;
}

const SPELLINGS: Record<string, string> = { '−': '-', '×': '*', '≤': '<=', '≥': '>=' };

/** How tightly each operator binds. */
const BINARY: Record<BinaryOperator, number> = {
  ...{ or: 1, and: 2 },
  ...{ '<': 4, '<=': 4, '>': 4, '>=': 4, '==': 4, '!=': 4 },
  ...{ '..': 5, '+': 6, '-': 6, '*': 7, '/': 7, '^': 9 },
};
const UNARY: Record<UnaryOperator, number> = { not: 3, '-': 8, '+': 8 };

/** Builds the tree of a flat run of operands and operators. Only `^` groups to the right. */
export function applyPrecedence(operands: Operand[]): Expression {
  let position = 0;
  let prefixesTaken = 0;

  function climb(weakest: number): Expression {
    let left = operand();
    for (;;) {
      const infix = operands.at(position)?.infix;
      if (!infix) break;
      const operator = spelling(infix) as BinaryOperator;
      if (BINARY[operator] < weakest) break;
      const right = climb(BINARY[operator] + (operator === '^' ? 0 : 1));
      left = { type: 'binary', operator, left, right, start: left.start, end: right.end };
    }
    return left;
  }

  function operand(): Expression {
    const { prefixes, value } = operands[position];
    if (prefixesTaken === prefixes.length) {
      position++;
      prefixesTaken = 0;
      return value;
    }
    const prefix = prefixes[prefixesTaken];
    prefixesTaken++;
    const operator = spelling(prefix) as UnaryOperator;
    const inner = climb(UNARY[operator]);
    return { type: 'unary', operator, operand: inner, start: startOf(prefix), end: inner.end };
  }

  return climb(0);
}

const spelling = (token: IToken) => SPELLINGS[token.image] ?? token.image;
