import { quote } from '../syntax/text';
import {
  nameOf,
  type BlockItem,
  type Body,
  type EdgeItem,
  type LetItem,
  type Name,
  type PropertyItem,
  type RequireItem,
} from '../syntax/tree';
import { showList } from './display';
import { allSchemas, entryOf, type Schema } from './schema';
import type { Scope } from './scope';
import type { Session } from './session';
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
  properties: Map<string, Written<PropertyItem>>;
  lets: Map<string, Written<LetItem>>;
  blocks: Map<string, { schema: Schema; texts: Written<BlockItem>[] }>;
  requirements: Written<RequireItem>[];
  edges: Written<EdgeItem>[];
  /** False if some text could not be understood, so that a member may be missing. */
  whole: boolean;
}

export function mergeLayers(schema: Schema, layers: Layer[], session: Session): Members {
  const members: Members = {
    properties: new Map(),
    lets: new Map(),
    blocks: new Map(),
    requirements: [],
    edges: [],
    whole: true,
  };
  for (const layer of layers) addLayer(members, schema, layer, layer.node.body, session);
  return members;
}

function addLayer(members: Members, schema: Schema, layer: Layer, body: Body, session: Session): void {
  const { file } = layer;
  const refuse: Session['report'] = (...finding) => {
    members.whole = false;
    session.report(...finding);
  };
  const seen = new Set<string>();
  const isFirst = (space: string, name: Name, advice = '') => {
    const first = !seen.has(`${space} ${name.text}`);
    if (!first)
      refuse({ file, span: name }, 'duplicate-name', `${quote(name.text)} stands twice in this block.${advice}`);
    seen.add(`${space} ${name.text}`);
    return first;
  };
  if (body.damaged) members.whole = false;
  if (members.edges.length > 0) {
    const restated = new Set(body.items.filter((item) => item.type === 'edge').map(endsOf));
    members.edges = members.edges.filter(({ item }) => !restated.has(endsOf(item)));
  }

  for (const item of body.items) {
    if (item.type === 'require') members.requirements.push({ item, layer });
    else if (item.type === 'let') {
      if (isFirst('name', item.name)) members.lets.set(item.name.text, { item, layer });
    } else if (item.type === 'property') {
      if (!schema.entries && !entryOf(schema.properties, item.key.text))
        refuse({ file, span: item.key }, 'unknown-property', ...unknownProperty(item.key, schema, session));
      else if (isFirst('property', item.key)) members.properties.set(item.key.text, { item, layer });
    } else if (item.type === 'block') {
      const child = schema.children?.find(({ kind }) => kind === item.kind.text);
      const name = nameOf(item);
      if (!child) {
        // Half a header, such as a property without its colon, has its syntax error already.
        if (item.body.end > item.body.start)
          refuse({ file, span: item.kind }, 'unknown-property', ...unknownChild(item.kind, schema));
      } else if (isFirst('name', name, item.name ? '' : ' Give each a name.')) {
        const inherited = members.blocks.get(name.text);
        const texts = inherited?.schema === child && !item.base ? inherited.texts : [];
        members.blocks.set(name.text, { schema: child, texts: [...texts, { item, layer }] });
      }
    } else if (item.type === 'edge' && schema.edges) members.edges.push({ item, layer });
    else {
      const message =
        item.type === 'import' ? "An 'import' belongs at the top level." : `${quote(schema.kind)} has no edges.`;
      refuse({ file, span: item }, 'unknown-property', message);
    }
  }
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
