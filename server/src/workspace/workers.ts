/** The threads that a host gives the workspace, for tasks that would hold up the editor. */
export interface Workers {
  start(task: string, input: unknown, onProgress: (text: string) => void, queue: Queue): TaskHandle;
}

/**
 * Each queue has workers of its own, so that none waits for another. They are for the tasks of reports, for the shares
 * of a long job, and for what a hover or the design view awaits.
 */
export type Queue = 'report' | 'bulk' | 'awaited';

/** A task that has been given to the workers. */
export interface TaskHandle {
  output: Promise<unknown>;
  cancel(): void;
  /** The work units that it took, once it has ended. */
  work?(): number;
}

/** A task's worker has died. That is not known to be the fault of its input, so the next edit tries it again. */
export class WorkerCrashError extends Error {}
