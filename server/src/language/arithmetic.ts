import { apply, sizeOf, type Formula, type Operation } from '../engine/math/formula/formula';
import type { BinaryOperator, UnaryOperator } from '../syntax/tree';
import { compareCounts } from './count-lists';
import { divide, multiply, PLAIN, raise, sameDimension, type Dimension } from './dimension';
import type { Reading } from './model';
import type { Signature } from './schema';
import { checkShareComparison } from './shares';
import { describeDimension, ZERO_CELSIUS } from './units';
import type { NumberValue, Value } from './values';

/** Steps in a formula over results, with every `let` written out. */
const FORMULA_LIMIT = 2000;

/** Fails on the whole operation. */
export type Refuse = (code: 'out-of-range' | 'wrong-unit' | 'limit-exceeded', message: string) => never;

export const FUNCTIONS: Record<string, Signature> = {
  min: { parameters: ['a', 'b', '…'], description: 'The smallest of quantities of one kind.' },
  max: { parameters: ['a', 'b', '…'], description: 'The largest of quantities of one kind.' },
  floor: { parameters: ['x'], description: 'A plain number rounded down.' },
  ceil: { parameters: ['x'], description: 'A plain number rounded up.' },
  round: { parameters: ['x'], description: 'A plain number rounded to the nearest whole number, halves up.' },
  sqrt: { parameters: ['x'], description: 'The square root. That of an area is a length.' },
  log2: { parameters: ['x'], description: 'The logarithm of a plain number to base 2.' },
  exp: { parameters: ['x'], description: 'e to the power of a plain number.' },
};

export function unary(operator: UnaryOperator, operand: Reading, refuse: Refuse): Value {
  if (operator === 'not') return { type: 'truth', formula: checked(refuse, 'not', truth(operand)) };
  const value = operand.anyNumber();
  if (operator === '+') return value;
  return { ...value, formula: checked(refuse, '-', value.celsius ? 2 * ZERO_CELSIUS : 0, value.formula) };
}

export function binary(operator: BinaryOperator, left: Reading, right: Reading, refuse: Refuse): Value {
  if (operator === 'and' || operator === 'or') {
    return { type: 'truth', formula: checked(refuse, operator, truth(left), truth(right)) };
  }
  if (left.value.type === 'counts' || right.value.type === 'counts') {
    return { type: 'truth', formula: withinLimit(refuse, compareCounts(operator, left, right)) };
  }
  if ((operator === '==' || operator === '!=') && left.value.type !== 'number') return equality(operator, left, right);
  const a = left.anyNumber();
  const b = right.anyNumber();
  if (operator === '..') {
    alike([left, right]);
    return { type: 'range', elements: [a, b] };
  }
  if (operator === '*' || operator === '/' || operator === '^') {
    if (a.celsius || b.celsius) refuse('wrong-unit', 'Degrees Celsius cannot be scaled. Write the temperature in K.');
    if (operator === '/' && b.formula === 0) refuse('out-of-range', 'This divides by zero.');
    const dimension =
      operator === '^' ? power(a, right, refuse) : (operator === '*' ? multiply : divide)(a.dimension, b.dimension);
    return {
      type: 'number',
      formula: checked(refuse, operator, a.formula, b.formula),
      dimension,
      lenient: a.lenient ?? b.lenient,
    };
  }
  const dimension = sameDimension(a.dimension, b.dimension) ? a.dimension : alike([left, right]);
  const formula = checked(refuse, operator, a.formula, b.formula);
  if (operator !== '+' && operator !== '-') {
    checkShareComparison(left, right);
    checkShareComparison(right, left);
    return { type: 'truth', formula };
  }
  if (operator === '+' && a.celsius && b.celsius) refuse('wrong-unit', 'Write a rise in temperature in K.');
  const celsius = operator === '+' ? (a.celsius ?? b.celsius) : a.celsius && !b.celsius;
  return { type: 'number', formula, dimension, celsius, lenient: a.lenient ?? b.lenient, share: a.share ?? b.share };
}

export function call(name: string, given: Reading[], refuse: Refuse): Value {
  const operation = name as Operation;
  if (name === 'min' || name === 'max') {
    const dimension = alike(given);
    const values = given.map((reading) => reading.anyNumber());
    const formula = values.map((value) => value.formula).reduce((a, b) => checked(refuse, operation, a, b));
    const share = values.every((value) => value.share) || undefined;
    return { type: 'number', formula, dimension, celsius: values.some((value) => value.celsius), share };
  }
  const value = name === 'sqrt' ? given[0].anyNumber() : given[0].number(PLAIN);
  return {
    type: 'number',
    formula: checked(refuse, operation, value.formula),
    dimension: wholePower(value, 0.5, refuse),
  };
}

function checked(refuse: Refuse, operation: Operation, ...operands: Formula[]): Formula {
  const formula = apply(operation, ...operands);
  if (typeof formula === 'number' && !Number.isFinite(formula)) refuse('out-of-range', 'This has no finite value.');
  return withinLimit(refuse, formula);
}

function withinLimit(refuse: Refuse, formula: Formula): Formula {
  if (sizeOf(formula) > FORMULA_LIMIT) refuse('limit-exceeded', `A formula may have at most ${FORMULA_LIMIT} steps.`);
  return formula;
}

function truth(reading: Reading): Formula {
  return reading.value.type === 'truth' ? reading.value.formula : reading.wrongType('a condition');
}

/** The one dimension that all must have. The first that has a unit sets it, so a bare number takes the blame. */
function alike(readings: Reading[]): Dimension {
  const values = readings.map((reading) => reading.anyNumber());
  const lenient = values.some((value) => value.lenient);
  const isPlain = (value: NumberValue) => sameDimension(value.dimension, PLAIN);
  const leader = values.find((value) => typeof value.formula !== 'number') ?? values.find((value) => !isPlain(value));
  const dimension = leader?.dimension ?? PLAIN;
  readings.forEach((reading, index) => {
    if (!(lenient && isPlain(values[index]))) reading.number(dimension);
  });
  return dimension;
}

function power(base: NumberValue, exponent: Reading, refuse: Refuse): Dimension {
  const value = exponent.number(PLAIN);
  return sameDimension(base.dimension, PLAIN) ? PLAIN : wholePower(base, exponent.constant(value), refuse);
}

function wholePower(base: NumberValue, exponent: number, refuse: Refuse): Dimension {
  const dimension = raise(base.dimension, exponent);
  if (dimension.every(Number.isSafeInteger)) return dimension;
  return refuse(
    'wrong-unit',
    `This power of ${describeDimension(base.dimension)} has no unit. Divide by a unit first.`,
  );
}

function equality(operator: '==' | '!=', left: Reading, right: Reading): Value {
  const identity = ({ value }: Reading) => {
    if (value.type === 'block') return value.block;
    return 'text' in value ? value.text : undefined;
  };
  if (left.value.type === 'truth') return { type: 'truth', formula: apply(operator, truth(left), truth(right)) };
  if (identity(left) === undefined) left.wrongType('numbers, words, strings or blocks');
  if (right.value.type !== left.value.type) right.wrongType(`another ${left.value.type}`);
  return { type: 'truth', formula: Number((identity(left) === identity(right)) === (operator === '==')) };
}
