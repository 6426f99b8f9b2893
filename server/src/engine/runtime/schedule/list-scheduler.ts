import TinyQueue from 'tinyqueue';
import { largest, smallest } from '../../math/numbers';
import { drawFrom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import type { Dag } from './task-graph';
import { transferTime, type Transfers } from './transfers';

/** By task. */
export interface SchedulePlan {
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
export function listSchedule(
  dag: Dag,
  transfers: Transfers,
  policy: Policy,
  meter: WorkMeter,
): SchedulePlan | undefined {
  const { to, edgesIn, edgesOut, order } = dag;
  const { priorities } = policy;
  const schedule = new PartialSchedule(dag, transfers, policy, meter);
  const waiting = edgesIn.map(({ length }) => length);
  const sources = order.filter((task) => waiting[task] === 0);
  const ready = new TinyQueue(sources, (a, b) => priorities[b] - priorities[a] || a - b);
  for (let task = ready.pop(); task !== undefined; task = ready.pop()) {
    if (!schedule.place(task)) return undefined;
    for (const edge of edgesOut[task]) {
      waiting[to[edge]]--;
      if (waiting[to[edge]] === 0) ready.push(to[edge]);
    }
  }
  return { cores: schedule.cores, starts: schedule.starts, makespan: largest(schedule.freeAt) };
}

/** A schedule that is being filled. */
class PartialSchedule {
  readonly cores: Int32Array;
  readonly starts: Float64Array;
  /** By core, the end of its last task. */
  readonly freeAt: Float64Array;
  private readonly gaps: Gaps[];
  /** By core, the end of its last gap that some task could fill; −1 if it has none. */
  private readonly roomUntil: Float64Array;
  private readonly allowed: Uint16Array;
  /** By core, its index in `allowed`, or −1. */
  private readonly ranks: Int16Array;
  private last = -1;

  constructor(
    private readonly dag: Dag,
    private readonly transfers: Transfers,
    private readonly policy: Policy,
    private readonly meter: WorkMeter,
  ) {
    this.cores = new Int32Array(dag.times.length);
    this.starts = new Float64Array(dag.times.length);
    this.freeAt = new Float64Array(transfers.cores);
    const shortest = smallest(dag.times);
    this.gaps = Array.from({ length: policy.insertion ? transfers.cores : 0 }, () => new Gaps(shortest, meter));
    this.roomUntil = new Float64Array(transfers.cores).fill(-1);
    this.allowed = Uint16Array.from(policy.cores);
    this.ranks = new Int16Array(transfers.cores).fill(-1);
    policy.cores.forEach((core, rank) => (this.ranks[core] = rank));
  }

  /** Whether some core can take it. */
  place(task: number): boolean {
    const { freeAt, gaps, policy } = this;
    this.meter.spend(300 + 20 * this.dag.edgesIn[task].length);
    const core = policy.random ? this.anyCore(task, policy.random) : this.soonestCore(task, policy.stepSize);
    this.last = core;
    if (core < 0) return false;
    const start = this.startOn(core, task, Infinity);
    const end = start + this.dag.times[task];
    this.cores[task] = core;
    this.starts[task] = start;
    if (start < freeAt[core]) gaps[core].fill(start, end);
    else if (policy.insertion && start > freeAt[core]) gaps[core].append(freeAt[core], start);
    if (policy.insertion) this.roomUntil[core] = gaps[core].end;
    freeAt[core] = Math.max(freeAt[core], end);
    return true;
  }

  private anyCore(task: number, random: () => number): number {
    const { allowed } = this;
    const drawn = drawFrom(allowed, random);
    if (this.startOn(drawn, task, Infinity) < Infinity) return drawn;
    this.meter.spend(allowed.length * (10 + 4 * this.dag.edgesIn[task].length));
    const reached = allowed.filter((core) => this.startOn(core, task, Infinity) < Infinity);
    return drawFrom(reached, random) ?? -1;
  }

  private soonestCore(task: number, stepSize = Infinity): number {
    const { ranks, freeAt, roomUntil, cores, starts, last } = this;
    const { times, from, sizes, edgesIn } = this.dag;
    const { cores: count, perByte, hops } = this.transfers;
    const time = times[task];
    const limited = stepSize < Infinity && last >= 0;

    // Cores are tried outwards from that of the input which is sent last, until that input alone would come too late.
    let latest = -1;
    let sent = 0;
    for (const edge of edgesIn[task]) {
      if (starts[from[edge]] + times[from[edge]] < sent) continue;
      sent = starts[from[edge]] + times[from[edge]];
      latest = edge;
    }
    const size = latest < 0 ? 0 : sizes[latest];
    const home = latest < 0 ? 0 : cores[from[latest]];
    const order = size === 0 ? this.allowed : this.transfers.nearestTo(home);
    let best = Infinity;
    let chosen = -1;
    let steps = 0;
    for (let index = 0; index < order.length; index++, steps += 3) {
      const core = order[index];
      const arrival = size === 0 ? sent : sent + size * perByte[home * count + core];
      if (size === 0 ? best === sent : arrival > best) break;
      if (ranks[core] < 0 || (freeAt[core] > best && roomUntil[core] < arrival + time)) continue;
      if (limited && hops[last * count + core] > stepSize) continue;
      const start = this.startOn(core, task, best);
      steps += 8 + 4 * edgesIn[task].length;
      if (start > best || (start === best && (chosen < 0 || ranks[core] > ranks[chosen]))) continue;
      best = start;
      chosen = core;
    }
    this.meter.spend(steps);
    return chosen < 0 && limited ? this.soonestCore(task) : chosen;
  }

  /** A start that is later than `latest` may be overstated. */
  private startOn(core: number, task: number, latest: number): number {
    const { cores, starts } = this;
    const { times, from, sizes, edgesIn } = this.dag;
    const { cores: count, perByte } = this.transfers;
    const edges = edgesIn[task];
    const free = this.freeAt[core];
    let arrival = 0;
    for (let index = 0; index < edges.length && arrival <= latest; index++) {
      const other = from[edges[index]];
      const delay = transferTime(sizes[edges[index]], perByte[cores[other] * count + core]);
      arrival = Math.max(arrival, starts[other] + times[other] + delay);
    }
    if (arrival >= free || arrival > latest) return arrival;
    return this.policy.insertion ? Math.min(free, this.gaps[core].earliest(arrival, times[task], latest)) : free;
  }
}

/** The idle times of one core before its last task, in order. */
class Gaps {
  private readonly opens: number[] = [];
  private readonly closes: number[] = [];

  /** Gaps too short for the `shortest` task are not kept. */
  constructor(
    private readonly shortest: number,
    private readonly meter: WorkMeter,
  ) {}

  get end(): number {
    return this.closes.at(-1) ?? -1;
  }

  append(open: number, close: number): void {
    if (open + this.shortest > close) return;
    this.opens.push(open);
    this.closes.push(close);
  }

  /** The first start from `arrival` on that leaves room for `time`; Infinity if there is none up to `latest`. */
  earliest(arrival: number, time: number, latest: number): number {
    const { opens, closes } = this;
    if (closes.length === 0 || closes[closes.length - 1] < arrival + time) return Infinity;
    const first = this.firstUntil(arrival + time);
    let gap = first;
    while (gap < opens.length && opens[gap] <= latest && Math.max(arrival, opens[gap]) + time > closes[gap]) gap++;
    this.meter.spend(8 + 2 * (gap - first));
    return gap < opens.length && opens[gap] <= latest ? Math.max(arrival, opens[gap]) : Infinity;
  }

  fill(start: number, end: number): void {
    const gap = this.firstUntil(end);
    const pieces = [
      [this.opens[gap], start],
      [end, this.closes[gap]],
    ].filter(([open, close]) => close > open && open + this.shortest <= close);
    this.opens.splice(gap, 1, ...pieces.map(([open]) => open));
    this.closes.splice(gap, 1, ...pieces.map(([, close]) => close));
  }

  /** The first gap that lasts until `time`. */
  private firstUntil(time: number): number {
    let low = 0;
    let high = this.closes.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.closes[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
