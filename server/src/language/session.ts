import { quote, type Fix, type Span } from '../syntax/text';
import type { Item } from '../syntax/tree';
import { FUNCTIONS } from './arithmetic';
import { SPOILED } from './cell';
import type { Code, Finding } from './diagnostics';
import type { Module } from './module';
import { allSchemas, type Schema, type Signature } from './schema';
import type { Binding } from './scope';
import type { FileFailure, Files, Place, SourceFile, TextFile } from './source';
import { readWrittenUnit, type WrittenUnit } from './spellings';
import type { Value } from './values';

/** Values that refer to values that refer to values…; and the expression levels that such a chain may hold open. */
const DEPTH_LIMIT = 800;

const ERROR_LIMIT = 200;

export { SPOILED };

/** A name in the text, and what it stands for. */
export interface Use extends Place {
  target: Binding;
}

/** What one check of a file and its imports shares and gathers. */
export class Session {
  readonly findings = new Map<SourceFile, Finding[]>();
  /** They spoil nothing. By their place and code, since inherited text is read again for each heir. */
  readonly warnings = new Map<string, { file: SourceFile; finding: Finding }>();
  readonly uses: Use[] = [];
  /** Each name of a file that could be read. */
  readonly links: (Place & { target: string })[] = [];
  /** The value of each `let`, and of each property and edge but a bare number, where it is written and not inherited. */
  readonly values: { item: Item; given?: Value }[] = [];
  /** Every word that some property takes, which a `let` may therefore hold. */
  readonly words: Set<string>;
  /** Every function, and every call that some property takes. */
  readonly signatures: Record<string, Signature>;
  /** What may stand at the top level, templates of parts included. */
  readonly kinds: Map<string, Schema>;
  readonly files: Files;
  /** The data files that were asked for, by the URI of the file that names them, and then by their path. */
  readonly dataFiles = new Map<string, Map<string, TextFile | FileFailure>>();
  readonly modules = new Map<SourceFile, Module>();
  /** What stands in for the values of some `let`s. */
  readonly overrides = new Map<Item, () => Value>();
  /** The cells that are being computed, each for the one before it. */
  readonly running: { name: string }[] = [];
  /** The levels that they and their expressions hold open. */
  depth = 0;
  private readonly reported = new Set<string>();
  private readonly units = new Map<string, WrittenUnit | undefined>();

  constructor(
    readonly schemas: readonly Schema[],
    files: Files,
  ) {
    ({ words: this.words, signatures: this.signatures, kinds: this.kinds } = vocabularyOf(schemas));
    this.files = {
      spec: (path, from) => files.spec(path, from),
      data: (path, from) => {
        const found = files.data(path, from);
        this.dataFiles.set(from, (this.dataFiles.get(from) ?? new Map<string, typeof found>()).set(path, found));
        return found;
      },
    };
  }

  report({ file, span }: Place, code: Code, message: string, fixes?: Fix[]): void {
    if (this.overwhelmed) return;
    // Inherited text is checked again for each block that inherits it.
    const key = `${file.uri} ${span.start} ${code}`;
    if (this.reported.has(key)) return;
    this.reported.add(key);
    const findings = this.findings.get(file) ?? [];
    findings.push({ code, message, span: { start: span.start, end: span.end }, fixes });
    if (this.overwhelmed)
      findings.push({
        code: 'limit-exceeded',
        message: `Errors after the first ${ERROR_LIMIT} are not shown.`,
        span: { start: span.start, end: span.end },
      });
    this.findings.set(file, findings);
  }

  warn({ file, span }: Place, code: Code, message: string, fixes?: Fix[]): void {
    const finding = { code, message, span: { start: span.start, end: span.end }, fixes };
    this.warnings.set(`${file.uri} ${span.start} ${code}`, { file, finding });
  }

  /** No more errors are reported, so no work need go into their suggestions. */
  get overwhelmed(): boolean {
    return this.reported.size >= ERROR_LIMIT;
  }

  fail(place: Place, code: Code, message: string, fixes?: Fix[]): never {
    this.report(place, code, message, fixes);
    throw SPOILED;
  }

  /** A spec has few units, and writes each many times. */
  unitOf(text: string): WrittenUnit | undefined {
    let unit = this.units.get(text);
    if (!unit) this.units.set(text, (unit = readWrittenUnit(text)));
    return unit;
  }

  /** Guards the call stack. The caller restores `depth` when it is done. */
  descend(levels: number, file: SourceFile, span: Span): void {
    this.depth += levels;
    if (this.depth <= DEPTH_LIMIT) return;
    const message = 'This is defined through too long a chain. Declare values before their use.';
    this.fail({ file, span }, 'limit-exceeded', message);
  }

  failOnCycle(cell: { name: string }, place: Place): never {
    const names = this.running.slice(this.running.indexOf(cell)).map(({ name }) => name);
    const shown = names.length > 8 ? [...names.slice(0, 6), '…', ...names.slice(-1)] : names;
    return this.fail(
      place,
      'circular-reference',
      `${quote(names[0])} needs itself: ${[...shown, names[0]].join(' → ')}.`,
    );
  }
}

type Vocabulary = Pick<Session, 'words' | 'signatures' | 'kinds'>;

const vocabularies = new WeakMap<readonly Schema[], Vocabulary>();

function vocabularyOf(schemas: readonly Schema[]): Vocabulary {
  const known = vocabularies.get(schemas);
  if (known) return known;
  const types = allSchemas(schemas).flatMap(({ properties, entries }) => [
    ...Object.values(properties).map(({ type }) => type),
    ...(entries?.likeLet ? [entries] : []),
  ]);
  // Where several properties take a call of one name, a `let` gets the first.
  const shapes = types.flatMap((type) => Object.entries(type.shapes ?? {})).reverse();
  const tops = allSchemas(schemas).filter((schema) => schema.part ?? schemas.includes(schema));
  const vocabulary = {
    // The first of a kind stands.
    kinds: new Map(tops.toReversed().map((schema) => [schema.kind, schema])),
    words: new Set(types.flatMap(({ words }) => words ?? [])),
    signatures: { ...FUNCTIONS, ...Object.fromEntries(shapes) },
  };
  vocabularies.set(schemas, vocabulary);
  return vocabulary;
}

/** The value, or undefined if an error spoils it. */
export function unlessSpoiled<T>(compute: () => T): T | undefined {
  try {
    return compute();
  } catch (error) {
    if (error === SPOILED) return undefined;
    throw error;
  }
}

/** Whether no error spoils it. */
export function succeeds(step: () => unknown): boolean {
  try {
    step();
    return true;
  } catch (error) {
    if (error === SPOILED) return false;
    throw error;
  }
}

/** Converts every item, so that each reports its own fault, before it gives up. */
export function mapAll<T, R>(items: readonly T[], convert: (item: T, index: number) => R): R[] {
  const results = items.map((item, index) => {
    try {
      return convert(item, index);
    } catch (error) {
      if (error === SPOILED) return SPOILED;
      throw error;
    }
  });
  if (results.includes(SPOILED)) throw SPOILED;
  return results as R[];
}
