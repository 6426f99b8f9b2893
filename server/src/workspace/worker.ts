// The entry point of a worker thread.
import workerpool from 'workerpool';
import { ANALYSES } from '../analyses';
import { solverUses, withSolver } from '../engine/solver/load';
import { WorkMeter } from '../engine/work';
import { SIGNALS } from './signals';

const PROGRESS_MILLISECONDS = 200;

const MOST_THOUSANDS = 2 ** 31 - 1;

const tasks = new Map(ANALYSES.flatMap(({ tasks = [] }) => tasks.map((task) => [task.name, task])));

workerpool.worker({
  run(name: string, input: never, signals: Int32Array): unknown {
    const task = tasks.get(name);
    if (!task) throw new Error(`No analysis lists the task '${name}'.`);
    let news: string | undefined;
    let lastSent = performance.now();
    const checkpoint = () => {
      if (Atomics.load(signals, SIGNALS.cancelled) !== 0) throw new Error('cancelled');
      if (news === undefined || performance.now() - lastSent < PROGRESS_MILLISECONDS) return;
      workerpool.workerEmit(news);
      [news, lastSent] = [undefined, performance.now()];
    };
    return withSolver(() => {
      // It may have been cancelled while it stood in the queue.
      checkpoint();
      const [meter, uses] = [new WorkMeter(checkpoint), solverUses()];
      const output = task.run(input, meter, (text) => (news = text));
      // The editor's thread never loads the solver, so there no amount of work would do.
      const thousands = solverUses() > uses ? Infinity : meter.spent / 1000;
      Atomics.store(signals, SIGNALS.thousandsSpent, Math.min(MOST_THOUSANDS, thousands));
      return output;
    });
  },
});
