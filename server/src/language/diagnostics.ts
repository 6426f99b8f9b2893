import type { Fix, Span } from '../syntax/text';

export type Severity = 'error' | 'warning' | 'info' | 'hint';

export interface Finding {
  code: Code;
  message: string;
  span: Span;
  fixes?: Fix[];
}

/** Every table of codes. An analysis adds its own with `declare module`, which makes its keys a part of `Code`. */
export interface CodeTables {
  common: typeof COMMON_CODES;
}

export type Code = { [Table in keyof CodeTables]: keyof CodeTables[Table] }[keyof CodeTables];

export interface CodeDescription {
  severity: Severity;
  meaning: string;
  /** Whether it judges a spec that was understood, so that a comment may silence it. */
  judgement?: true;
}

/** Describes an error that leaves its block without a result. */
export function specError(meaning: string): CodeDescription {
  return { severity: 'error', meaning };
}

/** Describes a finding on a design that was understood. */
export function judgement(severity: Severity, meaning: string): CodeDescription {
  return { severity, meaning, judgement: true };
}

/** The codes that belong to no one analysis. */
export const COMMON_CODES = {
  syntax: specError('The text does not follow the grammar. The block around it has no result.'),
  'unknown-name': specError('A name, function or word is not declared, or two imports declare it.'),
  'unknown-property': specError('A block has no such property, or cannot hold such an item.'),
  'missing-property': specError('A block lacks something that has no default.'),
  'duplicate-name': specError('A name or property is declared twice in one place.'),
  'missing-unit': specError('A quantity is written as a bare number.'),
  'wrong-unit': specError('A unit is unknown, or measures something other than what is needed.'),
  'wrong-type': specError('A value is of the wrong sort: a string for a number, or a core for a process.'),
  'out-of-range': specError('A number is outside what the property allows, or arithmetic has no finite answer.'),
  'circular-reference': specError('Values or blocks depend on each other, or the tasks of a schedule do.'),
  'unreadable-file': specError('A file is missing or cannot be read.'),
  'ambiguous-file': specError('A data file can be read in several ways, and the spec does not say which is meant.'),
  'limit-exceeded': specError('The input is past one of the stated limits.'),
  'internal-error': specError('An analysis failed through a fault in Dielens. Other blocks are not affected.'),
  'requirement-failed': judgement('error', 'A `require` does not hold. The block keeps its result.'),
  'unused-block': judgement('warning', 'A part stands outside every chip, and nothing extends it.'),
  'doubtful-file': judgement('warning', 'A data file was read, but on an assumption, or with part of it left out.'),
  'no-effect': judgement('warning', 'A property is set, but nothing uses it as the block is written.'),
  'unusual-value': judgement('warning', 'A value is so far from the usual that its unit may be a slip.'),
  infeasible: judgement('error', 'No solution keeps the capacities, budgets or bounds that are asked for.'),
};
