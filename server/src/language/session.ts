import { FUNCTIONS } from './arithmetic';
import { EvaluationStack } from './cell';
import type { Schema, Session } from './model';
import { Reporter } from './reporter';
import { allSchemas } from './schema';
import type { FileFailure, Files, TextFile } from './source';
import { readWrittenUnit, type WrittenUnit } from './spellings';

export function createSession(schemas: readonly Schema[], files: Files): Session {
  const { kinds, words, signatures } = vocabularyOf(schemas);
  const reporter = new Reporter();
  const dataFiles: Session['dataFiles'] = new Map();
  // A spec has few units, and writes each many times.
  const units = new Map<string, WrittenUnit | undefined>();
  return {
    schemas,
    kinds,
    words,
    signatures,
    reporter,
    stack: new EvaluationStack(reporter),
    files: recordingFiles(files, dataFiles),
    dataFiles,
    fileScopes: new Map(),
    overrides: new Map(),
    uses: [],
    links: [],
    values: [],
    unitOf(text) {
      if (!units.has(text)) units.set(text, readWrittenUnit(text));
      return units.get(text);
    },
  };
}

/** The same files, with each data file that is asked for noted in `dataFiles`. */
function recordingFiles(files: Files, dataFiles: Session['dataFiles']): Files {
  return {
    spec: (path, from) => files.spec(path, from),
    data(path, from) {
      const found = files.data(path, from);
      const byPath = dataFiles.get(from) ?? new Map<string, TextFile | FileFailure>();
      byPath.set(path, found);
      dataFiles.set(from, byPath);
      return found;
    },
  };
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
  const topLevel = allSchemas(schemas).filter((schema) => schema.part ?? schemas.includes(schema));
  const vocabulary = {
    // The first of a kind stands.
    kinds: new Map(topLevel.toReversed().map((schema) => [schema.kind, schema])),
    words: new Set(types.flatMap(({ words }) => words ?? [])),
    signatures: { ...FUNCTIONS, ...Object.fromEntries(shapes) },
  };
  vocabularies.set(schemas, vocabulary);
  return vocabulary;
}
