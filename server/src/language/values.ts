import { quote } from '../syntax/text';
import { showNumber, showQuantity } from './display';
import type { Value } from './model';
import { describeDimension, ZERO_CELSIUS } from './units';

export type { Value };
export type { NumberValue } from './number-value';

/** What is shown of a long or deep list. */
const SHOWN_ELEMENTS = 8;
const SHOWN_DEPTH = 1;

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
  const all = (parts: ValuePart[]) => {
    const shown =
      depth > SHOWN_DEPTH ? [] : parts.slice(0, SHOWN_ELEMENTS).map((part) => showValue(part.value, depth + 1) ?? '?');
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
interface ValuePart {
  value: Value;
  label?: string;
}

/** The text of a value that is no literal. `textsOf` gives those of its parts. */
export function composedText(
  value: Exclude<Value, { type: 'number' | 'truth' | 'counts' | 'string' }>,
  textsOf: (parts: ValuePart[]) => string[],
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
