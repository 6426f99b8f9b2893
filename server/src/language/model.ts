// The types that are defined in terms of each other: a block has a schema, whose properties read values, which may
// name blocks. The files that implement them depend on these types and not on each other, and each exports its own.
import type { Formula } from '../engine/math/formula/formula';
import type { Fix, Span } from '../syntax/text';
import type * as syntax from '../syntax/tree';
import type { EvaluationStack } from './cell';
import type { Code } from './diagnostics';
import type { Dimension } from './dimension';
import type { NameAdvice, UnknownName } from './name-advice';
import type { NameTable } from './name-table';
import type { NumberValue } from './number-value';
import type { Reporter } from './reporter';
import type { Signature } from './signature';
import type { FileFailure, Files, Place, SourceFile, TextFile } from './source';
import type { WrittenUnit } from './spellings';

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
  /** Whether its `require`s choose among alternatives, so the spec as it is written need not meet them. */
  selects?: true;
  /** Whether it means something only inside another block. At the top level it is a template to extend. */
  part?: true;
  /** What its `require`s see, and what others see as `name.result`. */
  results?: Variables;
  /** What its formulas and `require`s see, where that is not its results. Its analysis gives such `require`s a meaning. */
  variables?(block: Block): Variables;
  /** The names in a valid block's own text that no scope declares, such as tasks. The first of each defines it. */
  mentions?(block: Block<P>): Mention[];
  /** Checks what involves several properties, once each is valid. Calls `block.refuse` for an error. */
  validate?(block: Block<P>): void;
  /** For a kind whose names have a meaning of their own: what to write for one that names no block. */
  adviseOnName?(unknown: UnknownName): NameAdvice | undefined;
}

export type Properties = Record<string, Property<unknown>>;

export interface Property<T> {
  type: PropertyType<T>;
  description: string;
  required?: true;
  /** A property with which a required one may be left out. */
  unless?: string;
  /** The default value, as it would be written. */
  default?: string;
}

export type ValueOf<P> = P extends Property<infer T> ? T : never;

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

