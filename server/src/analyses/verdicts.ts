// What every search says of itself, while it runs and when it has ended.
import type { Block } from '../language/block';
import { showPercent } from '../language/display';
import type { Report } from './analysis';

/** What a result is called when nothing proves it optimal. */
export const foundBy = (method: string): string => (method === 'best' ? 'best found' : `by ${method}`);

/** "best found, 3.1 % above a lower bound". A bound of 0 says nothing, and is left out. */
export const withGap = (label: string, value: number, lowerBound = 0): string =>
  lowerBound > 0 ? `${label}, ${showPercent(value / lowerBound - 1)} above a lower bound` : label;

/** The report while a search runs. The lenses `id` and `others` keep their last texts, or `waiting` is shown. */
export const waitingReport = (block: Block, id: string, waiting: string, ...others: string[]): Report => ({
  findings: [],
  notes: [{ block, lenses: [{ id, waiting }, ...others.map((other) => ({ id: other }))] }],
});
