// What a block's text may not hold, and what it must.
import { quote, type Fix, type Span } from '../syntax/text';
import { nameOf, type Item, type Name } from '../syntax/tree';
import { showList } from './display';
import { addItems } from './edits';
import { INVALID } from './invalid';
import type { Block, Layer, Schema, Session } from './model';
import { allSchemas, entryOf, isRequiredIn, partSchemaOf } from './schema';
import { visibleIn } from './scope';
import type { SourceFile } from './source';
import { didYouMean } from './suggest';

/** The items of one layer, without those that are refused. */
export function acceptedItems(schema: Schema, { node, file }: Layer, session: Session): Item[] {
  // Properties have names apart from `let`s and parts.
  const keys = new Set<string>();
  const names = new Set<string>();
  const accepted: Item[] = [];
  for (const item of node.body.items) {
    const name = declaredName(item);
    const taken = item.type === 'property' ? keys : names;
    const known = isKnown(item, schema);
    if (known && (name === undefined || !taken.has(name))) {
      accepted.push(item);
      if (name !== undefined) taken.add(name);
    } else if (!session.reporter.isFull) reportRefusal(known ? 'twice' : 'unknown', item, schema, file, session);
  }
  return accepted;
}

function isKnown(item: Item, schema: Schema): boolean {
  if (item.type === 'property') return Object.hasOwn(schema.properties, item.key.text) || schema.entries !== undefined;
  if (item.type === 'block') return partSchemaOf(schema, item.kind.text) !== undefined;
  return item.type === 'edge' ? schema.edges !== undefined : item.type !== 'import';
}

function declaredName(item: Item): string | undefined {
  if (item.type === 'property') return item.key.text;
  if (item.type === 'block') return nameOf(item).text;
  return item.type === 'let' ? item.name.text : undefined;
}

/** Refuses a block that lacks a required property. */
export function checkRequired(block: Block): void {
  const { properties } = block.schema;
  const missing = Object.keys(properties).filter((key) => isRequiredIn(block, properties[key]) && !block.sets(key));
  if (missing.length === 0) return;
  // The base that is written out has the error.
  if (!block.local || block.session.reporter.isFull) throw INVALID;
  const items = missing.map((key) => {
    const { type } = block.schema.properties[key];
    const named = visibleIn(block.scope).find((one) => one.type === 'block' && one.schema.kind === type.kind);
    return `${key}: ${named?.name ?? type.example ?? 'name'}`;
  });
  const fix = { title: `Add ${items.join(', ')}`, edits: addItems(block.file.tree.text, block.node.body, items) };
  block.refuse(undefined, 'missing-property', `${quote(block.name)} needs ${showList(missing.map(quote))}.`, [fix]);
}

type RefusalCause = 'unknown' | 'twice';

function reportRefusal(refusal: RefusalCause, item: Item, schema: Schema, file: SourceFile, session: Session): void {
  const unknown = (span: Span, message: string, fixes?: Fix[]) =>
    session.reporter.report({ file, span }, 'unknown-property', message, fixes);
  const twice = (name: Name, advice = '') =>
    session.reporter.report(
      { file, span: name },
      'duplicate-name',
      `${quote(name.text)} stands twice in this block.${advice}`,
    );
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
  const owners = allSchemas(session.schemas)
    .filter((other) => entryOf(other.properties, key.text))
    .map(({ kind }) => quote(kind));
  let advice = ` It has: ${Object.keys(schema.properties).join(', ')}.`;
  if (partSchemaOf(schema, key.text)) advice = ` Write a block: ${key.text} NAME { … }.`;
  else if (owners.length > 0) advice = ` That belongs in ${showList(owners, 'or')}.`;
  return [`${quote(schema.kind)} has no property ${quote(key.text)}.${hint || advice}`, fixes] as const;
}

function unknownChild(kind: Name, schema: Schema) {
  const kinds = schema.children?.map((child) => child.kind) ?? [];
  const { hint, fixes } = didYouMean(kind.text, kind, kinds);
  const advice = kinds.length > 0 ? ` It can hold ${showList(kinds.map(quote))}.` : '';
  return [`${quote(schema.kind)} cannot hold ${quote(kind.text)}.${hint || advice}`, fixes] as const;
}
