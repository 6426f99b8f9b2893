// Finds and replaces parts in a die's tree. Results keep the order of the tree.
import { product, sumOf } from '../math/numbers';
import type { ByPart, CoreSet, Die, GroupPart, NetworkPart, Part, PartId } from './design';

/** A die, or one unit of a group. */
type Holder = Pick<Die, 'parts'>;

/** The parts at every level of groups, each before those within it. The blocks of cores are not among them. */
export const partsIn = ({ parts }: Holder): Part[] =>
  parts.flatMap((part) => (part.kind === 'group' ? [part, ...partsIn(part)] : part));

/** A part, and those within it if it is a group. */
export const subtreeOf = (part: Part): Part[] => partsIn({ parts: [part] });

/** At every level. The counts of one within a group are those of one unit; `flatten` gives the whole die's. */
export const coreSetsOf = (holder: Holder): CoreSet[] => partsIn(holder).filter((part) => part.kind === 'cores');

export const groupsOf = (holder: Holder): GroupPart[] => partsIn(holder).filter((part) => part.kind === 'group');

export const holdsCores = (part: Part): boolean =>
  part.kind === 'cores' || (part.kind === 'group' && part.parts.some(holdsCores));

/** The die's own parts that have no core in them. */
export const uncoreOf = ({ parts }: Holder): Part[] => parts.filter((part) => !holdsCores(part));

export const networkOf = ({ parts }: Holder): NetworkPart | undefined => parts.find((part) => part.kind === 'network');

/** Every part at every level, the blocks of cores and hosts included. */
export const allParts = (holder: Holder): Part[] =>
  partsIn(holder).flatMap((part): Part | Part[] =>
    part.kind === 'cores' ? [part, ...part.core.blocks, ...(part.host?.blocks ?? [])] : part,
  );

/** The groups above a part, the outermost first, and then the part. Empty if there is no such part. */
export function pathTo({ parts }: Holder, id: PartId): Part[] {
  for (const part of parts) {
    if (part.id === id) return [part];
    const rest = part.kind === 'group' ? pathTo(part, id) : [];
    if (rest.length > 0) return [part, ...rest];
  }
  return [];
}

/** Throws if the die has no such part. */
export function partIn(holder: Holder, id: PartId): Part {
  const part = pathTo(holder, id).at(-1);
  if (!part) throw new Error(`The die has no part ${id}.`);
  return part;
}

/** Throws if the die has no such core set. */
export function coreSetIn(holder: Holder, id: PartId): CoreSet {
  const part = partIn(holder, id);
  if (part.kind !== 'cores') throw new Error(`The part ${id} is no core set.`);
  return part;
}

export const byPart = <P extends Part, T>(parts: readonly P[], valueOf: (part: P) => T): ByPart<T> =>
  Object.fromEntries(parts.map((part) => [part.id, valueOf(part)]));

/** An id for a part within another, from what tells it from its siblings. */
export const childId = (parent: PartId, key: string | number): PartId => `${parent}.${key}`;

/** How many units of a part may be lost. */
export const spareUnits = (part: Part): number => (part.kind === 'cores' ? part.spareCores : part.spares);

export const builtUnits = (part: Part): number => part.count + spareUnits(part);

/** All units of a part that a die, or one unit of a group, is built with. */
export const builtIn = (holder: Holder, id: PartId): number => product(pathTo(holder, id).map(builtUnits));

/** Those of them that it must have to work. */
export const neededIn = (holder: Holder, id: PartId): number => product(pathTo(holder, id).map(({ count }) => count));

/** The cores of every type that a die, or one unit of a group, is built with. */
export const coresBuiltIn = ({ parts }: Holder): number =>
  sumOf(parts, (part) => (holdsCores(part) ? builtUnits(part) * coresInUnit(part) : 0));

/** For a part that holds cores. */
export const coresInUnit = (part: Part): number => (part.kind === 'group' ? coresBuiltIn(part) : 1);

/** Changes the parts at every level of groups, the inner ones first. */
export function mapParts<H extends Holder>(holder: H, change: (part: Part) => Part): H {
  return {
    ...holder,
    parts: holder.parts.map((part) => change(part.kind === 'group' ? mapParts(part, change) : part)),
  };
}

export const mapCoreSets = <H extends Holder>(holder: H, change: (coreSet: CoreSet) => CoreSet): H =>
  mapParts(holder, (part) => (part.kind === 'cores' ? change(part) : part));

/** The die with this part in place of the one that has its id. */
export const withPart = <H extends Holder>(holder: H, replacement: Part): H =>
  mapParts(holder, (part) => (part.id === replacement.id ? replacement : part));

/** The die with a network that no defect harms. */
export const withFlawlessNetwork = <D extends Die>(die: D): D =>
  mapParts(die, (part) => (part.kind === 'network' ? { ...part, critical: 0, tolerance: undefined } : part));

/** Spares within a core are part of its design, and stay. */
export const withoutSpares = <H extends Holder>(holder: H): H =>
  mapParts(holder, (part) => (part.kind === 'cores' ? coreSetWithoutSpares(part) : { ...part, spares: 0 }));

export function coreSetWithoutSpares(coreSet: CoreSet): CoreSet {
  return { ...coreSet, spareCores: 0, spareLanes: 0, sharedLanes: 0, host: undefined, mode: 'cold' };
}
