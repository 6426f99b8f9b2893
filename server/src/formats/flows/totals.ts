// Rows that sum up other rows. A task may well be called `sum` or `max`, so a label alone does not make one.
import { sumOf } from '../../engine/math/numbers';
import { quote } from '../../syntax/text';
import type { Row } from '../table';
import { filledCells, isAmount, isBlank } from '../cells';
import { isSameFigure, isSumLabel, isSummaryLabel, isTotalLabel, mentionsTotal } from '../totals';
import type { Doubt, FileFlow } from './flow-file';

/** Whether it has the label of a summary, and lacks a task at one of its ends. */
export function isSummaryRow(row: Row, from: number, to: number): boolean {
  const { cells } = row;
  const label = cells.find((cell) => !isBlank(cell));
  if (label === undefined || !isSummaryLabel(label)) return false;
  const isVacant = (cell = '') => isBlank(cell) || /^(all|\*|n\/a)$/i.test(cell) || isTotalLabel(cell);
  if (isBlank(cells[from]) || isBlank(cells[to]) || (isVacant(cells[from]) && isVacant(cells[to]))) return true;
  if (label === cells[from] && /^n\/a$/i.test(cells[to])) return true;
  // Where blanks part the cells, the figure moves up to the label, as in `Total 24`.
  return mentionsTotal(label) && filledCells(row).length === 2 && isAmount(cells[1]);
}

/** A total that is the sum neither of all flows nor of those just above it shows that a row is missing or misread. */
export function checkTotal(total: FileFlow, label: string, flows: FileFlow[]): Doubt | undefined {
  if (total.amount === undefined || (isSummaryLabel(label) && !isSumLabel(label))) return undefined;
  if (flows.some(({ unit }) => unit?.symbol !== total.unit?.symbol)) return undefined;
  const sum = sumOf(flows, ({ amount = 0 }) => amount);
  if (isSameFigure(total.amount, sum)) return undefined;
  let run = 0;
  for (let index = flows.findLastIndex(({ line }) => line < total.line); index >= 0; index--) {
    run += flows[index].amount ?? 0;
    if (isSameFigure(total.amount, run)) return undefined;
  }
  const message = `the total ${total.amount} is passed over, but the flows add up to ${Number(sum.toPrecision(12))}`;
  return { line: total.line, message };
}

/** Rows that have a task at both ends, and may be totals all the same. Only one that equals all others is taken out. */
export function disguisedTotals(flows: FileFlow[]): { total?: FileFlow; doubt?: Doubt } {
  const senders = new Set(flows.map(({ from }) => from));
  const receivers = new Set(flows.map(({ to }) => to));
  // What both receives and sends is a task, whatever its name.
  const isLabel = (name: string) => isSumLabel(name) && !(senders.has(name) && receivers.has(name));
  const isSuspect = ({ from, to }: FileFlow) => isLabel(from) || isLabel(to) || (from === to && isSumLabel(from));
  const suspects = flows.filter(isSuspect);
  const others = flows.filter((flow) => !isSuspect(flow));
  const sum = sumOf(others, ({ amount = 0 }) => amount);
  const isSum = (amount = 0) => sum > 0 && isSameFigure(amount, sum);
  const isCalledTotal = ({ from, to }: FileFlow) => mentionsTotal(from) || mentionsTotal(to);
  const about = ({ line, from, to }: FileFlow, rest: string): Doubt => ({
    line,
    message: `the row from ${quote(from)} to ${quote(to)} ${rest}`,
  });

  const [first] = suspects;
  if (suspects.length === 1 && others.length > 1 && isCalledTotal(first) && isSum(first.amount)) {
    const outcome = 'equals all others together, so it is passed over as their total. If it is a flow, rename the task';
    return { total: first, doubt: about(first, outcome) };
  }
  const addUpAlike = isSum(sumOf(suspects, ({ amount = 0 }) => amount));
  const doubted = suspects.find(
    (flow) =>
      isTotalLabel(flow.from) || (others.length > 1 && isSum(flow.amount)) || (addUpAlike && isCalledTotal(flow)),
  );
  return { doubt: doubted && about(doubted, 'is read as a flow. If it is a total, remove it') };
}
