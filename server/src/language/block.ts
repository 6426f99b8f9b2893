import { covers, type Fix, type Span } from '../syntax/text';
import { nameOf, type BlockItem, type EdgeItem, type Name, type PropertyItem } from '../syntax/tree';
import { Cell, Lazy } from './cell';
import { DeclaredLet, readDefault, type PropertyValue } from './declarations';
import type { Code } from './diagnostics';
import { namedLet, read } from './evaluate';
import { baseOf } from './inheritance';
import { checkRequired, mergeLayers, type Layer, type Members, type Written } from './members';
import { readRequirement, type Requirement } from './requirement';
import { entryOf, type Properties, type Schema, type ValueOf, type Variables } from './schema';
import { type Binding, type Let, type Scope } from './scope';
import { mapAll, SPOILED, succeeds, type Session } from './session';
import type { Place, SourceFile } from './source';
import type { Value } from './values';

export interface Edge {
  node: EdgeItem;
  /** Whether it stands in the block's own text. */
  own: boolean;
  /** As the schema's type converts it. */
  value: unknown;
  /** Its own block, if it has one. */
  options?: Block;
}

/** The `let`s and parts of a block that has some. */
interface Declarations {
  bindings: Map<string, Binding>;
  lets?: Map<string, Binding[]>;
  parts?: Map<string, Binding[]>;
  /** The latest scope that was made with them. */
  last?: { outer: Scope; scope: Scope };
}

const NONE: readonly never[] = [];

/**
 * A block with all that it inherits. Its members are worked out when first asked for, so their order is free. As a cell,
 * it computes its own check.
 */
export class Block<P extends Properties = Properties> extends Cell<void> {
  readonly type = 'block';
  readonly name: string;
  /** The last text that makes it up. For a part that its parent only inherits, that is the base's text. */
  readonly node: BlockItem;
  readonly file: SourceFile;
  /** Whether `node` stands inside its parent's own text, and so may be edited on its behalf. */
  readonly local: boolean;
  /** Its name; or, if it is only inherited, the name of the nearest block that is written out. */
  readonly place: Place;
  /** Complete once the block is checked. */
  requirements: readonly Requirement[] = NONE;
  /** Complete once the block is checked. */
  edges: readonly Edge[] = NONE;
  private ofEdges?: Block[];
  private extended?: Cell<Layer[]>;
  private gathered?: Members;
  private declarations?: Declarations;
  private keyed?: { scope: Scope; lets: Map<string, Let> };
  private derived?: Map<unknown, unknown>;

  constructor(
    readonly session: Session,
    readonly schema: Schema<P>,
    private readonly texts: Layer[],
    readonly parent?: Block,
  ) {
    super();
    const { node, file } = texts[texts.length - 1];
    this.node = node;
    this.file = file;
    this.name = nameOf(node).text;
    this.local = !parent || (parent.local && parent.file === file && covers(parent.node.body, node.start));
    this.place = parent && !this.local ? parent.place : { file, span: nameOf(node) };
  }

  /** Throws `SPOILED` unless the block and all that it names are free of errors. */
  check(askedAt: Place): void {
    this.value(askedAt);
  }

  /**
   * What `derive` makes of the block, worked out once. A `WeakMap` by block would do the same, but keeps each
   * keystroke's whole spec from the quick garbage collections, which then take longer than the check.
   */
  once<T>(derive: (block: Block<P>) => T): T {
    const known = this.derived?.get(derive);
    if (known !== undefined) return known as T;
    const result = derive(this);
    (this.derived ??= new Map()).set(derive, result);
    return result;
  }

  is<Q extends Properties>(schema: Schema<Q>): this is Block<Q> {
    return (this.schema as Schema) === schema;
  }

  /** The value of a property, or its default. */
  get<Key extends keyof P & string>(key: Key): ValueOf<P[Key]> {
    return this.property(key, this.place).converted as ValueOf<P[Key]>;
  }

  /** Whether the property is written, here or in a base. */
  sets(key: keyof P & string): boolean {
    return this.contents(this.place).properties.has(key);
  }

  /** For a schema with `entries`: each key, its value, and where it is written if that is in the block's own text. */
  entries(): { key: string; value: unknown; node?: PropertyItem }[] {
    return [...this.contents(this.place).properties].map(([key, { item, layer }]) => {
      return { key, value: this.property(key, this.place).converted, node: this.owns(layer) ? item : undefined };
    });
  }

