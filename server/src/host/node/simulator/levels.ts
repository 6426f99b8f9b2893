// Which of a parameter's values a cell stands for, after a spreadsheet has had it.
import { textKey } from '../../../formats/runs';
import { quote } from '../../../syntax/text';
import { Refusal } from './options';
import type { Parameter } from './template';

/** A spreadsheet saves a number as it shows it. That is with six digits or more, and in full if whole and below this. */
const LEAST_ROUNDED_WHOLE = 1e11;
const FEWEST_DIGITS = 6;
/** The digits that are compared at most, since a change of unit may alter the rest. */
const MOST_DIGITS = 12;

/** The digits by which numbers are told apart: one fewer than spreadsheets keep. */
const KEY_DIGITS = 14;

const keyOf = (value: number | string) =>
  typeof value === 'number' ? Number(value.toPrecision(KEY_DIGITS)) : textKey(value);

/** Makes a function that gives the index of a cell's value, or −1. */
export function levelReader({ name, values }: Parameter): (cell: number | string) => number {
  const keys = new Map(values.map((value, level) => [keyOf(value), level]));
  const twin = values.find((value, level) => keys.get(keyOf(value)) !== level);
  if (twin !== undefined)
    throw new Refusal(`a table cannot tell ${quote(String(twin))} from another value of ${quote(name)}`);
  return (cell) => {
    const level = keys.get(keyOf(cell));
    if (level !== undefined) return level;
    if (typeof cell === 'number') return levelRoundedTo(cell, values);
    // A spreadsheet writes true as TRUE.
    return /^(TRUE|FALSE)$/i.test(cell) ? (keys.get(cell.toLowerCase()) ?? -1) : -1;
  };
}

/** The index of the only value that a spreadsheet could have shown so. */
function levelRoundedTo(cell: number, values: Parameter['values']): number {
  const digits = Math.min(MOST_DIGITS, cell.toExponential().replace(/e.*|\D/g, '').length);
  const precision = Math.max(FEWEST_DIGITS, digits);
  const shown = cell.toPrecision(precision);
  const fits = (value: number | string) => typeof value === 'number' && value.toPrecision(precision) === shown;
  const [value, second] = values.filter(fits) as number[];
  if (value === undefined || second !== undefined) return -1;
  return Number.isInteger(value) && Math.abs(value) < LEAST_ROUNDED_WHOLE ? -1 : values.indexOf(value);
}
