import type { Binding, Scope, Session } from './model';
import type { SourceFile } from './source';

export type { Binding, Let, Scope } from './model';

/** The scope at the top level of a file that the session has read. */
export const fileScopeOf = (session: Session, file: SourceFile): Scope => session.fileScopes.get(file) as Scope;

/** The nearest bindings of a name that are `wanted`. */
export function lookUp(scope: Scope, name: string, wanted?: (binding: Binding) => boolean): readonly Binding[] {
  for (const level of scope.levels) {
    const found = wanted ? level.get(name).filter(wanted) : level.get(name);
    if (found.length > 0) return found;
  }
  return [];
}

/** Every binding that is not shadowed. Of a name that one level repeats, it is the first. */
export function visibleIn({ levels }: Scope): Binding[] {
  return levels.flatMap((level, depth) => {
    const nearer = levels.slice(0, depth);
    const repeated = new Set(level.repeated);
    const isShadowed = ({ name }: Binding) => nearer.some((table) => table.get(name).length > 0);
    return level.bindings.filter((binding) => !repeated.has(binding) && !isShadowed(binding));
  });
}
