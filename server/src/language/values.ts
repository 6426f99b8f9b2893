import type { Formula } from '../engine/math/formula/formula';
import { quote } from '../syntax/text';
import type { Expression } from '../syntax/tree';
import type { Block } from './block';
import type { Dimension } from './dimension';
import { showNumber, showQuantity } from './display';
import type { SourceFile } from './source';
import { describeDimension, ZERO_CELSIUS } from './units';

export type Value =
  | NumberValue
  | { type: 'truth'; formula: Formula }
  /** A list of counts that is known only for each die. */
  | { type: 'counts'; variable: string }
  | { type: 'word'; text: string }
  /** As a path, a string is relative to the file that it is written in. */
  | { type: 'string'; text: string; file: SourceFile }
  | { type: 'block'; block: Block }
  | { type: 'list' | 'tuple' | 'range'; elements: Value[] }
  | { type: 'shape'; name: string; arguments: { name: string; value: Value; named?: boolean }[] };

export interface NumberValue {
  type: 'number';
  /** In base units. A plain number, unless it reads results that are known only later. */
  formula: Formula;
  dimension: Dimension;
  /** A temperature on a scale that does not start at zero. */
  celsius?: boolean;
  /** It was written in per cent, or is a result that is shown so. A product with it is no longer one. */
  share?: boolean;
  /** Its dimension depends on the spec, so it may also be compared with a plain number. */
  lenient?: boolean;
  /** The bare number that it was written as, where a forgotten unit would go. */
  literal?: { file: SourceFile; expression: Expression };
}

/** What sort of value it is, for a message. */
export function describeValue(value: Value): string {
  switch (value.type) {
    case 'number':
      return describeDimension(value.dimension);
    case 'truth':
      return 'a condition';
    case 'word':
      return `the word ${quote(value.text)}`;
    case 'block':
      return `the ${value.block.schema.kind} ${quote(value.block.name)}`;
    case 'counts':
      return 'a list of counts';
    case 'tuple':
      return 'a position';
    case 'shape':
      return `a ${value.name}`;
    default:
      return `a ${value.type}`;
  }
}

/** Undefined for a value that depends on results. Long lists are cut short. */
export function showValue(value: Value, depth = 0): string | undefined {
  const all = (parts: Part[]) => {
    const shown = depth > 1 ? [] : parts.slice(0, 8).map((part) => showValue(part.value, depth + 1) ?? '?');
    return shown.length < parts.length ? [...shown, '…'] : shown;
  };
  switch (value.type) {
    case 'number':
      if (typeof value.formula !== 'number') return undefined;
      if (value.celsius) return `${showNumber(value.formula - ZERO_CELSIUS, 6)} °C`;
      return showQuantity(value.formula, value.dimension);
    case 'truth':
      return typeof value.formula === 'number' ? String(value.formula !== 0) : undefined;
    case 'counts':
      return undefined;
    case 'string':
      return JSON.stringify(value.text);
    default:
      return composedText(value, all);
  }
}

/** An element, or an argument with the name that it was given by, if any. */
interface Part {
  value: Value;
  label?: string;
}

/** The text of a value that is no literal. `textsOf` gives those of its parts. */
export function composedText(
  value: Exclude<Value, { type: 'number' | 'truth' | 'counts' | 'string' }>,
  textsOf: (parts: Part[]) => string[],
): string {
  if (value.type === 'word') return value.text;
  if (value.type === 'block') return value.block.name;
  if (value.type === 'shape') {
    const parts = value.arguments.map((one) => ({ value: one.value, label: one.named ? one.name : undefined }));
    return `${value.name}(${textsOf(parts).join(', ')})`;
  }
  const texts = textsOf(value.elements.map((element) => ({ value: element })));
  if (value.type === 'range') return texts.join('..');
  return value.type === 'list' ? `[${texts.join(', ')}]` : `(${texts.join(', ')})`;
}
