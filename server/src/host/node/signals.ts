/**
 * The places in the memory that a task's worker shares with the thread that started it. A busy worker reads no
 * messages, and ending it would throw away its compiled code.
 */
export const SIGNALS = { cancelled: 0, thousandsSpent: 1 };

/** What a worker is told when it starts. */
export interface WorkerSettings {
  /** Whether it runs at a low priority. */
  lowPriority: boolean;
}
