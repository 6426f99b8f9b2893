import type { Formula } from '../engine/math/formula/formula';
import { isNearlyWhole, NOISE_MARGIN } from '../engine/math/margins';
import { FormatError } from '../formats/table';
import { insert, quote } from '../syntax/text';
import type { Block } from './block';
import { PLAIN, type Dimension } from './dimension';
import { showList, showNumber, showQuantity } from './display';
import { mapAll } from './invalid';
import type { Reading } from './reading';
import type { Properties, PropertyType, Schema } from './schema';
import { refuseShareAsCount } from './shares';
import { sheetFixes } from './sheet-fixes';
import type { TextFile } from './source';
import { describeDimension, measureOf } from './units';

export interface Range {
  /** The least value, which is 0 unless given. */
  from?: number;
  /** Whether zero is refused. */
  positive?: boolean;
  to?: number;
  example?: string;
  /** The likely units, where those of the dimension would mislead. */
  units?: string[];
}

/** The largest quantity. It keeps every product of a few of them finite. */
const LARGEST = 1e30;

export function quantity(dimension: Dimension, range: Range = {}): PropertyType<number> {
  const { from = 0, positive, to, example, units = measureOf(dimension)?.units } = range;
  const show = (value: number) => showQuantity(value, dimension);
  const label = `${describeDimension(dimension)} ${describeRange(range, show)}`;
  return {
    label,
    example,
    units,
    read(reading) {
      const value = reading.constant(reading.number(dimension, units));
      if (value < from || (positive && value === 0) || value > (to ?? Infinity))
        outOfRange(reading, label, show(value));
      if (value > LARGEST || (value > 0 && value < 1 / LARGEST)) {
        reading.fail('out-of-range', `${show(value)} is too ${value > 1 ? 'large' : 'small'} to work with.`);
      }
      return value;
    },
  };
}

function describeRange({ from = 0, positive, to }: Range, show: (value: number) => string): string {
  if (positive) return to === undefined ? 'above 0' : `above 0 and up to ${show(to)}`;
  return to === undefined ? `of ${from === 0 ? 0 : show(from)} or more` : `from ${show(from)} to ${show(to)}`;
}

export function wholeNumber(from: number, limit: number, example?: string): PropertyType<number> {
  const label = `a whole number from ${from} to ${showNumber(limit)}`;
  return {
    label,
    example,
    read(reading) {
      const value = reading.constant(reading.number(PLAIN));
      refuseShareAsCount(reading);
      // Adding 0 turns −0 into 0.
      const whole = Math.round(value) + 0;
      if (!isNearlyWhole(value) || whole < from)
        outOfRange(reading, `a whole number from ${from}`, showNumber(value, 12));
      if (whole > limit) reading.fail('limit-exceeded', `${reading.subject} may be at most ${showNumber(limit)}.`);
      return whole;
    },
  };
}

export function fraction({ positive }: Range = {}): PropertyType<number> {
  const label = `a share ${positive ? 'above 0 and up' : 'from 0'} to 100 %`;
  return {
    label,
    units: ['%'],
    read(reading) {
      const number = reading.number(PLAIN);
      const value = reading.constant(number);
      if (value > 1 && value <= 100 && number.literal?.expression === reading.expression) {
        const fix = { title: 'Add the unit %', edits: [insert(reading.expression.end, ' %')], preferred: true };
        reading.fail('out-of-range', `${reading.subject} takes ${label}, or a plain number up to 1.`, [fix]);
      }
      if (value < 0 || (positive && value === 0) || value > 1 + NOISE_MARGIN)
        outOfRange(reading, label, `${showNumber(100 * value, 6)} %`);
      return Math.min(1, value);
    },
  };
}

export function choice<const Word extends string>(...words: Word[]): PropertyType<Word> {
  const label = showList(words, 'or');
  return {
    label,
    words,
    example: words[0],
    read(reading) {
      const { value } = reading;
      return words.find((word) => value.type === 'word' && value.text === word) ?? reading.wrongType(label);
    },
  };
}

/** A value of some type, or a word that stands for `meaning`. */
export function orWord<T, M>(type: PropertyType<T>, word: string, meaning: M): PropertyType<T | M> {
  return {
    ...type,
    label: `${type.label}, or ${word}`,
    words: [...(type.words ?? []), word],
    read: (reading) => (reading.value.type === 'word' && reading.value.text === word ? meaning : type.read(reading)),
  };
}

