import { covers, quote, type Fix, type Span } from '../syntax/text';
import { nameOf, type BlockItem, type EdgeItem, type Name, type PropertyItem } from '../syntax/tree';
import { Cell } from './cell';
import { declareLet, readDefault } from './declarations';
import type { Code } from './diagnostics';
import { showList } from './display';
import { addItems } from './edits';
import { namedLet, onlyBinding, read } from './evaluate';
import {
  mergeLayers,
  type Layer,
  type Members,
  type PropertyValue,
  type Written,
  type WrittenProperty,
} from './members';
import { readRequirement, type Requirement } from './requirement';
import { entryOf, layoutOf, type Properties, type Schema, type ValueOf, type Variables } from './schema';
import { lookUp, visibleIn, type Binding, type Let, type Scope } from './scope';
import { mapAll, SPOILED, succeeds, type Session } from './session';
import type { Place, SourceFile } from './source';
import { didYouMean } from './suggest';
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

interface Contents extends Omit<Members, 'lets' | 'blocks'> {
  bindings: ReadonlyMap<string, Binding>;
  scopeOf(layer: Layer): Scope;
}

const NO_BINDINGS: Contents['bindings'] = new Map();

const outerScopeOf = (layer: Layer) => layer.outer;

/** A block with all that it inherits. Its members are worked out when first asked for, so their order is free. */
export class Block<P extends Properties = Properties> {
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
  requirements: Requirement[] = [];
  /** Complete once the block is checked. */
  edges: Edge[] = [];
  /** The blocks of its edges, sound or not. */
  readonly edgeBlocks: Block[] = [];
  private readonly layers: Cell<Layer[], Block>;
  private readonly contents: Cell<Contents, Block>;
  private readonly checked: Cell<void, Block>;
  private keyed?: { scope: Scope; lets: Map<string, Let> };
  private derived?: Map<unknown, unknown>;

  /** What the cells of every block compute. */
  private static readonly steps = {
    layers: (block: Block) => block.allLayers(),
    contents: (block: Block) => block.gather(),
    check: (block: Block) => block.checkAll(),
    property: (block: Block, key: string) => block.readProperty(key),
  };

  constructor(
    readonly session: Session,
    readonly schema: Schema<P>,
    private readonly texts: Layer[],
    readonly parent?: Block,
  ) {
    const { node, file } = texts[texts.length - 1];
    this.node = node;
    this.file = file;
    this.name = nameOf(node).text;
    this.local = !parent || (parent.local && parent.file === file && covers(parent.node.body, node.start));
    this.place = parent && !this.local ? parent.place : { file, span: nameOf(node) };
    this.layers = new Cell<Layer[], Block>(this, Block.steps.layers);
    this.contents = new Cell<Contents, Block>(this, Block.steps.contents);
    this.checked = new Cell<void, Block>(this, Block.steps.check);
  }

  /** Throws `SPOILED` unless the block and all that it names are free of errors. */
  check(askedAt: Place): void {
    this.checked.get(askedAt);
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
    return this.contents.get(this.place).properties.has(key);
  }

  /** For a schema with `entries`: each key, its value, and where it is written if that is in the block's own text. */
  entries(): { key: string; value: unknown; node?: PropertyItem }[] {
    return [...this.contents.get(this.place).properties].map(([key, { item, layer }]) => {
      return { key, value: this.property(key, this.place).converted, node: this.owns(layer) ? item : undefined };
    });
  }

  /** For a schema with a `keyScope`: the `let` that one of its keys names. */
  letOf(key: string): Let {
    const known = this.keyed?.lets.get(key);
    if (known) return known;
    const { item, layer } = this.contents.get(this.place).properties.get(key) as Written<PropertyItem>;
    const { scope, lets } = (this.keyed ??= { scope: this.schema.keyScope?.(this) ?? this.scope, lets: new Map() });
    const target = namedLet(item.key, { session: this.session, file: layer.file, scope });
    lets.set(key, target);
    return target;
  }

  children(): Block[];
  children<Q extends Properties>(schema: Schema<Q>): Block<Q>[];
  children(schema?: Schema): Block[] {
    if (this.contents.get(this.place).bindings.size === 0) return [];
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
    const written = this.contents.get(this.place).properties.get(key);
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
    return this.contents.get(this.place).scopeOf(this.layers.get(this.place).at(-1) as Layer);
  }

