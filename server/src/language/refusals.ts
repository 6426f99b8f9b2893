// What a block's text may not hold, and what it must.
import { quote, type Fix, type Span } from '../syntax/text';
import { nameOf, type Item, type Name } from '../syntax/tree';
import type { Block } from './block';
import { showList } from './display';
import { addItems } from './edits';
import type { Layer, Members } from './members';
import { allSchemas, entryOf, type Layout, type Schema } from './schema';
import { FEW_NAMES, visibleIn } from './scope';
import { SPOILED, type Session } from './session';
import type { SourceFile } from './source';
import { didYouMean } from './suggest';

/** The items of one text, without those that are refused. If none is, it is the tree's own list. */
export function acceptedItems({ schema, session }: Block, layout: Layout, { node, file }: Layer): readonly Item[] {
  const { items } = node.body;
  const seen = items.length > FEW_NAMES ? new Set<string>() : undefined;
  let accepted: Item[] | undefined;
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    const known = isKnown(item, schema, layout);
    if (known && !repeats(item, accepted ?? items, accepted?.length ?? index, seen)) accepted?.push(item);
    else {
      accepted ??= items.slice(0, index);
      if (!session.overwhelmed) reportRefusal(known ? 'twice' : 'unknown', item, schema, file, session);
    }
  }
  return accepted ?? items;
}

function isKnown(item: Item, schema: Schema, { slots, parts }: Layout): boolean {
  if (item.type === 'property') return slots.has(item.key.text) || schema.entries !== undefined;
  if (item.type === 'block') return parts.has(item.kind.text);
  return item.type === 'edge' ? schema.edges !== undefined : item.type !== 'import';
}

/** Whether one of the first `count` items has its name. Properties have names apart from `let`s and parts. */
function repeats(item: Item, earlier: readonly Item[], count: number, seen: Set<string> | undefined): boolean {
  const name = declaredName(item);
  if (name === undefined) return false;
  const isProperty = item.type === 'property';
  if (seen) return seen.size === seen.add(`${isProperty} ${name}`).size;
  for (let index = 0; index < count; index++) {
    const other = earlier[index];
    if (declaredName(other) === name && (other.type === 'property') === isProperty) return true;
  }
  return false;
}

export function declaredName(item: Item): string | undefined {
  if (item.type === 'property') return item.key.text;
  return item.type === 'block' ? nameOf(item).text : item.type === 'let' ? item.name.text : undefined;
}

/** Refuses a block that lacks a required property. */
export function checkRequired(block: Block, members: Members): void {
  const isSet = (key?: string) => key !== undefined && members.indexOf(key) >= 0;
  const missing = members.layout.requiredKeys.filter(
    (key) => !isSet(key) && !isSet(block.schema.properties[key].unless),
  );
  if (missing.length > 0) refuseMissing(block, missing);
}

function refuseMissing(block: Block, missing: string[]): never {
  // The base that is written out has the error.
  if (!block.local || block.session.overwhelmed) throw SPOILED;
  const items = missing.map((key) => {
    const { type } = block.schema.properties[key];
    const named = visibleIn(block.scope).find((one) => one.type === 'block' && one.schema.kind === type.kind);
    return `${key}: ${named?.name ?? type.example ?? 'name'}`;
  });
  const fix = { title: `Add ${items.join(', ')}`, edits: addItems(block.file.tree.text, block.node.body, items) };
  return block.refuse(undefined, 'missing-property', `${quote(block.name)} needs ${showList(missing.map(quote))}.`, [
    fix,
  ]);
}

type Refusal = 'unknown' | 'twice';

function reportRefusal(refusal: Refusal, item: Item, schema: Schema, file: SourceFile, session: Session): void {
  const unknown = (span: Span, message: string, fixes?: Fix[]) =>
    session.report({ file, span }, 'unknown-property', message, fixes);
  const twice = (name: Name, advice = '') =>
    session.report({ file, span: name }, 'duplicate-name', `${quote(name.text)} stands twice in this block.${advice}`);
  if (item.type === 'let') twice(item.name);
  else if (item.type === 'property') {
    if (refusal === 'twice') twice(item.key);
    else unknown(item.key, ...unknownProperty(item.key, schema, session));
  } else if (item.type === 'block') {
    if (refusal === 'twice') twice(nameOf(item), item.name ? '' : ' Give each a name.');
    // Half a header, such as a property without its colon, has its syntax error already.
    else if (item.body.end > item.body.start) unknown(item.kind, ...unknownChild(item.kind, schema));
  } else if (item.type === 'import') unknown(item, "An 'import' belongs at the top level.");
  else unknown(item, `${quote(schema.kind)} has no edges.`);
}

function unknownProperty(key: Name, schema: Schema, session: Session) {
  const { hint, fixes } = didYouMean(key.text, key, Object.keys(schema.properties));
  const owners = allSchemas(session.schemas).filter((other) => entryOf(other.properties, key.text));
  let advice = ` It has: ${Object.keys(schema.properties).join(', ')}.`;
  if (schema.children?.some(({ kind }) => kind === key.text)) advice = ` Write a block: ${key.text} NAME { … }.`;
  else if (owners.length > 0)
    advice = ` That belongs in ${showList(
      owners.map(({ kind }) => quote(kind)),
      'or',
    )}.`;
  return [`${quote(schema.kind)} has no property ${quote(key.text)}.${hint || advice}`, fixes] as const;
}

function unknownChild(kind: Name, schema: Schema) {
  const kinds = schema.children?.map((child) => child.kind) ?? [];
  const { hint, fixes } = didYouMean(kind.text, kind, kinds);
  const advice = kinds.length > 0 ? ` It can hold ${showList(kinds.map(quote))}.` : '';
  return [`${quote(schema.kind)} cannot hold ${quote(kind.text)}.${hint || advice}`, fixes] as const;
}
