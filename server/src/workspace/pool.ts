import { availableParallelism } from 'node:os';
import workerpool from 'workerpool';
import type { Background } from './computations';

const IDLE_MILLISECONDS = 30_000;

const MOST_WORKERS = { plain: 4, bulk: 8 };

/** Worker threads that start when first needed, and end when they have been idle for a while. */
export class WorkerPool implements Background {
  private pools: Partial<Record<keyof typeof MOST_WORKERS, ReturnType<typeof workerpool.pool>>> = {};
  private active = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor(private readonly script: string) {}

  start(task: string, input: unknown, onProgress: (text: string) => void, bulk = false) {
    const lane = bulk ? 'bulk' : 'plain';
    // A busy worker reads no messages, and ending it would throw away its compiled code. It reads this flag instead.
    const cancelled = new Int32Array(new SharedArrayBuffer(4));
    const attempt = async (): Promise<unknown> => {
      // Two at least, so that a hover need not wait for a search.
      const maxWorkers = Math.max(2, Math.min(MOST_WORKERS[lane], availableParallelism() - 1));
      const pool = (this.pools[lane] ??= workerpool.pool(this.script, { workerType: 'thread', maxWorkers }));
      return pool.exec('run', [task, input, cancelled], { on: (text: unknown) => onProgress(String(text)) });
    };
    this.active++;
    clearTimeout(this.idleTimer);
    const output = attempt()
      // A worker may have died for reasons of its own, so a task gets a second try.
      .catch((error: unknown) => (cancelled[0] === 0 && this.pools[lane] ? attempt() : Promise.reject(error as Error)))
      .finally(() => {
        if (--this.active === 0) this.idleTimer = setTimeout(() => void this.stop(), IDLE_MILLISECONDS).unref();
      });
    return { output, cancel: () => void Atomics.store(cancelled, 0, 1) };
  }

  async stop(): Promise<void> {
    const pools = Object.values(this.pools);
    this.pools = {};
    await Promise.all(pools.map(async (pool) => pool.terminate(true)));
  }
}