/** The name of a block. If that has an error, so has this, with no second message. */
export function reference<P extends Properties>(schema: Schema<P>): PropertyType<Block<P>> {
  const label = `the name of ${/^[aeiou]/.test(schema.kind) ? 'an' : 'a'} ${schema.kind}`;
  return {
    label,
    kind: schema.kind,
    read(reading) {
      const { value } = reading;
      if (value.type !== 'block' || !value.block.is(schema)) return reading.wrongType(label);
      value.block.check(reading.place);
      return value.block;
    },
  };
}

/** The name of a block that may itself name this one. It is not checked here, so its user must ask `isValid`. */
export function backReference(kind: string): PropertyType<Block> {
  const label = `the name of a ${kind}`;
  return {
    label,
    kind,
    read: (reading) =>
      reading.value.type === 'block' && reading.value.block.schema.kind === kind
        ? reading.value.block
        : reading.wrongType(label),
  };
}

export const truth: PropertyType<boolean> = {
  label: 'true or false',
  words: ['true', 'false'],
  example: 'true',
  read: (reading) =>
    reading.value.type === 'truth' && typeof reading.value.formula === 'number'
      ? reading.value.formula === 1
      : reading.wrongType('true or false'),
};

/** One of some words, or else a value of `type`. */
export function orChoice<T, const Word extends string>(
  type: PropertyType<T>,
  ...words: Word[]
): PropertyType<T | Word> {
  return {
    ...type,
    label: `${words.join(', ')}, or ${type.label}`,
    words,
    read: (reading) =>
      words.find((word) => reading.value.type === 'word' && reading.value.text === word) ?? type.read(reading),
  };
}

/** A list of values. One value alone is a list of one. */
export function listOf<T>(type: PropertyType<T>): PropertyType<T[]> {
  return {
    ...type,
    label: `one or a list of: ${type.label}`,
    read(reading) {
      const { value } = reading;
      if (value.type !== 'list') return [type.read(reading)];
      return mapAll(value.elements, (element, index) => type.read(reading.part(element, index)));
    },
  };
}

export function formula(example: string): PropertyType<{ formula: Formula; dimension: Dimension }> {
  return { label: 'a formula', example, formula: true, read: (reading) => reading.anyNumber() };
}

/** The name of a file, with what `convert` makes of its text. `convert` may throw a `FormatError`. */
export function dataFile<T>(example: string, convert: (text: string) => T): PropertyType<DataFile<T>> {
  const converted = new WeakMap<TextFile, T | FormatError>();
  const attempt = (file: TextFile) => {
    try {
      return convert(file.text);
    } catch (error) {
      if (error instanceof FormatError) return error;
      throw error;
    }
  };
  return {
    label: 'the name of a file, in quotes',
    example: `"${example}"`,
    read(reading) {
      const { value, session } = reading;
      if (value.type !== 'string') return reading.wrongType(this.label);
      const path = value.text;
      const name = quote(value.text);
      const file = session.files.data(path, value.file.uri);
      if ('reason' in file) {
        const uri = /\.[ct]sv$/i.test(path) ? file.missingUri : undefined;
        const fixes = uri ? [{ title: `Create ${name}`, edits: [], append: { uri, text: '' } }] : [];
        return reading.fail(file.code, `Cannot read ${name}: ${file.reason}.`, [
          ...fixes,
          ...sheetFixes(reading, path, file),
        ]);
      }
      session.links.push({ ...reading.place, target: file.uri });
      const content = converted.get(file) ?? attempt(file);
      converted.set(file, content);
      if (!(content instanceof FormatError)) return { ...file, path, content };
      return reading.fail(
        'unreadable-file',
        `Cannot read ${name}${content.line ? `, line ${content.line}` : ''}: ${content.message}.`,
      );
    },
  };
}

export interface DataFile<T> extends TextFile {
  /** As it is written. */
  path: string;
  content: T;
}

function outOfRange(reading: Reading, label: string, shown: string): never {
  const found = reading.expression.type === 'number' ? quote(reading.written) : shown;
  return reading.fail('out-of-range', `${reading.subject} takes ${label}, not ${found}.`);
}
