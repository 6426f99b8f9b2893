// The part of a spec that one block needs, as plain data: a cache key, and all that a worker needs to read the block
// again with other values for some `let`s.
import { printItem } from '../syntax/printer';
import type { Item, RequireItem } from '../syntax/tree';
import type { Block } from './block';
import { reachOf } from './reach';
import { fileScopeOf, type Binding, type Let } from './scope';
import type { FileFailure, SourceFile } from './source';

export interface Excerpt {
  /** The block is the first item of the first file. */
  files: ExcerptFile[];
  /** For each open `let`, whether the files declare it. */
  read: boolean[];
}

export interface ExcerptFile {
  /** Its items without comments. An open `let` has the value `open(INDEX)`, so what it is set to now changes nothing here. */
  text: string;
  /** The files whose names it sees, the nearest first. */
  sees: number[];
  data: [path: string, content: string | FileFailure][];
}

export const OPEN = 'open';

/** What an excerpt holds beside the block and all that it names. */
export interface ExcerptOptions {
  /** The `let`s that will be given other values. */
  open: Let[];
  /** What those values name. Paths are relative to the block's file. */
  named: { blocks: Block[]; paths: string[] };
  /** From the top level of the block's file. */
  requirements: RequireItem[];
  omitted(item: Item): boolean;
}

export function excerptOf(block: Block, options: ExcerptOptions): Excerpt {
  const { session, file: home } = block;
  const open = new Map<Item, string>(
    options.open.map(({ name, node }, index) => [node, `let ${name} = ${OPEN}(${index})`]),
  );
  const replaced = (item: Item) => (options.omitted(item) ? '' : open.get(item));
  const roots = [block, ...options.named.blocks, ...options.requirements.map((node) => ({ file: home, node }))];
  const { bindings, strings } = reachOf(session, roots, (item) => replaced(item) !== undefined);
  strings.set(home, new Set([...(strings.get(home) ?? []), ...options.named.paths]));

  // Declarations come in the order in which they were reached, so moving one changes nothing.
  const kept = new Map<SourceFile, Binding[]>();
  for (const binding of new Set([block, ...options.named.blocks, ...bindings.keys()])) {
    const inFile = kept.get(binding.file) ?? [];
    inFile.push(binding);
    kept.set(binding.file, inFile);
  }
  const files = [...kept].map(([file, own]): ExcerptFile => {
    const items = [...own.map(({ node }) => node), ...(file === home ? options.requirements : [])];
    const sees = fileScopeOf(session, file).levels.flatMap((level) =>
      [...kept.values()].flatMap(([first], index) => (level.get(first.name).includes(first) ? index : [])),
    );
    const data = [...(strings.get(file) ?? [])].flatMap((path): ExcerptFile['data'] => {
      const found = session.dataFiles.get(file.uri)?.get(path);
      return found ? [[path, 'text' in found ? found.text : { code: found.code, reason: found.reason }]] : [];
    });
    return {
      text: items.map((item) => printItem(item, file.tree.text, replaced)).join('\n'),
      sees,
      data,
    };
  });
  const outermost = (binding: Binding): Binding => (binding.parent ? outermost(binding.parent) : binding);
  return { files, read: options.open.map(outermost).map((top) => kept.get(top.file)?.includes(top) ?? false) };
}
