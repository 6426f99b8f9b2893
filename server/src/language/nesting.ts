// Limits on parts within parts. With `extends`, a few lines can hold themselves, or double at every level.
import { showNumber } from './display';
import type { Block, Session } from './model';

/** Levels of parts below a top-level block. */
const DEPTH_LIMIT = 16;

/** Parts within parts, in a file and its imports. */
const NESTED_PART_LIMIT = 20_000;

const nestedPartCounts = new WeakMap<Session, number>();

/** Whether a block may hold so many parts. If not, that is reported on its top-level block. */
export function admitsParts(holder: Block, count: number): boolean {
  if (!holder.parent || count === 0) return true;
  const { session } = holder;
  const total = (nestedPartCounts.get(session) ?? 0) + count;
  const holders = holdersOf(holder);
  if (holders.length <= DEPTH_LIMIT && total <= NESTED_PART_LIMIT) {
    nestedPartCounts.set(session, total);
    return true;
  }
  const limit =
    holders.length > DEPTH_LIMIT
      ? `Parts may be nested at most ${DEPTH_LIMIT} deep.`
      : `A spec may have at most ${showNumber(NESTED_PART_LIMIT)} parts within parts.`;
  const message = `${limit} A part that extends a block around it holds itself without end.`;
  session.reporter.report(holders[0].place, 'limit-exceeded', message);
  return false;
}

/** A block and those around it, the outermost first. */
const holdersOf = (block: Block): Block[] => [...(block.parent ? holdersOf(block.parent) : []), block];
