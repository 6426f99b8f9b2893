import { allocate, type AllocationProblem, type AllocationResult } from '../../../engine/runtime/allocation/allocation';
import { suggestPillars, type PillarSearch } from '../../../engine/runtime/allocation/pillars';
import { showFixed } from '../../../language/display';
import type { Context, Effort, Task } from '../../analysis';
import type { Platform } from '../platform/platform';
import { pillarsOf, type AllocationBlock } from './schema';

const SEARCH_WORK: Record<Effort, number> = { live: 1.5e8, thorough: 3e9 };

export const allocationTask: Task<AllocationProblem & { effort: Effort }, AllocationResult> = {
  name: 'thread allocation',
  run: (problem, meter) => allocate(problem, SEARCH_WORK[problem.effort], meter),
};

type PillarSuggestion = ReturnType<typeof suggestPillars>;

export const pillarsTask: Task<PillarSearch & { effort: Effort }, PillarSuggestion> = {
  name: 'pillar search',
  run: (search, meter) => suggestPillars(search, SEARCH_WORK[search.effort], meter),
};

/** The two layers, with the threads on them. */
export interface Stack extends AllocationResult {
  block: AllocationBlock;
  platform: Platform;
  problem: AllocationProblem;
  /** Whether the pillars are the suggested ones, since only their number is given. */
  suggested: boolean;
  /** For given pillars it may come later than the rest. */
  suggestion?: PillarSuggestion;
}

/** Undefined while it is computed. */
export function stackOn(block: AllocationBlock, platform: Platform, context: Context): Stack | undefined {
  const { network, routers, states, free } = platform;
  const { effort } = context;
  const cores = routers.filter((router) => ['free', 'busy'].includes(states[router])).sort((a, b) => a - b);
  const asked = pillarsOf(block);
  const given = typeof asked === 'number' ? undefined : asked.filter((router) => states[router] !== 'dead');
  const search = () => {
    const outcome = context.compute(pillarsTask, {
      network,
      cores,
      count: given?.length ?? Number(asked),
      given,
      effort,
    });
    return outcome.done ? outcome.value : undefined;
  };

  const first = given ? undefined : search();
  const pillars = given ?? first?.pillars;
  if (!pillars) return undefined;
  const problem: AllocationProblem = {
    network,
    pillars,
    cores,
    free,
    threads: block.get('threads'),
    method: block.get('method'),
    cacheWeight: block.get('cache_weight'),
  };
  const outcome = context.compute(allocationTask, { ...problem, effort });
  const suggestion = first ?? search();
  return outcome.done ? { ...outcome.value, block, platform, problem, suggested: !given, suggestion } : undefined;
}

export const showDistance = (hops: number): string => showFixed(hops);
