/**
 * What people call the kinds, properties, results and words of the language, by the name that is meant. Letter case,
 * '_', '-' and spaces do not matter. An entry holds in every block that has its name, and a synonym that fits only one
 * name of a block is changed to it unasked, so it must mean the same in all of them.
 */
export type Synonyms = Record<string, readonly string[]>;

/** The synonyms that belong to no one analysis. */
export const COMMON_SYNONYMS: Synonyms = {
  true: ['yes', 'on'],
  false: ['no', 'off'],
  minimize: ['minimise'],
  maximize: ['maximise'],
};
