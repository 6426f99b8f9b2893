import { seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { expectedLeadSearch } from './expected-lead';
import type { Method } from './method-names';
import { geneticSearch, neuralSearch, randomSearch, respirSearch } from './published';
import type { RunSequence, SimulationStudy } from './study';

const SEARCHES = {
  best: expectedLeadSearch,
  neural: neuralSearch,
  genetic: geneticSearch,
  respir: respirSearch,
  random: randomSearch,
};

export interface SearchOptions {
  method: Method;
  seed: number;
  /** How many runs go on at once. */
  jobs: number;
}

export function searchOf(study: SimulationStudy, { method, seed, jobs }: SearchOptions, meter: WorkMeter): RunSequence {
  // A budget that covers the space, or is spent, leaves nothing to choose.
  if (study.left === 0 || study.budget === study.problem.settings.length) return study.run(study.untried);
  return SEARCHES[method](study, seededRandom(seed), meter, Math.min(jobs, study.budget));
}
