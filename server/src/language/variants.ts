import { parse } from '../syntax/parser';
import { allItems, type Expression, type LetItem } from '../syntax/tree';
import type { Block } from './block';
import type { Finding } from './diagnostics';
import { read } from './evaluate';
import { OPEN, type Excerpt } from './excerpt';
import { declareModule } from './module';
import { readRequirement, type Requirement } from './requirement';
import type { Schema } from './schema';
import { tableOf } from './scope';
import { mapAll, Session } from './session';
import type { FileFailure, Files, SourceFile, TextFile } from './source';

/** An excerpt with values for its open `let`s. Nothing is checked until it is asked for. */
export interface Variant {
  block: Block;
  /** Those of the top level. Throws `SPOILED` if one has an error. */
  requirements(): Requirement[];
  /** The first error met so far. */
  error(): Finding | undefined;
}

const NO_FILE: FileFailure = { code: 'unreadable-file', reason: 'it was not read with the spec' };

/** Reads one excerpt many times. Each time has blocks of its own, since analyses keep what they derive from a block. */
export class Variants {
  private readonly sources: SourceFile[];
  private readonly files: Files;
  private readonly open: { node: LetItem; index: number }[];
  private readonly values = new Map<string, { file: SourceFile; expression: Expression }>();

  constructor(
    private readonly excerpt: Excerpt,
    private readonly schemas: readonly Schema[],
  ) {
    this.sources = excerpt.files.map(({ text }, index) => ({ uri: String(index), tree: parse(text) }));
    const data = excerpt.files.map(
      (file) =>
        new Map<string, TextFile | FileFailure>(
          file.data.map(([path, text]) => [path, typeof text === 'string' ? { uri: path, text } : text]),
        ),
    );
    this.files = { spec: () => NO_FILE, data: (path, from) => data[Number(from)].get(path) ?? NO_FILE };
    this.open = [...allItems(this.sources.flatMap(({ tree }) => tree.items))].flatMap((node) => {
      if (node.type !== 'let' || node.value?.type !== 'call' || node.value.callee.text !== OPEN) return [];
      const index = node.value.arguments.at(0)?.value;
      return index?.type === 'number' ? [{ node, index: index.value }] : [];
    });
  }

  /** `texts` are the values as they would be written at the top level of the block's file. */
  with(texts: readonly string[]): Variant {
    const session = new Session(this.schemas, this.files);
    for (const { node, index } of this.open) {
      const value = () => {
        const { file, expression } = this.parsed(texts[index]);
        return read(expression, { session, file, scope: home.scope }, node.name.text).value;
      };
      session.overrides.set(node, session.lazy(node.name.text, value));
    }
    const modules = this.sources.map((source) => declareModule(source, session));
    modules.forEach(({ scope }, index) => {
      scope.levels = this.excerpt.files[index].levels.map((level) =>
        level.length === 1 ? modules[level[0]].names : tableOf(level.flatMap((other) => modules[other].bindings)),
      );
    });
    const [home] = modules;
    const { file, scope } = home;
    return {
      block: home.bindings[0] as Block,
      requirements: () =>
        mapAll(home.requirements, (item) => readRequirement(item, { session, file, scope, otherResults: new Map() })),
      error: () => [...session.findings.values()].at(0)?.at(0),
    };
  }

  private parsed(text: string): { file: SourceFile; expression: Expression } {
    const known = this.values.get(text);
    if (known) return known;
    const file = { uri: this.sources[0].uri, tree: parse(`let value = ${text}`) };
    const parsed = { file, expression: (file.tree.items[0] as LetItem).value as Expression };
    this.values.set(text, parsed);
    return parsed;
  }
}
