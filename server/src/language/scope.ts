import { groupBy } from '../engine/math/group-by';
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

/** Up to so many, reading through a list is quicker than making a map of it. */
export const FEW_NAMES = 16;

const NONE: readonly never[] = [];

/** A table of names. */
export class Names {
  bindings: readonly Binding[] = NONE;
  /** For a long table. It holds lists only if some name is repeated. */
  private byName?: Map<string, Binding | Binding[]>;

  constructor(bindings?: readonly Binding[]) {
    if (bindings) this.fill(bindings);
  }

  /** For bindings that need a scope with their own table in it. */
  fill(bindings: readonly Binding[]): void {
    this.bindings = bindings;
    if (bindings.length <= FEW_NAMES) return;
    this.byName = new Map();
    for (const binding of bindings) this.byName.set(binding.name, binding);
    if (this.byName.size < bindings.length) this.byName = groupBy(bindings, ({ name }) => name);
  }

  get(name: string): readonly Binding[] {
    if (this.byName) {
      const known = this.byName.get(name);
      return Array.isArray(known) ? known : known ? [known] : NONE;
    }
    let found: Binding[] | undefined;
    for (const binding of this.bindings) if (binding.name === name) found = found ? [...found, binding] : [binding];
    return found ?? NONE;
  }

  /** The bindings whose name an earlier one has. */
  get repeated(): readonly Binding[] {
    if (this.byName?.size === this.bindings.length) return NONE;
    return this.bindings.filter((binding) => this.get(binding.name)[0] !== binding);
  }
}

export interface Scope {
  /** Tables of names, the nearest first. Several bindings of one name in one table make it ambiguous. */
  levels: Names[];
  /** An import could not be read, so an unknown name may well be declared there. */
  incomplete: boolean;
}

/** The nearest bindings of a name that are `wanted`. */
export function lookUp(scope: Scope, name: string, wanted?: (binding: Binding) => boolean): readonly Binding[] {
  for (const level of scope.levels) {
    const found = wanted ? level.get(name).filter(wanted) : level.get(name);
    if (found.length > 0) return found;
  }
  return NONE;
}

/** Every binding that is not shadowed. */
export function visibleIn({ levels }: Scope): Binding[] {
  // One level may have tens of thousands of names, and each error asks for them, so those are not copied to a set.
  const largest = Math.max(...levels.map(({ bindings }) => bindings.length));
  const seen = new Set<string>();
  let large: Names | undefined;
  const visible: Binding[] = [];
  for (const level of levels) {
    const isLarge = !large && level.bindings.length === largest;
    const repeated = new Set(level.repeated);
    for (const binding of level.bindings) {
      if (seen.has(binding.name) || large?.get(binding.name).length || repeated.has(binding)) continue;
      visible.push(binding);
      if (!isLarge) seen.add(binding.name);
    }
    if (isLarge) large = level;
  }
  return visible;
}
