// Which of a file's columns holds the traffic.
import { quote } from '../../syntax/text';
import { columnsCalled } from '../headings';
import { splitUnit } from '../table';
import { isAmount, isCounting, isPlaceholder, quotedList } from '../cells';
import { AmbiguityError, type Doubt, type ReadOptions } from './flow-file';
import { isTraffic, type TrafficHeading } from './traffic-headings';
import { fileUnit } from './units';

/** A column of a table, or an attribute of a graph's edges. */
export interface Column {
  /** Its heading as it is written, or else its number. */
  name: string;
  /** From 0. */
  index: number;
  heading: TrafficHeading;
  /** By flow. */
  cells: string[];
}

export interface ColumnChoice {
  /** Absent if none holds traffic. */
  column?: Column;
  doubt?: Doubt;
}

/** A diagnostic offers no more fixes than this. */
const MOST_CHOICES = 12;

/** Such a column may as well name or number the flows. */
const NAMES_FLOWS = /^(flow|traffic|data)$/i;

/** Throws an `AmbiguityError`. */
export function chooseColumn(columns: Column[], options: ReadOptions, noun = 'column'): ColumnChoice {
  if (options.column !== undefined) return { column: namedColumn(columns, options.column, noun) };
  const numeric = columns.filter((column) => holdsFigures(column) || isFilledBandwidth(column)).map(withCellUnits);
  const candidates = numeric.filter((column) => isTraffic(column.heading) && !isRowNumber(column, numeric));
  if (candidates.length > 0) return chooseAmong(candidates, options, noun);

  // Its cells are wrong, and reading them says how.
  const garbled = columns.find(({ name, heading }) => isTraffic(heading) && heading.isPlain && !NAMES_FLOWS.test(name));
  if (garbled) return { column: garbled };
  const unknown = numeric.filter(({ heading }) => heading.kind === 'unknown');
  if (unknown.length === 1 && numeric.length === 1) return unsure(unknown[0], noun);
  if (numeric.length === 0 || (unknown.length === 0 && options.hasDefault)) return {};
  // Such as `volume_per_period`.
  if (numeric.length === 1 && numeric[0].heading.isLeading && !numeric[0].heading.unit) return unsure(numeric[0], noun);
  throw new AmbiguityError(
    `no ${noun} is known to hold a bandwidth or a size; the numbers are in ${namesOf(numeric)}. Name the right one as 'column'` +
      (unknown.length === 0 ? ", or give the app a 'default_flow'" : ''),
    choicesOf(numeric),
  );
}

function chooseAmong(candidates: Column[], { measure }: ReadOptions, noun: string): ColumnChoice {
  // Beside a plain `bandwidth`, a `buffer_size` or a `frame_rate` is no rival.
  const strong = candidates.filter(
    ({ heading }) => heading.isPlain || heading.isLeading || heading.kind === 'bandwidth',
  );
  const [first, ...others] = strong.length > 0 ? strong : candidates;
  const rivals = [first, ...others.filter((other) => !isCopy(other, first))];
  if (rivals.length === 1) return first.heading.isPlain ? { column: first } : unsure(first, noun);

  const preferred = rivals.find(({ heading }) => heading.kind === (measure ?? 'bandwidth')) ?? first;
  const opening = `the ${noun}s ${namesOf(rivals)} could each hold the flows`;
  // Reads alone are not the traffic, so no such column is taken unasked.
  if (!preferred.heading.isLeading || preferred.heading.isPart)
    throw new AmbiguityError(`${opening}. Name one as 'column'`, choicesOf(rivals));
  const message = `${opening}, and ${quote(preferred.name)} is taken. Name one as 'column'`;
  return { column: preferred, doubt: { message, choices: choicesOf(rivals) } };
}

function unsure(column: Column, noun: string): ColumnChoice {
  const message = `the ${noun} ${quote(column.name)} is taken for the flows, though its name does not say that it holds a bandwidth or a size. If it does, name it as 'column'`;
  return { column, doubt: { message, choices: choicesOf([column]) } };
}

/** By its heading, or else by its number. */
function namedColumn(columns: Column[], wanted: string, noun: string): Column {
  const called = columnsCalled(wanted, columns, ({ name }) => name);
  const matches = called.length > 0 ? called : columns.filter(({ index }) => String(index + 1) === wanted);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1)
    throw new AmbiguityError(`several ${noun}s are called ${quote(wanted)}. Name one as 'column'`, choicesOf(matches));
  const numeric = columns.filter(holdsFigures);
  const others = numeric.length > 0 ? `; the numbers are in ${namesOf(numeric)}` : '';
  throw new UnknownColumnError(`it has no ${noun} of flows ${quote(wanted)}${others}`, choicesOf(numeric));
}

/** The app's `column` is not in the file. */
export class UnknownColumnError extends AmbiguityError {}

const namesOf = (columns: Column[]) => quotedList(columns.map(({ name }) => name));

/** Columns that share a heading are told apart by their numbers. */
function choicesOf(columns: Column[]) {
  return columns.slice(0, MOST_CHOICES).map(({ name, index }) => {
    const isShared = columns.some((other) => other.name === name && other.index !== index);
    return { column: isShared ? String(index + 1) : name };
  });
}

/** Whether at least half of its known cells are numbers. */
function holdsFigures({ cells }: Column): boolean {
  const known = cells.filter((cell) => cell && !isPlaceholder(cell));
  return known.length > 0 && 2 * known.filter(isAmount).length >= known.length;
}

/** A `bandwidth` that is all `TBD` must not leave the choice to another column. */
const isFilledBandwidth = ({ heading, cells }: Column) =>
  heading.kind === 'bandwidth' && heading.isPlain && cells.some(Boolean);

/** Cells such as `8 GB/s` say what a column holds, whatever its heading. */
function withCellUnits(column: Column): Column {
  const { measure } = fileUnit(splitUnit(column.cells.find(isAmount) ?? '').unit ?? '');
  if (!measure) return column;
  const isPlain = measure === 'bandwidth' || column.heading.isPlain || !isTraffic(column.heading);
  return { ...column, heading: { ...column.heading, kind: measure, isPlain } };
}

const isRowNumber = ({ name, cells }: Column, all: Column[]) =>
  all.length > 1 && NAMES_FLOWS.test(name) && isCounting(cells);

const isCopy = (one: Column, other: Column) =>
  one.heading.unit?.symbol === other.heading.unit?.symbol &&
  !one.heading.isPart &&
  one.cells.every((cell, row) => cell === other.cells[row]);
