import type { WiringProblem } from '../../../engine/network/wiring/problem';
import { solveWiring, type PowerAndLatency, type WiringOutcome } from '../../../engine/network/wiring/solve';
import { searchTopologies, type TopologySearchResult } from '../../../engine/network/wiring/topology-search';
import { tradeOff } from '../../../engine/network/wiring/trade-off';
import type { Context, Effort, Outcome, Task } from '../../analysis';
import type { WiringSetup } from './problem';

const WORK: Record<Effort, number> = { live: 1.5e9, thorough: 2e10 };

export const wiringTask: Task<{ problem: WiringProblem; tolerance?: number; effort: Effort }, WiringOutcome> = {
  name: 'wiring',
  run: ({ problem, tolerance, effort }, meter) => solveWiring(problem, tolerance, WORK[effort], meter),
};

export const topologiesTask: Task<{ problem: WiringProblem; degree: number; effort: Effort }, TopologySearchResult> = {
  name: 'wiring topologies',
  run: ({ problem, degree, effort }, meter) => searchTopologies(problem, degree, 2 * WORK[effort], meter),
};

export const tradeOffTask: Task<WiringProblem, PowerAndLatency[]> = {
  name: 'wiring trade-off',
  run: (problem, meter) => tradeOff(problem, 8, WORK.live, meter),
};

export function solve({ block, problem }: WiringSetup, context: Context): Outcome<WiringOutcome> {
  const tolerance = block.get('method') === 'approximation' ? block.get('tolerance') : undefined;
  return context.compute(wiringTask, { problem, tolerance, effort: context.effort });
}
