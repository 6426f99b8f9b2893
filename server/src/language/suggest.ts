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
  const allowed = Math.min(3, Math.max(1, Math.floor(written.length / 3)));
  const ranked = [...new Set(candidates)]
    .filter((candidate) => candidate !== written && written.length < 100)
    .map((candidate) => ({ candidate, gap: gapBetween(written, candidate) }))
    .filter(({ gap }) => gap <= allowed)
    .sort((a, b) => a.gap - b.gap);
  const nearest = ranked
    .filter(({ gap }) => gap === ranked[0].gap)
    .map(({ candidate }) => candidate)
    .slice(0, 3);
  // Another digit makes another thing: n41 is not a misspelt n40. Nor is a single letter evidence of anything.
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

function gapBetween(written: string, candidate: string): number {
  const [a, b] = [written, candidate].map((name) => name.toLowerCase().replaceAll('_', ''));
  const gap = distance(a, b);
  // Two swapped letters are one slip.
  return gap === 2 && [...a].sort().join() === [...b].sort().join() ? 1 : gap;
}

const digitsOf = (name: string) => name.replace(/\D/g, '');
