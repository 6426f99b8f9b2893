// Values that are worked out once: those of `let`s, of written properties, and the defaults of the others.
import { parse } from '../syntax/parser';
import { quote } from '../syntax/text';
import type { Expression, LetItem, PropertyItem } from '../syntax/tree';
import type { Block } from './block';
import { Cell } from './cell';
import { read } from './evaluate';
import type { Layer } from './members';
import type { Slot } from './schema';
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
    if (this.own) session.values.push({ item: node, given: value });
    return value;
  }
}

/** Its value is what the property's type converts it to. */
export class WrittenProperty extends Cell<unknown> {
  /** As it is written. */
  given?: Value;

  constructor(
    private readonly block: Block,
    private readonly slot: Slot,
    readonly item: PropertyItem,
    private readonly layer: Layer,
  ) {
    super();
  }

  get session(): Session {
    return this.block.session;
  }

  get name(): string {
    return `${this.block.name}.${this.slot.key}`;
  }

  protected compute(): unknown {
    const { block, session, item, layer } = this;
    const { type, subject } = this.slot;
    if (!item.value) throw SPOILED;
    const variables = type.formula && block.variables;
    const site = { session, file: layer.file, scope: block.scopeOf(layer), wanted: type, variables };
    const reading = read(item.value, site, subject);
    this.given = reading.value;
    if (item.value.type !== 'number' && block.owns(layer)) session.values.push(this);
    return type.read(reading);
  }
}

/** The value of a property that is not written. */
export function usualValue(slot: Slot | undefined, session: Session): NonNullable<Slot['usual']> {
  if (slot?.usual) return slot.usual;
  if (slot?.property?.required) throw SPOILED;
  const usual = slot?.property?.default === undefined ? UNSET : readDefault(slot.property.default, slot, session);
  if (slot) slot.usual = usual;
  return usual;
}

const UNSET = { given: undefined, converted: undefined };

function readDefault(text: string, { type }: Slot, session: Session) {
  const file = { uri: 'default', tree: parse(`let value = ${text}`) };
  const expression = (file.tree.items[0] as LetItem).value as Expression;
  const reading = read(expression, { session, file, scope: { levels: [], incomplete: false }, wanted: type }, '');
  return { given: reading.value, converted: type.read(reading) };
}
