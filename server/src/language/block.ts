import { covers, quote, type Fix, type Span } from '../syntax/text';
import { nameOf, type BlockItem, type EdgeItem, type Name, type PropertyItem } from '../syntax/tree';
import { declareLet, readDefault } from './declarations';
import type { Code } from './diagnostics';
import { showList } from './display';
import { addItems } from './edits';
import { namedLet, onlyBinding, read } from './evaluate';
import { mergeLayers, type Layer, type Members, type Written } from './members';
import { readRequirement, type Requirement } from './requirement';
import { entryOf, type Properties, type PropertyType, type Schema, type ValueOf, type Variables } from './schema';
import { lookUp, tableOf, visibleIn, type Binding, type Let, type Scope } from './scope';
import { mapAll, SPOILED, unlessSpoiled, type Session } from './session';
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

interface Contents extends Members {
  bindings: Map<string, Binding>;
  scopeOf(layer: Layer): Scope;
}

/** A block with all that it inherits. Its members are worked out when first asked for, so their order is free. */
export class Block<P extends Properties = Properties> {
  readonly type = 'block';
  readonly name: string;
  /** The last text that makes it up. For a part that its parent only inherits, that is the base's text. */
  readonly node: BlockItem;
  readonly file: SourceFile;
  /** Throws `SPOILED` unless the block and all that it names are free of errors. */
  readonly check: (askedAt: Place) => void;
  /** Complete once the block is checked. */
  requirements: Requirement[] = [];
  /** Complete once the block is checked. */
  edges: Edge[] = [];
  /** The blocks of its edges, sound or not. */
  readonly edgeBlocks: Block[] = [];
  private readonly layers: (askedAt: Place) => Layer[];
  private readonly contents: (askedAt: Place) => Contents;
  private readonly cells = new Map<string, (askedAt: Place) => { value?: Value; converted: unknown }>();
  private readonly keyed = new Map<string, Let>();
  private keys?: Scope;

  constructor(
    readonly session: Session,
    readonly schema: Schema<P>,
    texts: Layer[],
    readonly parent?: Block,
  ) {
    ({ node: this.node, file: this.file } = texts[texts.length - 1]);
    this.name = nameOf(this.node).text;
    this.layers = session.lazy(this.name, () => [...this.inherited(texts[0]), ...texts]);
    this.contents = session.lazy(this.name, () => this.gather());
    this.check = session.lazy(this.name, () => this.checkAll());
  }

  is<Q extends Properties>(schema: Schema<Q>): this is Block<Q> {
    return (this.schema as Schema) === schema;
  }

  /** The value of a property, or its default. */
  get<Key extends keyof P & string>(key: Key): ValueOf<P[Key]> {
    return this.cell(key)(this.place).converted as ValueOf<P[Key]>;
  }

  /** Whether the property is written, here or in a base. */
  sets(key: keyof P & string): boolean {
    return this.contents(this.place).properties.has(key);
  }

  /** For a schema with `entries`: each key, its value, and where it is written if that is in the block's own text. */
  entries(): { key: string; value: unknown; node?: PropertyItem }[] {
    return [...this.contents(this.place).properties].map(([key, { item, layer }]) => {
      return { key, value: this.cell(key)(this.place).converted, node: this.owns(layer) ? item : undefined };
    });
  }

  /** For a schema with a `keyScope`: the `let` that one of its keys names. */
  letOf(key: string): Let {
    const known = this.keyed.get(key);
    if (known) return known;
    const { item, layer } = this.contents(this.place).properties.get(key) as Written<PropertyItem>;
    const scope = (this.keys ??= this.schema.keyScope?.(this) ?? this.scope);
    const target = namedLet(item.key, { session: this.session, file: layer.file, scope });
    this.keyed.set(key, target);
    return target;
  }

  children(): Block[];
  children<Q extends Properties>(schema: Schema<Q>): Block<Q>[];
  children(schema?: Schema): Block[] {
    return this.members().filter(
      (binding): binding is Block => binding.type === 'block' && (!schema || binding.is(schema)),
    );
  }

  /** Whether `node` stands inside its parent's own text, and so may be edited on its behalf. */
  get local(): boolean {
    const { parent } = this;
    return !parent || (parent.local && parent.file === this.file && covers(parent.node.body, this.node.start));
  }

  /** Its name; or, if it is only inherited, the name of the nearest block that is written out. */
  get place(): Place {
    return this.parent && !this.local ? this.parent.place : { file: this.file, span: nameOf(this.node) };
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
    return this.contents(this.place).scopeOf(this.layers(this.place).at(-1) as Layer);
  }

  get variables(): Variables | undefined {
    return this.schema.variables?.(this) ?? this.schema.results;
  }

  /** The value of `block.name`. */
  member(name: string, askedAt: Place): Value | undefined {
    const { bindings, whole } = this.contents(askedAt);
    if (!whole) throw SPOILED;
    if (entryOf(this.schema.properties, name)) return this.cell(name)(askedAt).value;
    const target = bindings.get(name);
    if (target) this.session.uses.push({ ...askedAt, target });
    return target?.type === 'let' ? target.value(askedAt) : target && { type: 'block', block: target };
  }

