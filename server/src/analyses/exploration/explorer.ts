// What `dielens explore` needs of a kind of block.
import type { SimulationProblem, SimulationStudy } from '../../engine/exploration/surrogate/study';
import type { WorkMeter } from '../../engine/math/work';
import type { Measure } from '../../formats/runs';
import type { Block } from '../../language/block';
import type { Properties } from '../../language/schema';
import type { Analysis, Context, Effort, Table } from '../analysis';

/** The analysis of a kind whose blocks `dielens explore` can search. */
export interface ExploringAnalysis<P extends Properties = Properties> extends Analysis<P> {
  explorer: Explorer<P>;
}

export const explorerOf = (analysis: Analysis | undefined): Explorer | undefined =>
  (analysis as Partial<ExploringAnalysis> | undefined)?.explorer;

/** A kind's space of designs. The blocks that it is given are valid. */
export interface Explorer<P extends Properties = Properties> {
  axesOf(block: Block<P>): SpaceAxis[];
  /** The Pareto front by the built-in models. Undefined while some of its tasks are still to run. */
  frontOf(block: Block<P>, context: Context): ModelledFront | undefined;
  /** Judges every design as far as that can be done without a run of the user's simulator. */
  forSimulator(block: Block<P>, simulator: SimulatorRole, meter: WorkMeter): SimulatedDesigns;
}

/** A `let` that is varied. */
export interface SpaceAxis {
  name: string;
  /** The unit of its numbers, as in JSON results. Empty for plain numbers and for names. */
  unit: string;
  values: AxisValue[];
}

export interface AxisValue {
  /** As it would be written, such as `8`, `20 mm2` or `hot`. */
  text: string;
  /** In the axis's unit. Absent for a name. */
  number?: number;
}

/** The designs that could not be judged for one cause. */
export interface SkippedDesigns {
  reason: string;
  count: number;
}

export interface ModelledFront {
  /** The block's result in JSON. */
  result?: Record<string, unknown>;
  headlines: string[];
  /** A row for each design on the front. */
  table: Table;
  skipped: SkippedDesigns[];
}

/** What a simulator is told, and what it gives. */
export interface SimulatorRole {
  /** The indexes of the axes that it is told. Designs that agree on these share a _setting_, and so a run. */
  axes: readonly number[];
  /** If this is absent, the block decides. */
  measures?: readonly Measure[];
  effort: Effort;
}

/** A space of designs, some of whose figures come from runs of a simulator. */
export interface SimulatedDesigns {
  problem: SimulationProblem;
  /** What each run must give. */
  measures: Measure[];
  /** The names, as they are shown, of the objectives that no run affects. */
  modelledObjectives: string[];
  /** How many designs meet the `require`s, as far as that is known without a run. */
  count: number;
  skipped: SkippedDesigns[];
  /** Why there is nothing to simulate. */
  obstacle?: string;
  /** For each axis that the simulator is told, the index of a setting's value. */
  levelsOf(setting: number): number[];
  settingOf(levels: readonly number[]): number | undefined;
  /** The Pareto front of the designs that have been run: an entry for JSON, and a row, for each. */
  frontOf(study: SimulationStudy, meter: WorkMeter): { entries: Record<string, unknown>[]; table: Table };
}
