// The row and the column of totals at the edges of a matrix.
import { sumOf } from '../../engine/math/numbers';
import { quote } from '../../syntax/text';
import { isSameFigure, isSumLabel, isSummaryLabel, isTotalLabel } from '../totals';

export interface Margin {
  index: number;
  /** What is in doubt. It follows "the row" or "the column". */
  doubt?: string;
}

/** Fewer rows than this, with the total, agree by chance too easily. */
const FEWEST_ROWS = 3;

/** The last or the first row, if it sums up the others. For the columns, pass the matrix transposed. */
export function marginOf(names: string[], otherSide: string[], figures: number[][]): Margin | undefined {
  const last = names.length - 1;
  for (const index of [last, 0]) {
    const name = names[index];
    const crossing = otherSide.indexOf(name);
    const agrees = figures[index].every((stated, column) => {
      // The corner between two margins is often left empty.
      if (stated === 0 && isSummaryLabel(otherSide[column])) return true;
      const sum = sumOf(figures, (row) => row[column]) - stated;
      return Number.isNaN(sum) || isSameFigure(stated, sum);
    });
    const isFilled = figures[index].some((figure) => figure > 0);
    if (isTotalLabel(name) || (index === last && crossing < 0 && isSummaryLabel(name))) {
      const differs = isFilled && !agrees && isSumLabel(name);
      return { index, doubt: differs ? `${quote(name)} is passed over, but is not the sum of the others` : undefined };
    }
    if (!agrees || !isFilled || names.length < FEWEST_ROWS) continue;
    // A task sends nothing to itself, whereas two margins cross in the grand total.
    const hasGrandTotal = figures[index][crossing] > 0;
    if (isSummaryLabel(name) && (hasGrandTotal || crossing < 0)) return { index };
    const isOddOne = crossing < 0 && names.every((other) => other === name || otherSide.includes(other));
    if (hasGrandTotal || isOddOne || isSumLabel(name))
      return { index, doubt: `${quote(name)} equals the others together, so it is passed over as their total` };
  }
  return undefined;
}
