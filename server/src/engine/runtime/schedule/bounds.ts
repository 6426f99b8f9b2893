import { largest, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { reversed, type Dag } from './task-graph';

/**
 * No schedule is shorter. It is at least the longest chain of task times, and the work over the cores. `leastPerByte` is
 * the time of a byte between the two nearest cores.
 */
export function lowerBoundOf(dag: Dag, cores: number, leastPerByte: number, meter: WorkMeter): number {
  const { times } = dag;
  meter.spend(400 * (times.length + dag.from.length));
  const [heads, tails] = [dag, reversed(dag)].map((direction) => earliestStarts(direction, leastPerByte));
  const chain = largest(times.map((time, task) => heads[task] + time + tails[task]));
  return Math.max(chain, workBound(times, heads, tails, cores), workBound(times, tails, heads, cores));
}

/**
 * By task, a time before which it cannot start.
 * After Papadimitriou and Yannakakis (1990): an input either crosses the network, or its task shares this one's core and
 * so takes its turn with the others that do. It is best to share with those whose data would come last.
 */
export function earliestStarts({ times, from, sizes, edgesIn, order }: Dag, perByte: number): Float64Array {
  const heads = new Float64Array(times.length);
  const arrival = (edge: number) => heads[from[edge]] + times[from[edge]] + sizes[edge] * perByte;
  for (const task of order) {
    const inputs = edgesIn[task].toSorted((a, b) => arrival(b) - arrival(a));
    let best = inputs.length > 0 ? Infinity : 0;
    let firstStart = Infinity;
    let lastEnd = 0;
    let work = 0;
    inputs.forEach((edge, index) => {
      const other = from[edge];
      firstStart = Math.min(firstStart, heads[other]);
      lastEnd = Math.max(lastEnd, heads[other] + times[other]);
      work += times[other];
      const remote = index + 1 < inputs.length ? arrival(inputs[index + 1]) : 0;
      best = Math.min(best, Math.max(lastEnd, firstStart + work, remote), arrival(inputs[0]));
    });
    heads[task] = best;
  }
  return heads;
}

/** The tasks that cannot start before some time must share the cores after it. */
function workBound(times: number[], heads: Float64Array, tails: Float64Array, cores: number): number {
  let bound = 0;
  let work = 0;
  let leastTail = Infinity;
  for (const task of upTo(times.length).sort((a, b) => heads[b] - heads[a])) {
    work += times[task];
    leastTail = Math.min(leastTail, tails[task]);
    bound = Math.max(bound, heads[task] + work / cores + leastTail);
  }
  return bound;
}
