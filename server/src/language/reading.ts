import { insert, quote, type Fix } from '../syntax/text';
import { childrenOf, type Expression, type ExpressionOf } from '../syntax/tree';
import type { Code } from './diagnostics';
import { PLAIN, sameDimension, type Dimension } from './dimension';
import { showList } from './display';
import type { Session } from './session';
import type { Place, SourceFile } from './source';
import { describeDimension, measureOf } from './units';
import { describeValue, type NumberValue, type Value } from './values';

/** A value with the text that gave it, so that whatever takes the value can say what is wrong with it, and where. */
export class Reading {
  constructor(
    readonly session: Session,
    readonly file: SourceFile,
    readonly expression: Expression,
    readonly value: Value,
    /** What takes the value, as a message names it. */
    readonly subject: string,
  ) {}

  get place(): Place {
    return { file: this.file, span: this.expression };
  }

  get written(): string {
    return this.file.tree.text.slice(this.expression.start, this.expression.end);
  }

  fail(code: Code, message: string, fixes?: Fix[]): never {
    return this.session.fail(this.place, code, message, fixes);
  }

  wrongType(wanted: string): never {
    return this.fail('wrong-type', `${this.subject} takes ${wanted}, not ${describeValue(this.value)}.`);
  }

  /** One element or argument. It has text of its own only where the whole is written out here. */
  part(value: Value, index: number, subject = this.subject): Reading {
    const whole = ['list', 'tuple', 'call', 'binary'].includes(this.expression.type);
    const expression = whole ? childrenOf(this.expression)[index] : this.expression;
    return new Reading(this.session, this.file, expression, value, subject);
  }

  /** The number that the value is written as: here, or in the `let` of this file that it names. */
  literal(): ExpressionOf<'number'> | undefined {
    const { expression, file, session } = this;
    if (expression.type === 'number') return expression;
    const { target } = (expression.type === 'name' && session.uses.findLast(({ span }) => span === expression)) || {};
    const isWritten = target?.type === 'let' && target.file === file && !session.overrides.has(target.node);
    return isWritten && target.node.value?.type === 'number' ? target.node.value : undefined;
  }

  anyNumber(): NumberValue {
    return this.value.type === 'number' ? this.value : this.wrongType('a number');
  }

  /** A number of this dimension. A bare one is offered the likely units. */
  number(dimension: Dimension, likelyUnits?: string[]): NumberValue {
    const { value } = this;
    if (value.type === 'number' && sameDimension(value.dimension, dimension)) return value;
    return this.wrongDimension(dimension, likelyUnits);
  }

  private wrongDimension(dimension: Dimension, likelyUnits?: string[]): never {
    const { value, subject } = this;
    const wanted = describeDimension(dimension);
    if (value.type !== 'number') return this.wrongType(wanted);
    const units = likelyUnits ?? measureOf(dimension)?.units.slice(0, 4) ?? [];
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

  /** The number itself, which must not depend on results. */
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