  /** Its `let`s and parts. */
  members(): Binding[] {
    return [...this.contents(this.place).bindings.values()];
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
    return [...Object.keys(this.schema.properties), ...this.contents(this.place).bindings.keys()];
  }

  /** Its `require`s, whatever the state of the rest. Throws `SPOILED` if one has an error. */
  readRequirements(): Requirement[] {
    const { session, place } = this;
    const contents = this.contents(place);
    return mapAll(contents.requirements, ({ item, layer }) => {
      const site = { session, file: layer.file, scope: contents.scopeOf(layer), variables: this.variables };
      return readRequirement(item, site, this.owns(layer) ? undefined : place.span);
    });
  }

  private inherited({ node: { base }, file, outer }: Layer): Layer[] {
    if (!base) return [];
    const { session, schema } = this;
    // A block may extend the one that it shadows, so it never finds itself.
    const others = (binding: Binding) => binding !== this;
    const alike = (binding: Binding) => others(binding) && binding.type === 'block' && binding.is(schema);
    const place = { file, span: base };
    const target = onlyBinding(lookUp(outer, base.text, alike), base, { session, file, scope: outer });
    if (target?.type === 'block') return target.layers(place);
    if (lookUp(outer, base.text, others).length > 0) {
      return session.fail(place, 'wrong-type', `${quote(schema.kind)} can extend only another ${quote(schema.kind)}.`);
    }
    if (base.text === this.name) return this.layers(place);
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
    const { session } = this;
    const members = mergeLayers(this.schema, this.layers(this.place), session);
    const [lets, parts] = [tableOf([]), tableOf([])];
    // Parts come last, so that `cores sm { type: sm }` names the core.
    const scopeOf = ({ outer }: Layer): Scope => ({
      incomplete: outer.incomplete,
      levels: [lets, ...outer.levels, parts],
    });
    const bindings = new Map<string, Binding>();
    for (const [name, { item, layer }] of members.lets) {
      const site = () => ({ session, file: layer.file, scope: scopeOf(layer), lastVariables: this.variables });
      const binding = { ...declareLet(item, layer.file, session, site, this.owns(layer)), parent: this };
      bindings.set(name, binding);
      lets.set(name, [binding]);
    }
    for (const [name, { schema, texts }] of members.blocks) {
      const layers = texts.map(({ item, layer }) => ({ node: item, file: layer.file, outer: scopeOf(layer) }));
      const part = new Block(session, schema, layers, this);
      bindings.set(name, part);
      parts.set(name, [part]);
    }
    return Object.assign(members, { bindings, scopeOf });
  }

  private owns(layer: Layer): boolean {
    return layer.node === this.node && this.local;
  }

  private cell(key: string) {
    const cell = this.cells.get(key) ?? this.session.lazy(`${this.name}.${key}`, () => this.readProperty(key));
    this.cells.set(key, cell);
    return cell;
  }

  private readProperty(key: string): { value?: Value; converted: unknown } {
    const { session } = this;
    const property = entryOf(this.schema.properties, key) ?? {
      type: this.schema.entries as PropertyType<unknown>,
      description: '',
    };
    const contents = this.contents(this.place);
    const written = contents.properties.get(key);
    if (!written) {
      if (property.required) throw SPOILED;
      return readDefault(property, session);
    }
    const { item, layer } = written;
    if (!item.value) throw SPOILED;
    const variables = property.type.formula && this.variables;
    const site = { session, file: layer.file, scope: contents.scopeOf(layer), wanted: property.type, variables };
    const reading = read(item.value, site, quote(key));
    if (this.owns(layer)) session.values.set(item, reading.value);
    return { value: reading.value, converted: property.type.read(reading) };
  }

  private checkAll(): void {
    const { place } = this;
    const contents = this.contents(place);
    const checks: (() => unknown)[] = [
      ...[...contents.properties.keys()].map((key) => () => this.get(key)),
      ...[...contents.bindings.values()].map((one) => () => (one.type === 'let' ? one.value(place) : one.check(place))),
      () => this.schema.keyScope && mapAll([...contents.properties.keys()], (key) => this.letOf(key)),
      // A template's conditions may name parts of whatever extends it.
      () => (this.requirements = this.isTemplate && this.schema.variables ? [] : this.readRequirements()),
      () => (this.edges = mapAll(contents.edges, (edge) => this.readEdge(edge, contents.scopeOf(edge.layer)))),
      () => {
        if (!contents.whole) throw SPOILED;
        this.checkRequired(contents);
      },
    ];
    mapAll(checks, (check) => check());
    if (!this.isTemplate) this.schema.validate?.(this);
  }

  private readEdge({ item, layer }: Written<EdgeItem>, scope: Scope): Edge {
    const { session } = this;
    const { value: type, options: schema } = this.schema.edges as NonNullable<Schema['edges']>;
    const { file } = layer;
    const node: BlockItem | undefined = item.body && {
      ...item,
      type: 'block',
      kind: { ...item.from, text: schema.kind },
      body: item.body,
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

  private checkRequired(contents: Contents): void {
    const { properties } = this.schema;
    const missing = Object.keys(properties).filter((key) => properties[key].required && !contents.properties.has(key));
    if (missing.length === 0 || this.isTemplate) return;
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
  return unlessSpoiled(() => [block.check(block.place)]) !== undefined;
}
