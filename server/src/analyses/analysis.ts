import type { WorkMeter } from '../engine/math/work';
import type { Block } from '../language/block';
import type { Spec } from '../language/check';
import type { CodeDescription, Finding } from '../language/diagnostics';
import type { Properties, Schema } from '../language/schema';
import type { Synonyms } from '../language/synonyms';
import type { Fix } from '../syntax/text';
import type { SchemaConditions } from './conditions';
import type { Figure } from './figure';
import type { NameProvider } from './names';
import type { Starters } from './starters';

/** All that one kind of top-level block brings. The editor and the command know no kind by name. */
export interface Analysis<P extends Properties = Properties> {
  schema: Schema<P>;
  /** The diagnostic codes that it brings. It may also raise the common ones, and those of analyses that it builds on. */
  codes?: Record<string, CodeDescription>;
  /** When the properties of its block, and of that block's parts, have an effect. */
  conditions?: SchemaConditions[];
  starters?: Starters;
  names?: NameProvider;
  synonyms?: Synonyms;
  /**
   * Every task that it may ask for, so that a worker can find one by its name. Tasks that read the text of a spec are
   * made from the schemas of all analyses.
   */
  tasks?: AnyTask[] | ((schemas: readonly Schema[]) => AnyTask[]);
  /** What writes a valid block for another tool, by the format's name in `export --to`. */
  exports?: Record<string, Exporter<P>>;
  /** Whether what other blocks read from a valid block can be had at once. Until then, their reports wait. */
  isReady?(block: Block<P>, context: Context): boolean;
  /**
   * The results, findings and lenses of a valid block. It is asked after each edit, and again whenever a task ends, so
   * all real work belongs in tasks.
   */
  report?(block: Block<P>, context: Context, fileView: FileView): Report;
}

/** The rest of a block's file, for advice that must do no harm there. */
export interface FileView {
  spec: Spec;
  /** Ask only for a block whose own report cannot ask for this one's. Undefined if the block has an error. */
  reportOf(block: Block): Report | undefined;
}

/** Gives undefined if the block has nothing to write. Every task ends at once. */
export type Exporter<P extends Properties> = {
  // The parameters of a method are bivariant, which lets analyses of different schemas stand in one list.
  write(block: Block<P>, context: Context): ExportedFiles | undefined;
}['write'];

/** Files, with anything that their user should know; or no files, and why not. */
export interface ExportedFiles {
  files: Record<string, string>;
  remarks?: string[];
}

/** A pure function of plain data. Its output is cached under its input. */
export interface Task<Input, Output> {
  name: string;
  /** Whether it is one of many batches of a long job. Such tasks have workers of their own, so that no other waits behind them. */
  bulk?: true;
  /** Whether it gives only advice, and is seldom quick. It then goes to a worker untried, so that no figure waits for it. */
  background?: true;
  run(input: Input, meter: WorkMeter, progress?: (text: string) => void): Output;
}

export type AnyTask = Task<never, unknown>;

export type Effort = 'live' | 'thorough';

export interface Context {
  effort: Effort;
  /** Advice that gains less than this share is not given. */
  leastGain: number;
  /** The output if it is cached or cheap. Otherwise the task goes to a worker, and the report is asked for again. */
  compute<Input, Output>(task: Task<Input, Output>, input: Input): Outcome<Output>;
  /** The output, for details that are worked out only when asked for. It rejects if an edit comes first. */
  wait<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output>;
  /** Keeps a value for later reports on this document, and gives the latest. It is for display; results never read it. */
  remember<T>(key: string, value: T | undefined): T | undefined;
}

export type Outcome<Output> = { done: true; value: Output } | { done: false; progress?: string };

export interface Report {
  /** The JSON result. The schema's results are found here, under their names in camel case. */
  result?: Record<string, unknown>;
  /** Words for the results whose unit the spec decides, from their values in JSON. */
  showResults?: Record<string, (value: number) => string>;
  /** The block's row in the command's table, by column. */
  summary?: Record<string, string>;
  findings: Finding[];
  notes: Note[];
  /** The pictures of the design view. */
  figures?: () => Promise<Figure[]>;
  /** Inlay hints in the block's file. */
  hints?(): { offset: number; text: string }[];
}

/** What is shown at the block or at one of its parts. All text is plain; front ends escape it. */
export interface Note {
  block: Block;
  /** The lenses above the block. While it is undefined, the last ones stay, marked stale. */
  lenses?: Lens[];
  /** An inlay hint after the block's name. */
  hint?: string;
  /** Edits that mend no finding, offered on the block's first line. */
  actions?(): Fix[];
  /** As `actions`, for those that take a search. */
  slowActions?(): Promise<Fix[]>;
  details?(): Section[] | Promise<Section[]>;
}

export interface Lens {
  /** A key that tells it from the block's other lenses, across edits. */
  id: string;
  /** What the lens says. While it is undefined, the last text stays, marked stale. */
  text?: string;
  /** What to show while it is computed, if there is no last text. */
  waiting?: string;
  /** What to show while it is computed, in place of the last text. */
  progress?: string;
  /** The figures in the text whose changes matter, in its order. */
  headlines?: Headline[];
  /** Keys of properties, or kinds of part. The lens stands above the first of these that is written on a later line. */
  above?: string[];
  /** A click offers the quick fixes at this offset, in place of the design view. */
  fixesAt?: number;
}

export interface Headline {
  label: string;
  /** The figure as the JSON result has it. */
  value: number;
  /** The figure as the lens's text has it. */
  shown: string;
  /** Its unit, where the spec decides that. Figures in different units are not compared. */
  unit?: string;
}

export interface Section {
  title?: string;
  table?: Table;
  lines?: string[];
}

/** The first column names the row, and the rest hold figures. */
export interface Table {
  columns: string[];
  rows: string[][];
}
