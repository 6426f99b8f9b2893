// What channels, slot tables and wiring budgets say alike.
import type { Block } from '../../language/block';
import type { Finding } from '../../language/diagnostics';
import { TIME } from '../../language/dimension';
import { showPercent, showQuantity } from '../../language/display';
import { propertyIn, setProperties, type Settings } from '../../language/edits';
import { replace, type Fix, type Span } from '../../syntax/text';
import { endsSpan } from '../../syntax/tree';
import type { Report } from '../analysis';
import type { App, AppFlow } from '../app';

export const NANOSECOND = 1e-9;

export const showNanoseconds = (time: number): string =>
  time === 0 ? '0 ns' : showQuantity(time * NANOSECOND, TIME, 3);

/** Up to `digits` significant digits, so that a limit which is set to it holds. */
export function roundUp(value: number, digits = 4): number {
  if (value === 0) return 0;
  const step = 10 ** (Math.floor(Math.log10(Math.abs(value))) + 1 - digits);
  return Number((Math.ceil(value / step - 1e-7) * step).toPrecision(digits + 1));
}

export function showCertainty(value: number, lowerBound: number, label = 'best found'): string {
  if (isProven(value, lowerBound)) return 'proven optimal';
  return lowerBound > 0 ? `${label}, ${showPercent(value / lowerBound - 1)} above a lower bound` : label;
}

/** Within the solver's tolerance. */
export const isProven = (value: number, lowerBound: number): boolean => value <= lowerBound * (1 + 1e-6);

export const setting = (block: Block, title: string, settings: Settings): Fix => ({
  title,
  edits: setProperties(block, [[block, settings]]),
});

/** The flow's own text, if that is in the block's file. */
export const flowSpan = (block: Block, app: App, { edge }: AppFlow): Span | undefined =>
  edge?.own && app.block.file === block.file ? endsSpan(edge.node) : undefined;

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
    text: `${[...new Set(texts)].join('; back ')} in ${block.name}`,
  }));
}

/** For a block whose findings leave it without a result. */
export const withoutDesign = (block: Block, text: string, findings: Finding[]): Report => ({
  findings,
  notes: [
    { block, lenses: [{ id: 'design', text, fixesAt: findings.find(({ fixes }) => fixes?.length)?.span.start }] },
  ],
});

export const whileWorking = (block: Block, waiting: string): Report => ({
  findings: [],
  notes: [{ block, lenses: [{ id: 'design', waiting }, { id: 'verdict' }] }],
});
