// Even and Fais's (2018) reduction of a mapped task graph to rates. Times are in slots, and sizes in flits.
import Queue from 'tinyqueue';
import { groupByIndex } from '../../math/group-by';
import { largest, runningTotals, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import type { Tables } from './design';
import { wholeSlots, type SlotDemand } from './problem';

/** Times in slots that differ by less than this are the same, since they come from sums in other units. */
export const TIME_MARGIN = 1e-6;

/** Tasks on their routers, and the messages between them. It has no cycle. */
export interface MessageGraph {
  /** By task. */
  times: number[];
  routers: number[];
  messages: { from: number; to: number; size: number; maxHops?: number }[];
  /** A message is allowed `latency` + its size × `perFlit`. They are not both 0. */
  latency: number;
  perFlit: number;
}

export interface Specification {
  /** By task, when it ends if every message takes what it is allowed. */
  deadlines: number[];
  /** One for each pair of routers: the peak of its messages' overlapping rates. */
  demands: SlotDemand[];
  /** By message; −1 where it needs no link. */
  demandOf: number[];
}

export function specify(graph: MessageGraph, period: number, meter: WorkMeter): Specification {
  const { times, routers, messages, latency, perFlit } = graph;
  meter.spend(500 * (times.length + messages.length));
  const allowed = messages.map(({ size }) => latency + size * perFlit);
  const deadlines = run(times, messages, (message, sent) => sent + allowed[message]);

  const pairs = new Map<string, { index: number; demand: SlotDemand; changes: [time: number, rate: number][] }>();
  const demandOf = messages.map(({ from, to, size, maxHops }, message) => {
    if (routers[from] === routers[to] || size === 0) return -1;
    const key = `${routers[from]} ${routers[to]}`;
    const pair = pairs.get(key) ?? {
      index: pairs.size,
      demand: { from: routers[from], to: routers[to], slots: 0 },
      changes: [],
    };
    pairs.set(key, pair);
    if (maxHops !== undefined) pair.demand.maxHops = Math.min(maxHops, pair.demand.maxHops ?? maxHops);
    // One that ends as another starts does not overlap it, whatever the rounding.
    const rate = size / allowed[message];
    pair.changes.push([deadlines[from], rate], [deadlines[from] + allowed[message] * (1 - TIME_MARGIN), -rate]);
    return pair.index;
  });
  const demands = [...pairs.values()].map(({ demand, changes }) => {
    const steps = changes.sort((a, b) => a[0] - b[0]).map(([, change]) => change);
    const peak = largest(runningTotals(steps));

    return { ...demand, slots: peak * period };
  });
  return { deadlines, demands, demandOf };
}

/** By task, when it ends on these tables, from the start of a period. A pair's messages queue in the order sent. */
export function finishTimes(
  graph: MessageGraph,
  { demandOf }: Specification,
  { flows }: Tables,
  period: number,
  meter: WorkMeter,
): number[] {
  // Counted over all periods: each pair's first departure that no message has taken.
  const free = flows.map(() => 0);
  return run(graph.times, graph.messages, (message, sent) => {
    const demand = demandOf[message];
    if (demand < 0) return sent;
    const { sequences, releases } = flows[demand];
    meter.spend(500 + sequences.length);
    const slot = Math.ceil(sent - TIME_MARGIN);
    const next = sequences.findIndex(({ times }) => times[0] >= slot % period);
    const first = Math.floor(slot / period) * sequences.length + (next < 0 ? sequences.length : next);
    const last = Math.max(first, free[demand]) + wholeSlots(graph.messages[message].size) - 1;
    free[demand] = last + 1;
    return period * Math.floor(last / sequences.length) + releases[last % sequences.length];
  });
}

/** Each task starts when its messages are in. `deliver` is called in the order in which they are sent. */
function run(
  times: readonly number[],
  messages: readonly { from: number; to: number }[],
  deliver: (message: number, sent: number) => number,
): number[] {
  const outgoing = groupByIndex(times.length, messages.keys(), (message) => messages[message].from);
  const waiting = times.map(() => 0);
  const starts = times.map(() => 0);
  for (const { to } of messages) waiting[to]++;
  const endOf = (task: number) => starts[task] + times[task];
  const ready = new Queue(
    upTo(times.length).filter((task) => waiting[task] === 0),
    (a, b) => endOf(a) - endOf(b) || a - b,
  );
  for (let task = ready.pop(); task !== undefined; task = ready.pop()) {
    for (const message of outgoing[task]) {
      const { to } = messages[message];
      starts[to] = Math.max(starts[to], deliver(message, endOf(task)));
      waiting[to]--;
      if (waiting[to] === 0) ready.push(to);
    }
  }
  return upTo(times.length).map(endOf);
}
