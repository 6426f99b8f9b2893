/** Arithmetic over named numbers, as plain data that can be a cache key or go to a worker. Truth is 1 or 0. */
export type Formula = number | { variable: string } | { operation: Operation; operands: Formula[] };

export type Operation = keyof typeof OPERATIONS;

// Unit conversion leaves rounding errors, which must not decide whether 0.1 + 0.2 <= 0.3.
const same = (a: number, b: number) => a === b || Math.abs(a - b) <= 1e-12 * Math.min(Math.abs(a), Math.abs(b));
const snap = (a: number) => (same(a, Math.round(a)) ? Math.round(a) : a);

export const OPERATIONS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '^': (a, b) => a ** b,
  '<': (a, b) => Number(a < b && !same(a, b)),
  '<=': (a, b) => Number(a < b || same(a, b)),
  '>': (a, b) => Number(a > b && !same(a, b)),
  '>=': (a, b) => Number(a > b || same(a, b)),
  '==': (a, b) => Number(same(a, b)),
  '!=': (a, b) => Number(!same(a, b)),
  and: (a, b) => Number(a !== 0 && b !== 0),
  or: (a, b) => Number(a !== 0 || b !== 0),
  not: (a) => Number(a === 0),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  floor: (a) => Math.floor(snap(a)),
  ceil: (a) => Math.ceil(snap(a)),
  round: (a) => Math.round(a),
  sqrt: (a) => Math.sqrt(a),
  log2: (a) => Math.log2(a),
  exp: (a) => Math.exp(a),
} satisfies Record<string, (a: number, b: number) => number>;

/** Applies an operation, at once if all operands are known. */
export function apply(operation: Operation, ...operands: Formula[]): Formula {
  const formula = { operation, operands };
  return operands.every((operand) => typeof operand === 'number') ? evaluate(formula, () => NaN) : formula;
}

export function evaluate(formula: Formula, valueOf: (variable: string) => number): number {
  if (typeof formula === 'number') return formula;
  if ('variable' in formula) return valueOf(formula.variable);
  const { operation, operands } = formula;
  const first = evaluate(operands[0], valueOf);
  return OPERATIONS[operation](first, operands.length > 1 ? evaluate(operands[1], valueOf) : NaN);
}

export function variablesOf(formula: Formula): string[] {
  if (typeof formula === 'number') return [];
  return 'variable' in formula ? [formula.variable] : [...new Set(formula.operands.flatMap(variablesOf))];
}

export function substitute(formula: Formula, variable: string, value: number): Formula {
  if (typeof formula === 'number') return formula;
  if ('variable' in formula) return formula.variable === variable ? value : formula;
  return apply(formula.operation, ...formula.operands.map((operand) => substitute(operand, variable, value)));
}

/** The formula with another in place of each variable. */
export function mapVariables(formula: Formula, replace: (variable: string) => Formula): Formula {
  if (typeof formula === 'number') return formula;
  if ('variable' in formula) return replace(formula.variable);
  return apply(formula.operation, ...formula.operands.map((operand) => mapVariables(operand, replace)));
}

/** What is left of a formula once some variables are known. An `and` or `or` that one side decides is dropped. */
export function partiallyEvaluate(formula: Formula, valueOf: (variable: string) => number | undefined): Formula {
  if (typeof formula === 'number') return formula;
  if ('variable' in formula) return valueOf(formula.variable) ?? formula;
  const { operation } = formula;
  const operands = formula.operands.map((operand) => partiallyEvaluate(operand, valueOf));
  const known = operands.findIndex((operand) => typeof operand === 'number');
  if (known < 0 || (operation !== 'and' && operation !== 'or')) return apply(operation, ...operands);
  return operands[known] === Number(operation === 'or') ? operands[known] : operands[1 - known];
}

/** Joins in halves, so that a long list makes no deep formula. `empty` stands for none. */
export function joined(operation: Operation, operands: Formula[], empty: number): Formula {
  if (operands.length <= 1) return operands[0] ?? empty;
  const half = Math.ceil(operands.length / 2);
  return apply(
    operation,
    joined(operation, operands.slice(0, half), empty),
    joined(operation, operands.slice(half), empty),
  );
}

export const allOf = (conditions: Formula[]): Formula => joined('and', conditions, 1);

export const anyOf = (conditions: Formula[]): Formula => joined('or', conditions, 0);

/** The conditions that an `and` joins. */
export const conjunctsOf = (condition: Formula): Formula[] =>
  typeof condition === 'object' && 'operation' in condition && condition.operation === 'and'
    ? condition.operands.flatMap(conjunctsOf)
    : [condition];

export const meets = (conditions: Formula[], valueOf: (variable: string) => number): boolean =>
  conditions.every((condition) => evaluate(condition, valueOf) === 1);

const sizes = new WeakMap<object, number>();

/** The number of steps that `evaluate` takes. Shared parts count each time that they are used. */
export function sizeOf(formula: Formula): number {
  if (typeof formula === 'number' || 'variable' in formula) return 1;
  const size = sizes.get(formula) ?? formula.operands.reduce<number>((total, operand) => total + sizeOf(operand), 1);
  // An entry in a `WeakMap` costs more than counting a short formula again.
  if (size > 8) sizes.set(formula, size);
  return size;
}
