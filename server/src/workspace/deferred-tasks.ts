// The command's bulk tasks. It does the first few itself, and puts the rest off until workers can share them.
import { endingOf, type Ending } from './ending';
import type { Workers } from './workers';

/** Work units of bulk tasks that the command does itself in one pass, since workers take about as long to start. */
export const INLINE_BULK_WORK = 5e7;

interface DeferrableTask {
  key: string;
  name: string;
  input: unknown;
  /** Takes the ending that a worker gave. */
  record(ending: Ending): void;
}

/** The bulk tasks of one command. Every ending is kept, or a large job would chase its own evictions from the cache. */
export class DeferredTasks {
  private readonly waiting = new Map<string, DeferrableTask>();
  private readonly endings = new Map<string, Ending>();

  /** Whether some task is waiting for `run`. */
  get hasWaiting(): boolean {
    return this.waiting.size > 0;
  }

  /** A task's ending, if it is known or `tryHere` gives one. Otherwise the task is put off. */
  obtain(task: DeferrableTask, tryHere: () => Ending | undefined): Ending | undefined {
    const ending = this.endings.get(task.key) ?? tryHere();
    if (ending) this.endings.set(task.key, ending);
    else this.waiting.set(task.key, task);
    return ending;
  }

  async run(workers: Workers): Promise<void> {
    const tasks = [...this.waiting.values()];
    this.waiting.clear();
    await Promise.all(
      tasks.map(async (task) => {
        const ending = await endingOf(workers.start(task.name, task.input, () => undefined, 'bulk').output);
        task.record(ending);
        this.endings.set(task.key, ending);
      }),
    );
  }
}
