import { parse } from '../syntax/parser';
import { allItems, type Expression, type Item, type LetItem } from '../syntax/tree';
import type { Block } from './block';
import type { Finding } from './diagnostics';
import { read } from './evaluate';
import { OPEN, type Excerpt } from './excerpt';
import { mapAll } from './invalid';
import type { Binding, Session } from './model';
import { declareModule, type Module } from './module';
import { NameTable } from './name-table';
import { reachOf } from './reach';
import { readRequirement, type Requirement } from './requirement';
import type { Schema } from './schema';
import { createSession } from './session';
import type { FileFailure, Files, SourceFile, TextFile } from './source';

/** An excerpt with values for its open `let`s. Nothing is checked until it is asked for. */
export interface Variant {
  block: Block;
  /** The `require`s of the top level. Throws `INVALID` if one has an error. */
  requirements(): Requirement[];
  /** The first error met so far. */
  error(): Finding | undefined;
}

const NO_FILE: FileFailure = { code: 'unreadable-file', reason: 'it was not read with the spec' };

/**
 * Reads one excerpt many times. What no open `let` bears on is read once. The rest has new blocks each time, since
 * analyses keep what they derive from a block.
 */
export class Variants {
  private readonly files: Files;
  private readonly open: { node: LetItem; index: number }[];
  /** For each file: the items that are read anew, and the declarations that are not. */
  private readonly divisions: { changing: SourceFile; lasting: NameTable<Binding> }[];
  private readonly lasting: Session;
  private readonly values = new Map<string, { file: SourceFile; expression: Expression }>();

  constructor(
    private readonly excerpt: Excerpt,
    private readonly schemas: readonly Schema[],
  ) {
    const sources = excerpt.files.map(({ text }, index) => ({ uri: String(index), tree: parse(text) }));
    const data = excerpt.files.map(
      (file) =>
        new Map<string, TextFile | FileFailure>(
          file.data.map(([path, text]) => [path, typeof text === 'string' ? { uri: path, text } : text]),
        ),
    );
    this.files = { spec: () => NO_FILE, data: (path, from) => data[Number(from)].get(path) ?? NO_FILE };
    this.open = [...allItems(sources.flatMap(({ tree }) => tree.items))].flatMap((node) => {
      if (node.type !== 'let' || node.value?.type !== 'call' || node.value.callee.text !== OPEN) return [];
      const index = node.value.arguments.at(0)?.value;
      return index?.type === 'number' ? [{ node, index: index.numeral.value }] : [];
    });

    this.lasting = createSession(schemas, this.files);
    const modules = sources.map((source) => declareModule(source, this.lasting));
    this.link(modules, (index) => [modules[index].names]);
    const changing = this.changingItems(modules);
    this.divisions = modules.map(({ file, names }) => {
      const items = file.tree.items.filter((item) => item.type === 'require' || changing.has(item));
      return {
        changing: { uri: file.uri, tree: { ...file.tree, items } },
        lasting: new NameTable(names.bindings.filter(({ node }) => !changing.has(node))),
      };
    });
  }

  /** `texts` are the values as they would be written at the top level of the block's file. */
  with(texts: readonly string[]): Variant {
    // Reading a member of a lasting block is noted there, and nothing here needs the note.
    this.lasting.uses.length = 0;
    const session = createSession(this.schemas, this.files);
    for (const { node, index } of this.open) {
      const value = () => {
        const { file, expression } = this.parseValue(texts[index]);
        return read(expression, { session, file, scope }, node.name.text).value;
      };
      session.overrides.set(node, value);
    }
    const modules = this.divisions.map(({ changing }) => declareModule(changing, session));
    this.link(modules, (index) => [modules[index].names, this.divisions[index].lasting]);
    const [{ file, scope, names, requirements }] = modules;
    return {
      block: names.bindings[0] as Block,
      requirements: () =>
        mapAll(requirements, (item) => readRequirement(item, { session, file, scope, otherResults: new Map() })),
      error: () => [...session.reporter.errors.values(), ...this.lasting.reporter.errors.values()].at(0)?.at(0),
    };
  }

  /** Sets each module's scope. Its files are searched in turn, since an ambiguous name is an error in any variant. */
  private link(modules: Module[], tablesOf: (file: number) => NameTable<Binding>[]): void {
    modules.forEach(({ scope }, index) => (scope.levels = this.excerpt.files[index].sees.flatMap(tablesOf)));
  }

  /** The block itself, the declarations that hold an open `let`, and all that name one of those. */
  private changingItems(modules: Module[]): Set<Item> {
    const all = modules.flatMap(({ names }) => names.bindings);
    const open = new Set<Item>(this.open.map(({ node }) => node));
    const readers = new Map<Item, Item[]>(all.map(({ node }) => [node, []]));
    const tops = new Set<Item>(readers.keys());
    for (const binding of all) {
      const { bindings } = reachOf(this.lasting, [binding], (item) => item !== binding.node && tops.has(item));
      for (const { node } of bindings.keys()) readers.get(node)?.push(binding.node);
    }
    const holders = [...tops].filter((top) => [...allItems([top])].some((item) => open.has(item)));
    const changing = new Set([all[0].node, ...holders]);
    for (const item of changing) readers.get(item)?.forEach((reader) => changing.add(reader));
    return changing;
  }

  private parseValue(text: string): { file: SourceFile; expression: Expression } {
    const known = this.values.get(text);
    if (known) return known;
    const file = { uri: this.divisions[0].changing.uri, tree: parse(`let value = ${text}`) };
    const parsed = { file, expression: (file.tree.items[0] as LetItem).value as Expression };
    this.values.set(text, parsed);
    return parsed;
  }
}
