import type {
  Binding,
  Block as BlockInterface,
  Edge,
  Layer,
  Let,
  Properties,
  Scope,
  Schema,
  Session,
  ValueOf,
} from './model';
import { covers, quote, spanOf, type Fix, type Span } from '../syntax/text';
import { nameOf, type BlockItem, type EdgeItem, type Name, type PropertyItem } from '../syntax/tree';
import { LazyCell } from './cell';
import { declareLet, defaultValue, type PropertyValue } from './declarations';
import type { Code } from './diagnostics';
import { namedLet, read, type ExpressionSite } from './evaluate';
import { inheritedLayers } from './inheritance';
import { INVALID, mapAll, succeeds } from './invalid';
import { gatherMembers, type Member, type Members } from './members';
import { NameTable } from './name-table';
import { admitsParts } from './nesting';
import { checkRequired } from './refusals';
import { readRequirement, type Requirement } from './requirement';
import { entryOf, partSchemaOf, type PropertyType, type Variables } from './schema';
import type { Place, SourceFile } from './source';
import type { Value } from './values';

export type { Edge };

export type Block<P extends Properties = Properties> = BlockInterface<P>;

/** `layer` is the block's text. Nothing in it is read until it is asked for. */
export function declareBlock(session: Session, schema: Schema, layer: Layer): Block {
  return new DeclaredBlock(session, schema, [layer]);
}

/** Whether a block and all that it names are free of errors. */
export function isValid(block: Block): boolean {
  return succeeds(() => block.check(block.place));
}

/** A block's members, with the cells and tables that are made from them. */
interface BlockContents {
  members: Members;
  values: Map<string, LazyCell<PropertyValue>>;
  /** Each is absent in a block that has none, so that it adds no level to the scope. */
  lets?: NameTable<Let>;
  parts?: NameTable<Block>;
}

class DeclaredBlock<P extends Properties = Properties> implements Block<P> {
  readonly type = 'block';
  readonly node: BlockItem;
  readonly file: SourceFile;
  readonly name: string;
  readonly span: Name;
  readonly place: Place;
  readonly local: boolean;
  requirements: readonly Requirement[] = [];
  edges: readonly Edge[] = [];
  readonly edgeBlocks: Block[] = [];
  private readonly lastLayer: Layer;
  private readonly validity: LazyCell<void>;
  /** The layers of its base, if it has one. */
  private readonly baseLayers?: LazyCell<readonly Layer[]>;
  private knownContents?: BlockContents;
  private keyLets?: { scope: Scope; byKey: Map<string, Let> };
  private derived?: Map<unknown, unknown>;

  constructor(
    readonly session: Session,
    readonly schema: Schema<P>,
    /** Its layers without those of its base. A part has one for each layer of its parent that adds to it. */
    private readonly texts: readonly Layer[],
    readonly parent?: Block,
  ) {
    this.lastLayer = texts[texts.length - 1];
    const { node, file } = this.lastLayer;
    this.node = node;
    this.file = file;
    this.span = nameOf(node);
    this.name = this.span.text;
    this.local = !parent || (parent.local && parent.file === file && covers(parent.node.body, node.start));
    this.place = parent && !this.local ? parent.place : { file, span: this.span };
    this.validity = new LazyCell(session.stack, this.name, () => this.checkMembers());
    const { base } = texts[0].node;
    if (base) this.baseLayers = new LazyCell(session.stack, this.name, () => inheritedLayers(this, base, texts[0]));
  }

  get scope(): Scope {
    return this.siteIn(this.lastLayer).scope;
  }

  get variables(): Variables | undefined {
    return this.schema.variables?.(this) ?? this.schema.results;
  }

  get edgeEnds(): Name[] {
    return this.edges.flatMap(({ own, node }) => (own ? [node.from, node.to] : []));
  }

  is<Q extends Properties>(schema: Schema<Q>): this is Block<Q> {
    return (this.schema as Schema) === schema;
  }

  check(askedAt: Place): void {
    this.validity.value(askedAt);
  }

  get<Key extends keyof P & string>(key: Key): ValueOf<P[Key]> {
    return this.propertyValue(key, this.place).converted as ValueOf<P[Key]>;
  }

  sets(key: keyof P & string): boolean {
    return this.contents().values.has(key);
  }

