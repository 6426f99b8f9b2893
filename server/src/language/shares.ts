// A share is a plain number to the arithmetic, so these checks keep it apart from counts and bare percentages.
import { insert, quote } from '../syntax/text';
import { showNumber } from './display';
import type { Reading, Variable } from './model';

/** Some shares, such as a gain, may pass 1. None comes near 10, so from there on the number can only be per cent. */
const SURELY_PER_CENT = 10;

/** A share is what is shown in per cent. */
export const isShare = ({ show }: Variable): boolean => show?.(1).endsWith('%') ?? false;

/** Warns of `yield > 90`. It stays a comparison with 90, since the number's meaning is not for us to change. */
export function checkShareComparison(share: Reading, other: Reading): void {
  const { formula, literal } = other.anyNumber();
  if (!share.anyNumber().share || !literal || typeof formula !== 'number' || formula <= 1) return;
  const shown = showNumber(formula, 12);
  const message = `${quote(share.written)} is a share, so ${shown} stands for ${showNumber(100 * formula, 12)} %.`;
  const mendable = literal.file === other.file && formula <= 100;
  const fix = {
    title: 'Add the unit %',
    edits: [insert(literal.expression.end, ' %')],
    preferred: literal.expression === other.expression && formula >= SURELY_PER_CENT,
  };
  const advice = mendable ? ` Did you mean ${shown} %?` : '';
  other.warn('unusual-value', message + advice, mendable ? [fix] : []);
}

/** Refuses `spares: 100 %`, which would be one spare. None is none on either reading. */
export function refuseShareAsCount(reading: Reading): void {
  const { share, formula } = reading.anyNumber();
  if (!share || formula === 0) return;
  const example = reading.expression.type === 'binary' ? `(${reading.written})` : reading.written;
  reading.fail(
    'out-of-range',
    `${reading.subject} takes a whole number, but ${quote(reading.written)} is a share. For that share of n, write ${quote(`ceil(n * ${example})`)}.`,
  );
}
