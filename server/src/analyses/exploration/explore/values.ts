// The values that a `let` is varied over, and how each of them is written.
import { isNearlyWhole, ROUNDING_MARGIN } from '../../../engine/math/margins';
import { upTo } from '../../../engine/math/numbers';
import { FREQUENCY, PLAIN, sameDimension, type Dimension } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import { mapAll } from '../../../language/invalid';
import type { Reading } from '../../../language/reading';
import type { PropertyType } from '../../../language/schema';
import { baseUnitOf, measureOf, readUnit, ZERO_CELSIUS, type Unit } from '../../../language/units';
import { roundedAmount, valueText } from '../../../language/value-text';
import type { NumberValue, Value } from '../../../language/values';
import { printExpression } from '../../../syntax/printer';
import { replace } from '../../../syntax/text';
import { childrenOf, type Expression } from '../../../syntax/tree';

/** Values for one `let`. */
const VALUE_LIMIT = 10_000;

/** The steps into which a fix divides a range that is not of whole numbers. */
const SUGGESTED_STEPS = 4;

export interface CandidateValue {
  value: Value;
  /** As it would be written. */
  text: string;
  /** See `identityOf`. */
  identity: string;
  /** What it comes from, for messages. */
  reading: Reading;
}

export const candidates: PropertyType<CandidateValue[]> = {
  label: 'a list of values, a range of whole numbers such as 2..20, or steps(from, to, by)',
  example: '2..8',
  likeLet: true,
  shapes: {
    steps: {
      parameters: ['from', 'to', 'by'],
      description: 'For vary: evenly spaced numbers or quantities, from the first up to the second.',
    },
  },
  read(reading) {
    const { value } = reading;
    const parts = value.type === 'list' ? value.elements.map((one, index) => reading.part(one, index)) : [reading];
    const found = new Map<string, CandidateValue>();
    mapAll(parts, (part) => {
      // A value that is given twice counts once.
      for (const one of found.size > VALUE_LIMIT ? [] : expand(part))
        if (!found.has(one.identity)) found.set(one.identity, one);
    });
    if (found.size === 0) reading.fail('out-of-range', `${reading.subject} needs at least one value.`);
    if (found.size > VALUE_LIMIT) refuseTooMany(reading);
    return [...found.values()];
  },
};

function expand(reading: Reading): CandidateValue[] {
  const { value, expression, file, session } = reading;
  if (value.type === 'range') return expandRange(reading, value.elements);
  if (value.type === 'shape' && value.name === 'steps') {
    const argumentOf = (name: string) => {
      const index = value.arguments.findIndex((argument) => argument.name === name);
      return reading.part(value.arguments[index].value, index, `'${name}'`);
    };
    const from = argumentOf('from');
    const to = argumentOf('to');
    const by = argumentOf('by');
    const { dimension } = from.anyNumber();
    const step = by.constant(by.number(dimension)) - (by.anyNumber().celsius ? ZERO_CELSIUS : 0);
    if (step <= 0) by.fail('out-of-range', "'by' must be above 0.");
    return evenlySpaced(reading, from.anyNumber(), to.constant(to.number(dimension)), step);
  }
  if (!isConstant(value)) reading.fail('wrong-type', `${reading.subject} cannot depend on a result.`);
  // A string may name a data file, and a worker reads none.
  for (const leaf of leavesOf(value)) if (leaf.type === 'string') session.files.data(leaf.text, leaf.file.uri);
  const text =
    expression.type === 'number' ? printExpression(expression, file.tree.text) : valueText(value, unitsIn(reading));
  return [{ value, text, identity: identityOf(value), reading }];
}

function expandRange(reading: Reading, ends: Value[]): CandidateValue[] {
  const [from, to] = ends as NumberValue[];
  const first = reading.constant(from);
  const last = reading.constant(to);
  if (sameDimension(from.dimension, PLAIN) && isNearlyWhole(first) && isNearlyWhole(last))
    return evenlySpaced(reading, { ...from, formula: Math.round(first) }, Math.round(last), 1);
  const step = { ...from, celsius: false, formula: Math.abs(last - first) / SUGGESTED_STEPS || 1 };
  const texts = [from, to, step].map((one) => valueText(one, unitsIn(reading)));
  const text = `steps(${texts.join(', ')})`;
  const fixes =
    reading.expression.type === 'binary'
      ? [{ title: `Change to ${text}`, edits: [replace(reading.expression, text)] }]
      : [];
  return reading.fail('wrong-type', `A range takes whole numbers. For others give the step, as in ${text}.`, fixes);
}

function evenlySpaced(reading: Reading, from: NumberValue, last: number, step: number): CandidateValue[] {
  const first = reading.constant(from);
  const count = Math.floor((last - first) / step + ROUNDING_MARGIN) + 1;
  if (count < 1) reading.fail('out-of-range', 'This holds no values: it ends before it starts.');
  if (count > VALUE_LIMIT) refuseTooMany(reading);
  const units = unitsIn(reading);
  const { dimension, celsius } = from;
  return upTo(count).map((index) => {
    const exact = first + index * step;
    const value: Value = {
      type: 'number',
      formula: Math.abs(exact) < ROUNDING_MARGIN * step ? 0 : exact,
      dimension,
      celsius,
    };
    return { value, text: valueText(value, units), identity: identityOf(value), reading };
  });
}

const refuseTooMany = (reading: Reading) =>
  reading.fail('limit-exceeded', `A 'let' may be varied over at most ${showNumber(VALUE_LIMIT)} values.`);

/** A value, or all that it is made of. */
export function leavesOf(value: Value): Value[] {
  if ('elements' in value) return value.elements.flatMap(leavesOf);
  return value.type === 'shape' ? value.arguments.flatMap((argument) => leavesOf(argument.value)) : [value];
}

export const isConstant = (value: Value): boolean =>
  leavesOf(value).every((leaf) => !('formula' in leaf) || typeof leaf.formula === 'number');

/** A key that is the same for equal values, whatever their units. */
export const identityOf = (value: Value): string =>
  value.type === 'number' ? `${roundedAmount(Number(value.formula))} ${value.dimension.join()}` : valueText(value, []);

function unitsIn({ expression }: Reading): string[] {
  const within = (part: Expression): string[] =>
    part.type === 'number' && part.numeral.unit ? [part.numeral.unit] : childrenOf(part).flatMap(within);
  return within(expression);
}

/** JSON and CSV give all other quantities in base units. */
const SCALED_UNITS = ['ns', 'MB/s'].map((name) => ({ name, ...(readUnit(name) as Unit) }));

const scaledUnitOf = (dimension: Dimension) => SCALED_UNITS.find((unit) => sameDimension(unit.dimension, dimension));

/** The unit of a quantity in JSON and CSV. */
export function resultUnitOf(dimension: Dimension): string {
  const named = scaledUnitOf(dimension)?.name ?? measureOf(dimension)?.units.find((one) => readUnit(one)?.factor === 1);
  return named ?? (sameDimension(dimension, FREQUENCY) ? 'Hz' : baseUnitOf(dimension));
}

/** A number in the unit that `resultUnitOf` gives. Undefined for any other value. */
export function numberOf(value: Value): number | undefined {
  if (value.type !== 'number') return undefined;
  return roundedAmount(Number(value.formula) / (scaledUnitOf(value.dimension)?.factor ?? 1));
}

/** A value as JSON gives it. */
export function plainValueOf({ value, text }: CandidateValue): number | string | boolean {
  if (value.type === 'truth') return value.formula === 1;
  return numberOf(value) ?? (value.type === 'string' ? value.text : text);
}
