// The values of `let`s, and the defaults of properties.
import { parse } from '../syntax/parser';
import { quote } from '../syntax/text';
import type { Expression, LetItem } from '../syntax/tree';
import { LazyCell } from './cell';
import { read, type ExpressionSite } from './evaluate';
import { INVALID } from './invalid';
import type { Block, Let, Property, Value } from './model';
import { isRequiredIn } from './schema';

export interface PropertyValue {
  /** As it is written. Undefined for a property that is not set and has no default. */
  given: Value | undefined;
  /** As the property's type converts it. */
  converted: unknown;
}

/** `isOwn` is false for a `let` that its parent only inherits. */
export function declareLet(node: LetItem, site: ExpressionSite, parent?: Block, isOwn = true): Let {
  const { session, file, scope } = site;
  const name = node.name.text;
  const cell = new LazyCell(session.stack, name, () => {
    const override = session.overrides.get(node);
    if (override) return override();
    if (!node.value) throw INVALID;
    const { value } = read(node.value, { session, file, scope, lastVariables: parent?.variables }, quote(name));
    if (isOwn) session.values.push({ item: node, given: value });
    return value;
  });
  return { type: 'let', name, file, node, parent, value: (askedAt) => cell.value(askedAt) };
}

const UNSET: PropertyValue = { given: undefined, converted: undefined };

const defaults = new WeakMap<Property<unknown>, PropertyValue>();

/** The value of a property that is not written in a block. */
export function defaultValue(property: Property<unknown> | undefined, block: Block): PropertyValue {
  if (property && isRequiredIn(block, property)) throw INVALID;
  if (property?.default === undefined) return UNSET;
  const known = defaults.get(property);
  if (known) return known;
  const { type } = property;
  const { session } = block;
  const file = { uri: 'default', tree: parse(`let value = ${property.default}`) };
  const expression = (file.tree.items[0] as LetItem).value as Expression;
  const reading = read(expression, { session, file, scope: { levels: [], incomplete: false }, wanted: type }, '');
  const value = { given: reading.value, converted: type.read(reading) };
  defaults.set(property, value);
  return value;
}
