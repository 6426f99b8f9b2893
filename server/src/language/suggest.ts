import { distance } from 'fastest-levenshtein';
import { quote, replace, type Fix, type Span } from '../syntax/text';
import { showList } from './display';

export interface Suggestion {
  /** A sentence with a leading space, or nothing. */
  hint: string;
  fixes: Fix[];
}

/** The candidates that `written` is likely to be a slip for. */
export function didYouMean(written: string, span: Span, candidates: Iterable<string>): Suggestion {
  const nearest = written.length < 100 ? nearestTo(written, candidates).slice(0, 3) : [];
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

/** Those with the smallest gap, if that is small enough. */
function nearestTo(written: string, candidates: Iterable<string>): string[] {
  const plain = plainOf(written);
  const nearest = new Set<string>();
  let smallest = Math.min(3, Math.max(1, Math.floor(written.length / 3)));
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
