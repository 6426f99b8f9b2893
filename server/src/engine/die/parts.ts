// Finds and replaces parts in a die's tree. Results keep the order of the tree.
import type { BlockPart, ByPart, CoreSet, Die, NetworkPart, Part, PartId } from './design';

export const coreSetsOf = ({ parts }: Die): CoreSet[] => parts.filter((part) => part.kind === 'cores');

/** The parts that are not cores, nor within one. */
export const uncoreOf = ({ parts }: Die): (BlockPart | NetworkPart)[] => parts.filter((part) => part.kind !== 'cores');

export const networkOf = ({ parts }: Die): NetworkPart | undefined => parts.find((part) => part.kind === 'network');

/** The parts within a part. */
export const childrenOf = (part: Part): Part[] =>
  part.kind === 'cores' ? [...part.core.blocks, ...(part.host?.blocks ?? [])] : [];

/** Every part at every level, each before those within it. */
export const allParts = ({ parts }: Pick<Die, 'parts'>): Part[] =>
  parts.flatMap((part) => [part, ...allParts({ parts: childrenOf(part) })]);

/** Throws if the die has no such core set. */
export function coreSetIn(die: Die, id: PartId): CoreSet {
  const coreSet = coreSetsOf(die).find((own) => own.id === id);
  if (!coreSet) throw new Error(`The die has no core set ${id}.`);
  return coreSet;
}

export const byPart = <P extends Part, T>(parts: readonly P[], valueOf: (part: P) => T): ByPart<T> =>
  Object.fromEntries(parts.map((part) => [part.id, valueOf(part)]));

/** An id for a part within another, from what tells it from its siblings. */
export const childId = (parent: PartId, key: string | number): PartId => `${parent}.${key}`;

/** How many units of a part may be lost. */
export const spareUnits = (part: Part): number => (part.kind === 'cores' ? part.spareCores : part.spares);

export const builtUnits = (part: Part): number => part.count + spareUnits(part);

export const mapParts = <D extends Die>(die: D, change: (part: Part) => Part): D => ({
  ...die,
  parts: die.parts.map(change),
});

export const mapCoreSets = <D extends Die>(die: D, change: (coreSet: CoreSet) => CoreSet): D =>
  mapParts(die, (part) => (part.kind === 'cores' ? change(part) : part));

/** The die with this part in place of the one that has its id. */
export const withPart = <D extends Die>(die: D, replacement: Part): D =>
  mapParts(die, (part) => (part.id === replacement.id ? replacement : part));

/** The die with a network that no defect harms. */
export const withFlawlessNetwork = <D extends Die>(die: D): D =>
  mapParts(die, (part) => (part.kind === 'network' ? { ...part, critical: 0, tolerance: undefined } : part));

/** Spares within a core are part of its design, and stay. */
export const withoutSpares = <D extends Die>(die: D): D =>
  mapParts(die, (part) => (part.kind === 'cores' ? coreSetWithoutSpares(part) : { ...part, spares: 0 }));

export function coreSetWithoutSpares(coreSet: CoreSet): CoreSet {
  return { ...coreSet, spareCores: 0, spareLanes: 0, sharedLanes: 0, host: undefined, mode: 'cold' };
}
