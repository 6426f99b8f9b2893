// Values that are worked out once: those of `let`s, of written properties, and the defaults of the others.
import { parse } from '../syntax/parser';
import { quote } from '../syntax/text';
import type { Expression, LetItem, PropertyItem } from '../syntax/tree';
import type { Block } from './block';
import { Cell } from './cell';
import { read } from './evaluate';
import type { Layer, Written } from './members';
import type { Property, Slot } from './schema';
import type { Let, Scope } from './scope';
import { SPOILED, type Session } from './session';
import type { SourceFile } from './source';
import type { Value } from './values';

export class DeclaredLet extends Cell<Value> implements Let {
  readonly type = 'let';
  readonly name: string;

  constructor(
    readonly node: LetItem,
    readonly session: Session,
    readonly file: SourceFile,
    private readonly scope: Scope,
    readonly parent?: Block,
    /** False if it is only inherited. */
    private readonly own = true,
  ) {
    super();
    this.name = node.name.text;
  }

  protected compute(): Value {
    const { node, session, file, scope } = this;
    const override = session.overrides.get(node);
    if (override) return override();
    if (!node.value) throw SPOILED;
    const { value } = read(
      node.value,
      { session, file, scope, lastVariables: this.parent?.variables },
      quote(this.name),
    );
    if (this.own) session.values.set(node, value);
    return value;
  }
}

export interface PropertyValue {
  /** As it is written. */
  given?: Value;
  /** As the property's type converts it. */
  converted: unknown;
}

export class WrittenProperty extends Cell<void> implements Written<PropertyItem>, PropertyValue {
  given?: Value;
  converted: unknown;

  constructor(
    private readonly block: Block,
    private readonly slot: Slot,
    readonly item: PropertyItem,
    readonly layer: Layer,
  ) {
    super();
  }

  get session(): Session {
    return this.block.session;
  }

  get name(): string {
    return `${this.block.name}.${this.slot.key}`;
  }

  protected compute(): void {
    const { block, session, item, layer } = this;
    const { type, subject } = this.slot;
    if (!item.value) throw SPOILED;
    const variables = type.formula && block.variables;
    const site = { session, file: layer.file, scope: block.scopeOf(layer), wanted: type, variables };
    const reading = read(item.value, site, subject);
    if (item.value.type !== 'number' && block.owns(layer)) session.values.set(item, reading.value);
    this.given = reading.value;
    this.converted = type.read(reading);
  }
}

const defaults = new WeakMap<Property<unknown>, PropertyValue>();

const UNSET: PropertyValue = { converted: undefined };

export function readDefault(property: Property<unknown> | undefined, session: Session): PropertyValue {
  if (property?.default === undefined) return UNSET;
  const known = defaults.get(property);
  if (known) return known;
  const file = { uri: 'default', tree: parse(`let value = ${property.default}`) };
  const expression = (file.tree.items[0] as LetItem).value as Expression;
  const reading = read(
    expression,
    { session, file, scope: { levels: [], incomplete: false }, wanted: property.type },
    '',
  );
  const result = { given: reading.value, converted: property.type.read(reading) };
  defaults.set(property, result);
  return result;
}
