// What the analyses declare, gathered into one table of each sort for the workspace, the editor and the command.
import type { Block } from '../language/block';
import type { Language } from '../language/check';
import { COMMON_CODES, type Code, type CodeDescription } from '../language/diagnostics';
import { COMMON_SYNONYMS, type Synonyms } from '../language/synonyms';
import { parse } from '../syntax/parser';
import type { Analysis, AnyTask } from './analysis';
import { ANALYSES } from './index';
import libraryText from './library.chip?raw';
import { CODE_ORDER, FORMAT_ORDER, inOrder } from './listing-order';
import type { Starter } from './starters';

export const LIBRARY_URI = 'dielens:/library.chip';

export const SCHEMAS = ANALYSES.map(({ schema }) => schema);

export const CODES = gatherCodes();

export const isCode = (text: string): text is Code => Object.hasOwn(CODES, text);

/** The starters, by kind. */
export const STARTERS: ReadonlyMap<string, Starter> = distinct(
  'starter',
  ANALYSES.flatMap(({ starters = {} }) => Object.entries(starters)),
);

/** The tasks, by name. */
export const TASKS: ReadonlyMap<string, AnyTask> = distinct(
  'task',
  ANALYSES.flatMap(tasksOf).map((task) => [task.name, task]),
);

export const EXPORT_FORMATS = gatherFormats();

let language: Language | undefined;

/** The library is parsed on the first call. */
export function chipLanguage(): Language {
  language ??= {
    schemas: SCHEMAS,
    library: { uri: LIBRARY_URI, tree: parse(libraryText) },
    synonyms: gatherSynonyms(),
  };
  return language;
}

/** The analysis of a top-level block, or of the one that a part stands in. A template of a part has none. */
export function analysisOf(block: Block): Analysis | undefined {
  return block.parent ? analysisOf(block.parent) : ANALYSES.find(({ schema }) => schema === block.schema);
}

function gatherCodes(): Record<Code, CodeDescription> {
  const tables = [COMMON_CODES, ...ANALYSES.map(({ codes = {} }) => codes)];
  const entries = tables.flatMap((table) => Object.entries(table));
  const ordered = inOrder(entries, CODE_ORDER, ([code]) => code);
  return Object.fromEntries(distinct('code', ordered)) as Record<Code, CodeDescription>;
}

function gatherFormats(): string[] {
  const formats = new Set(ANALYSES.flatMap(({ exports = {} }) => Object.keys(exports)));
  return inOrder([...formats], FORMAT_ORDER, (format) => format);
}

/** Several analyses may have synonyms for one name. */
function gatherSynonyms(): Synonyms {
  const tables = [COMMON_SYNONYMS, ...ANALYSES.map(({ synonyms = {} }) => synonyms)];
  const byName = new Map<string, string[]>();
  for (const [name, synonyms] of tables.flatMap((table) => Object.entries(table)))
    byName.set(name, [...(byName.get(name) ?? []), ...synonyms]);
  return Object.fromEntries(byName);
}

function tasksOf({ tasks = [] }: Analysis): AnyTask[] {
  return typeof tasks === 'function' ? tasks(SCHEMAS) : tasks;
}

/** A map of the entries. It throws if one name is declared as two things, since one would hide the other. */
function distinct<T>(noun: string, entries: [name: string, value: T][]): Map<string, T> {
  const byName = new Map<string, T>();
  for (const [name, value] of entries) {
    if (byName.has(name) && byName.get(name) !== value) throw new Error(`The ${noun} '${name}' is declared twice.`);
    byName.set(name, value);
  }
  return byName;
}
