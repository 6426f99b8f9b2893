import type { ChipDesign, CoreGroup } from '../chip/design';

/** For each group its spare cores, spare lanes and shared lanes; then for each block its spares alone. */
export type Allocation = (readonly number[])[];

/** The kinds of spare in a group, in an allocation's order. */
export const SPARE_KINDS = ['cores', 'lanes', 'shared_lanes'] as const;
export type SpareKind = (typeof SPARE_KINDS)[number];

/** Every allocation from `low` to `high`, where Infinity leaves a number open. */
export interface AllocationRange {
  low: Allocation;
  high: Allocation;
}

export function allocationOf(design: ChipDesign): Allocation {
  return [...design.groups.map(sparesOf), ...design.blocks.map((block) => [block.spares])];
}

export function withAllocation(design: ChipDesign, allocation: Allocation): ChipDesign {
  return {
    ...design,
    groups: design.groups.map((group, index) => withSpares(group, allocation[index])),
    blocks: design.blocks.map((block, index) => ({ ...block, spares: allocation[design.groups.length + index][0] })),
  };
}

export const sparesOf = (group: CoreGroup): number[] => [group.spareCores, group.spareLanes, group.sharedLanes];

export function withSpares(group: CoreGroup, [spareCores, spareLanes, sharedLanes]: readonly number[]): CoreGroup {
  return { ...group, spareCores, spareLanes, sharedLanes };
}

export const sameAllocation = (a: Allocation, b: Allocation): boolean => a.join() === b.join();
