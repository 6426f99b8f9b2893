// Rows that sum up other rows. A task may well be called `sum` or `max`, so a label alone does not make one.
import { quote } from '../../syntax/text';
import type { Row } from '../table';
import { isAmount, isBlank } from '../cells';
import { isSameFigure, isSummaryLabel, isTotalLabel, mentionsTotal } from '../totals';
import type { Doubt, FileFlow } from './flow-file';

const isSumLabel = (cell: string) => mentionsTotal(cell) || /^((grand|overall)[ ._-]*)?(sum|[σ∑])[.:]?$/iu.test(cell);

/** Whether it has the label of a summary, and lacks a task at one of its ends. */
export function isSummaryRow({ cells }: Row, from: number, to: number): boolean {
  const label = cells.find((cell) => !isBlank(cell));
  if (label === undefined || !isSummaryLabel(label)) return false;
  const isVacant = (cell = '') => isBlank(cell) || /^(all|\*|n\/a)$/i.test(cell) || isTotalLabel(cell);
  if (isBlank(cells[from]) || isBlank(cells[to]) || (isVacant(cells[from]) && isVacant(cells[to]))) return true;
  // Where blanks part the cells, the figure moves up to the label, as in `Total 24`.
  return mentionsTotal(label) && cells.length === 2 && isAmount(cells[1]);
}

/** A total that is the sum neither of all flows nor of those just above it shows that a row is missing or misread. */
export function checkTotal(total: FileFlow, label: string, flows: FileFlow[]): Doubt | undefined {
  if (total.amount === undefined || (isSummaryLabel(label) && !isSumLabel(label))) return undefined;
  if (flows.some(({ unit }) => unit?.symbol !== total.unit?.symbol)) return undefined;
  const sum = flows.reduce((so, { amount = 0 }) => so + amount, 0);
  if (isSameFigure(total.amount, sum)) return undefined;
  let run = 0;
  for (let index = flows.findLastIndex(({ line }) => line < total.line); index >= 0; index--) {
    run += flows[index].amount ?? 0;
    if (isSameFigure(total.amount, run)) return undefined;
  }
  const message = `the total ${total.amount} is passed over, but the flows add up to ${Number(sum.toPrecision(12))}`;
  return { line: total.line, message };
}

/** A flow from a task that is called `Total` and appears nowhere else. It is one only if it equals the other flows. */
export function disguisedTotal(flows: FileFlow[]): { flow: FileFlow; isSum: boolean; doubt: Doubt } | undefined {
  const [flow, ...others] = flows.filter(({ from, to }) => isTotalLabel(from) || isTotalLabel(to));
  if (!flow || others.length > 0) return undefined;
  const sum = flows.reduce((so, { amount = 0 }) => so + amount, 0) - (flow.amount ?? 0);
  const isSum = flows.length > 2 && isSameFigure(flow.amount ?? 0, sum);
  if (!isSum && !isTotalLabel(flow.from)) return undefined;
  const row = `the row from ${quote(flow.from)} to ${quote(flow.to)}`;
  const message = isSum
    ? `${row} equals all others together, so it is passed over as their total. If it is a flow, rename the task`
    : `${row} is read as a flow. If it is a total, remove it`;
  return { flow, isSum, doubt: { line: flow.line, message } };
}
