import type { BlockItem, EdgeItem, Item, PropertyItem } from '../syntax/tree';
import type { Block } from './block';
import { SPOILED } from './cell';
import { WrittenProperty } from './declarations';
import { acceptedItems, declaredName } from './refusals';
import { layoutOf, slotOf, type Layout, type PropertyType } from './schema';
import { FEW_NAMES, type Scope } from './scope';
import type { Place, SourceFile } from './source';
import type { Value } from './values';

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
  /** For a part: the inherited texts that it adds to. */
  before?: Written<BlockItem>[];
}

type ItemOf<Type extends Item['type']> = Item & { type: Type };

/**
 * What a block's layers add up to. Later layers override properties, lets and edges, and add to blocks of the same name.
 * Garbage collection copies all that a spec keeps, so a block that inherits nothing keeps only the values of its
 * properties, beside the tree's own list of items.
 */
export class Members {
  readonly layout: Layout;
  readonly items: readonly Item[];
  /** False if some text could not be understood, so that a member may be missing. */
  readonly whole: boolean;
  /** By item, where there are several layers. */
  private readonly written?: Written<Item>[];
  /** By item: a property's cell, or just the value of one that is a plain number and has been read. */
  private readonly values: unknown[];
  private indexes?: Map<string, number>;

  /** `layers` are for a block that inherits. It is itself the last of them. */
  constructor(
    private readonly block: Block,
    layers?: readonly Layer[],
  ) {
    this.layout = layoutOf(block.schema);
    if (!layers) {
      this.items = acceptedItems(block, this.layout, block);
      this.whole = isWhole(block, this.items);
    } else {
      const accepted = layers.map((layer) => acceptedItems(block, this.layout, layer));
      this.written = merged(layers, accepted);
      this.items = this.written.map(({ item }) => item);
      this.whole = layers.every((layer, index) => isWhole(layer, accepted[index]));
    }
    this.values = new Array<unknown>(this.items.length);
  }

  has(type: Item['type']): boolean {
    for (const item of this.items) if (item.type === type) return true;
    return false;
  }

  all<Type extends Item['type']>(type: Type): Written<ItemOf<Type>>[] {
    const found: Written<Item>[] = [];
    const { items, written, block } = this;
    for (let index = 0; index < items.length; index++) {
      if (items[index].type === type) found.push(written?.[index] ?? { item: items[index], layer: block });
    }
    return found as Written<ItemOf<Type>>[];
  }

  /** Where a property stands among the items, or −1. */
  indexOf(key: string): number {
    const { items } = this;
    if (items.length > FEW_NAMES) return (this.indexes ??= propertyIndexes(items)).get(key) ?? -1;
    for (let index = 0; index < items.length; index++) {
      const item = items[index];
      if (item.type === 'property' && item.key.text === key) return index;
    }
    return -1;
  }

  property(key: string): Written<PropertyItem> | undefined {
    const index = this.indexOf(key);
    return index < 0 ? undefined : { item: this.items[index] as PropertyItem, layer: this.layerAt(index) };
  }

  /** As the property's type converts it. */
  valueAt(index: number, askedAt: Place): unknown {
    const known = (this.values[index] ??= this.newCell(index));
    if (!(known instanceof WrittenProperty)) return known;
    const value = known.value(askedAt);
    if (known.item.value?.type === 'number') this.values[index] = value;
    return value;
  }

  /** As it is written. A plain number is read again, which has no effect on anything else. */
  givenAt(index: number, askedAt: Place): Value | undefined {
    const known = (this.values[index] ??= this.newCell(index));
    const cell = known instanceof WrittenProperty ? known : this.newCell(index);
    cell.value(askedAt);
    return cell.given;
  }

  /** Every property is read, so that each reports its own fault. */
  propertiesAreSound(askedAt: Place): boolean {
    let sound = true;
    for (let index = 0; index < this.items.length; index++) {
      if (this.items[index].type !== 'property') continue;
      try {
        this.valueAt(index, askedAt);
      } catch (error) {
        if (error !== SPOILED) throw error;
        sound = false;
      }
    }
    return sound;
  }

  private layerAt(index: number): Layer {
    return this.written?.[index].layer ?? this.block;
  }

  private newCell(index: number): WrittenProperty {
    const { block } = this;
    const item = this.items[index] as PropertyItem;
    const key = item.key.text;
    const slot = this.layout.slots.get(key) ?? slotOf(key, block.schema.entries as PropertyType<unknown>);
    return new WrittenProperty(block, slot, item, this.layerAt(index));
  }
}

const isWhole = ({ node: { body } }: Layer, accepted: readonly Item[]) => !body.damaged && accepted === body.items;

function propertyIndexes(items: readonly Item[]): Map<string, number> {
  const indexes = new Map<string, number>();
  items.forEach((item, index) => item.type === 'property' && indexes.set(item.key.text, index));
  return indexes;
}

/** What overrides an item takes its place in the order. */
function merged(layers: readonly Layer[], accepted: (readonly Item[])[]): Written<Item>[] {
  const named = new Map<string, Written<Item>>();
  let others: Written<Item>[] = [];
  layers.forEach((layer, index) => {
    if (others.length > 0) others = withoutRestated(others, accepted[index]);
    for (const item of accepted[index]) {
      const name = declaredName(item);
      const key = `${item.type} ${name}`;
      if (name === undefined) others.push({ item, layer });
      else named.set(key, { item, layer, before: textsBefore(item, named.get(key)) });
    }
  });
  return [...named.values(), ...others];
}

function textsBefore(item: Item, inherited: Written<Item> | undefined): Written<BlockItem>[] | undefined {
  if (item.type !== 'block' || item.base || inherited?.item.type !== 'block') return undefined;
  if (inherited.item.kind.text !== item.kind.text) return undefined;
  return [...(inherited.before ?? []), { item: inherited.item, layer: inherited.layer }];
}

function withoutRestated(inherited: Written<Item>[], items: readonly Item[]): Written<Item>[] {
  const restated = new Set(items.filter((item) => item.type === 'edge').map(endsOf));
  return inherited.filter(({ item }) => item.type !== 'edge' || !restated.has(endsOf(item)));
}

function endsOf({ from, to, twoWay }: EdgeItem): string {
  const ends = [from.text, to.text];
  return JSON.stringify([twoWay, twoWay ? ends.sort() : ends]);
}