  /** For a schema with a `keyScope`: the `let` that one of its keys names. */
  letOf(key: string): Let {
    const known = this.keyed?.lets.get(key);
    if (known) return known;
    const { item, layer } = this.contents(this.place).properties.get(key) as Written<PropertyItem>;
    const { scope, lets } = (this.keyed ??= { scope: this.schema.keyScope?.(this) ?? this.scope, lets: new Map() });
    const target = namedLet(item.key, { session: this.session, file: layer.file, scope });
    lets.set(key, target);
    return target;
  }

  children(): Block[];
  children<Q extends Properties>(schema: Schema<Q>): Block<Q>[];
  children(schema?: Schema): Block[] {
    if (!this.contents(this.place).blocks) return [];
    return this.members().filter(
      (binding): binding is Block => binding.type === 'block' && (!schema || binding.is(schema)),
    );
  }

  /** Whether a place is in its own text. */
  holds({ file, span }: Place): boolean {
    return file === this.file && covers(this.node, span.start);
  }

  /** A property's value where this block itself sets it; else the block's name. */
  spanOf(key: keyof P & string): Span {
    const written = this.contents(this.place).properties.get(key);
    return (this.local && written?.layer.node === this.node && written.item.value) || this.place.span;
  }

  /** For a schema's `validate`. It points at a property's value, at a span of the block's own text, or at its name. */
  refuse(at: (keyof P & string) | Span | undefined, code: Code, message: string, fixes?: Fix[]): never {
    const { file, span } = this.place;
    return this.session.fail(
      { file, span: typeof at === 'string' ? this.spanOf(at) : (at ?? span) },
      code,
      message,
      fixes,
    );
  }

  /** What the block's own text sees. */
  get scope(): Scope {
    return this.scopeOf(this.layers(this.place).at(-1) as Layer);
  }

  /** What one of its texts sees. */
  scopeOf({ outer }: Layer): Scope {
    this.contents(this.place);
    const own = this.declarations;
    if (!own) return outer;
    if (own.last?.outer === outer) return own.last.scope;
    // Parts come last, so that `cores sm { type: sm }` names the core.
    const levels = [own.lets, ...outer.levels, own.parts].filter((level) => level !== undefined);
    own.last = { outer, scope: { levels, incomplete: outer.incomplete } };
    return own.last.scope;
  }

  /** The blocks of its edges, sound or not. */
  get edgeBlocks(): readonly Block[] {
    return this.ofEdges ?? NONE;
  }

  get variables(): Variables | undefined {
    return this.schema.variables?.(this) ?? this.schema.results;
  }

  /** The value of `block.name`. */
  member(name: string, askedAt: Place): Value | undefined {
    if (!this.contents(askedAt).whole) throw SPOILED;
    if (entryOf(this.schema.properties, name)) return this.property(name, askedAt).given;
    const target = this.declarations?.bindings.get(name);
    if (target) this.session.uses.push({ ...askedAt, target });
    return target?.type === 'let' ? target.value(askedAt) : target && { type: 'block', block: target };
  }

  /** Its `let`s and parts. */
  members(): Binding[] {
    this.contents(this.place);
    return [...(this.declarations?.bindings.values() ?? NONE)];
  }

  /** The first of the texts that make it up. */
  get origin(): Layer {
    return this.layers(this.place)[0];
  }

  /** The names at the ends of its own edges. */
  get edgeEnds(): Name[] {
    return this.edges.flatMap(({ own, node }) => (own ? [node.from, node.to] : []));
  }

  memberNames(): string[] {
    return [...Object.keys(this.schema.properties), ...this.members().map(({ name }) => name)];
  }

  /** Its `require`s, whatever the state of the rest. Throws `SPOILED` if one has an error. */
  readRequirements(): Requirement[] {
    const { session, place } = this;
    return mapAll(this.contents(place).requirements ?? NONE, ({ item, layer }) => {
      const site = { session, file: layer.file, scope: this.scopeOf(layer), variables: this.variables };
      return readRequirement(item, site, this.owns(layer) ? undefined : place.span);
    });
  }

  private layers(askedAt: Place): Layer[] {
    const { base } = this.texts[0].node;
    return base ? (this.extended ??= this.extension(base)).value(askedAt) : this.texts;
  }

