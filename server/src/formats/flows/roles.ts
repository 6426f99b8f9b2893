// Which columns of a table of flows hold a flow's ends and its hop limit.
import { isAmount, isPlaceholder } from '../cells';
import { readHeading } from '../headings';
import { describeHeading, isTraffic } from './traffic-headings';

/** The columns that hold no traffic, counted from 0; −1 for one that is absent. */
export interface Roles {
  from: number;
  to: number;
  maxHops: number;
}

const SOURCE = 'source|src|from|sender|producer|initiator|origin';
const TARGET = 'target|tgt|to|destination|dest|dst|receiver|consumer|sink';
const END_NOUN = 'task|core|node|id|name';
const RARE_END_NOUN = `${END_NOUN}|ip|pe|tile|block|router|module|agent|actor|vertex|endpoint|component|index|idx`;

/** The usual names first, so that `source` counts before `master` in a table that has both. */
const endPatterns = (usual: string, rare: string) => [
  new RegExp(`^(${usual})(_?(${END_NOUN}))?$`),
  new RegExp(`^((${RARE_END_NOUN})_)?(${usual}|${rare})s?(_?(${RARE_END_NOUN})){0,2}$`),
];

const SOURCE_PATTERNS = endPatterns(SOURCE, 'master|manager|requester|tx');
const TARGET_PATTERNS = endPatterns(TARGET, 'slave|subordinate|completer|rx');

export function rolesIn(cells: string[]): Roles {
  const names = cells.map((cell) => readHeading(cell).name);
  const find = (...patterns: RegExp[]) =>
    patterns.map((pattern) => names.findIndex((name) => pattern.test(name))).find((index) => index >= 0) ?? -1;
  return {
    from: find(...SOURCE_PATTERNS),
    to: find(...TARGET_PATTERNS),
    maxHops: find(/^(max_?hops|hop_?limit)$/),
  };
}

/** Whether it names a source and a target. Tasks may be called `source` and `sink`, so a figure speaks against it. */
export function isHeader(cells: string[]): boolean {
  if (cells.filter((cell) => /\p{L}/u.test(cell)).length < 2) return false;
  const { from, to } = rolesIn(cells);
  if (from < 0 || to < 0) return false;
  const isFigure = (cell: string) => isAmount(cell) || isPlaceholder(cell);
  return !cells.some(isFigure) || cells.some((cell) => !isFigure(cell) && isTraffic(describeHeading(cell)));
}

/** Whether one of its words speaks of an end of a flow, as in `src_x`. */
export const mentionsEnd = (heading: string): boolean =>
  new RegExp(`(^|_)(${SOURCE}|${TARGET})(_|$)`).test(readHeading(heading).name);

/** Whether they name two of a kind, as `task1` and `task2` or `u` and `v` do. */
export function arePaired(first: string, second: string): boolean {
  const stemOf = (heading: string) => readHeading(heading).name.replace(/_?\d$|(^|_)[a-z]$/, '');
  return first !== second && stemOf(first) === stemOf(second);
}
