import { setImmediate as nextTurn } from 'node:timers/promises';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Puts off Ctrl+C and its like until `write` has ended, so that they leave no temporary file and no half of one. */
export async function uninterrupted<T>(write: () => T): Promise<T> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals) => (received ??= signal);
  for (const signal of SIGNALS) process.on(signal, note);
  try {
    return write();
  } finally {
    // Node looks for signals once in each turn, and may have done so already in this one.
    await nextTurn();
    await nextTurn();
    for (const signal of SIGNALS) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}
