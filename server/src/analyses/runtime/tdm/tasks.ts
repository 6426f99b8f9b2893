import { findCycle } from '../../../engine/math/graphs/cycles';
import { designTables, type TdmDesign } from '../../../engine/runtime/tdm/design';
import type { SlotDemand, TdmProblem } from '../../../engine/runtime/tdm/problem';
import type { TdmMethod } from '../../../engine/runtime/tdm/routing';
import { finishTimes, specify, type MessageGraph, type Specification } from '../../../engine/runtime/tdm/task-graph';
import type { Effort, Task } from '../../analysis';

const WORK: Record<Effort, number> = { live: 4e8, thorough: 8e9 };

/** All pairs are left unlisted, since this is a key of the cache on every keystroke. */
export type TdmTraffic =
  { flows: SlotDemand[] } | { routers: number[]; each: Omit<SlotDemand, 'from' | 'to'> } | { graph: MessageGraph };

interface TablesInput {
  network: Omit<TdmProblem, 'demands'>;
  load: TdmTraffic;
  method: TdmMethod;
  effort: Effort;
}

export interface TablesOutput {
  demands: SlotDemand[];
  design: TdmDesign | { outcome: 'cyclic'; tasks: number[] };
  /** For a task graph. Times are in slots. */
  timing?: Omit<Specification, 'demands'> & { finishes?: number[] };
}

export const tablesTask: Task<TablesInput, TablesOutput> = {
  name: 'slot tables',
  run({ network, load, method, effort }, meter) {
    const designFor = (demands: SlotDemand[]) => designTables({ ...network, demands }, method, WORK[effort], meter);
    if ('flows' in load) return { demands: load.flows, design: designFor(load.flows) };
    if ('routers' in load) {
      const { routers, each } = load;
      meter.spend(100 * routers.length ** 2);
      const demands = routers.flatMap((from) => routers.flatMap((to) => (from === to ? [] : [{ from, to, ...each }])));
      return { demands, design: designFor(demands) };
    }
    meter.spend(300 * load.graph.messages.length);
    // Of several cycles, that of the messages declared last is named.
    const tasks = findCycle(load.graph.times.length, load.graph.messages.toReversed());
    if (tasks.length > 0) return { demands: [], design: { outcome: 'cyclic', tasks } };
    const specification = specify(load.graph, network.period, meter);
    const { demands, deadlines, demandOf } = specification;
    const design = designFor(demands);
    const finishes =
      design.outcome === 'tables' ? finishTimes(load.graph, specification, design, network.period, meter) : undefined;
    return { demands, design, timing: { deadlines, demandOf, finishes } };
  },
};
