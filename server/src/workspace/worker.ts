// The entry point of a worker thread.
import workerpool from 'workerpool';
import { ANALYSES } from '../analyses';
import { withSolver } from '../engine/solver/load';
import { WorkMeter } from '../engine/work';

const PROGRESS_MILLISECONDS = 200;

const tasks = new Map(ANALYSES.flatMap(({ tasks = [] }) => tasks.map((task) => [task.name, task])));

workerpool.worker({
  run(name: string, input: never, cancelled: Int32Array): unknown {
    const task = tasks.get(name);
    if (!task) throw new Error(`No analysis lists the task '${name}'.`);
    // It may have been cancelled while it stood in the queue.
    if (Atomics.load(cancelled, 0) !== 0) throw new Error('cancelled');
    let news: string | undefined;
    let lastSent = performance.now();
    const newMeter = () =>
      new WorkMeter(() => {
        if (Atomics.load(cancelled, 0) !== 0) throw new Error('cancelled');
        if (news === undefined || performance.now() - lastSent < PROGRESS_MILLISECONDS) return;
        workerpool.workerEmit(news);
        [news, lastSent] = [undefined, performance.now()];
      });
    return withSolver(() => task.run(input, newMeter(), (text) => (news = text)));
  },
});
