import type { Block } from '../language/block';

/** How completion begins a block. A kind without a starter gets its required properties alone. */
export interface Starter {
  /** The name to start from. Empty for a part of which there is only one. */
  name?: string;
  /** The properties that it needs to be valid, beyond the required ones. */
  keys?: string[];
  /** Further lines. `‹text›` is a place to type, and `‹core›` or the like names a block of that kind. */
  lines?: string[] | ((blockOfKind: (kind: string) => Block | undefined) => string[]);
  /** The block of the library that is named where the file has none of this kind. */
  standIn?: string;
}

/** Starters by kind, for an analysis's block and its parts. */
export type Starters = Record<string, Starter>;

/** The starter of a part that goes by its kind. */
export const UNNAMED: Starter = { name: '' };
