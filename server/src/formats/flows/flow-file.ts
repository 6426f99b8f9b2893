// What every reader of flows is told, and what it gives.
import { FormatError, type Row } from '../table';
import type { FileUnit, Measure } from './units';

export const FLOW_FORMATS = ['table', 'matrix', 'qaplib', 'noxim', 'tgff', 'dot'] as const;

export type FlowFormat = (typeof FLOW_FORMATS)[number];

/** The properties of an app that settle how its file is read. */
export interface Choice {
  format?: FlowFormat;
  /** A heading, a column's number from 1, or an attribute of DOT edges. */
  column?: string;
  /** Which of QAPLIB's two holds the flows. */
  matrix?: 'first' | 'second';
}

export interface ReadOptions extends Choice {
  /** Whether the app says what a flow without a number carries. */
  hasDefault?: boolean;
  /** What the app's `unit` measures. */
  measure?: Measure;
}

export interface FlowFile {
  format: FlowFormat;
  /** In the order of the file. It may name some that have no flow. */
  tasks: string[];
  flows: FileFlow[];
  /** The heading or attribute that gave the amounts, as it is written. */
  column?: string;
  /** Of a QAPLIB file with two. */
  matrix?: Choice['matrix'];
  /** Only TGFF has them. */
  taskTypes?: TaskTypes;
  /** A unit that a title or a comment names. It is not applied, since it may speak of something else. */
  mentionedUnit?: { line: number; unit: FileUnit };
  /** Sentences on how it was read. */
  remarks: string[];
  passedOver: SkippedLine[];
  doubts: Doubt[];
}

export interface FileFlow {
  line: number;
  from: string;
  to: string;
  /** Absent where the file gives none. */
  amount?: number;
  /** Where the cell or its column gives one. */
  unit?: FileUnit;
  maxHops?: number;
  /** TGFF gives what an arc carries in each period of its graph. `amount` is their quotient. */
  quantity?: number;
  period?: number;
}

export interface SkippedLine {
  line: number;
  /** What the line is, such as "a total". */
  reason: string;
}

/** An assumption that the reading rests on. */
export interface Doubt {
  /** It follows the file's name, and has no full stop. */
  message: string;
  line?: number;
  /** Each settles it. */
  choices?: Choice[];
}

/** The file can be read in several ways, and none is likely enough to take. */
export class AmbiguityError extends FormatError {
  constructor(
    message: string,
    readonly choices: Choice[],
    line?: number,
  ) {
    super(message, line);
  }
}

/** The file is larger than its reader takes. */
export class LimitError extends FormatError {}

/** TGFF's attributes by the type of a task or an arc. */
export interface TypeTable {
  /** Such as "CORE 1". */
  name: string;
  /** In lower case, from the comment above the rows. The first is `type`. */
  columns: string[];
  rows: Row[];
}

/** What gives the tasks their times. */
export interface TaskTypes {
  /** By task. */
  types: (string | undefined)[];
  /** Those that are not about arcs. */
  tables: TypeTable[];
}

export const tasksOf = (flows: FileFlow[]): string[] => [...new Set(flows.flatMap(({ from, to }) => [from, to]))];

export function flowFile(format: FlowFormat, flows: FileFlow[], tasks = tasksOf(flows)): FlowFile {
  return { format, tasks, flows, remarks: [], passedOver: [], doubts: [] };
}

export const skipped = (rows: Row[], reason: string): SkippedLine[] => rows.map(({ line }) => ({ line, reason }));
