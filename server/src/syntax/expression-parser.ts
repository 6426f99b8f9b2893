import { EmbeddedActionsParser, tokenMatcher, type IToken, type OrMethodOpts, type TokenType } from 'chevrotain';
import type { ExpectedSyntax } from './explain';
import { keyOf, numberOf, referenceOf, stringOf } from './literals';
import { applyPrecedence, type Operand } from './precedence';
import * as tokens from './tokens';
import { endOf, startOf, tokenSpan } from './tokens';
import type { Argument, Expression, Name } from './tree';

export const SYNTAX_LIMITS = {
  /** Brackets and braces inside one another. */
  nesting: 64,
  /** Operators in one expression, those of the expressions around it included. */
  operators: 500,
  /** Errors reported for one file. */
  errors: 100,
};

export class SyntaxLimitError extends Error {}

/** Thrown when an item cannot go on. It is one object, since taking a stack trace costs more than reading an item. */
export const UNEXPECTED = new Error('unexpected token');

/** The grammar of values. At an error it only throws; the parser of items reports that, and reads on. */
export abstract class ExpressionParser extends EmbeddedActionsParser {
  protected nesting = 0;
  protected operators = 0;
  /** What was wanted where the current item broke off; `explain` finds the words. */
  protected expected: ExpectedSyntax = 'item';

  protected expression = this.RULE('expression', (): Expression => {
    const operands = [this.SUBRULE(this.operand)];
    const outerOperators = this.operators;
    this.MANY(() => {
      const infix = this.countOperator(this.CONSUME(tokens.Infix));
      const { prefixes, value } = this.SUBRULE2(this.operand);
      operands.push({ infix, prefixes, value });
    });
    this.operators = outerOperators;
    return this.ACTION(() => applyPrecedence(operands));
  });

  private operand = this.RULE('operand', (): Operand => {
    const outerOperators = this.operators;
    const prefixes: IToken[] = [];
    this.MANY(() => prefixes.push(this.countOperator(this.CONSUME(tokens.Prefix))));
    const value = this.OR(this.valueChoices);
    this.operators = outerOperators;
    return { prefixes, value };
  });

  private valueChoices: OrMethodOpts<Expression> = {
    ERR_MSG: 'value',
    DEF: [
      { ALT: () => numberOf(this.CONSUME(tokens.Quantity)) },
      { ALT: () => this.SUBRULE(this.nameOrCall) },
      { ALT: () => stringOf(this.CONSUME(tokens.Text)) },
      { ALT: () => this.SUBRULE(this.list) },
      { ALT: () => this.SUBRULE(this.parenthesised) },
      {
        ALT: () => {
          const token = this.CONSUME(tokens.Truth);
          return { type: 'boolean', value: token.image === 'true', ...tokenSpan(token) };
        },
      },
    ],
  };

  private nameOrCall = this.RULE('nameOrCall', (): Expression => {
    const first = this.CONSUME(tokens.Name);
    if (this.mayBeNext(tokens.OpenParenthesis) || this.mayBeNext(tokens.Dot)) return this.callOrPath(keyOf(first));
    return referenceOf(first);
  });

  private callOrPath(first: Name): Expression {
    const call = this.OPTION((): Expression => {
      this.CONSUME(tokens.OpenParenthesis);
      const given = this.commaSeparated(() => this.SUBRULE(this.argument), 2);
      const end = endOf(this.CONSUME(tokens.CloseParenthesis));
      return { type: 'call', callee: first, arguments: given, start: first.start, end };
    });
    const path: Name[] = [first];
    this.MANY({
      GATE: () => !call,
      DEF: () => {
        this.CONSUME(tokens.Dot);
        path.push(keyOf(this.CONSUME2(tokens.Name)));
      },
    });
    return call ?? { type: 'path', path, start: first.start, end: path[path.length - 1].end };
  }

  private argument = this.RULE('argument', (): Argument => {
    const name = this.OPTION(() => {
      const key = keyOf(this.CONSUME(tokens.Name));
      this.CONSUME(tokens.Colon);
      return key;
    });
    return { name, value: this.SUBRULE(this.expression) };
  });

  private list = this.RULE('list', (): Expression => {
    const start = startOf(this.CONSUME(tokens.OpenBracket));
    const elements = this.commaSeparated(() => this.SUBRULE(this.expression), 1);
    return { type: 'list', elements, start, end: endOf(this.CONSUME(tokens.CloseBracket)) };
  });

  private parenthesised = this.RULE('parenthesised', (): Expression => {
    const start = startOf(this.CONSUME(tokens.OpenParenthesis));
    const elements = [this.nested(() => this.SUBRULE(this.expression))];
    this.OPTION(() => {
      this.CONSUME2(tokens.Comma);
      for (const element of this.commaSeparated(() => this.SUBRULE2(this.expression), 2)) elements.push(element);
    });
    const end = endOf(this.CONSUME(tokens.CloseParenthesis));
    if (elements.length === 1) return { type: 'parentheses', inner: elements[0], start, end };
    return { type: 'tuple', elements, start, end };
  });

  /** Any number of elements, with a trailing comma allowed. `index` tells this loop from others in the same rule. */
  private commaSeparated<T>(element: () => T, index: number): T[] {
    const elements: T[] = [];
    let more = true;
    this.many(index, {
      GATE: () => more,
      DEF: () => {
        elements.push(this.nested(element));
        more = this.option(index, () => this.CONSUME(tokens.Comma)) !== undefined;
      },
    });
    return elements;
  }

  protected nested<T>(read: () => T): T {
    this.nesting++;
    if (this.nesting > SYNTAX_LIMITS.nesting) {
      throw new SyntaxLimitError(`Brackets and blocks may be nested at most ${SYNTAX_LIMITS.nesting} deep.`);
    }
    const result = read();
    this.nesting--;
    return result;
  }

  private countOperator(operator: IToken): IToken {
    this.operators++;
    if (this.operators <= SYNTAX_LIMITS.operators) return operator;
    throw new SyntaxLimitError(
      `An expression may have at most ${SYNTAX_LIMITS.operators} operators. Split it with 'let'.`,
    );
  }

  // These two replace Chevrotain's own, which for each error work out every sequence of tokens that would have done.
  protected raiseNoAltException(_occurrence: number, expected: ExpectedSyntax): never {
    this.expected = expected;
    throw UNEXPECTED;
  }

  protected consumeInternalError(expected: TokenType): never {
    this.expected = expected.name as ExpectedSyntax;
    throw UNEXPECTED;
  }

  protected at(type: TokenType): boolean {
    return tokenMatcher(this.LA(1), type);
  }

  /** Lets the usual case pass a rare part of a rule by. While the grammar is being recorded, every part is visited. */
  protected mayBeNext(type: TokenType): boolean {
    return this.RECORDING_PHASE || this.at(type);
  }
}
