// Linear and mixed-integer programs, solved by HiGHS (Huangfu and Hall 2018).
import type { Model } from 'highs';
import { addTo } from '../group-by';
import type { WorkMeter } from '../work';
import { discardSolver, loadedSolver, type Highs } from './load';

/** A row or column by its index, and its coefficient. */
export type LinearTerm = readonly [index: number, coefficient: number];

/** Limits count work, never time, so that every machine gives the same answer. */
interface Limits {
  /** Simplex iterations of a program without integers. */
  iterations?: number;
  /** Branch-and-bound nodes of a program with them. */
  nodes?: number;
  /** A feasible value for every column, for the branch and bound to start from. */
  start?: ArrayLike<number>;
}

interface Solution {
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
  addColumn({ cost = 0, lower = 0, upper = Infinity, whole = false } = {}, terms: readonly LinearTerm[] = []): number {
    const column = this.columns.push({ cost, lower, upper, whole }) - 1;
    for (const [row, coefficient] of terms) this.addTerm(row, column, coefficient);
    return column;
  }

  /** Gives its index. Terms for the same column add up. */
  addRow({ lower = -Infinity, upper = Infinity }, terms: readonly LinearTerm[] = []): number {
    const row = this.rows.push({ lower, upper, terms: new Map() }) - 1;
    for (const [column, coefficient] of terms) this.addTerm(row, column, coefficient);
    return row;
  }

  /** It may be extended and solved again. Throws `SolverNotLoaded` at first; see `withSolver`. */
  solve(meter: WorkMeter, limits: Limits = {}): Solution {
    const solution = this.solveWith(
      this.columns.map(({ cost }) => cost),
      meter,
      limits,
    );
    if (solution) return solution;
    // HiGHS found a ray, but no point. Without costs nothing is unbounded, so any point settles it.
    const status =
      this.solveWith(
        this.columns.map(() => 0),
        meter,
        limits,
      )?.status ?? 'infeasible';
    return this.without(status === 'optimal' || status === 'limit' ? 'unbounded' : status);
  }

  /** Undefined if it is unbounded or infeasible, and HiGHS does not say which. */
  private solveWith(costs: number[], meter: WorkMeter, limits: Limits): Solution | undefined {
    const highs = loadedSolver();
    let model: Model | undefined;
    try {
      model = highs.createModel(this.data(highs, costs));
      const hasIntegers = this.columns.some(({ whole }) => whole);
      // By default a gap of 0.01 % counts as optimal.
      model.options.set({ output_flag: false, mip_rel_gap: 0 });
      if (limits.iterations !== undefined) model.options.set('simplex_iteration_limit', asCount(limits.iterations));
      if (limits.nodes !== undefined) model.options.set('mip_max_nodes', asCount(limits.nodes));
      if (limits.start) model.setSolution({ colValue: Float64Array.from(limits.start) });
      return this.run(highs, model, hasIntegers, meter)
        ? this.solutionOf(highs, model, hasIntegers)
        : this.without('unknown');
    } catch (error) {
      if (!isAbort(error)) throw error;
      model = undefined;
      discardSolver();
      throw new Error('the solver stopped, most likely because it ran out of memory.', { cause: error });
    } finally {
      model?.dispose();
    }
  }

  private addTerm(row: number, column: number, coefficient: number): void {
    const { terms } = this.rows[row];
    addTo(terms, column, coefficient);
  }

  private data({ constants: { objectiveSense, variableType } }: Highs, costs: number[]) {
    const { columns, rows } = this;
    const size = { numCols: columns.length, numRows: rows.length };
    const starts = [0];
    for (const { terms } of rows) starts.push(starts[starts.length - 1] + terms.size);
    return {
      ...size,
      sense: objectiveSense[this.sense],
      colCost: costs,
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

  /** Spends on the meter as it goes, so that it can be cancelled. False if HiGHS fails, as it may on bad numbers. */
  private run(
    { constants: { callbackType }, errors }: Highs,
    model: Model,
    hasIntegers: boolean,
    meter: WorkMeter,
  ): boolean {
    const size = this.rows.length + this.columns.length;
    meter.spend(START_WORK + 100 * size);
    const stopped: unknown[] = [];
    const step = (event: { interrupt(): void }) => {
      // An exception must not pass through the solver's frames.
      try {
        if (stopped.length === 0) meter.spend((hasIntegers ? NODE_WORK : ITERATION_WORK) * (size + 100));
      } catch (error) {
        stopped.push(error);
      }
      if (stopped.length > 0) event.interrupt();
      return undefined;
    };
    let succeeded = true;
    try {
      model.run(hasIntegers ? { [callbackType.mipInterrupt]: step } : { [callbackType.simplexInterrupt]: step });
    } catch (error) {
      if (!(error instanceof errors.HighsError)) throw error;
      succeeded = false;
    }
    if (stopped.length > 0) throw stopped[0];
    return succeeded;
  }

  private solutionOf({ constants: { modelStatus } }: Highs, model: Model, hasIntegers: boolean): Solution | undefined {
    const found = model.getModelStatus();
    const point = () => {
      const { colValue: values, rowDual: duals } = model.getSolution();
      return { objective: model.getObjectiveValue(), values, duals };
    };
    switch (found) {
      case modelStatus.optimal:
        return { status: 'optimal', ...point(), bound: model.getObjectiveValue() };
      case modelStatus.empty:
        return this.rows.every(({ lower, upper }) => lower <= 0 && upper >= 0)
          ? { ...this.without('optimal'), bound: 0 }
          : this.without('infeasible');
      case modelStatus.infeasible:
        return this.without('infeasible');
      case modelStatus.unbounded:
        return this.without('unbounded');
      case modelStatus.unboundedOrInfeasible:
        return undefined;
      // The limit on nodes is reported as one on solutions.
      case modelStatus.solutionLimit:
      case modelStatus.iterationLimit: {
        const stopped = this.without('unknown');
        if (hasIntegers) stopped.bound = Number(model.info.get('mip_dual_bound'));
        return model.info.get('primal_solution_status') === FEASIBLE
          ? { ...stopped, status: 'limit', ...point() }
          : stopped;
      }
      default:
        return this.without('unknown');
    }
  }

  /** A solution with no point and no bound. */
  private without(status: Solution['status']): Solution {
    const [values, duals] = [this.columns, this.rows].map(({ length }) => new Float64Array(length));
    return { status, objective: 0, values, bound: this.sense === 'minimize' ? -Infinity : Infinity, duals };
  }
}

/** HiGHS refuses a limit that is no 32-bit count. */
const asCount = (limit: number) => Math.min(2 ** 31 - 1, Math.max(0, Math.ceil(limit)));

/** This build has no C++ exceptions, so any of them aborts it, as when its 2 GB of memory are used up. */
const isAbort = (error: unknown) =>
  error instanceof RangeError || ['RuntimeError', 'ExitStatus'].includes((error as Error | undefined)?.name ?? '');

/** HiGHS's `kSolutionStatusFeasible`. */
const FEASIBLE = 2;

/** Rough work units: for a call, and for each row and column in one simplex iteration or one step of the search. */
const START_WORK = 3e5;
const ITERATION_WORK = 5;
const NODE_WORK = 1000;
