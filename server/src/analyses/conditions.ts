// How an analysis declares that a property has an effect only under some condition.
import type { Block } from '../language/block';
import type { Properties, Schema } from '../language/schema';

export interface Condition<P extends Properties = Properties> {
  /** The properties that it is about. Without them it is about the whole block, which must be a part. */
  keys?: readonly (keyof P & string)[];
  /** What would give them an effect. It ends the sentence "… has no effect without". */
  needs: string;
  /** Whether they have an effect in this valid block. In doubt it is true. It must start no search. */
  holds?(block: Block<P>): boolean;
  /** The block's own properties that `holds` reads. It is taken to hold if an exploration varies one. */
  decidedBy?: readonly (keyof P & string)[];
  /** Whether `holds` reads other blocks. An exploration may change those, so beside one it is taken to hold. */
  decidedByOthers?: true;
  /** In place of `holds`, for what only other blocks read: whether `user`, which names the block, does. */
  readBy?(user: Block, block: Block<P>): boolean;
  /** Whether the hover reads them all the same, to compare other designs or methods. The warning says so. */
  inComparison?: true;
  /** Whether a value that overrides an inherited one always counts, since the inherited one could be an error. */
  mayOverride?: true;
}

export interface SchemaConditions {
  schema: Schema;
  conditions: readonly Condition[];
}

export function conditionsOf<P extends Properties>(schema: Schema<P>, conditions: Condition<P>[]): SchemaConditions {
  // They are asked only about blocks of this schema.
  return { schema, conditions: conditions as unknown as Condition[] };
}

/** For properties that count only while `key` is one of `words`. */
export function whileSetTo<P extends Properties>(key: keyof P & string, ...words: string[]): Condition<P> {
  return {
    needs: words.map((word) => `'${key}: ${word}'`).join(' or '),
    holds: (block) => words.some((word) => block.get(key) === word),
    decidedBy: [key],
  };
}
