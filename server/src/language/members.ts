import {
  nameOf,
  type BlockItem,
  type EdgeItem,
  type Item,
  type LetItem,
  type PropertyItem,
  type RequireItem,
} from '../syntax/tree';
import type { Layer, Schema, Session } from './model';
import { acceptedItems } from './refusals';

/** An item of a block, with the layer that it is written in. */
export interface Member<T extends Item> {
  item: T;
  layer: Layer;
}

/** What a block's layers add up to. What overrides a named item takes its place in the order. */
export interface Members {
  properties: Map<string, Member<PropertyItem>>;
  lets: Map<string, Member<LetItem>>;
  /** The texts of each part: the inherited ones, and last the one that adds to them. */
  parts: Map<string, Member<BlockItem>[]>;
  requirements: Member<RequireItem>[];
  edges: Member<EdgeItem>[];
  /** False if some text could not be understood, so that a member may be missing. */
  isComplete: boolean;
}

/** Later layers override properties, `let`s and edges, and add to parts of the same name. */
export function gatherMembers(schema: Schema, layers: readonly Layer[], session: Session): Members {
  const members: Members = {
    properties: new Map(),
    lets: new Map(),
    parts: new Map(),
    requirements: [],
    edges: [],
    isComplete: true,
  };
  for (const layer of layers) {
    const { body } = layer.node;
    const items = acceptedItems(schema, layer, session);
    if (body.damaged || items.length < body.items.length) members.isComplete = false;
    if (members.edges.length > 0) members.edges = withoutRestated(members.edges, items);
    for (const item of items) addMember(members, item, layer);
  }
  return members;
}

function addMember(members: Members, item: Item, layer: Layer): void {
  switch (item.type) {
    case 'property':
      members.properties.set(item.key.text, { item, layer });
      break;
    case 'let':
      members.lets.set(item.name.text, { item, layer });
      break;
    case 'require':
      members.requirements.push({ item, layer });
      break;
    case 'edge':
      members.edges.push({ item, layer });
      break;
    case 'block': {
      const name = nameOf(item).text;
      const inherited = members.parts.get(name) ?? [];
      // A part with a base of its own, or of another kind, starts afresh.
      const addsToInherited = !item.base && inherited.at(-1)?.item.kind.text === item.kind.text;
      members.parts.set(name, [...(addsToInherited ? inherited : []), { item, layer }]);
    }
  }
}

function withoutRestated(inherited: Member<EdgeItem>[], items: readonly Item[]): Member<EdgeItem>[] {
  const restated = new Set(items.filter((item) => item.type === 'edge').map(endsOf));
  return inherited.filter(({ item }) => !restated.has(endsOf(item)));
}

/** A key that is equal for two edges between the same ends. */
function endsOf({ from, to, twoWay }: EdgeItem): string {
  const ends = [from.text, to.text];
  return JSON.stringify([twoWay, twoWay ? ends.sort() : ends]);
}
