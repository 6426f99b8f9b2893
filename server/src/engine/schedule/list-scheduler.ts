import TinyQueue from 'tinyqueue';
import { largest } from '../numbers';
import type { WorkMeter } from '../work';
import type { Dag } from './task-graph';
import type { Transfers } from './transfers';

/** By task. */
export interface Plan {
  cores: Int32Array;
  starts: Float64Array;
  makespan: number;
}

/** How a list scheduler makes its two choices. */
export interface Policy {
  /** Of the tasks that are ready, the highest goes first, and then the lowest index. */
  priorities: ArrayLike<number>;
  /** The cores that may be used. The task goes where it starts soonest, and of those to the first. */
  cores: readonly number[];
  /** Whether a task may go into a gap between those already on a core. */
  insertion?: boolean;
  /** Tries only cores within these hops of the last one used, if any of them can be reached. */
  stepSize?: number;
  /** Takes any core that can be reached. */
  random?: () => number;
}

/** Undefined if some task's inputs have no core that they can all reach. */
export function listSchedule(dag: Dag, transfers: Transfers, policy: Policy, meter: WorkMeter): Plan | undefined {
  const { times, from, to, sizes, edgesIn, edgesOut } = dag;
  const { cores: count, perByte, hops } = transfers;
  const { priorities, insertion, stepSize, random } = policy;
  const allowed = Int32Array.from(policy.cores);
  const cores = new Int32Array(times.length);
  const [starts, ends] = [new Float64Array(times.length), new Float64Array(times.length)];
  const [arrivals, freeAt] = [new Float64Array(count), new Float64Array(count)];
  const gaps = Array.from({ length: insertion ? count : 0 }, () => new Gaps(meter));

  function findArrivals(task: number): void {
    arrivals.fill(0);
    for (const edge of edgesIn[task]) {
      const [row, sent, size] = [cores[from[edge]] * count, ends[from[edge]], sizes[edge]];
      for (let core = 0; core < count; core++) {
        const time = perByte[row + core];
        const arrival = time === Infinity ? time : sent + size * time;
        if (arrival > arrivals[core]) arrivals[core] = arrival;
      }
    }
  }

  function startOn(core: number, time: number, toBeat: number): number {
    const arrival = arrivals[core];
    if (arrival >= freeAt[core]) return arrival;
    return insertion ? Math.min(freeAt[core], gaps[core].earliest(arrival, time, toBeat)) : freeAt[core];
  }

  function soonest(time: number, near: number, reach: number): number {
    let [best, chosen] = [Infinity, -1];
    for (let index = 0; index < allowed.length; index++) {
      const core = allowed[index];
      if (arrivals[core] >= best || (near >= 0 && hops[near * count + core] > reach)) continue;
      const start = startOn(core, time, best);
      if (start >= best) continue;
      best = start;
      chosen = core;
    }
    return chosen;
  }

  function choose(time: number, last: number): number {
    if (random) {
      const drawn = allowed[Math.floor(random() * allowed.length)];
      if (arrivals[drawn] < Infinity) return drawn;
      const reached = allowed.filter((core) => arrivals[core] < Infinity);
      return reached[Math.floor(random() * reached.length)] ?? -1;
    }
    const near = stepSize === undefined ? -1 : soonest(time, last, stepSize);
    return near >= 0 ? near : soonest(time, -1, 0);
  }

  const waiting = edgesIn.map(({ length }) => length);
  const sources = dag.order.filter((task) => waiting[task] === 0);
  const ready = new TinyQueue(sources, (a, b) => priorities[b] - priorities[a] || a - b);
  for (let last = -1, task = ready.pop(); task !== undefined; task = ready.pop()) {
    meter.spend(150 + count * (2 + edgesIn[task].length));
    findArrivals(task);
    const core = (last = choose(times[task], last));
    if (core < 0) return undefined;
    const start = startOn(core, times[task], Infinity);
    cores[task] = core;
    starts[task] = start;
    ends[task] = start + times[task];
    if (insertion && start > freeAt[core]) gaps[core].append(freeAt[core], start);
    else if (start < freeAt[core]) gaps[core].fill(start, ends[task]);
    freeAt[core] = Math.max(freeAt[core], ends[task]);
    for (const edge of edgesOut[task]) if (--waiting[to[edge]] === 0) ready.push(to[edge]);
  }
  return { cores, starts, makespan: largest(ends) };
}

/** The idle times of one core before its last task, in order. */
class Gaps {
  private readonly opens: number[] = [];
  private readonly closes: number[] = [];

  constructor(private readonly meter: WorkMeter) {}

  append(open: number, close: number): void {
    this.opens.push(open);
    this.closes.push(close);
  }

  /** The first start from `arrival` on that leaves room for `time`; Infinity if there is none before `toBeat`. */
  earliest(arrival: number, time: number, toBeat: number): number {
    const { opens, closes } = this;
    if (closes.length === 0 || closes[closes.length - 1] < arrival + time) return Infinity;
    const first = this.firstUntil(arrival + time);
    let gap = first;
    while (gap < opens.length && opens[gap] < toBeat && Math.max(arrival, opens[gap]) + time > closes[gap]) gap++;
    this.meter.spend(8 + 2 * (gap - first));
    return gap < opens.length && opens[gap] < toBeat ? Math.max(arrival, opens[gap]) : Infinity;
  }

  fill(start: number, end: number): void {
    const gap = this.firstUntil(end);
    const pieces = [
      [this.opens[gap], start],
      [end, this.closes[gap]],
    ].filter(([open, close]) => close > open);
    this.opens.splice(gap, 1, ...pieces.map(([open]) => open));
    this.closes.splice(gap, 1, ...pieces.map(([, close]) => close));
  }

  /** The first gap that lasts until `time`. */
  private firstUntil(time: number): number {
    let [low, high] = [0, this.closes.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.closes[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
