import { groupBy } from '../../math/group-by';
import { fits, ROUNDING_MARGIN } from '../../math/margins';
import { sumOf } from '../../math/numbers';
import { LinearProgram } from '../../math/solver/linear-program';
import type { WorkMeter } from '../../math/work';
import { byRate } from './balance';
import type { Channels, FlowLoad } from './problem';

const MOST_PATTERNS = 3000;
const LONGEST_PATTERN = 200;

/**
 * Whether the flows fit `count` channels, by an integer program over the ways to fill one (Gilmore and Gomory 1961).
 * Its bound is far tighter than that of assigning flows to channels. Undefined if it takes more than `work` to tell.
 */
export function fitExactly(
  flows: readonly FlowLoad[],
  count: number,
  capacity: number,
  work: number,
  meter: WorkMeter,
): Channels | 'impossible' | undefined {
  const alike = groupBy(byRate(flows), (flow) => `${flows[flow].rate} ${flows[flow].priority}`);
  const kinds = [...alike.values()].map((members): Kind => {
    const { rate, priority } = flows[members[0]];
    return { rate, priority, members };
  });
  const spare = count * capacity * (1 + 2 * ROUNDING_MARGIN) - sumOf(flows, ({ rate }) => rate);
  const patterns = meter.attempt(work / 8, () => fullPatterns(kinds, capacity, capacity - spare, meter));
  if (!patterns) return undefined;
  const covered = new Set(patterns.flat());
  if (covered.size < kinds.length) return 'impossible';

  const program = new LinearProgram();
  for (const { members } of kinds) program.addRow({ lower: members.length });
  const total = program.addRow({ upper: count });
  for (const pattern of patterns)
    program.addColumn({ cost: 1, whole: true }, [[total, 1], ...pattern.map((kind) => [kind, 1] as const)]);
  const solution = meter.attempt(10 * work, () => program.solve(meter, { nodes: work / 1e6 }));
  if (solution?.status === 'infeasible') return 'impossible';
  if (solution?.status !== 'optimal' && solution?.status !== 'limit') return undefined;
  return patterns.flatMap((pattern, column) =>
    Array.from({ length: Math.round(solution.values[column]) }, () =>
      pattern.flatMap((kind) => kinds[kind].members.pop() ?? []),
    ),
  );
}

interface Kind extends FlowLoad {
  members: number[];
}

/** The lists of kinds that fill a channel to `least` or more, and to which nothing can be added. */
function fullPatterns(kinds: Kind[], capacity: number, least: number, meter: WorkMeter): number[][] | undefined {
  const left = kinds.map(({ members }) => members.length);
  const patterns: number[][] = [];
  const chosen: number[] = [];
  const extend = (first: number, load: number, priority: boolean, ahead: number): boolean => {
    meter.spend(10 + 3 * kinds.length);
    if (chosen.length > LONGEST_PATTERN) return false;
    let full = true;
    for (let kind = 0; kind < kinds.length; kind++) {
      const { rate, priority: its } = kinds[kind];
      const open = left[kind] > 0 && fits(load + rate, capacity) && !(priority && its);
      full &&= !open;
      if (kind < first) continue;
      if (open && load + ahead >= least) {
        left[kind]--;
        chosen.push(kind);
        if (!extend(kind, load + rate, priority || its, ahead - rate)) return false;
        chosen.pop();
        left[kind]++;
      }
      ahead -= left[kind] * rate;
    }
    if (full && load >= least) patterns.push([...chosen]);
    return patterns.length <= MOST_PATTERNS;
  };
  const all = sumOf(kinds, ({ rate, members }) => rate * members.length);
  return extend(0, 0, false, all) ? patterns : undefined;
}
