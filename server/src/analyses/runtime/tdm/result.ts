import { largest, sumOf } from '../../../engine/math/numbers';
import { TIME_MARGIN } from '../../../engine/runtime/tdm/task-graph';
import { placementOfTasks } from '../../network/guarantees/traffic';
import { isProven } from '../../network/guarantees/words';
import { endsOf, type TdmSolution } from './attempt';

export type TdmResult = ReturnType<typeof resultOf>;

/** Sizes and widths are in bytes. */
export function resultOf(solution: TdmSolution) {
  const { block, noc, design, demands, period, bits, slotRate, slotTime } = solution;
  const { channels, buffers, wire, congestion, lowerBound } = design;
  const forWire = block.get('minimize') === 'wire';
  let flits = 0;
  let delays = 0;
  const flows = design.flows.map(({ sequences, arrivals, latency, reorderBuffer }, demand) => {
    const [source, target] = endsOf(solution, demand);
    const inside = sequences.map(({ times }, flit) => arrivals[flit] - times[0]);
    flits += sequences.length;
    delays += sumOf(inside, (delay) => delay);
    // A flow within one router, or of no rate, has no slots and so no guarantee.
    const given = (value: number) => (sequences.length > 0 ? value : null);
    return {
      source,
      target,
      bandwidth: demands[demand].slots * slotRate,
      slots: sequences.length,
      guaranteedBandwidth: given(sequences.length * slotRate),
      worstLatency: given(latency * slotTime),
      networkLatency: given(largest(inside) * slotTime),
      hops: largest(sequences.map((sequence) => sequence.channels.length)),
      reorderBuffer: (reorderBuffer * bits) / 8,
    };
  });
  const offered = period * sumOf(channels, ({ tracks }) => tracks);
  return {
    wireCost: wire * bits,
    congestion,
    lowerBound: forWire ? lowerBound * bits : lowerBound,
    optimal: isProven(forWire ? wire : congestion, lowerBound),
    widestLink: (largest(channels.map(({ tracks }) => tracks)) * bits) / 8,
    peakLinkLoad: largest(channels.map(({ load }) => load)) * slotRate,
    utilisation: offered > 0 ? sumOf(channels, ({ load }) => load) / offered : 0,
    worstLatency: largest(flows.map(({ worstLatency }) => worstLatency ?? 0)),
    meanNetworkLatency: flits > 0 ? (delays / flits) * slotTime : 0,
    largestBuffer: (largest(buffers) * bits) / 8,
    buffers: Object.fromEntries(buffers.map((held, router) => [noc.ids[router], (held * bits) / 8])),
    links: channels
      .filter(({ tracks }) => tracks > 0)
      .map(({ from, to, tracks, load }) => ({
        from: noc.ids[from],
        to: noc.ids[to],
        lanes: tracks,
        width: (tracks * bits) / 8,
        slots: load,
      })),
    flows,
    placement: placementOfTasks(solution.traffic, noc),
    ...timingOf(solution),
  };
}

interface TaskTiming {
  makespan?: number;
  worstLag?: number;
  tasks?: Record<string, { deadline: number; end: number; lag: number }>;
}

function timingOf({ timing, traffic: { app }, slotTime }: TdmSolution): TaskTiming {
  if (!app || !timing?.finishes) return {};
  const tasks = timing.finishes.map((finish, task) => {
    const lag = finish - timing.deadlines[task];
    return {
      deadline: timing.deadlines[task] * slotTime,
      end: finish * slotTime,
      lag: Math.abs(lag) < TIME_MARGIN ? 0 : lag * slotTime,
    };
  });
  return {
    makespan: largest(tasks.map(({ end }) => end)),
    worstLag: largest(tasks.map(({ lag }) => lag)),
    tasks: Object.fromEntries(tasks.map((times, task) => [app.tasks[task], times])),
  };
}