  entries(): { key: string; value: unknown; node?: PropertyItem }[] {
    return [...this.contents().members.properties].map(([key, { item, layer }]) => ({
      key,
      value: this.get(key),
      node: this.owns(layer) ? item : undefined,
    }));
  }

  letOf(key: string): Let {
    this.keyLets ??= { scope: this.schema.keyScope?.(this) ?? this.scope, byKey: new Map() };
    const { scope, byKey } = this.keyLets;
    const { item, layer } = this.contents().members.properties.get(key) as Member<PropertyItem>;
    const target = byKey.get(key) ?? namedLet(item.key, { session: this.session, file: layer.file, scope });
    byKey.set(key, target);
    return target;
  }

  children(): Block[];
  children<Q extends Properties>(schema: Schema<Q>): Block<Q>[];
  children(schema?: Schema): Block[] {
    return this.contents().parts?.bindings.filter((part) => !schema || part.is(schema)) ?? [];
  }

  members(): readonly Binding[] {
    const { lets, parts } = this.contents();
    const visibleLets = lets?.bindings.filter(({ name }) => !parts?.get(name).length) ?? [];
    return [...visibleLets, ...(parts?.bindings ?? [])];
  }

  member(name: string, askedAt: Place): Value | undefined {
    const { members, lets, parts } = this.contents(askedAt);
    if (!members.isComplete) throw INVALID;
    if (entryOf(this.schema.properties, name)) return this.propertyValue(name, askedAt).given;
    const target = parts?.get(name).at(0) ?? lets?.get(name).at(0);
    if (!target) return undefined;
    this.session.uses.push({ file: askedAt.file, span: askedAt.span, target });
    return target.type === 'let' ? target.value(askedAt) : { type: 'block', block: target };
  }

  memberNames(): string[] {
    return [...Object.keys(this.schema.properties), ...this.members().map(({ name }) => name)];
  }

  readRequirements(): Requirement[] {
    return mapAll(this.contents().members.requirements, ({ item, layer }) => {
      const site = { ...this.siteIn(layer), variables: this.variables };
      return readRequirement(item, site, this.owns(layer) ? undefined : this.place.span);
    });
  }

  layers(askedAt: Place): readonly Layer[] {
    return this.baseLayers ? [...this.baseLayers.value(askedAt), ...this.texts] : this.texts;
  }

  holds({ file, span }: Place): boolean {
    return file === this.file && covers(this.node, span.start);
  }

  spanOf(key: keyof P & string): Span {
    const member = this.contents().members.properties.get(key);
    const ownValue = member && this.owns(member.layer) ? member.item.value : undefined;
    return ownValue ?? this.place.span;
  }

  refuse(at: (keyof P & string) | Span | undefined, code: Code, message: string, fixes?: Fix[]): never {
    const span = typeof at === 'string' ? this.spanOf(at) : (at ?? this.place.span);
    return this.session.reporter.fail({ file: this.place.file, span }, code, message, fixes);
  }

  once<T>(derive: (block: Block<P>) => T): T {
    this.derived ??= new Map();
    if (!this.derived.has(derive)) this.derived.set(derive, derive(this));
    return this.derived.get(derive) as T;
  }

  /** Whether a layer is the block's own text, and not inherited. */
  private owns(layer: Layer): boolean {
    return layer.node === this.node && this.local;
  }

  /** Whether it is a part at the top level, which is there to be extended. */
  private get isTemplate(): boolean {
    return this.schema.part === true && !this.parent;
  }

  /** Where the expressions of one of its layers stand. */
  private siteIn({ file, outer }: Layer): ExpressionSite {
    const { session } = this;
    const { lets, parts } = this.contents();
    if (!lets && !parts) return { session, file, scope: outer };
    // Parts come last, so that `cores sm { type: sm }` names the core.
    const levels = [lets, ...outer.levels, parts].filter((level) => level !== undefined);
    return { session, file, scope: { levels, incomplete: outer.incomplete } };
  }

