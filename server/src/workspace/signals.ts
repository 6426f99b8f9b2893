/**
 * The places in the memory that a task's worker shares with the thread that started it. A busy worker reads no
 * messages, and ending it would throw away its compiled code.
 */
export const SIGNALS = { cancelled: 0, thousandsSpent: 1 };
