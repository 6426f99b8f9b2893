// What the other columns of a table say about the one that holds the traffic.
import { quote } from '../../syntax/text';
import { isAmount, isBlank } from '../cells';
import { readHeading } from '../headings';
import type { Column } from './columns';
import type { Doubt, FileFlow } from './flow-file';
import { fileUnit, isTrafficUnit } from './units';

const UNIT_HEADING = /(^|_)units?$|^(bandwidth|bw|rate|size)units?$/;

const HOW_OFTEN = /(^|_)(period|interval|freq|frequency|fps|rate|count|repeats?|repetitions)(_|$)/;
const HOW_MANY = /^(count|instances|copies|multiplicity)$/;
const SCENARIO = /^(use_?case|scenario|mode|phase|benchmark|workload|app|application)$/;

const YES = /^(y|yes|true|1|x)$/i;
const NO = /^(n|no|false|0|off)$/i;
const BOTH_WAYS = /^(both|bi|bi-?dir\w*|undirected|duplex|two.way|<-+>|↔)$/i;

/** Whether it is called a unit and holds some, or holds nothing but units of traffic. It may also list functional units. */
export function isUnitColumn({ name, cells }: Column): boolean {
  if (UNIT_HEADING.test(readHeading(name).name))
    return cells.some((cell) => isTrafficUnit(cell) || /\/|\bper\b/.test(cell));
  // A lone `B` is more often a class or a name.
  return (
    cells.some((cell) => cell.length > 1) &&
    cells.every((cell) => isBlank(cell) || isTrafficUnit(cell)) &&
    !cells.every(isBlank)
  );
}

/** The one right after the traffic; or else one that is named for it; or else one for all columns, if it suits. */
export function unitColumnOf(traffic: Column, columns: Column[]): Column | undefined {
  const candidates = columns.filter(isUnitColumn);
  const stemOf = ({ name }: Column) => readHeading(name).name.replace(/_?units?$/, '');
  const hasOtherFigures = columns.some(({ index, cells }) => index !== traffic.index && cells.some(isAmount));
  const { kind } = traffic.heading;
  const suits = (cell: string) => {
    const { measure } = fileUnit(cell);
    return measure !== undefined && (measure === kind || (kind !== 'bandwidth' && kind !== 'size'));
  };
  const isShared = (column: Column) => /^(|bw|bandwidth|rate|size)$/.test(stemOf(column));
  return (
    candidates.find(({ index }) => index === traffic.index + 1) ??
    candidates.find((column) => stemOf(column) === stemOf(traffic)) ??
    candidates.find((column) => isShared(column) && (!hasOtherFigures || column.cells.some(suits)))
  );
}

/** Columns that would change the flows if they were read. Naming the `column` says that they are not meant to. */
export function unreadColumnDoubts(traffic: Column | undefined, unread: Column[], flows: FileFlow[]): Doubt[] {
  if (!traffic) return [];
  return unread.flatMap((column) => {
    const effect = lostEffect(column, traffic, flows);
    if (!effect) return [];
    const message = `the column ${quote(column.name)} is not read, so ${effect}. If that is right, name the 'column' of the flows`;
    return { message, choices: [{ column: traffic.name }] };
  });
}

function lostEffect(
  { name: written, index, heading, cells }: Column,
  traffic: Column,
  flows: FileFlow[],
): string | undefined {
  const { name } = readHeading(written);
  const has = (pattern: RegExp) => cells.some((cell) => pattern.test(cell));
  if (UNIT_HEADING.test(name) && index === traffic.index + 1 && !cells.every(isBlank))
    return `it does not give the unit of ${quote(traffic.name)}`;
  const isTwoWay = /^(bi_?dir\w*|duplex|two_way|symmetric)$/.test(name)
    ? has(YES)
    : /^(dir|direction|type)$/.test(name) && has(BOTH_WAYS);
  if (isTwoWay) return 'each flow goes one way only';
  if (/^(enabled?|active|included?|used)$/.test(name) && has(NO)) return 'every row counts';
  if (SCENARIO.test(name) && new Set(cells.filter(Boolean)).size > 1 && repeatsPair(flows))
    return 'the rows of all its values add up';
  if (!cells.some((cell) => isAmount(cell) && cell !== '1')) return undefined;
  const { kind } = traffic.heading;
  if (kind === 'size' && heading.kind !== 'amount' && HOW_OFTEN.test(name))
    return "each size is sent once in the app's 'period'";
  if (HOW_MANY.test(name)) return 'each row counts once';
  const mayCountMessages =
    kind === 'amount' &&
    /rate/i.test(traffic.name) &&
    heading.kind === 'size' &&
    !heading.isPlain &&
    !heading.isLeading;
  return mayCountMessages
    ? `${quote(traffic.name)} is taken for a bandwidth, and not for a rate of messages`
    : undefined;
}

const repeatsPair = (flows: FileFlow[]) => new Set(flows.map(({ from, to }) => `${from}\n${to}`)).size < flows.length;