  get variables(): Variables | undefined {
    return this.schema.variables?.(this) ?? this.schema.results;
  }

  /** The value of `block.name`. */
  member(name: string, askedAt: Place): Value | undefined {
    const { bindings, whole } = this.contents.get(askedAt);
    if (!whole) throw SPOILED;
    if (entryOf(this.schema.properties, name)) return this.property(name, askedAt).value;
    const target = bindings.get(name);
    if (target) this.session.uses.push({ ...askedAt, target });
    return target?.type === 'let' ? target.value(askedAt) : target && { type: 'block', block: target };
  }

  /** Its `let`s and parts. */
  members(): Binding[] {
    return [...this.contents.get(this.place).bindings.values()];
  }

  /** The first of the texts that make it up. */
  get origin(): Layer {
    return this.layers.get(this.place)[0];
  }

  /** The names at the ends of its own edges. */
  get edgeEnds(): Name[] {
    return this.edges.flatMap(({ own, node }) => (own ? [node.from, node.to] : []));
  }

  memberNames(): string[] {
    return [...Object.keys(this.schema.properties), ...this.contents.get(this.place).bindings.keys()];
  }

  /** Its `require`s, whatever the state of the rest. Throws `SPOILED` if one has an error. */
  readRequirements(): Requirement[] {
    const { session, place } = this;
    const contents = this.contents.get(place);
    return mapAll(contents.requirements ?? [], ({ item, layer }) => {
      const site = { session, file: layer.file, scope: contents.scopeOf(layer), variables: this.variables };
      return readRequirement(item, site, this.owns(layer) ? undefined : place.span);
    });
  }

  private allLayers(): Layer[] {
    const { texts } = this;
    const { base } = texts[0].node;
    return base ? [...this.inherited(base, texts[0]), ...texts] : texts;
  }

  private inherited(base: Name, { file, outer }: Layer): Layer[] {
    const { session, schema } = this;
    // A block may extend the one that it shadows, so it never finds itself.
    const others = (binding: Binding) => binding !== this;
    const alike = (binding: Binding) => others(binding) && binding.type === 'block' && binding.is(schema);
    const place = { file, span: base };
    const target = onlyBinding(lookUp(outer, base.text, alike), base, { session, file, scope: outer });
    if (target?.type === 'block') return target.layers.get(place);
    if (lookUp(outer, base.text, others).length > 0) {
      return session.fail(place, 'wrong-type', `${quote(schema.kind)} can extend only another ${quote(schema.kind)}.`);
    }
    if (base.text === this.name) return this.layers.get(place);
    if (outer.incomplete || session.overwhelmed) throw SPOILED;
    const { hint, fixes } = didYouMean(
      base.text,
      base,
      visibleIn(outer)
        .filter(alike)
        .map(({ name }) => name),
    );
    return session.fail(place, 'unknown-name', `There is no ${schema.kind} ${quote(base.text)}.${hint}`, fixes);
  }

  private gather(): Contents {
    const members = mergeLayers(this.schema, this.layers.get(this.place), this.session);
    const { properties, requirements, edges, whole } = members;
    const contents = { properties, requirements, edges, whole, bindings: NO_BINDINGS, scopeOf: outerScopeOf };
    if (members.lets || members.blocks) this.declare(members, contents);
    return contents;
  }

  /** Adds its `let`s and parts, and the scopes that see them. */
  private declare(members: Members, contents: Contents): void {
    const { session } = this;
    const bindings = new Map<string, Binding>();
    const lets = members.lets && new Map<string, Binding[]>();
    const parts = members.blocks && new Map<string, Binding[]>();
    let last: { outer: Scope; scope: Scope } | undefined;
    const scopeOf = ({ outer }: Layer): Scope => {
      if (last?.outer === outer) return last.scope;
      // Parts come last, so that `cores sm { type: sm }` names the core.
      const levels = [lets, ...outer.levels, parts].filter((level) => level !== undefined);
      last = { outer, scope: { levels, incomplete: outer.incomplete } };
      return last.scope;
    };
    members.lets?.forEach(({ item, layer }, name) => {
      const site = () => ({ session, file: layer.file, scope: scopeOf(layer), lastVariables: this.variables });
      const binding = declareLet(item, layer.file, session, site, this.owns(layer));
      binding.parent = this;
      bindings.set(name, binding);
      lets?.set(name, [binding]);
    });
    members.blocks?.forEach(({ schema, texts }, name) => {
      const layers = texts.map(({ item, layer }) => ({ node: item, file: layer.file, outer: scopeOf(layer) }));
      const part = new Block(session, schema, layers, this);
      bindings.set(name, part);
      parts?.set(name, [part]);
    });
    contents.bindings = bindings;
    contents.scopeOf = scopeOf;
  }

