import { connectivityOf } from '../../../engine/math/graphs/connectivity';
import { neighboursOf, type Pair } from '../../../engine/math/graphs/neighbours';
import type { SynthesisProblem } from '../../../engine/network/synthesis/design';
import { synthesise, type SynthesisMethod, type SynthesisResult } from '../../../engine/network/synthesis/search';
import { worstFailure, type WorstFailure } from '../../../engine/network/tolerance/failure';
import { showNumber } from '../../../language/display';
import type { Effort, Task } from '../../analysis';

const SEARCH_WORK: Record<Effort, number> = { live: 7e8, thorough: 1e10 };

const FAILURE_WORK = 3e8;

export interface SynthesisOutput extends SynthesisResult {
  bridges: Pair[];
  cutRouters: number[];
  /** Absent if there is a bridge, or if it is too much work to find. */
  worst?: WorstFailure;
}

/** Rates are in MB/s. */
export const synthesisTask: Task<
  { problem: SynthesisProblem; method: SynthesisMethod; effort: Effort },
  SynthesisOutput
> = {
  name: 'network synthesis',
  run({ problem, method, effort }, meter, progress) {
    const found = synthesise(problem, method, SEARCH_WORK[effort], meter, ({ weightedHops }) =>
      progress?.(showNumber(weightedHops, 4)),
    );
    const { routers, links, attach } = found;
    const { bridges, cutNodes } = connectivityOf(neighboursOf(routers, links), meter);
    const flows = problem.flows.map(({ from, to, rate }) => ({ from: attach[from], to: attach[to], rate }));
    const worst =
      bridges.length === 0 && links.length > 0
        ? meter.attempt(FAILURE_WORK, () => worstFailure(routers, links, flows, meter))
        : undefined;
    return { ...found, bridges, cutRouters: cutNodes.sort((a, b) => a - b), worst };
  },
};