/** A number that is known only once a block has been analysed. */
export interface Variable {
  description: string;
  dimension: Dimension;
  /** Whether it is a condition, not a number. */
  truth?: true;
  /** The part that it counts. */
  part?: Block;
  /** Makes it a list, with the count of `part` in each working unit of this group. Its name is `group.part`. */
  perUnitOf?: Block;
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

/** A name that no scope declares, where it is written. */
export interface Mention {
  name: string;
  span: Span;
  /** The block whose task, router or the like it is. */
  of: Block;
  /** Whether a data file may name it too. */
  inData: boolean;
}

/** A block with all that it inherits. Members are worked out when first asked for, and throw `INVALID` on an error. */
export interface Block<P extends Properties = Properties> {
  readonly type: 'block';
  readonly session: Session;
  readonly schema: Schema<P>;
  /** Its text. For a part that its parent only inherits, this is the base's text. */
  readonly node: syntax.BlockItem;
  readonly file: SourceFile;
  readonly parent?: Block;
  readonly name: string;
  /** Its name in `node`. */
  readonly span: syntax.Name;
  /** Where findings on it are shown: at its name or, if it is only inherited, at that of the nearest written block. */
  readonly place: Place;
  /** Whether `node` stands inside its parent's own text, and so may be edited on its behalf. */
  readonly local: boolean;
  /** What its own text sees. */
  readonly scope: Scope;
  readonly variables: Variables | undefined;
  /** This and the next two are complete once the block is checked. */
  readonly requirements: readonly Requirement[];
  readonly edges: readonly Edge[];
  /** The blocks of its edges, valid or not. */
  readonly edgeBlocks: readonly Block[];
  /** The names at the ends of its own edges. */
  readonly edgeEnds: syntax.Name[];
  is<Q extends Properties>(schema: Schema<Q>): this is Block<Q>;
  /** Throws `INVALID` unless the block and all that it names are free of errors. */
  check(askedAt: Place): void;
  /** The value of a property, or its default. */
  get<Key extends keyof P & string>(key: Key): ValueOf<P[Key]>;
  /** Whether the property is written, here or in a base. */
  sets(key: keyof P & string): boolean;
  /** For a schema with `entries`: each key, its value, and where it is written if that is in the block's own text. */
  entries(): { key: string; value: unknown; node?: syntax.PropertyItem }[];
  /** For a schema with a `keyScope`: the `let` that one of its keys names. */
  letOf(key: string): Let;
  children(): Block[];
  children<Q extends Properties>(schema: Schema<Q>): Block<Q>[];
  /** Its `let`s and parts. A part hides a `let` of its name from another layer. */
  members(): readonly Binding[];
  /** The value of `block.name`. */
  member(name: string, askedAt: Place): Value | undefined;
  memberNames(): string[];
  /** Its `require`s, whatever the state of the rest. */
  readRequirements(): Requirement[];
  /** The texts that make it up, those of its base first. */
  layers(askedAt: Place): readonly Layer[];
  /** Whether a place is in its own text. */
  holds(place: Place): boolean;
  /** A property's value where this block itself sets it; else the block's name. */
  spanOf(key: keyof P & string): Span;
  /** For a schema's `validate`. It points at a property's value, at a span of the block's own text, or at its name. */
  refuse(at: (keyof P & string) | Span | undefined, code: Code, message: string, fixes?: Fix[]): never;
  /** What `derive` makes of the block, worked out once. */
  once<T>(derive: (block: Block<P>) => T): T;
}

/** One piece of text that makes up a block: its own, or one that it inherits. */
export interface Layer {
  node: syntax.BlockItem;
  file: SourceFile;
  /** The scope around the text. */
  outer: Scope;
}

export interface Edge {
  node: syntax.EdgeItem;
  /** Whether it stands in the block's own text. */
  own: boolean;
  /** As the schema's type converts it. */
  value: unknown;
  /** Its own block, if it has one. */
  options?: Block;
}

export interface Requirement {
  condition: Formula;
  /** The condition as written. */
  text: string;
  /** Where a failure is shown. */
  span: Span;
  /** The results of other blocks that it reads, by the name of their variable. */
  otherResults?: Map<string, { block: Block; result: string }>;
}

export interface Let {
  type: 'let';
  name: string;
  file: SourceFile;
  node: syntax.LetItem;
  /** Absent at the top level. */
  parent?: Block;
  value(askedAt: Place): Value;
}

/** What a declared name stands for. */
export type Binding = Let | Block;

export interface Scope {
  /** Tables of names, the nearest first. Several bindings of one name in one table make it ambiguous. */
  levels: NameTable<Binding>[];
  /** Whether an import could not be read, so that an unknown name may well be declared there. */
  incomplete: boolean;
}

export type Value =
  | NumberValue
  | { type: 'truth'; formula: Formula }
  /** A list of counts that is known only for each die. */
  | { type: 'counts'; variable: string }
  | { type: 'word'; text: string }
  /** As a path, a string is relative to the file that it is written in. */
  | { type: 'string'; text: string; file: SourceFile }
  | { type: 'block'; block: Block }
  | { type: 'list' | 'tuple' | 'range'; elements: Value[] }
  | { type: 'shape'; name: string; arguments: { name: string; value: Value; named?: boolean }[] };

/** A value with the text that gave it, so that whatever takes the value can say what is wrong with it, and where. */
export interface Reading {
  readonly session: Session;
  readonly file: SourceFile;
  readonly expression: syntax.Expression;
  readonly value: Value;
  /** What takes the value, as a message names it. */
  readonly subject: string;
  readonly place: Place;
  readonly written: string;
  fail(code: Code, message: string, fixes?: Fix[]): never;
  warn(code: Code, message: string, fixes?: Fix[]): void;
  wrongType(wanted: string): never;
  /** One element or argument. It has text of its own only where the whole is written out here. */
  part(value: Value, index: number, subject?: string): Reading;
  /** The number that the value is written as: here, or in the `let` of this file that it names. */
  literal(): syntax.ExpressionOf<'number'> | undefined;
  anyNumber(): NumberValue;
  /** A number of this dimension. A bare one is offered the likely units. */
  number(dimension: Dimension, likelyUnits?: string[]): NumberValue;
  /** The number itself, which must not depend on results. */
  constant(value: NumberValue): number;
}

/** What one check of a file and its imports shares and gathers. */
export interface Session {
  /** The kinds of the top level. */
  readonly schemas: readonly Schema[];
  /** By kind, what may stand at the top level, templates of parts included. */
  readonly kinds: ReadonlyMap<string, Schema>;
  /** Every word that some property takes, which a `let` may therefore hold. */
  readonly words: ReadonlySet<string>;
  /** Every function, and every call that some property takes. */
  readonly signatures: Record<string, Signature>;
  readonly reporter: Reporter;
  readonly stack: EvaluationStack;
  readonly files: Files;
  /** The data files that were asked for, by the URI of the file that names them, and then by their path. */
  readonly dataFiles: Map<string, Map<string, TextFile | FileFailure>>;
  /** The scope at the top level of each file. */
  readonly fileScopes: Map<SourceFile, Scope>;
  /** What stands in for the values of some `let`s. */
  readonly overrides: Map<syntax.Item, () => Value>;
  /** Each name in the text, with what it stands for. */
  readonly uses: (Place & { target: Binding })[];
  /** Each name of a file that could be read, with its URI. */
  readonly links: (Place & { target: string })[];
  /** The value of each `let`, and of each property and edge but a bare number, where it is written and not inherited. */
  readonly values: { item: syntax.Item; given: Value }[];
  unitOf(text: string): WrittenUnit | undefined;
}
