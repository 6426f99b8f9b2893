// Which declarations some text needs. It goes by names alone, so it may find too many, but never too few.
import { bodyOf, childrenOf, namesOf, type Expression, type Item } from '../syntax/tree';
import type { Binding, Session } from './model';
import { fileScopeOf, lookUp } from './scope';
import type { SourceFile } from './source';

/** An item at the top level of a file. */
export interface Root {
  file: SourceFile;
  node: Item;
}

export interface Reach {
  /** The top-level declarations that the roots name, or that those name, and so on; each with the files that name it. */
  bindings: Map<Binding, Set<SourceFile>>;
  /** The strings in all of that text, by file. */
  strings: Map<SourceFile, Set<string>>;
  /** The names that stand after a dot. */
  members: Set<string>;
}

/** All that the roots need. It does not look inside the items that are `skipped`. */
export function reachOf(session: Session, roots: readonly Root[], skipped?: (item: Item) => boolean): Reach {
  const reach: Reach = { bindings: new Map(), strings: new Map(), members: new Set() };
  const queue = new Map(roots.map(({ file, node }) => [node, file]));
  for (const [node, file] of queue) {
    const scope = fileScopeOf(session, file);
    const note = (binding: Binding) => {
      reach.bindings.set(binding, (reach.bindings.get(binding) ?? new Set<SourceFile>()).add(file));
      queue.set(binding.node, binding.file);
    };
    const visitValue = (expression: Expression, local: Set<string>[]): void => {
      if (expression.type === 'string')
        reach.strings.set(file, (reach.strings.get(file) ?? new Set<string>()).add(expression.value));
      if (expression.type === 'name' || expression.type === 'path') {
        const [{ text }, ...members] = namesOf(expression);
        if (!local.some((names) => names.has(text))) lookUp(scope, text).forEach(note);
        for (const member of members) reach.members.add(member.text);
      }
      for (const child of childrenOf(expression)) visitValue(child, local);
    };
    const visit = (item: Item, local: Set<string>[]): void => {
      if (item.type === 'import' || skipped?.(item)) return;
      if (item.type !== 'block' && item.value) visitValue(item.value, local);
      // A base may be shadowed, even by the block that extends it.
      if (item.type === 'block' && item.base) for (const level of scope.levels) level.get(item.base.text).forEach(note);
      const items = bodyOf(item)?.items;
      const lets = items && new Set(items.flatMap((inner) => (inner.type === 'let' ? inner.name.text : [])));
      items?.forEach((inner) => visit(inner, lets?.size ? [lets, ...local] : local));
    };
    visit(node, []);
  }
  return reach;
}
