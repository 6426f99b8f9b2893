// A schedule as it would run: each core keeps its tasks and their order, and starts each as soon as it can.
import { upTo } from '../../math/numbers';
import { estimateMean, quantile, type Estimate } from '../../math/probability/estimate';
import { seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import type { Schedule } from './search';
import { dagOf, type TaskGraph } from './task-graph';

export interface ReplayInput {
  graph: TaskGraph;
  schedule: Pick<Schedule, 'cores' | 'starts' | 'delays'>;
  /** Each task's time is off by up to this share either way, uniformly and independently. */
  timeError: number;
}

export interface ReplayResult {
  /** From the start to the end: each task, and the edge that it waited for unless it waited for its core. */
  criticalPath: { task: number; edge?: number }[];
  /** Of the makespan under errors. */
  mean: Estimate;
  percentile95: number;
  /** With every task at its longest. */
  worst: number;
  samples: number;
}

const SAMPLES = { least: 40, most: 400, work: 2e6 };

export function replay({ graph, schedule, timeError }: ReplayInput, meter: WorkMeter): ReplayResult {
  const { times, from, edgesIn, order: topological } = dagOf(graph);
  const { cores, starts, delays } = schedule;
  const size = times.length + from.length + 1;
  meter.spend(200 * size);
  // The sort is stable, so tasks that take no time stay behind their inputs.
  const order = topological.toSorted((a, b) => starts[a] - starts[b] || starts[a] + times[a] - (starts[b] + times[b]));
  const previous = new Int32Array(times.length);
  const lastOn = new Map<number, number>();
  for (const task of order) {
    previous[task] = lastOn.get(cores[task]) ?? -1;
    lastOn.set(cores[task], task);
  }

  // All that each task waits for, laid out in the order of the starts, since every sample walks it.
  const awaited = new Int32Array(size);
  const waits = new Float64Array(size);
  const firstWait = new Int32Array(times.length + 1);
  order.forEach((task, rank) => {
    let next = firstWait[rank];
    if (previous[task] >= 0) awaited[next++] = previous[task];
    for (const edge of edgesIn[task]) {
      awaited[next] = from[edge];
      waits[next++] = delays[edge];
    }
    firstWait[rank + 1] = next;
  });

  const ends = new Float64Array(times.length);
  const durations = Float64Array.from(times);
  function makespanWith(factor: () => number): number {
    meter.spend(6 * size);
    let makespan = 0;
    for (let rank = 0; rank < order.length; rank++) {
      let end = 0;
      for (let wait = firstWait[rank]; wait < firstWait[rank + 1]; wait++)
        end = Math.max(end, ends[awaited[wait]] + waits[wait]);
      end += durations[order[rank]] * factor();
      ends[order[rank]] = end;
      makespan = Math.max(makespan, end);
    }
    return makespan;
  }

  const last = ends.indexOf(makespanWith(() => 1));
  const criticalPath: ReplayResult['criticalPath'] = [];
  for (let task = last; task >= 0;) {
    const edge = edgesIn[task].find((one) => ends[from[one]] + delays[one] >= starts[task]);
    criticalPath.push({ task, edge });
    task = edge === undefined ? previous[task] : from[edge];
  }

  const random = seededRandom(1);
  const samples = Math.min(SAMPLES.most, Math.max(SAMPLES.least, Math.floor(SAMPLES.work / size)));
  const makespans = upTo(samples).map(() => makespanWith(() => 1 + timeError * (2 * random() - 1)));
  return {
    criticalPath: criticalPath.reverse(),
    mean: estimateMean(makespans),
    percentile95: quantile(makespans, 0.95),
    worst: makespanWith(() => 1 + timeError),
    samples,
  };
}
