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

const sizes = new WeakMap<object, number>();

/** The number of steps that `evaluate` takes. Shared parts count each time that they are used. */
export function sizeOf(formula: Formula): number {
  if (typeof formula === 'number' || 'variable' in formula) return 1;
  const size = sizes.get(formula) ?? formula.operands.reduce<number>((total, operand) => total + sizeOf(operand), 1);
  // An entry in a `WeakMap` costs more than counting a short formula again.
  if (size > 8) sizes.set(formula, size);
  return size;
}
