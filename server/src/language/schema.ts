import { quote, type Fix, type Span } from '../syntax/text';
import type { SyntaxTree } from '../syntax/tree';
import type { Block } from './block';
import type { Dimension } from './dimension';
import type { Reading } from './reading';
import type { Scope } from './scope';
import type { Value } from './values';

/** All that is known of a block kind. Checking, completion, hovers and the reference page come from it. */
export interface Schema<P extends Properties = Properties> {
  kind: string;
  description: string;
  properties: P;
  /** The kinds that may stand inside it. */
  children?: Schema[];
  /** What its edges take after their ':', and the schema of their own block. Without this it has no edges. */
  edges?: { value: PropertyType<unknown>; options: Schema };
  /** What it takes under any key, for a block that is a table of the writer's own names. */
  entries?: PropertyType<unknown>;
  /** For `entries` whose keys name `let`s: where a key is looked up. */
  keyScope?(block: Block): Scope;
  /** Its `require`s choose among alternatives, so the spec as it is written need not meet them. */
  selects?: true;
  /** It means something only inside another block. At the top level it is a template to extend. */
  part?: true;
  /** What its `require`s see, and what others see as `name.result`. */
  results?: Variables;
  /** What its formulas and `require`s see, where that is not its results. Its analysis gives such `require`s a meaning. */
  variables?(block: Block): Variables;
  /** The names in a sound block's own text that no scope declares, such as tasks. The first of each defines it. */
  mentions?(block: Block<P>): Mention[];
  /** Checks what involves several properties, once each is sound. Calls `block.refuse` for a fault. */
  validate?(block: Block<P>): void;
  /** For a kind whose names have a meaning of their own: what to write for one that names no block. */
  adviseOnName?(unknown: UnknownName): NameAdvice | undefined;
}

export interface UnknownName {
  /** Without any quotes. It need not be a name at all. */
  written: string;
  span: Span;
  tree: SyntaxTree;
  /** Those of the kind's blocks that could stand there. */
  names: string[];
  /** Whether it follows `extends`. */
  isBase: boolean;
}

export interface NameAdvice {
  message: string;
  fixes: Fix[];
}

export interface Mention {
  name: string;
  span: Span;
  /** The block whose task, router or the like it is. */
  of: Block;
  /** Whether a data file may name it too. */
  inData: boolean;
}

export type Properties = Record<string, Property<unknown>>;

export interface Property<T> {
  type: PropertyType<T>;
  description: string;
  required?: true;
  /** As it would be written. */
  default?: string;
}

export type ValueOf<P> = P extends Property<infer T> ? T : never;

export type BlockOf<S> = S extends Schema<infer P> ? Block<P> : never;

export interface PropertyType<T> {
  /** What it takes, such as "an area above 0". */
  label: string;
  /** A value to start from. */
  example?: string;
  units?: string[];
  words?: readonly string[];
  /** The kind of block that it names. */
  kind?: string;
  /** Whether it takes the name of this block too, which is of another kind. */
  alsoTakes?(block: Block): boolean;
  /** The calls that it takes, such as `mesh(columns, rows)`. */
  shapes?: Record<string, Signature>;
  /** Whether it takes names that nothing declares, such as those of routers. They come as words. */
  freeNames?: true;
  /** Whether it takes all that a `let` may hold: any word, and the name of any block. */
  likeLet?: true;
  /** Whether it sees the block's variables. */
  formula?: true;
  /** Converts the value, or fails through the reading. */
  read(reading: Reading): T;
}

export interface Signature {
  /** An optional one ends in '?'. */
  parameters: string[];
  description: string;
}

/** A number that is known only once a block has been analysed. */
export interface Variable {
  description: string;
  dimension: Dimension;
  /** It is a condition, not a number. */
  truth?: true;
  /** The part that it counts. */
  part?: Block;
  /** The base units in one unit of the JSON result, where those differ. */
  scale?: number;
  /** See `NumberValue.lenient`. */
  lenient?: boolean;
  /** Words for a value in base units, where its dimension does not give the usual ones. */
  show?: (value: number) => string;
  /** What a block must have to give it, if not all do. */
  needs?: string;
}

export type Variables = Record<string, Variable>;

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

/** Looks a user's name up in a table, where `constructor` and the like must not be found. */
export function entryOf<T>(table: Record<string, T> | undefined, name: string): T | undefined {
  return table && Object.hasOwn(table, name) ? table[name] : undefined;
}

/** What reading the value under a key needs. */
export interface Slot {
  key: string;
  type: PropertyType<unknown>;
  /** What a message calls it. */
  subject: string;
  /** Absent for one of a block's `entries`. */
  property?: Property<unknown>;
  /** Its default, once that has been read. */
  usual?: { given?: Value; converted: unknown };
}

export function slotOf(key: string, type: PropertyType<unknown>, property?: Property<unknown>): Slot {
  return { key, type, subject: quote(key), property, usual: undefined };
}

export interface Layout {
  slots: ReadonlyMap<string, Slot>;
  /** By kind. */
  parts: ReadonlyMap<string, Schema>;
  requiredKeys: readonly string[];
}

const layouts = new WeakMap<Schema, Layout>();

/** What all blocks of a kind share. */
export function layoutOf(schema: Schema): Layout {
  let layout = layouts.get(schema);
  if (!layout) {
    const properties = Object.entries(schema.properties);
    layout = {
      slots: new Map(properties.map(([key, property]) => [key, slotOf(key, property.type, property)])),
      parts: new Map(schema.children?.map((child) => [child.kind, child])),
      requiredKeys: properties.filter(([, { required }]) => required).map(([key]) => key),
    };
    layouts.set(schema, layout);
  }
  return layout;
}

const closures = new WeakMap<readonly Schema[], readonly Schema[]>();

/** These schemas and all that can stand inside them. */
export function allSchemas(schemas: readonly Schema[]): readonly Schema[] {
  const within = (schema: Schema): Schema[] => [
    schema,
    ...[...(schema.children ?? []), ...(schema.edges ? [schema.edges.options] : [])].flatMap(within),
  ];
  const all = closures.get(schemas) ?? [...new Set(schemas.flatMap(within))];
  closures.set(schemas, all);
  return all;
}
