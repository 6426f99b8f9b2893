import { LIBRARY_URI } from '../analyses/registry';
import type { Spec } from '../language/check';
import { keyText } from '../language/edits';
import { allSchemas } from '../language/schema';
import { lookUp } from '../language/scope';
import { quote, replace, type Edit } from '../syntax/text';
import { occurrencesIn, type Occurrence } from './symbols';
import { fileNameOf } from '../language/source';

/** Why a name cannot be changed at all. */
export function renameObstacle({ name, declaration, inData }: Occurrence): string | undefined {
  if (declaration?.file.uri === LIBRARY_URI) return `${quote(name)} belongs to the built-in library.`;
  return inData ? `A data file may name ${quote(name)} too, and would not follow.` : undefined;
}

/** The edits for each of `specs`; or why the new name would change what the text means. */
export function rename(target: Occurrence, newName: string, specs: Spec[]): Map<Spec, Edit[]> | string {
  const obstacle = renameObstacle(target);
  if (obstacle) return obstacle;
  // Tasks and routers may be named by any string.
  const plain = keyText(newName) === newName && !/^\d/.test(newName);
  if (target.sort === 'member' ? /^$|[\r\n]/.test(newName) : !plain)
    return `${quote(newName)} is not a name: use letters, digits and '_', and no reserved word.`;

  const edits = new Map<Spec, Edit[]>();
  for (const spec of specs) {
    const occurrences = occurrencesIn(spec);
    const own = occurrences.filter(({ id }) => id === target.id);
    if (own.length === 0) continue;
    if (spec.file.tree.errors.length > 0)
      return `Mend the syntax errors in ${quote(fileNameOf(spec.file.uri))} first: they may hide a use.`;
    if (newName !== target.name && clashes(target, newName, spec, occurrences))
      return `${quote(newName)} already means something else here.`;
    edits.set(
      spec,
      own.map(({ span }) => replace(span, keyText(newName))),
    );
  }
  return edits;
}

function clashes(target: Occurrence, name: string, spec: Spec, occurrences: Occurrence[]): boolean {
  const namesakes = occurrences.filter((other) => other.name === name);
  if (namesakes.some(({ owner }) => owner === target.owner)) return true;
  const isPart = target.sort === 'block' && target.owner !== '';
  if (target.sort === 'member' || isPart)
    return namesakes.some(({ owner, sort }) => owner === '' && (isPart || sort === 'let'));
  // Words and results go before declared names, and would take over the uses.
  const schemas = allSchemas(spec.schemas);
  const builtIn = schemas.some(
    ({ properties, results = {} }) =>
      Object.hasOwn(results, name) || Object.values(properties).some(({ type }) => type.words?.includes(name)),
  );
  const declared = lookUp(spec.scope, name).some(({ file }) => file.uri !== LIBRARY_URI);
  const formulaVariable =
    target.sort === 'let' &&
    spec.blocks.some((block) => !block.schema.part && Object.hasOwn(block.variables ?? {}, name));
  return builtIn || declared || formulaVariable || namesakes.some(({ sort, owner }) => sort === 'let' || owner === '');
}
