// What `dielens explore` can be asked. It loads nothing else, since every call of the command reads it.
import type { Effort } from '../../../analyses/analysis';
import type { SearchOptions } from '../../../engine/exploration/surrogate/search';
import type { Measure } from '../../../formats/runs';

export { METHODS } from '../../../engine/exploration/surrogate/method-names';

export interface SimulatorOptions extends SearchOptions {
  /** The command, with its placeholders. */
  simulator: string;
  /** A number of runs, or a share of all that there could be. Runs that are in the table already count. */
  budget: { runs: number } | { share: number };
  /** The path of the table. */
  results: string;
  /** In seconds, for each run. */
  timeout?: number;
  /** What the simulator's figures replace. */
  measures?: Measure[];
  /** A folder for what each run prints. */
  logs?: string;
  /** Whether runs that failed earlier are made again. */
  retry?: boolean;
  /** Whether another command's results count as this one's. */
  reuse?: boolean;
  effort: Effort;
}

/** Why an exploration cannot start or go on, in words for its user. */
export class Refusal extends Error {
  constructor(
    message: string,
    /** Whether the fault lies in the command line. */
    readonly wrongCall = false,
  ) {
    super(message);
  }
}
