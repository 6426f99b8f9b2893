import { quote, type Fix, type Span } from '../syntax/text';
import {
  nameOf,
  type BlockItem,
  type EdgeItem,
  type Item,
  type LetItem,
  type Name,
  type RequireItem,
} from '../syntax/tree';
import type { Block } from './block';
import { WrittenProperty } from './declarations';
import { showList } from './display';
import { addItems } from './edits';
import { allSchemas, entryOf, layoutOf, slotOf, type Schema } from './schema';
import { visibleIn, type Scope } from './scope';
import { SPOILED, type Session } from './session';
import type { SourceFile } from './source';
import { didYouMean } from './suggest';

/** One piece of text that makes up a block: its own, or one that it inherits. */
export interface Layer {
  node: BlockItem;
  file: SourceFile;
  /** The scope around the text. */
  outer: Scope;
}

export interface Written<T> {
  item: T;
  layer: Layer;
}

/** What a block's layers add up to. Later layers override properties, lets and edges, and add to blocks of the same name. */
export interface Members {
  properties: Map<string, WrittenProperty>;
  /** These four are made when the first of their kind is met, since most blocks have only properties. */
  lets: Map<string, Written<LetItem>> | undefined;
  blocks: Map<string, { schema: Schema; texts: Written<BlockItem>[] }> | undefined;
  requirements: Written<RequireItem>[] | undefined;
  edges: Written<EdgeItem>[] | undefined;
  /** False if some text could not be understood, so that a member may be missing. */
  whole: boolean;
}

export function mergeLayers(block: Block, layers: Layer[]): Members {
  const { schema, session } = block;
  const members: Members = {
    properties: new Map(),
    lets: undefined,
    blocks: undefined,
    requirements: undefined,
    edges: undefined,
    whole: true,
  };
  for (const layer of layers) {
    const { items, damaged } = layer.node.body;
    if (damaged) members.whole = false;
    members.edges &&= withoutRestated(members.edges, items);
    for (const item of items) {
      const refusal = addItem(members, block, item, layer);
      if (!refusal) continue;
      members.whole = false;
      if (!session.overwhelmed) reportRefusal(refusal, item, schema, layer.file, session);
    }
  }
  return members;
}

/** Refuses a block that lacks a required property. */
export function checkRequired(block: Block, { properties }: Members): void {
  const missing = layoutOf(block.schema).requiredKeys.filter((key) => !properties.has(key));
  if (missing.length === 0) return;
  // The base that is written out has the error.
  if (!block.local || block.session.overwhelmed) throw SPOILED;
  const items = missing.map((key) => {
    const { type } = block.schema.properties[key];
    const named = visibleIn(block.scope).find((one) => one.type === 'block' && one.schema.kind === type.kind);
    return `${key}: ${named?.name ?? type.example ?? 'name'}`;
  });
  const fix = { title: `Add ${items.join(', ')}`, edits: addItems(block.file.tree.text, block.node.body, items) };
  block.refuse(undefined, 'missing-property', `${quote(block.name)} needs ${showList(missing.map(quote))}.`, [fix]);
}

type Refusal = 'unknown' | 'twice';

function addItem(members: Members, block: Block, item: Item, layer: Layer): Refusal | undefined {
  const { schema } = block;
  switch (item.type) {
    case 'property': {
      const slot =
        layoutOf(schema).slots.get(item.key.text) ?? (schema.entries && slotOf(item.key.text, schema.entries));
      if (!slot) return 'unknown';
      if (members.properties.get(slot.key)?.layer === layer) return 'twice';
      members.properties.set(slot.key, new WrittenProperty(block, slot, item, layer));
      break;
    }
    case 'let':
      if (declares(layer, item.name.text, members)) return 'twice';
      (members.lets ??= new Map()).set(item.name.text, { item, layer });
      break;
    case 'block':
      return addPart(members, schema, item, layer);
    case 'require':
      (members.requirements ??= []).push({ item, layer });
      break;
    case 'edge':
      if (!schema.edges) return 'unknown';
      (members.edges ??= []).push({ item, layer });
      break;
    case 'import':
      return 'unknown';
  }
  return undefined;
}

function addPart(members: Members, { children }: Schema, item: BlockItem, layer: Layer): Refusal | undefined {
  const schema = children?.find(({ kind }) => kind === item.kind.text);
  // Half a header, such as a property without its colon, has its syntax error already.
  if (!schema) return item.body.end > item.body.start ? 'unknown' : undefined;
  const name = nameOf(item).text;
  if (declares(layer, name, members)) return 'twice';
  const inherited = members.blocks?.get(name);
  const text = { item, layer };
  const texts = inherited?.schema === schema && !item.base ? [...inherited.texts, text] : [text];
  (members.blocks ??= new Map()).set(name, { schema, texts });
  return undefined;
}

const declares = (layer: Layer, name: string, { lets, blocks }: Members): boolean =>
  lets?.get(name)?.layer === layer || blocks?.get(name)?.texts.at(-1)?.layer === layer;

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
    else unknown(item.kind, ...unknownChild(item.kind, schema));
  } else if (item.type === 'import') unknown(item, "An 'import' belongs at the top level.");
  else unknown(item, `${quote(schema.kind)} has no edges.`);
}

function withoutRestated(edges: Written<EdgeItem>[], items: Item[]): Written<EdgeItem>[] {
  const restated = new Set(items.filter((item) => item.type === 'edge').map(endsOf));
  return edges.filter(({ item }) => !restated.has(endsOf(item)));
}

function endsOf({ from, to, twoWay }: EdgeItem): string {
  const ends = [from.text, to.text];
  return JSON.stringify([twoWay, twoWay ? ends.sort() : ends]);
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
