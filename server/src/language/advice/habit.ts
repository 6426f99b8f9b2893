// A habit is a form that people bring from data sheets or other languages, with the way to write it here.
import { quote } from '../../syntax/text';
import { showList } from '../display';
import type { Surroundings } from './surroundings';

export interface Habit {
  pattern: RegExp;
  /** `groups` starts with the whole match. Undefined where the match is no case of the habit after all. */
  rewrite(groups: string[], surroundings: Surroundings): Rewrite | undefined;
}

export interface Rewrite {
  message: string;
  /** Every reading. A single one is applied unasked, unless it is `doubtful`. */
  texts: string[];
  doubtful?: boolean;
}

export const habit = (source: string, rewrite: Habit['rewrite']): Habit => ({
  pattern: new RegExp(source, 'g'),
  rewrite,
});

export const write = (...texts: string[]): Rewrite => ({
  message: `Write this as ${showList(texts.map(quote), 'or')}.`,
  texts,
});

/** Makes a habit apply only to text that could not be parsed. */
export const unparsed =
  (rewrite: Habit['rewrite']): Habit['rewrite'] =>
  (groups, surroundings) =>
    surroundings.finding.code === 'syntax' ? rewrite(groups, surroundings) : undefined;
