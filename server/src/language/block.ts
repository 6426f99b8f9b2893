import { covers, type Fix, type Span } from '../syntax/text';
import { nameOf, type BlockItem, type EdgeItem, type Name, type PropertyItem } from '../syntax/tree';
import { Cell } from './cell';
import { DeclaredLet, usualValue } from './declarations';
import type { Code } from './diagnostics';
import { namedLet, read } from './evaluate';
import { extensionOf } from './inheritance';
import { Members, type Layer, type Written } from './members';
import { checkRequired } from './refusals';
import { readRequirement, type Requirement } from './requirement';
import { type Properties, type Schema, type ValueOf, type Variables } from './schema';
import { Names, type Binding, type Let, type Scope } from './scope';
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
  lets?: Names;
  parts?: Names;
  /** The latest scope that was made with them, and the one around it. */
  scope?: Scope;
  outer?: Scope;
}

/** What has been derived from a block. There is seldom more than one thing, so they form a chain. */
interface Derived {
  derive: unknown;
  result: unknown;
  next?: Derived;
}

const NONE: readonly never[] = [];

/**
 * A block with all that it inherits. Its members are worked out when first asked for, so their order is free. As a cell,
 * it computes its own check; as a layer and a place, it is the last text that makes it up, and that text's name.
 */
export class Block<P extends Properties = Properties> extends Cell<void> implements Layer, Place {
  readonly type = 'block';
  /** Whether `node` stands inside its parent's own text, and so may be edited on its behalf. */
  readonly local: boolean;
  /** Complete once the block is checked. */
  requirements: readonly Requirement[] = NONE;
  /** Complete once the block is checked. */
  edges: readonly Edge[] = NONE;
  private gathered?: Members;
  private declarations?: Declarations;
  private derived?: Derived;

  constructor(
    readonly session: Session,
    readonly schema: Schema<P>,
    /** For a part that its parent only inherits, this is the base's text. */
    readonly node: BlockItem,
    readonly file: SourceFile,
    readonly outer: Scope,
    readonly parent?: Block,
    /** For a part: its texts in the parent's bases, which `node` adds to. */
    private readonly before: readonly Layer[] = NONE,
  ) {
    super();
    this.local = !parent || (parent.local && parent.file === file && covers(parent.node.body, node.start));
  }

  get name(): string {
    return this.span.text;
  }

  get span(): Name {
    return nameOf(this.node);
  }

  /** Its name; or, if it is only inherited, the name of the nearest block that is written out. */
  get place(): Place {
    return this.parent && !this.local ? this.parent.place : this;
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
    for (let known = this.derived; known; known = known.next) if (known.derive === derive) return known.result as T;
    const result = derive(this);
    this.derived = { derive, result, next: this.derived };
    return result;
  }

  is<Q extends Properties>(schema: Schema<Q>): this is Block<Q> {
    return (this.schema as Schema) === schema;
  }

  /** The value of a property, or its default. */
  get<Key extends keyof P & string>(key: Key): ValueOf<P[Key]> {
    const members = this.contents();
    const index = members.indexOf(key);
    if (index >= 0) return members.valueAt(index, this.place) as ValueOf<P[Key]>;
    return usualValue(members.layout.slots.get(key), this.session).converted as ValueOf<P[Key]>;
  }

  /** Whether the property is written, here or in a base. */
  sets(key: keyof P & string): boolean {
    return this.contents().indexOf(key) >= 0;
  }

  /** For a schema with `entries`: each key, its value, and where it is written if that is in the block's own text. */
  entries(): { key: string; value: unknown; node?: PropertyItem }[] {
    return this.contents()
      .all('property')
      .map(({ item, layer }) => {
        const key = item.key.text;
        return { key, value: this.get(key), node: this.owns(layer) ? item : undefined };
      });
  }

  /** For a schema with a `keyScope`: the `let` that one of its keys names. */
  letOf(key: string): Let {
    const { scope, lets } = this.once(keysOf);
    const known = lets.get(key);
    if (known) return known;
    const { item, layer } = this.contents().property(key) as Written<PropertyItem>;
    const target = namedLet(item.key, { session: this.session, file: layer.file, scope });
    lets.set(key, target);
    return target;
  }

  children(): Block[];
  children<Q extends Properties>(schema: Schema<Q>): Block<Q>[];
  children(schema?: Schema): Block[] {
    this.contents();
    const parts = this.declarations?.parts?.bindings as readonly Block[] | undefined;
    return parts ? parts.filter((part) => !schema || part.is(schema)) : [];
  }

  /** Whether a place is in its own text. */
  holds({ file, span }: Place): boolean {
    return file === this.file && covers(this.node, span.start);
  }

  /** A property's value where this block itself sets it; else the block's name. */
  spanOf(key: keyof P & string): Span {
    const written = this.contents().property(key);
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
    return this.scopeOf(this);
  }

  /** What one of its texts sees. */
  scopeOf({ outer }: Layer): Scope {
    this.contents();
    const own = this.declarations;
    if (!own) return outer;
    if (own.scope && own.outer === outer) return own.scope;
    // Parts come last, so that `cores sm { type: sm }` names the core.
    const levels = (own.lets ? [own.lets] : []).concat(outer.levels, own.parts ?? NONE);
    own.outer = outer;
    return (own.scope = { levels, incomplete: outer.incomplete });
  }

  /** The blocks of its edges, sound or not. */
  get edgeBlocks(): readonly Block[] {
    return this.once(edgeBlocksOf);
  }

