// Which columns of a table of measurements hold the performance and the power.
import { distance } from 'fastest-levenshtein';
import { CLASS_FIELDS } from '../../engine/die/performance/die-class';
import { quote } from '../../syntax/text';
import { quotedList } from '../cells';
import { columnsCalled, isCost, isPowerUnit, readHeading, splitHeading, type Heading } from '../headings';
import { FormatError } from '../table';
import { isPerformanceName, type MeasurementLayout } from './layout';

export type Measure = 'performance' | 'power';

/** The headings that a spec names. */
export type ColumnChoices = Partial<Record<Measure, string>>;

/** The headings among which a spec can choose, to settle where a measure is. */
export interface Question {
  measure: Measure;
  candidates: string[];
}

/** An assumption on which a table was read, as whole sentences. */
export interface Doubt {
  message: string;
  question?: Question;
}

/** No column, or more than one, could be the one that is wanted. */
export class ColumnError extends FormatError {
  constructor(
    message: string,
    readonly question: Question,
  ) {
    super(message);
  }
}

export interface Column extends Heading {
  index: number;
  /** As it is written. */
  heading: string;
}

export interface FigureColumns {
  performance: Column;
  power?: Column;
  /** Those that are neither these nor of the class. */
  others: Column[];
  doubts: Doubt[];
}

const POWER_NAMES = ['power', 'watts', 'total_power', 'power_w', 'power_mw'];

const IDENTIFIER = /^(|#|no\.?|nr|(.*_)?(id|index|idx|seed|date|unit|units)|run|row|trial|job|version)$/;
/** It is said of a measure, or made from it. */
const DERIVED = /(^|_)(std|stddev|sd|sigma|err|error|ci|var|variance|per|units?|notes?|limit|budget|cap)(_|$)|\/|%/;

/** A slip of the keys changes no more letters than this. */
const MOST_MISTYPED = 2;

/** Throws a `FormatError`. */
export function chooseColumns(layout: MeasurementLayout, choices: ColumnChoices): FigureColumns {
  const { header, classColumns, body } = layout;
  const twice = classColumns.find((name, index) => name && classColumns.indexOf(name) !== index);
  if (twice) throw new FormatError(`the column ${quote(twice)} stands twice`, header.line);

  const columns = header.cells.flatMap((heading, index) =>
    classColumns[index] ? [] : { ...splitHeading(heading), heading, index },
  );
  const numeric = columns.filter(
    ({ index, name }) => !IDENTIFIER.test(name) && body.some(({ cells }) => /^[-+]?[.,]?\d/.test(cells[index] ?? '')),
  );
  const doubts: Doubt[] = [];
  const find = (measure: Measure, isNamed: (name: string) => boolean, alike: Column[]) => {
    const choice = choices[measure];
    if (choice !== undefined)
      return chosenColumn(columns, choice, questionOf(measure, alike.length > 0 ? alike : numeric));
    const exact = columns.filter(({ heading }) => isNamed(readHeading(heading).name));
    const named = exact.length > 0 ? exact : columns.filter(({ name }) => isNamed(name));
    if (named.length > 1) throw severalColumns(questionOf(measure, named));
    const column = named.at(0);
    const rivals = alike.filter((other) => other !== column);
    const question = questionOf(measure, column ? [column, ...rivals] : rivals);
    const verb = rivals.length > 1 ? 'are' : 'is';
    const unread = `${quotedList(rivals.map(({ heading }) => heading))} ${verb} not read`;
    const outcome = column ? `Its ${measure} is taken from ${quote(column.heading)}` : `It has no column '${measure}'`;
    if (rivals.length > 0) doubts.push({ message: `${outcome}, and ${unread}.`, question });
    return column;
  };

  const plain = numeric.filter(({ name }) => !DERIVED.test(name));
  const speeds = plain.filter((column) => /(^|_)perf(ormance)?(?![a-z])/.test(column.name) && !isCost(column));
  const powers = plain.filter(({ name, unit }) => /(^|_)(power|pwr|watts)(?![a-z])/.test(name) || isPowerUnit(unit));
  const isLast = layout.isByPosition && choices.performance === undefined;
  const performance = isLast ? columns[0] : find('performance', isPerformanceName, speeds);
  if (!performance) throw noPerformance(numeric.filter((column) => !powers.includes(column)));
  // A breakdown beside a total raises no doubt.
  const hasTotal = columns.some(({ name }) => POWER_NAMES.includes(name));
  const wholePowers = powers.filter(({ name }) => !hasTotal || !/static|dynamic|leak|idle|peak|max/.test(name));
  const power = find('power', (name) => POWER_NAMES.includes(name), wholePowers);
  const others = columns.filter((column) => column !== performance && column !== power);
  return { performance, power, others, doubts: [...doubts, ...classDoubts(layout, others)] };
}

const questionOf = (measure: Measure, columns: Column[]): Question => ({
  measure,
  candidates: columns.map(({ heading }) => heading),
});

function chosenColumn(columns: Column[], choice: string, question: Question): Column {
  const matches = columnsCalled(choice, columns, ({ heading }) => heading);
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) throw severalColumns(questionOf(question.measure, matches));
  const rest = question.candidates.length > 0 ? `, but it has ${quotedList(question.candidates)}` : '';
  throw new ColumnError(`it has no column of figures called ${quote(choice)}${rest}`, question);
}

function severalColumns(question: Question): FormatError {
  const { measure, candidates } = question;
  if (new Set(candidates).size < candidates.length)
    return new FormatError(`the column ${quote(candidates[0])} stands twice; rename one`);
  return new ColumnError(`${quotedList(candidates)} could each be the ${measure}`, question);
}

function noPerformance(numeric: Column[]): FormatError {
  const question = questionOf(
    'performance',
    numeric.filter((column) => !isCost(column)),
  );
  const costs = numeric.filter(isCost).map(({ heading }) => heading);
  const inverse = costs.length > 0 ? `; of ${quotedList(costs)} less is better, so add a column with the inverse` : '';
  const { candidates } = question;
  if (candidates.length === 0) return new FormatError(`it has no column 'performance'${inverse}`);
  return new ColumnError(
    `it has no column 'performance', but ${quotedList(candidates)} could be it${inverse}`,
    question,
  );
}

/** A class column that is left out counts as 0, so a slip in its name would move every row to another class. */
function classDoubts({ header, classColumns, isByPosition }: MeasurementLayout, others: Column[]): Doubt[] {
  if (isByPosition) {
    const cause = header.line === 0 ? 'It has no header' : 'Not all of its headings are known';
    return [{ message: `${cause}, so its columns are taken to be ${CLASS_FIELDS.join(', ')} and performance.` }];
  }
  const absent = CLASS_FIELDS.filter((field) => !classColumns.some((name) => name?.split('.').at(-1) === field));
  return absent.flatMap((field) => {
    const alike = others.find(
      ({ name }) => field !== 'cores' && (distance(name, field) <= MOST_MISTYPED || name.includes(field)),
    );
    const zero = `It has no column '${field}', so that counts as 0`;
    if (alike) return { message: `${zero}. Rename ${quote(alike.heading)} if that is it.` };
    return field === 'cores' ? { message: `${zero}.` } : [];
  });
}