  private contents(askedAt = this.place): BlockContents {
    if (this.knownContents) return this.knownContents;
    const members = gatherMembers(this.schema, this.layers(askedAt), this.session);
    if (!admitsParts(this, members.parts.size)) {
      members.parts.clear();
      members.isComplete = false;
    }
    const values = new Map<string, LazyCell<PropertyValue>>();
    const lets = members.lets.size > 0 ? new NameTable<Let>() : undefined;
    const parts = members.parts.size > 0 ? new NameTable<Block>() : undefined;
    // The tables are filled afterwards, since what goes into them has them in its scope.
    this.knownContents = { members, values, lets, parts };
    for (const [key, member] of members.properties) values.set(key, this.propertyCell(member));
    for (const { item, layer } of members.lets.values())
      lets?.add(declareLet(item, this.siteIn(layer), this, this.owns(layer)));
    for (const texts of members.parts.values()) parts?.add(this.declarePart(texts));
    return this.knownContents;
  }

  private propertyValue(key: string, askedAt: Place): PropertyValue {
    const cell = this.contents().values.get(key);
    return cell ? cell.value(askedAt) : defaultValue(entryOf(this.schema.properties, key), this);
  }

  private propertyCell({ item, layer }: Member<PropertyItem>): LazyCell<PropertyValue> {
    const key = item.key.text;
    const type = (entryOf(this.schema.properties, key)?.type ?? this.schema.entries) as PropertyType<unknown>;
    return new LazyCell(this.session.stack, `${this.name}.${key}`, () => {
      if (!item.value) throw INVALID;
      const variables = type.formula && this.variables;
      const { session, file, scope } = this.siteIn(layer);
      const reading = read(item.value, { session, file, scope, wanted: type, variables }, quote(key));
      if (this.owns(layer) && item.value.type !== 'number') session.values.push({ item, given: reading.value });
      return { given: reading.value, converted: type.read(reading) };
    });
  }

  private declarePart(texts: Member<BlockItem>[]): Block {
    const schema = partSchemaOf(this.schema, texts[0].item.kind.text) as Schema;
    const layers = texts.map(({ item, layer }) => ({ node: item, file: layer.file, outer: this.siteIn(layer).scope }));
    return new DeclaredBlock(this.session, schema, layers, this);
  }

  /** Reads every member, so that each reports its own error. It then throws `INVALID` if any did. */
  private checkMembers(): void {
    const { place, schema } = this;
    const { members, values } = this.contents();
    let valid = members.isComplete;
    const attempt = (step: () => unknown) => {
      if (!succeeds(step)) valid = false;
    };
    for (const cell of values.values()) attempt(() => cell.value(place));
    for (const binding of this.members()) attempt(() => checkBinding(binding, place));
    if (schema.keyScope) for (const key of values.keys()) attempt(() => this.letOf(key));
    // A template's conditions may name parts of whatever extends it.
    if (!(this.isTemplate && schema.variables)) attempt(() => (this.requirements = this.readRequirements()));
    attempt(() => (this.edges = mapAll(members.edges, (edge) => this.readEdge(edge))));
    if (members.isComplete && !this.isTemplate) checkRequired(this);
    if (!valid) throw INVALID;
    if (!this.isTemplate) schema.validate?.(this);
  }

  private readEdge({ item, layer }: Member<EdgeItem>): Edge {
    const { session, file, scope } = this.siteIn(layer);
    const { value: type, options: schema } = this.schema.edges as NonNullable<Schema['edges']>;
    const node = edgeAsBlock(item, schema.kind);
    const options = node && new DeclaredBlock(session, schema, [{ node, file, outer: scope }], this);
    if (options) {
      this.edgeBlocks.push(options);
      options.check({ file, span: item });
    }
    const own = this.owns(layer);
    if (!item.value) return { node: item, own, value: undefined, options };
    const reading = read(item.value, { session, file, scope, wanted: type }, 'This edge');
    if (own && item.value.type !== 'number') session.values.push({ item, given: reading.value });
    return { node: item, own, value: type.read(reading), options };
  }
}

/** For `instanceof`, on a value of unknown type. */
export const Block: abstract new (...parameters: never) => Block = DeclaredBlock;

/** Throws `INVALID` unless a `let` or a block is free of errors. */
export function checkBinding(binding: Binding, askedAt: Place): void {
  if (binding.type === 'let') binding.value(askedAt);
  else binding.check(askedAt);
}

/** An edge's body as a block of this kind, whose name stands at the edge's first end. */
function edgeAsBlock({ from, body, start, end }: EdgeItem, kind: string): BlockItem | undefined {
  return body && { type: 'block', kind: { text: kind, ...spanOf(from) }, body, start, end };
}
