/** Runs tasks off the thread that answers the editor. */
export interface Background {
  start(task: string, input: unknown, onProgress: (text: string) => void, lane?: Lane): Running;
}

/** Each has workers of its own: for a report's tasks, the shares of a long job, and what a hover or view waits for. */
export type Lane = 'report' | 'bulk' | 'awaited';

export interface Running {
  output: Promise<unknown>;
  cancel(): void;
  /** The work units that it took, once it has ended. */
  work?(): number;
}

/** No fault of the task's input, as far as is known, so the next edit tries again. */
export class WorkerDied extends Error {}
