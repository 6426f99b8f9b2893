import { insert, quote, type Fix } from '../syntax/text';
import { childrenOf, type Expression, type ExpressionOf } from '../syntax/tree';
import type { Code } from './diagnostics';
import { PLAIN, sameDimension, type Dimension } from './dimension';
import { showList } from './display';
import type { Reading, Session, Value } from './model';
import type { NumberValue } from './number-value';
import type { Place, SourceFile } from './source';
import { describeDimension, measureOf } from './units';
import { describeValue } from './values';

export type { Reading };

/** A message names so many units at most. */
const LISTED_UNITS = 4;

export class ExpressionReading implements Reading {
  constructor(
    readonly session: Session,
    readonly file: SourceFile,
    readonly expression: Expression,
    readonly value: Value,
    readonly subject: string,
  ) {}

  get place(): Place {
    return { file: this.file, span: this.expression };
  }

  get written(): string {
    return this.file.tree.text.slice(this.expression.start, this.expression.end);
  }

  fail(code: Code, message: string, fixes?: Fix[]): never {
    return this.session.reporter.fail(this.place, code, message, fixes);
  }

  warn(code: Code, message: string, fixes?: Fix[]): void {
    this.session.reporter.warn(this.place, code, message, fixes);
  }

  wrongType(wanted: string): never {
    return this.fail('wrong-type', `${this.subject} takes ${wanted}, not ${describeValue(this.value)}.`);
  }

  part(value: Value, index: number, subject = this.subject): Reading {
    const whole = ['list', 'tuple', 'call', 'binary'].includes(this.expression.type);
    const expression = whole ? childrenOf(this.expression)[index] : this.expression;
    return new ExpressionReading(this.session, this.file, expression, value, subject);
  }

  literal(): ExpressionOf<'number'> | undefined {
    const { expression, file, session } = this;
    if (expression.type === 'number') return expression;
    if (expression.type !== 'name') return undefined;
    const target = session.uses.findLast(({ span }) => span === expression)?.target;
    const isWritten = target?.type === 'let' && target.file === file && !session.overrides.has(target.node);
    return isWritten && target.node.value?.type === 'number' ? target.node.value : undefined;
  }

  anyNumber(): NumberValue {
    return this.value.type === 'number' ? this.value : this.wrongType('a number');
  }

  number(dimension: Dimension, likelyUnits?: string[]): NumberValue {
    const { value } = this;
    if (value.type === 'number' && sameDimension(value.dimension, dimension)) return value;
    return this.wrongDimension(dimension, likelyUnits);
  }

  private wrongDimension(dimension: Dimension, likelyUnits?: string[]): never {
    const { value, subject } = this;
    const wanted = describeDimension(dimension);
    if (value.type !== 'number') return this.wrongType(wanted);
    const units = likelyUnits ?? measureOf(dimension)?.units.slice(0, LISTED_UNITS) ?? [];
    const usual = units.length > 0 ? ` (${showList(units, 'or')})` : '';
    if (!sameDimension(value.dimension, PLAIN) || (this.expression.type === 'number' && this.expression.numeral.unit)) {
      return this.fail(
        'wrong-unit',
        `${subject} takes ${wanted}${usual}, but ${quote(this.written)} is ${describeValue(value)}.`,
      );
    }
    const fixes = units.map((unit) => this.addUnit(value, unit, units.length === 1));
    return this.fail('missing-unit', `${quote(this.written)} has no unit. ${subject} takes ${wanted}${usual}.`, fixes);
  }

  constant({ formula }: NumberValue): number {
    if (typeof formula === 'number') return formula;
    return this.fail('wrong-type', `${this.subject} cannot depend on a result.`);
  }

  private addUnit({ literal }: NumberValue, unit: string, preferred: boolean): Fix {
    const title = `Add the unit ${unit}`;
    if (literal?.file === this.file) {
      // A `let` may have other uses, so changing it takes judgement.
      const here = literal.expression.end === this.expression.end;
      return { title, edits: [insert(literal.expression.end, ` ${unit}`)], preferred: preferred && here };
    }
    const { start, end, type } = this.expression;
    if (type !== 'binary') return { title, edits: [insert(end, ` * 1 ${unit}`)] };
    return { title, edits: [insert(start, '('), insert(end, `) * 1 ${unit}`)] };
  }
}
