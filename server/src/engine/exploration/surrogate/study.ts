// A search for a Pareto front, where each run of a simulator is expensive.
import { upTo } from '../../math/numbers';
import { paretoFront } from '../../math/pareto';

/** A design's objectives, each to be minimised. One that is maximised is negated. */
export type ObjectivePoint = readonly number[];

/** The settings that a search chooses among, and the designs that their runs would give. */
export interface SimulationProblem {
  /** For each axis, whether its numbers only stand for names, and so have no order. */
  named: boolean[];
  /** What the simulator can be asked: a number for each axis. Searches call a setting by its index. */
  settings: number[][];
  /** For each quantity that a run measures, 1 if more is better and −1 if less is. All are positive. */
  directions: number[];
  /** The points of a setting's designs if its run gave `measured`, without those that would miss a requirement. */
  pointsOf(setting: number, measured: readonly number[]): ObjectivePoint[];
  /** For each setting, figures that cost no run and may foretell one, such as its area. Only `best` reads them. */
  hints?: number[][];
}

/** Yields the next setting to run, or `WAIT` until one more run has ended. Its caller enters each in the study. */
export type RunSequence = Generator<number | typeof WAIT, void>;

export const WAIT = 'wait';

/** What is known so far. A search may start from any state of it, which is how a stopped one resumes. */
export class SimulationStudy {
  readonly measured = new Map<number, readonly number[]>();
  readonly failed = new Set<number>();
  readonly running = new Set<number>();
  /** The most runs, counting those that failed and those that were made earlier. */
  readonly budget: number;

  constructor(
    readonly problem: SimulationProblem,
    budget: number,
  ) {
    this.budget = Math.min(budget, problem.settings.length);
  }

  get spent(): number {
    return this.measured.size + this.failed.size + this.running.size;
  }

  get left(): number {
    return Math.max(0, this.budget - this.spent);
  }

  get untried(): number[] {
    return upTo(this.problem.settings.length).filter((setting) => !this.tried(setting));
  }

  get front(): ObjectivePoint[] {
    const points = [...this.measured].flatMap(([setting, measured]) => this.problem.pointsOf(setting, measured));
    return paretoFront(points, (point) => point);
  }

  tried(setting: number): boolean {
    return this.measured.has(setting) || this.failed.has(setting) || this.running.has(setting);
  }

  /** `measured` is undefined if the run failed. */
  record(setting: number, measured: readonly number[] | undefined): void {
    this.running.delete(setting);
    if (measured) this.measured.set(setting, measured);
    else this.failed.add(setting);
  }

  /** Runs those that have not been tried, until `limit` runs are spent in all. */
  *run(settings: Iterable<number>, limit = this.budget): RunSequence {
    for (const setting of settings) {
      if (this.spent >= Math.min(limit, this.budget)) return;
      if (!this.tried(setting)) yield setting;
    }
  }

  *waitForAll(): RunSequence {
    while (this.running.size > 0) yield WAIT;
  }
}
