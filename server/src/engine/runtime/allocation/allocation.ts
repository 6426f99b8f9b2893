import { leastBy, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Network } from '../../network/routing/routing';
import { findFront } from './front';
import { Layers } from './layers';
import { planOf, type PillarPlan } from './pillars';
import { CUT, Selection, type CoreGroup } from './selection';

export const ALLOCATION_METHODS = ['best', 'greedy'] as const;

export interface AllocationProblem {
  network: Network;
  pillars: number[];
  /** The routers of the cores that work, and of those among them that are free. */
  cores: number[];
  free: number[];
  threads: number;
  method: (typeof ALLOCATION_METHODS)[number];
  /** Of the cache distance, against the rest for the core distance. Without it `best` trails `greedy` in neither. */
  cacheWeight?: number;
}

export interface CoreAllocation {
  /** In the order chosen, except on the front. */
  cores: number[];
  /** The mean hops between two of them, a core and itself included: Xu's ACT. */
  coreDistance: number;
  /** Their mean hops to a bank: Xu's AHPC. */
  cacheDistance: number;
}

export interface AllocationResult {
  plan: PillarPlan;
  /** By router; null for one without a working core or without a route to a pillar. */
  cacheDistances: (number | null)[];
  /** Absent if no set of cores was found that all reach one another and a pillar. */
  chosen?: CoreAllocation;
  greedy?: CoreAllocation;
  /** For `best`, from the most compact set. */
  front: CoreAllocation[];
  /** Whether the front is proven to be whole. */
  complete: boolean;
}

/** A front that is not proven is thinned to about this many sets. */
const MOST_SETS = 60;

export function allocate(problem: AllocationProblem, work: number, meter: WorkMeter): AllocationResult {
  const { network, pillars, cores, threads, method, cacheWeight } = problem;
  const layers = new Layers(network, meter);
  const served = cores.map((core) => layers.pillarOf(core, pillars));
  const toBanks = upTo(layers.size).map(() => 0);
  cores.forEach((core, index) => (toBanks[core] = served[index] < 0 ? 0 : layers.toAllBanks(core, served[index])));
  const survey = {
    plan: planOf(layers, cores, pillars, served),
    cacheDistances: toBanks.map((hops) => (hops > 0 ? hops / layers.size : null)),
  };
  const free = problem.free.filter((core) => toBanks[core] > 0).sort((a, b) => a - b);
  if (free.length < threads) return { ...survey, front: [], complete: true };

  const measured = ({ cores: set, pairs, banks }: CoreGroup): CoreAllocation => ({
    cores: set,
    coreDistance: pairs / threads ** 2,
    cacheDistance: banks / threads / layers.size,
  });
  const selection = new Selection(layers, free, toBanks);
  const walked = walk(selection, free, threads);
  const greedy = walked.pairs < CUT ? measured(walked) : undefined;
  if (method === 'greedy') return { ...survey, chosen: greedy, greedy, front: [], complete: false };

  const { front, complete } = findFront(selection, threads, [walked], work);
  if (front.length === 0) return { ...survey, front: [], complete };
  const weight = cacheWeight ?? 0.5;
  const eligible = front.filter(
    ({ pairs, banks }) => cacheWeight !== undefined || !greedy || (pairs <= walked.pairs && banks <= walked.banks),
  );
  const best = leastBy(eligible, (choice) => {
    const { coreDistance, cacheDistance } = measured(choice);
    return (1 - weight) * coreDistance + weight * cacheDistance;
  });
  const stride = complete ? 1 : Math.ceil(front.length / MOST_SETS);
  const kept = front.filter((choice, index) => index % stride === 0 || index === front.length - 1 || choice === best);
  return {
    ...survey,
    chosen: measured(walk(selection, best.cores, threads)),
    greedy,
    front: kept.map((choice) => measured({ ...choice, cores: choice.cores.toSorted((a, b) => a - b) })),
    complete,
  };
}

/**
 * Xu's greedy order. From the core nearest to the cache, it takes the one with the least hops from the last, then the least
 * cache distance, core distance, distance to the middle, and number. Cores that lack a route to those taken come last.
 */
function walk(selection: Selection, among: number[], count: number): CoreGroup {
  const { layers, toBanks, holds, cores } = selection.become([]);
  const { size, columns, hops } = layers;
  const offCentre = (core: number) =>
    ((core % columns) - columns / 2) ** 2 + (Math.floor(core / columns) - size / columns / 2) ** 2;
  const isCut = (core: number) => Number(selection.pairsWith(core) >= CUT);
  function compare(a: number, b: number): number {
    const last = cores.at(-1);
    if (last === undefined) return toBanks[a] - toBanks[b] || a - b;
    return (
      isCut(a) - isCut(b) ||
      hops[last * size + a] - hops[last * size + b] ||
      toBanks[a] - toBanks[b] ||
      selection.pairsWith(a) - selection.pairsWith(b) ||
      offCentre(a) - offCentre(b) ||
      a - b
    );
  }
  while (cores.length < count) {
    layers.meter.spend(15 * among.length);
    selection.add(among.filter((core) => !holds[core]).reduce((best, core) => (compare(core, best) < 0 ? core : best)));
  }
  return selection.copy();
}
