// How an analysis declares a kind of block.
import type { Block, Properties, Property, PropertyType, Schema } from './model';

export { entryOf } from './entry';
export type { Mention, Properties, Property, PropertyType, Schema, Variable, Variables } from './model';
export type { NameAdvice, UnknownName } from './name-advice';
export type { Signature } from './signature';

export type BlockOf<S> = S extends Schema<infer P> ? Block<P> : never;

/** What a result is called in JSON. */
export const jsonNameOf = (result: string): string =>
  result.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());

export const defineSchema = <P extends Properties>(schema: Schema<P>): Schema<P> => schema;

export function required<T>(type: PropertyType<T>, description: string): Property<T> {
  return { type, description, required: true };
}

export function optional<T>(type: PropertyType<T>, description: string): Property<T | undefined> {
  return { type, description };
}

export function defaulted<T>(type: PropertyType<T>, value: string, description: string): Property<T> {
  return { type, description, default: value };
}

/** The schema of a kind that may stand inside a block. */
export function partSchemaOf({ children }: Schema, kind: string): Schema | undefined {
  return children?.find((child) => child.kind === kind);
}

export function requiredKeysOf({ properties }: Schema): string[] {
  return Object.keys(properties).filter((key) => properties[key].required);
}

/** Whether a block must set one of its properties. */
export const isRequiredIn = (block: Block, { required, unless }: Property<unknown>): boolean =>
  required === true && !(unless !== undefined && block.sets(unless));

const closures = new WeakMap<readonly Schema[], readonly Schema[]>();

/** These schemas and all that can stand inside them. */
export function allSchemas(schemas: readonly Schema[]): readonly Schema[] {
  const known = closures.get(schemas);
  if (known) return known;
  const found = new Set<Schema>();
  // A kind may stand inside itself.
  const visit = (schema: Schema): void => {
    if (found.has(schema)) return;
    found.add(schema);
    schema.children?.forEach(visit);
    if (schema.edges) visit(schema.edges.options);
  };
  schemas.forEach(visit);
  const all = [...found];
  closures.set(schemas, all);
  return all;
}
