// Values that are worked out once: those of `let`s, and the defaults of properties.
import { parse } from '../syntax/parser';
import { quote } from '../syntax/text';
import type { Expression, LetItem } from '../syntax/tree';
import { read, type Site } from './evaluate';
import type { PropertyValue } from './members';
import type { Property } from './schema';
import type { Let } from './scope';
import { SPOILED, type Session } from './session';
import type { SourceFile } from './source';

export function declareLet(node: LetItem, file: SourceFile, session: Session, site: () => Site, own = true): Let {
  const { name } = node;
  const value = session.lazy(name.text, () => {
    if (!node.value) throw SPOILED;
    const reading = read(node.value, site(), quote(name.text));
    if (own) session.values.set(node, reading.value);
    return reading.value;
  });
  return { type: 'let', name: name.text, file, node, value: session.overrides.get(node) ?? value };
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
  const result = { value: reading.value, converted: property.type.read(reading) };
  defaults.set(property, result);
  return result;
}