  get variables(): Variables | undefined {
    return this.schema.variables?.(this) ?? this.schema.results;
  }

  /** The value of `block.name`. */
  member(name: string, askedAt: Place): Value | undefined {
    const members = this.contents(askedAt);
    if (!members.whole) throw SPOILED;
    const slot = members.layout.slots.get(name);
    if (slot) {
      const index = members.indexOf(name);
      return index < 0 ? usualValue(slot, this.session).given : members.givenAt(index, askedAt);
    }
    const target = this.declarations?.parts?.get(name)[0] ?? this.declarations?.lets?.get(name)[0];
    if (target) this.session.uses.push({ file: askedAt.file, span: askedAt.span, target });
    return target?.type === 'let' ? target.value(askedAt) : target && { type: 'block', block: target };
  }

  /** Its `let`s and parts. A part hides a `let` of its name from another layer. */
  members(): readonly Binding[] {
    this.contents();
    const { lets, parts } = this.declarations ?? {};
    if (!lets || !parts) return (lets ?? parts)?.bindings ?? NONE;
    return [...lets.bindings.filter(({ name }) => parts.get(name).length === 0), ...parts.bindings];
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
    return mapAll(this.contents().all('require'), ({ item, layer }) => {
      const site = { session, file: layer.file, scope: this.scopeOf(layer), variables: this.variables };
      return readRequirement(item, site, this.owns(layer) ? undefined : place.span);
    });
  }

  /** Its texts, those of its base first. */
  layers(askedAt: Place): readonly Layer[] {
    return (this.before[0] ?? this).node.base ? this.once(extensionOf).value(askedAt) : this.texts;
  }

  /** Its texts, without those of its base. */
  get texts(): readonly Layer[] {
    return this.before.length === 0 ? [this] : [...this.before, this];
  }

  private contents(askedAt?: Place): Members {
    return this.gathered ?? this.gather(askedAt ?? this.place);
  }

  private gather(askedAt: Place): Members {
    const inherits = this.node.base !== undefined || this.before.length > 0;
    const members = (this.gathered = new Members(this, inherits ? this.layers(askedAt) : undefined));
    if (members.has('let') || members.has('block')) this.declare(members);
    return members;
  }

  private declare(members: Members): void {
    const { session } = this;
    // Their scopes hold the tables that they go into.
    const lets = members.has('let') ? new Names() : undefined;
    const parts = members.has('block') ? new Names() : undefined;
    this.declarations = { lets, parts, scope: undefined, outer: undefined };
    lets?.fill(
      members.all('let').map(({ item, layer }) => {
        return new DeclaredLet(item, session, layer.file, this.scopeOf(layer), this, this.owns(layer));
      }),
    );
    parts?.fill(
      members.all('block').map(({ item, layer, before }) => {
        const schema = members.layout.parts.get(item.kind.text) as Schema;
        const texts = before?.map((text) => ({
          node: text.item,
          file: text.layer.file,
          outer: this.scopeOf(text.layer),
        }));
        return new Block(session, schema, item, layer.file, this.scopeOf(layer), this, texts);
      }),
    );
  }

  /** Whether one of its texts is its own, and not inherited. */
  owns(layer: Layer): boolean {
    return layer.node === this.node && this.local;
  }

  /** Every member is read, so that each reports its own fault, before it gives up. */
  protected compute(): void {
    const { place, schema } = this;
    const members = this.contents();
    let sound = members.propertiesAreSound(place) && members.whole;
    if (this.declarations) for (const binding of this.members()) sound = binding.isSound(place) && sound;
    if (schema.keyScope || members.has('require') || (schema.edges && members.has('edge')))
      sound = this.checkOthers(members) && sound;
    if (members.whole && !this.isTemplate) checkRequired(this, members);
    if (!sound) throw SPOILED;
    if (!this.isTemplate) schema.validate?.(this);
  }

  /** Whether its keys, `require`s and edges are sound. */
  private checkOthers(members: Members): boolean {
    const { schema } = this;
    let sound =
      !schema.keyScope || succeeds(() => mapAll(members.all('property'), ({ item }) => this.letOf(item.key.text)));
    // A template's conditions may name parts of whatever extends it.
    if (members.has('require') && !(this.isTemplate && schema.variables))
      sound = succeeds(() => (this.requirements = this.readRequirements())) && sound;
    if (members.has('edge'))
      sound = succeeds(() => (this.edges = mapAll(members.all('edge'), (edge) => this.readEdge(edge)))) && sound;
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
    const options = node && new Block(session, schema, node, file, scope, this);
    if (options) this.once(edgeBlocksOf).push(options);
    options?.check({ file, span: item });
    const reading = item.value && read(item.value, { session, file, scope, wanted: type }, 'This edge');
    if (reading && item.value?.type !== 'number' && this.owns(layer))
      session.values.push({ item, given: reading.value });
    return { node: item, own: this.owns(layer), value: reading && type.read(reading), options };
  }

  private get isTemplate(): boolean {
    return this.schema.part === true && !this.parent;
  }
}

const edgeBlocksOf = (): Block[] => [];

/** Where the keys of a block are looked up, and the `let`s that have been found there. */
const keysOf = (block: Block) => ({
  scope: block.schema.keyScope?.(block) ?? block.scope,
  lets: new Map<string, Let>(),
});

/** Whether a block and all that it names are free of errors. */
export function isSound(block: Block): boolean {
  return block.isSound(block.place);
}
