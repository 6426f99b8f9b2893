// Linear and mixed-integer programs, solved by HiGHS (Huangfu and Hall 2018).
import type { Model } from 'highs';
import type { WorkMeter } from '../work';
import { loadedSolver, type Highs } from './load';

/** A row or column by its index, and its coefficient. */
export type Term = readonly [index: number, coefficient: number];

/** Limits count work, never time, so that every machine gives the same answer. */
export interface Limits {
  /** Simplex iterations of a program without integers. */
  iterations?: number;
  /** Branch-and-bound nodes of a program with them. */
  nodes?: number;
  /** A feasible value for every column, for the branch and bound to start from. */
  start?: ArrayLike<number>;
}

export interface Solution {
  /** `limit`: the search stopped with a feasible point. `unknown`: it stopped, or failed, without one. */
  status: 'optimal' | 'limit' | 'infeasible' | 'unbounded' | 'unknown';
  /** These two mean something only if the status is `optimal` or `limit`. */
  objective: number;
  values: Float64Array;
  /** No feasible point is better. Infinite where nothing is known. */
  bound: number;
  /** For each row, the objective's change per unit of its bound. Only for an optimal program without integers. */
  duals: Float64Array;
}

/** Scale it so that values and coefficients are near 1: HiGHS's tolerances are absolute, at 1e-7. */
export class LinearProgram {
  private readonly columns: { cost: number; lower: number; upper: number; whole: boolean }[] = [];
  private readonly rows: { lower: number; upper: number; terms: Map<number, number> }[] = [];

  constructor(private readonly sense: 'minimize' | 'maximize' = 'minimize') {}

  /** Gives its index. `terms` are its coefficients in rows that exist already. */
  addColumn({ cost = 0, lower = 0, upper = Infinity, whole = false } = {}, terms: readonly Term[] = []): number {
    const column = this.columns.push({ cost, lower, upper, whole }) - 1;
    for (const [row, coefficient] of terms) this.addTerm(row, column, coefficient);
    return column;
  }

  /** Gives its index. Terms for the same column add up. */
  addRow({ lower = -Infinity, upper = Infinity }, terms: readonly Term[] = []): number {
    const row = this.rows.push({ lower, upper, terms: new Map() }) - 1;
    for (const [column, coefficient] of terms) this.addTerm(row, column, coefficient);
    return row;
  }

  /** It may be extended and solved again. Throws `SolverNotLoaded` at first; see `withSolver`. */
  solve(meter: WorkMeter, limits: Limits = {}): Solution {
    const highs = loadedSolver();
    const model = highs.createModel(this.data(highs));
    try {
      const hasIntegers = this.columns.some(({ whole }) => whole);
      // By default a gap of 0.01 % counts as optimal.
      model.options.set({ output_flag: false, mip_rel_gap: 0 });
      if (limits.iterations !== undefined) model.options.set('simplex_iteration_limit', Math.ceil(limits.iterations));
      if (limits.nodes !== undefined) model.options.set('mip_max_nodes', Math.ceil(limits.nodes));
      if (limits.start) model.setSolution({ colValue: Float64Array.from(limits.start) });
      this.run(highs, model, hasIntegers, meter);
      return this.solutionOf(highs, model, hasIntegers);
    } finally {
      model.dispose();
    }
  }

  private addTerm(row: number, column: number, coefficient: number): void {
    const { terms } = this.rows[row];
    terms.set(column, (terms.get(column) ?? 0) + coefficient);
  }

  private data({ constants: { objectiveSense, variableType } }: Highs) {
    const { columns, rows } = this;
    const size = { numCols: columns.length, numRows: rows.length };
    const starts = [0];
    for (const { terms } of rows) starts.push(starts[starts.length - 1] + terms.size);
    return {
      ...size,
      sense: objectiveSense[this.sense],
      colCost: columns.map(({ cost }) => cost),
      colLower: columns.map(({ lower }) => lower),
      colUpper: columns.map(({ upper }) => upper),
      rowLower: rows.map(({ lower }) => lower),
      rowUpper: rows.map(({ upper }) => upper),
      integrality: columns.some(({ whole }) => whole)
        ? columns.map(({ whole }) => (whole ? variableType.integer : variableType.continuous))
        : undefined,
      matrix: {
        ...size,
        format: 'csr' as const,
        starts,
        indices: rows.flatMap(({ terms }) => [...terms.keys()]),
        values: rows.flatMap(({ terms }) => [...terms.values()]),
      },
    };
  }

  /** Spends on the meter as it goes, so that it can be cancelled. */
  private run({ constants: { callbackType } }: Highs, model: Model, hasIntegers: boolean, meter: WorkMeter): void {
    const size = this.rows.length + this.columns.length;
    meter.spend(START_WORK + 100 * size);
    const stopped: unknown[] = [];
    const step = (event: { interrupt(): void }) => {
      // An exception must not pass through the solver's frames.
      try {
        meter.spend((hasIntegers ? NODE_WORK : ITERATION_WORK) * (size + 100));
      } catch (error) {
        stopped.push(error);
        event.interrupt();
      }
      return undefined;
    };
    model.run(hasIntegers ? { [callbackType.mipInterrupt]: step } : { [callbackType.simplexInterrupt]: step });
    if (stopped.length > 0) throw stopped[0];
  }

  private solutionOf({ constants: { modelStatus } }: Highs, model: Model, hasIntegers: boolean): Solution {
    const found = model.getModelStatus();
    const feasible = model.info.get('primal_solution_status') === FEASIBLE;
    const emptyHolds = this.rows.every(({ lower, upper }) => lower <= 0 && upper >= 0);
    const known: Partial<Record<number, Solution['status']>> = {
      [modelStatus.optimal]: 'optimal',
      [modelStatus.empty]: emptyHolds ? 'optimal' : 'infeasible',
      [modelStatus.infeasible]: 'infeasible',
      [modelStatus.unbounded]: 'unbounded',
    };
    const status = known[found] ?? (feasible ? 'limit' : 'unknown');
    const hasPoint = found === modelStatus.optimal || status === 'limit';
    const { colValue: values, rowDual: duals } = hasPoint
      ? model.getSolution()
      : { colValue: new Float64Array(this.columns.length), rowDual: new Float64Array(this.rows.length) };
    const objective = hasPoint ? model.getObjectiveValue() : 0;
    const nothing = this.sense === 'minimize' ? -Infinity : Infinity;
    const searched = hasIntegers && (status === 'limit' || found === modelStatus.solutionLimit);
    const bound = status === 'optimal' ? objective : searched ? Number(model.info.get('mip_dual_bound')) : nothing;
    return { status, objective, values, bound, duals };
  }
}

/** HiGHS's `kSolutionStatusFeasible`. */
const FEASIBLE = 2;

/** Rough work units: for a call, and for each row and column in one simplex iteration or one step of the search. */
const [START_WORK, ITERATION_WORK, NODE_WORK] = [3e5, 5, 1000];
