import { sumOf, upTo } from '../../math/numbers';
import { LinearProgram, type LinearTerm } from '../../math/solver/linear-program';
import { SlotPlan } from './plan';
import type { PathShare } from './problem';

/** The program has a variable for each source on each channel. With more than work allows, it proves nothing in time. */
const mostVariables = (work: number) => Math.sqrt(work) / 100;

/**
 * An integer program over slots and tracks: the least congestion, or the least wire with loads within `limits`. The plan
 * is where it starts. Hop limits are left out, which keeps the bound valid; a solution that breaks one is dropped.
 */
export function solveTracks(
  plan: SlotPlan,
  limits: Float64Array | undefined,
  work: number,
): { plan?: SlotPlan; bound: number } {
  const { net, demands } = plan;
  const { graph, meter, problem } = net;
  const sources = [...new Set(demands.map(({ from }) => from))];
  if (sources.length * graph.channels > mostVariables(work)) return { bound: 0 };
  const program = new LinearProgram();
  const channels = upTo(graph.channels);
  const start: number[] = [];
  const column = (value: number, options: Parameters<LinearProgram['addColumn']>[0]) => {
    start.push(value);
    return program.addColumn(options);
  };
  const slotsOf = (demand: number) => sumOf(plan.parts[demand], ({ slots }) => slots);
  const total = (end: 'from' | 'to', router: number, source?: number) =>
    sumOf(demands, (demand, index) =>
      demand[end] === router && demand.from === (source ?? demand.from) ? slotsOf(index) : 0,
    );
  const at = (end: 'from' | 'to', router: number) => channels.filter((channel) => graph[end][channel] === router);

  const carried = sources.map((source) => {
    const own = channels.map((channel) => {
      const slots = sumOf([...plan.on[channel]], (part) => (demands[part.demand].from === source ? part.slots : 0));
      return column(slots, { upper: graph.to[channel] === source ? 0 : total('from', source), whole: true });
    });
    for (const router of graph.live.filter((other) => other !== source)) {
      const terms = (['to', 'from'] as const).flatMap((end) =>
        at(end, router).map((channel): LinearTerm => [own[channel], end === 'to' ? 1 : -1]),
      );
      program.addRow({ lower: total('to', router, source), upper: total('to', router, source) }, terms);
    }
    return own;
  });
  const load = (channel: number) => carried.map((own): LinearTerm => [own[channel], 1]);
  if (limits) {
    const tracks = channels.map((channel) =>
      column(plan.tracksFor(plan.loads[channel]), { cost: net.cost[channel], whole: true }),
    );
    for (const channel of channels) {
      program.addRow({ upper: 0 }, [...load(channel), [tracks[channel], -problem.period]]);
      if (limits[channel] < Infinity) program.addRow({ upper: limits[channel] }, load(channel));
      // The rest only tightens the bound: a light source needs a whole track, and so does what leaves or enters a router.
      sources.forEach((source, index) => {
        const sent = total('from', source);
        if (sent < problem.period)
          program.addRow({ upper: 0 }, [
            [carried[index][channel], 1],
            [tracks[channel], -sent],
          ]);
      });
    }
    for (const router of graph.live)
      for (const end of ['from', 'to'] as const)
        program.addRow(
          { lower: plan.tracksFor(total(end, router)) },
          at(end, router).map((channel) => [tracks[channel], 1]),
        );
  } else {
    const peak = column(plan.congestion, { cost: 1 });
    for (const channel of channels)
      if (net.room[channel] < Infinity) program.addRow({ upper: 0 }, [...load(channel), [peak, -net.room[channel]]]);
  }

  const solution = meter.attempt(work, () => program.solve(meter, { nodes: work / 2e7, start }));
  if (solution?.status !== 'optimal' && solution?.status !== 'limit') return { bound: 0 };
  const left = carried.map((own) => own.map((index) => Math.round(solution.values[index])));
  const shares = demands.map(({ from, to }, demand) => {
    const own = left[sources.indexOf(from)];
    const found: PathShare[] = [];
    for (let missing = slotsOf(demand); missing > 0;) {
      const path = net.paths.between(
        from,
        to,
        net.cost.map((cost, channel) => (own[channel] > 0 ? cost : Infinity)),
      ) as number[];
      const slots = Math.min(missing, ...path.map((channel) => own[channel]));
      for (const channel of path) own[channel] -= slots;
      found.push({ channels: path, slots });
      missing -= slots;
    }
    return found;
  });
  const inTime = shares.every((own, demand) =>
    own.every((share) => share.channels.length <= (demands[demand].maxHops ?? Infinity)),
  );
  return { plan: inTime ? new SlotPlan(net, demands, shares) : undefined, bound: Math.max(0, solution.bound) };
}
