import type { LetItem } from '../syntax/tree';
import type { Block } from './block';
import type { Place, SourceFile } from './source';
import type { Value } from './values';

export interface Let {
  type: 'let';
  name: string;
  file: SourceFile;
  node: LetItem;
  /** Absent at the top level. */
  parent?: Block;
  value(askedAt: Place): Value;
  isSound(askedAt: Place): boolean;
}

export type Binding = Let | Block;

export interface Scope {
  /** Tables of names, the nearest first. Several bindings of one name in one table make it ambiguous. */
  levels: ReadonlyMap<string, readonly Binding[]>[];
  /** An import could not be read, so an unknown name may well be declared there. */
  incomplete: boolean;
}

/** The nearest bindings of a name that are `wanted`. */
export function lookUp(scope: Scope, name: string, wanted?: (binding: Binding) => boolean): readonly Binding[] {
  for (const level of scope.levels) {
    const found = wanted ? level.get(name)?.filter(wanted) : level.get(name);
    if (found?.length) return found;
  }
  return [];
}

/** Every binding that is not shadowed. */
export function visibleIn(scope: Scope): Binding[] {
  // One level may have tens of thousands of names, and each error asks for them, so those are not copied to a set.
  const largest = Math.max(...scope.levels.map(({ size }) => size));
  const seen = new Set<string>();
  let large: Scope['levels'][number] | undefined;
  const visible: Binding[] = [];
  for (const level of scope.levels) {
    const isLarge = !large && level.size === largest;
    level.forEach((bindings, name) => {
      if (seen.has(name) || large?.has(name)) return;
      visible.push(bindings[0]);
      if (!isLarge) seen.add(name);
    });
    if (isLarge) large = level;
  }
  return visible;
}

export function tableOf(bindings: Iterable<Binding>): Map<string, Binding[]> {
  const table = new Map<string, Binding[]>();
  for (const binding of bindings) {
    const known = table.get(binding.name);
    if (known) known.push(binding);
    else table.set(binding.name, [binding]);
  }
  return table;
}
