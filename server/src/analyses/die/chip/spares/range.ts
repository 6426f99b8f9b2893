// Which allocations a search for a chip's spares may try.
import type { Appraisal } from '../../../../engine/die/appraisal';
import { gapIn } from '../../../../engine/die/coverage';
import { clustersOf, type ByPart, type ChipDesign, type CoreSet, type Part } from '../../../../engine/die/design';
import { byPart, coreSetsOf, holdsCores, networkOf, partsIn, spareUnits } from '../../../../engine/die/parts';
import { SpareAdvisor } from '../../../../engine/die/spares/advisor';
import {
  SPARE_KINDS,
  spareKindsOf,
  sparesOf,
  type AllocationRange,
  type SpareKind,
  type Spares,
} from '../../../../engine/die/spares/allocation';
import { limitsOf, type Demands } from '../../../../engine/die/spares/limits';
import type { Aim } from '../../../../engine/die/spares/objective';
import type { WorkMeter } from '../../../../engine/math/work';
import { UNIT_LIMIT } from '../../block';
import { LANE_LIMIT } from '../../core';
import type { Chip } from '../chip';
import { SPARING_WORDS } from '../part-schemas';

/** For each part, some kinds of its spares. */
export type KindsByPart = ByPart<readonly SpareKind[]>;

/** The kinds that advice may change. */
export function sparingOf({ design, cores }: Chip): KindsByPart {
  const hasTolerantNetwork = networkOf(design)?.tolerance !== undefined;
  return byPart(partsIn(design), (part): SpareKind[] => {
    // The faults of such a network are followed only to whole units of the die's own parts.
    if (hasTolerantNetwork && holdsCores(part) && !design.parts.includes(part)) return [];
    const written = cores.get(part.id)?.get('sparing');
    if (written) return written.map((word) => SPARING_WORDS[word]).filter((kind) => spareKindsOf(part).includes(kind));
    // A lone unit, such as a PCIe port, is seldom one that can be built twice.
    return part.count > 1 ? ['units'] : [];
  });
}

/** The `free` kinds are open and the `cleared` ones are 0. All else stays as written. */
export function allocationRange(design: ChipDesign, free: KindsByPart, cleared: KindsByPart = {}): AllocationRange {
  const end = (part: Part, open: number): Spares => {
    const spares = sparesOf(part);
    for (const kind of cleared[part.id] ?? []) spares[kind] = 0;
    for (const kind of free[part.id] ?? []) spares[kind] = open;
    return spares;
  };
  return {
    low: byPart(partsIn(design), (part) => end(part, 0)),
    high: byPart(partsIn(design), (part) => end(part, Infinity)),
  };
}

/** Each kind of spare for cores in place of the others that may change; then the spares of blocks and groups alone. */
export function singleKindRanges(design: ChipDesign, sparing: KindsByPart): AllocationRange[] {
  const ofCores = SPARE_KINDS.flatMap((kind) => {
    const open = coreSetsOf(design).filter(({ id }) => sparing[id].includes(kind));
    const cleared = byPart(open, ({ id }) => sparing[id]);
    return open.length > 0
      ? [
          allocationRange(
            design,
            byPart(open, () => [kind]),
            cleared,
          ),
        ]
      : [];
  });
  const ofOthers = byPart(partsIn(design), ({ id, kind }) => (kind === 'cores' ? [] : sparing[id]));
  return [...ofCores, allocationRange(design, ofOthers)];
}

/** One that keeps what holds now of the file's demands, and suggests only what can be written and built. */
export function advisorFor(written: Appraisal, aim: Aim, demands: Demands, meter: WorkMeter): SpareAdvisor {
  const mostHostLanes = byPart(coreSetsOf(written.design), (own) => Math.max(own.core.lanes, hostLanes(own)));
  const isWritable = (part: Part) =>
    spareUnits(part) <= UNIT_LIMIT &&
    (part.kind !== 'cores' ||
      (Math.max(part.spareLanes, part.sharedLanes) <= LANE_LIMIT && hostLanes(part) <= mostHostLanes[part.id]));
  const writable = (design: ChipDesign) => partsIn(design).every(isWritable) && !gapIn(design, written.study.bins);
  return new SpareAdvisor(written, aim, limitsOf(written, demands), writable, meter);
}

function hostLanes(coreSet: CoreSet): number {
  return coreSet.host ? clustersOf(coreSet)[0].size * coreSet.spareLanes + coreSet.sharedLanes : 0;
}
