// Completion of the names that no scope declares, such as those of tasks and routers.
import type { Block } from '../language/block';
import { ifValid } from '../language/invalid';
import { entryOf } from '../language/schema';
import { covers } from '../syntax/text';

/**
 * The names that an analysis offers in its block and in that block's parts. The block that is being written has an
 * error as a rule, so each list holds what can be known all the same.
 */
export interface NameProvider {
  /** The keys of a block with `entries`. */
  keys?(block: Block): FreeName[];
  /** The ends of a block's edges. A name that only the end at `offset` brings into being is left out. */
  edgeEnds?(block: Block, offset: number): FreeName[];
  /** The values under a key whose type has `freeNames`. */
  values?(block: Block, key: string): FreeName[];
  /** The parts of another block that a property takes, each as `block.part`. */
  parts?(block: Block, key: string): FreeName[];
}

export interface FreeName {
  name: string;
  /** What it names, such as "task". */
  noun: string;
}

/** Each of the names once, with the noun. */
export function freeNames(noun: string, names: readonly string[]): FreeName[] {
  return [...new Set(names)].map((name) => ({ name, noun }));
}

/** The names at the ends of a block's edges, inherited ones too, but for the end at the offset `except`. */
export function writtenEnds({ edges, node }: Block, except = -1): string[] {
  const own = node.body.items.flatMap((item) => (item.type === 'edge' ? [item.from, item.to] : []));
  const inherited = edges.flatMap((edge) => (edge.own ? [] : [edge.node.from, edge.node.to]));
  return [...inherited, ...own.filter((end) => !covers(end, except))].map(({ text }) => text);
}

/**
 * The nearest block of a kind: this one, the one that it names, the one that it has through its property `through`, or
 * else that of its parent.
 */
export function nearestBlock(block: Block | undefined, kind: string, through?: string): Block | undefined {
  if (!block || block.schema.kind === kind) return block;
  const intermediate = through === undefined ? undefined : namedBlock(block, through);
  return (
    namedBlock(block, kind) ?? nearestBlock(intermediate, kind, through) ?? nearestBlock(block.parent, kind, through)
  );
}

/** The parts of the nearest block of `ownerKind` that are of these kinds, at any depth. */
export function partNames(block: Block, ownerKind: string, kinds: readonly string[]): FreeName[] {
  const owner = nearestBlock(block, ownerKind);
  if (!owner) return [];
  const within = (holder: Block, path: string): FreeName[] =>
    (ifValid(() => holder.children()) ?? []).flatMap((part) => {
      const name = `${path}.${part.name}`;
      return kinds.includes(part.schema.kind) ? [{ name, noun: part.schema.kind }] : within(part, name);
    });
  return within(owner, owner.name);
}

/** The block under the property that is called after its kind. */
function namedBlock(block: Block, kind: string): Block | undefined {
  if (entryOf(block.schema.properties, kind)?.type.kind !== kind) return undefined;
  return ifValid(() => block.get(kind)) as Block | undefined;
}
