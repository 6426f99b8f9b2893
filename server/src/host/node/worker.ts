// The entry point of a worker thread.
import { getPriority, setPriority } from 'node:os';
import { workerData } from 'node:worker_threads';
import workerpool from 'workerpool';
import { TASKS } from '../../analyses/registry';
import { solverUses, withSolver } from '../../engine/math/solver/load';
import { WorkMeter } from '../../engine/math/work';
import { SIGNALS, type WorkerSettings } from './signals';

/** The least time between two reports of progress. */
const PROGRESS_MILLISECONDS = 200;

/** The most work that the shared memory can hold, in thousands of units. */
const MOST_THOUSANDS = 2 ** 31 - 1;

/** Added to a thread's nice value. It then gets a tenth of a core that it shares with the editor's thread. */
const NICENESS = 10;
const LOWEST_PRIORITY = 19;

// Only Linux gives each thread a priority of its own. Elsewhere this would slow the editor's thread too.
if ((workerData as WorkerSettings).lowPriority && process.platform === 'linux') {
  try {
    setPriority(Math.min(LOWEST_PRIORITY, getPriority() + NICENESS));
  } catch {
    // A sandbox may forbid it, and the results are the same.
  }
}

workerpool.worker({
  run(name: string, input: never, signals: Int32Array, mostWork = Infinity): unknown {
    const task = TASKS.get(name);
    if (!task) throw new Error(`No analysis lists the task '${name}'.`);
    let unsentProgress: string | undefined;
    let lastSent = performance.now();
    const checkpoint = (spent: number) => {
      if (Atomics.load(signals, SIGNALS.cancelled) !== 0 || spent > mostWork) throw new Error('cancelled');
      if (unsentProgress === undefined || performance.now() - lastSent < PROGRESS_MILLISECONDS) return;
      workerpool.workerEmit(unsentProgress);
      unsentProgress = undefined;
      lastSent = performance.now();
    };
    return withSolver(() => {
      // It may have been cancelled while it stood in the queue.
      checkpoint(0);
      const meter = new WorkMeter(checkpoint);
      const uses = solverUses();
      const output = task.run(input, meter, (text) => (unsentProgress = text));
      // The editor's thread never loads the solver, so there no amount of work would do.
      const thousands = solverUses() > uses ? Infinity : meter.spent / 1000;
      Atomics.store(signals, SIGNALS.thousandsSpent, Math.min(MOST_THOUSANDS, thousands));
      return output;
    });
  },
});
