import { upTo } from '../../math/numbers';
import { LinearProgram, type LinearTerm } from '../../math/solver/linear-program';
import type { WorkMeter } from '../../math/work';
import type { WiringProblem } from './problem';
import type { GroupRouting, RoutingPool } from './routing-pool';
import type { LimitPrices } from './wire-graph';

export interface WiringAim {
  /** The cost of a mW, and of a ns of mean latency. */
  power: number;
  latency: number;
}

export interface MasterProblem {
  aim: WiringAim;
  bounds: readonly number[];
  /** These limits grow by one factor, which is then what is minimised. */
  stretched: readonly number[];
  /** A value that the answer cannot be below. The solver works in multiples of it. */
  floor: number;
  /** With it, any limit may be passed, at this many floors for each multiple of its bound. */
  penalty?: number;
}

export interface MasterSolution {
  value: number;
  shares: Map<GroupRouting, number>;
  /** By limit; and by group, what its traffic is worth at those prices. */
  prices: Float64Array;
  offers: number[];
}

/** The aim's own price of latency, with that of its bound. */
export function pricesFor(aim: WiringAim, limits: Float64Array): LimitPrices {
  return { power: aim.power, limits: limits.with(limits.length - 1, limits[limits.length - 1] + aim.latency) };
}

/** The best mix of the known routings. */
export function solveMaster(known: RoutingPool, question: MasterProblem, meter: WorkMeter): MasterSolution | undefined {
  const { aim, bounds, stretched, floor, penalty } = question;
  const program = new LinearProgram();
  const routings = known.all;
  const scale = floor || 1;
  const grows = new Set(stretched);
  const limits = upTo(bounds.length).filter((limit) => bounds[limit] < Infinity);
  const rows = limits.map((limit) => program.addRow({ upper: grows.has(limit) ? 0 : 1 }));
  const wholes = known.groups.map(() => program.addRow({ lower: 1, upper: 1 }));
  for (const { group, power, use } of routings) {
    const terms: LinearTerm[] = [[wholes[group], 1]];
    for (const row of rows) if (use[limits[row]] > 0) terms.push([row, use[limits[row]] / bounds[limits[row]]]);
    program.addColumn({ cost: (aim.power * power + aim.latency * use[use.length - 1]) / scale }, terms);
    meter.spend(2 * rows.length + 150 * terms.length);
  }
  if (grows.size > 0)
    program.addColumn(
      { cost: 1 },
      rows.filter((row) => grows.has(limits[row])).map((row) => [row, -1]),
    );
  if (penalty) for (const row of rows) program.addColumn({ cost: penalty }, [[row, -1]]);
  const { status, objective, values, duals } = program.solve(meter, { iterations: 1e5 });
  if (status !== 'optimal') return undefined;

  const prices = new Float64Array(bounds.length);
  limits.forEach((limit, row) => (prices[limit] = (Math.max(0, -duals[row]) * scale) / bounds[limit]));
  const shares = new Map(
    routings.flatMap((routing, column) => (values[column] > 0 ? [[routing, values[column]]] : [])),
  );
  return { value: objective * scale, shares, prices, offers: wholes.map((row) => duals[row] * scale) };
}

export const aimOf = ({ minimize }: WiringProblem): WiringAim =>
  minimize === 'power' ? { power: 1, latency: 0 } : { power: 0, latency: 1 };