  private owns(layer: Layer): boolean {
    return layer.node === this.node && this.local;
  }

  private property(key: string, askedAt: Place): PropertyValue {
    const written = this.contents.get(this.place).properties.get(key);
    if (written) return (written.cell ??= new Cell(this, Block.steps.property, key)).get(askedAt);
    const property = entryOf(this.schema.properties, key);
    if (property?.required) throw SPOILED;
    return readDefault(property, this.session);
  }

  private readProperty(key: string): PropertyValue {
    const { session } = this;
    const contents = this.contents.get(this.place);
    const { item, layer, slot } = contents.properties.get(key) as WrittenProperty;
    const { type, subject } = slot;
    if (!item.value) throw SPOILED;
    const variables = type.formula && this.variables;
    const site = { session, file: layer.file, scope: contents.scopeOf(layer), wanted: type, variables };
    const reading = read(item.value, site, subject);
    if (this.owns(layer)) session.values.set(item, reading.value);
    return { value: reading.value, converted: type.read(reading) };
  }

  /** Every member is read, so that each reports its own fault, before it gives up. */
  private checkAll(): void {
    const { place, schema } = this;
    const contents = this.contents.get(place);
    const { properties, bindings, requirements, edges } = contents;
    let sound = contents.whole;
    const attempt = (step: () => unknown) => (sound = succeeds(step) && sound);
    properties.forEach((_, key) => attempt(() => this.property(key, place)));
    bindings.forEach((one) => attempt(() => (one.type === 'let' ? one.value(place) : one.check(place))));
    if (schema.keyScope) properties.forEach((_, key) => attempt(() => this.letOf(key)));
    // A template's conditions may name parts of whatever extends it.
    if (requirements && !(this.isTemplate && schema.variables))
      attempt(() => (this.requirements = this.readRequirements()));
    if (edges) attempt(() => (this.edges = mapAll(edges, (edge) => this.readEdge(edge, contents.scopeOf(edge.layer)))));
    if (contents.whole && !layoutOf(schema).requiredKeys.every((key) => properties.has(key)))
      this.refuseMissing(contents);
    if (!sound) throw SPOILED;
    if (!this.isTemplate) this.schema.validate?.(this);
  }

  private readEdge({ item, layer }: Written<EdgeItem>, scope: Scope): Edge {
    const { session } = this;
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
    if (options) this.edgeBlocks.push(options);
    options?.check({ file, span: item });
    const reading = item.value && read(item.value, { session, file, scope, wanted: type }, 'This edge');
    if (reading && this.owns(layer)) session.values.set(item, reading.value);
    return { node: item, own: this.owns(layer), value: reading && type.read(reading), options };
  }

  private get isTemplate(): boolean {
    return this.schema.part === true && !this.parent;
  }

  private refuseMissing(contents: Contents): void {
    const { properties } = this.schema;
    const missing = layoutOf(this.schema).requiredKeys.filter((key) => !contents.properties.has(key));
    if (this.isTemplate) return;
    // The base that is written out has the error.
    if (!this.local || this.session.overwhelmed) throw SPOILED;
    const names = showList(missing.map(quote));
    const items = missing.map((key) => {
      const { type } = properties[key];
      const named = visibleIn(this.scope).find((one) => one.type === 'block' && one.schema.kind === type.kind);
      return `${key}: ${named?.name ?? type.example ?? 'name'}`;
    });
    const fix = { title: `Add ${items.join(', ')}`, edits: addItems(this.file.tree.text, this.node.body, items) };
    this.refuse(undefined, 'missing-property', `${quote(this.name)} needs ${names}.`, [fix]);
  }
}

/** Whether a block and all that it names are free of errors. */
export function isSound(block: Block): boolean {
  return succeeds(() => block.check(block.place));
}
