// What channels, slot tables and wiring budgets say alike.
import { SOLVER_MARGIN, SOLVER_TOLERANCE } from '../../../engine/math/margins';
import type { Block } from '../../../language/block';
import type { Finding } from '../../../language/diagnostics';
import { TIME } from '../../../language/dimension';
import { showQuantity } from '../../../language/display';
import { propertyIn } from '../../../language/edits';
import { replace, type Fix } from '../../../syntax/text';
import type { Report } from '../../analysis';
import { NANOSECOND } from '../../results';
import { waitingReport, withGap } from '../../verdicts';
import { flowSpan, type App, type AppFlow } from '../app';

export const showNanoseconds = (time: number): string =>
  time === 0 ? '0 ns' : showQuantity(time * NANOSECOND, TIME, 3);

/** Up to `digits` significant digits, so that a limit which is set to it holds. */
export function roundUp(value: number, digits = 4): number {
  if (value === 0) return 0;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return Number((Math.ceil(value / step - SOLVER_TOLERANCE) * step).toPrecision(digits + 1));
}

export function showCertainty(value: number, lowerBound: number, label: string): string {
  return isProven(value, lowerBound) ? 'proven optimal' : withGap(label, value, lowerBound);
}

/** Whether a value meets its bound, within the solver's tolerance. */
export const isProven = (value: number, lowerBound: number): boolean => value <= lowerBound * (1 + SOLVER_MARGIN);

/** No fix unless each of the flows has the option in this file. */
export function changeOption(
  block: Block,
  app: App,
  flows: AppFlow[],
  key: string,
  value: string,
  title: string,
): Fix[] {
  const edits = flows.flatMap((flow) => {
    const body = flowSpan(block, app, flow) && flow.edge?.node.body;
    const written = body && propertyIn(body, key)?.value;
    return written ? [replace(written, value)] : [];
  });
  return edits.length === flows.length ? [{ title, edits }] : [];
}

/** An inlay hint after each of the app's edges that `describe` has words for. A two-way edge has two flows. */
export function flowHints(block: Block, app: App, describe: (flow: number) => string | undefined) {
  const byEnd = new Map<number, string[]>();
  app.flows.forEach((flow, index) => {
    const text = flowSpan(block, app, flow) && describe(index);
    if (flow.edge && text) byEnd.set(flow.edge.node.end, [...(byEnd.get(flow.edge.node.end) ?? []), text]);
  });
  return [...byEnd].map(([offset, texts]) => ({
    offset,
    text: [...new Set(texts)].join('; back '),
  }));
}

/** For a block whose findings leave it without a result. */
export const withoutDesign = (block: Block, text: string, findings: Finding[]): Report => ({
  findings,
  notes: [
    { block, lenses: [{ id: 'design', text, fixesAt: findings.find(({ fixes }) => fixes?.length)?.span.start }] },
  ],
});

export const whileWorking = (block: Block, waiting: string): Report =>
  waitingReport(block, 'design', waiting, 'verdict');
