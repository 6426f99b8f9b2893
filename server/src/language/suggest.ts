import { distance } from 'fastest-levenshtein';
import { quote, replace, type Fix, type Span } from '../syntax/text';
import { showList } from './display';

/** In characters. A longer text is no slip for a name. */
const LONGEST_NAME = 100;
const MOST_SUGGESTIONS = 3;

/** A slip may have one wrong letter in so many, and never more than `MOST_SLIPS`. */
const LETTERS_PER_SLIP = 3;
const MOST_SLIPS = 3;

export interface SpellingSuggestion {
  /** A sentence with a leading space, or nothing. */
  hint: string;
  fixes: Fix[];
}

/** The candidates that `written` is likely to be a slip for. */
export function didYouMean(written: string, span: Span, candidates: Iterable<string>): SpellingSuggestion {
  const nearest = written.length < LONGEST_NAME ? nearestTo(written, candidates).slice(0, MOST_SUGGESTIONS) : [];
  // A digit more or less may make another thing, and a single letter is evidence of nothing.
  const certain = nearest.length === 1 && written.length > 1 && digitsOf(nearest[0]) === digitsOf(written);
  return {
    hint: nearest.length > 0 ? ` Did you mean ${showList(nearest.map(quote), 'or')}?` : '',
    fixes: nearest.map((text) => ({
      title: `Change to ${quote(text)}`,
      edits: [replace(span, text)],
      preferred: certain,
    })),
  };
}

/** The candidates at the smallest edit distance, if that is small enough. */
function nearestTo(written: string, candidates: Iterable<string>): string[] {
  const plain = plainOf(written);
  const nearest = new Set<string>();
  let smallest = Math.min(MOST_SLIPS, Math.max(1, Math.floor(written.length / LETTERS_PER_SLIP)));
  for (const candidate of candidates) {
    const other = plainOf(candidate);
    if (candidate === written || Math.abs(other.length - plain.length) > smallest) continue;
    if (haveOtherDigits(written, candidate)) continue;
    const gap = gapBetween(plain, other);
    if (gap > smallest) continue;
    if (gap < smallest) nearest.clear();
    smallest = gap;
    nearest.add(candidate);
  }
  return [...nearest];
}

const plainOf = (name: string) => (/[^a-z\d]/.test(name) ? name.toLowerCase().replaceAll('_', '') : name);

function gapBetween(a: string, b: string): number {
  const gap = distance(a, b);
  // Two swapped letters are one slip.
  return gap === 2 && a.length === b.length && [...a].sort().join() === [...b].sort().join() ? 1 : gap;
}

/** Another number makes another thing: sm64 is not a misspelt sm16, nor n4 a misspelt n40. */
function haveOtherDigits(a: string, b: string): boolean {
  return /\d/.test(a) && /\d/.test(b) && digitsOf(a) !== digitsOf(b);
}

const digitsOf = (name: string) => name.replace(/\D/g, '');
