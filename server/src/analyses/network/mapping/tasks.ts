import type { Mapping } from '../../../engine/network/mapping/problem';
import { scorePlacement, type Score } from '../../../engine/network/mapping/score';
import { findPlacement, type FoundPlacement, type MappingMethod } from '../../../engine/network/mapping/search';
import { showNumber } from '../../../language/display';
import type { Effort, Task } from '../../analysis';

const SEARCH_WORK: Record<Effort, number> = { live: 7e8, thorough: 1e10 };

/** Rates are in MB/s. */
export const placementTask: Task<{ problem: Mapping; method: MappingMethod; effort: Effort }, FoundPlacement> = {
  name: 'placement search',
  run: ({ problem, method, effort }, meter, progress) =>
    findPlacement(problem, method, SEARCH_WORK[effort], meter, (cost) => progress?.(showNumber(cost, 4))),
};

export type { Score };

/** `priority` lists the flows that should share no link. */
export const scoreTask: Task<{ problem: Mapping; routers: number[]; priority?: number[] }, Score> = {
  name: 'placement score',
  run: ({ problem, routers, priority = [] }, meter) => scorePlacement(problem, routers, priority, meter),
};
