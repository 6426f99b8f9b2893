/** The items by their keys. Keys and items both keep their order. */
export function groupBy<Item, Key>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** For each of 0 … count − 1, the items that have it as their index, in their order. */
export function groupByIndex<Item>(count: number, items: Iterable<Item>, indexOf: (item: Item) => number): Item[][] {
  const groups = Array.from({ length: count }, (): Item[] => []);
  for (const item of items) groups[indexOf(item)].push(item);
  return groups;
}

/** For each of 0 … count − 1, the indexes at which it stands: the tasks by router, from the routers by task. */
export function indexesByValue(count: number, values: ArrayLike<number>): number[][] {
  const indexes = Array.from({ length: count }, (): number[] => []);
  for (let index = 0; index < values.length; index++) indexes[values[index]].push(index);
  return indexes;
}

/** A key that is not there yet has a total of 0. */
export function addTo<Key>(totals: Map<Key, number>, key: Key, amount: number): void {
  totals.set(key, (totals.get(key) ?? 0) + amount);
}