  private extension(base: Name): Cell<Layer[]> {
    const { texts } = this;
    const place = { file: texts[0].file, span: base };
    return new Lazy(this.session, this.name, () => [...baseOf(this, base, texts[0]).layers(place), ...texts]);
  }

  private contents(askedAt: Place): Members {
    if (this.gathered) return this.gathered;
    const members = (this.gathered = mergeLayers(this, this.layers(askedAt)));
    if (members.lets || members.blocks) this.declare(members);
    return members;
  }

  private declare(members: Members): void {
    const { session } = this;
    const { bindings, lets, parts } = (this.declarations = {
      bindings: new Map<string, Binding>(),
      lets: members.lets && new Map<string, Binding[]>(),
      parts: members.blocks && new Map<string, Binding[]>(),
      last: undefined,
    });
    members.lets?.forEach(({ item, layer }, name) => {
      const binding = new DeclaredLet(item, session, layer.file, this.scopeOf(layer), this, this.owns(layer));
      bindings.set(name, binding);
      lets?.set(name, [binding]);
    });
    members.blocks?.forEach(({ schema, texts }, name) => {
      const layers = texts.map(({ item, layer }) => ({ node: item, file: layer.file, outer: this.scopeOf(layer) }));
      const part = new Block(session, schema, layers, this);
      bindings.set(name, part);
      parts?.set(name, [part]);
    });
  }

  /** Whether one of its texts is its own, and not inherited. */
  owns(layer: Layer): boolean {
    return layer.node === this.node && this.local;
  }

  private property(key: string, askedAt: Place): PropertyValue {
    const written = this.contents(this.place).properties.get(key);
    written?.value(askedAt);
    if (written) return written;
    const property = entryOf(this.schema.properties, key);
    if (property?.required) throw SPOILED;
    return readDefault(property, this.session);
  }

  /** Every member is read, so that each reports its own fault, before it gives up. */
  protected compute(): void {
    const { place, schema } = this;
    const members = this.contents(place);
    const { properties, whole } = members;
    let sound = whole;
    for (const property of properties.values()) sound = property.isSound(place) && sound;
    if (this.declarations)
      for (const binding of this.declarations.bindings.values()) sound = binding.isSound(place) && sound;
    if (schema.keyScope || members.requirements || members.edges) sound = this.checkOthers(members) && sound;
    if (whole && !this.isTemplate) checkRequired(this, members);
    if (!sound) throw SPOILED;
    if (!this.isTemplate) schema.validate?.(this);
  }

  /** Whether its keys, `require`s and edges are sound. */
  private checkOthers({ properties, requirements, edges }: Members): boolean {
    const { schema } = this;
    let sound = !schema.keyScope || succeeds(() => mapAll([...properties.keys()], (key) => this.letOf(key)));
    // A template's conditions may name parts of whatever extends it.
    if (requirements && !(this.isTemplate && schema.variables))
      sound = succeeds(() => (this.requirements = this.readRequirements())) && sound;
    if (edges) sound = succeeds(() => (this.edges = mapAll(edges, (edge) => this.readEdge(edge)))) && sound;
    return sound;
  }

  private readEdge({ item, layer }: Written<EdgeItem>): Edge {
    const { session } = this;
    const scope = this.scopeOf(layer);
    const { value: type, options: schema } = this.schema.edges as NonNullable<Schema['edges']>;
    const { file } = layer;
    const node: BlockItem | undefined = item.body && {
      type: 'block',
      kind: { text: schema.kind, start: item.from.start, end: item.from.end },
      name: undefined,
      base: undefined,
      body: item.body,
      start: item.start,
      end: item.end,
    };
    const options = node && new Block(session, schema, [{ node, file, outer: scope }], this);
    if (options) (this.ofEdges ??= []).push(options);
    options?.check({ file, span: item });
    const reading = item.value && read(item.value, { session, file, scope, wanted: type }, 'This edge');
    if (reading && item.value?.type !== 'number' && this.owns(layer)) session.values.set(item, reading.value);
    return { node: item, own: this.owns(layer), value: reading && type.read(reading), options };
  }

  private get isTemplate(): boolean {
    return this.schema.part === true && !this.parent;
  }
}

/** Whether a block and all that it names are free of errors. */
export function isSound(block: Block): boolean {
  return block.isSound(block.place);
}
