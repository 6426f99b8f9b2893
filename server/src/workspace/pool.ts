import { availableParallelism } from 'node:os';
import workerpool from 'workerpool';
import { WorkerDied, type Background, type Lane, type Running } from './background';
import { SIGNALS } from './signals';

type Pool = ReturnType<typeof workerpool.pool>;

const IDLE_MILLISECONDS = 30_000;

/** A task fails once this many workers have died with it. One may have been dead before it came. */
const MOST_DEATHS = 3;

/** Searches leave a core to the editor where there are enough. Two at least, so that one long task blocks no lane. */
function mostWorkers(lane: Lane): number {
  const spare = availableParallelism() - 1;
  return Math.max(2, { report: Math.min(4, spare), bulk: Math.min(8, spare), awaited: 3 }[lane]);
}

/** Worker threads that start when first needed, and end when they have been idle for a while. */
export class WorkerPool implements Background {
  private pools: Partial<Record<Lane, Pool>> = {};
  private active = 0;
  private idleTimer?: NodeJS.Timeout;

  constructor(private readonly script: string) {}

  start(task: string, input: unknown, onProgress: (text: string) => void, lane: Lane = 'report'): Running {
    const signals = new Int32Array(new SharedArrayBuffer(4 * Object.keys(SIGNALS).length));
    this.active++;
    clearTimeout(this.idleTimer);
    const output = this.run(lane, [task, input, signals], onProgress).finally(() => {
      if (--this.active === 0) this.idleTimer = setTimeout(() => void this.stop(), IDLE_MILLISECONDS).unref();
    });
    return {
      output,
      cancel: () => void Atomics.store(signals, SIGNALS.cancelled, 1),
      work: () => 1000 * Atomics.load(signals, SIGNALS.thousandsSpent),
    };
  }

  async stop(): Promise<void> {
    const pools = Object.values(this.pools);
    this.pools = {};
    await Promise.all(pools.map(end));
  }

  private async run(lane: Lane, parameters: unknown[], onProgress: (text: string) => void): Promise<unknown> {
    const { pools } = this;
    for (let deaths = 0; deaths < MOST_DEATHS;) {
      const pool = (pools[lane] ??= workerpool.pool(this.script, {
        workerType: 'thread',
        maxWorkers: mostWorkers(lane),
        workerTerminateTimeout: 20,
      }));
      try {
        return await pool.exec('run', parameters, { on: (text: unknown) => onProgress(String(text)) });
      } catch (error) {
        const died = error instanceof workerpool.TerminateError;
        if (pools !== this.pools || (!died && pools[lane] === pool)) throw error;
        if (died) deaths++;
        // The library keeps dead workers, and may stall its queue. So the lane starts afresh, with all its tasks.
        if (pools[lane] === pool) {
          delete pools[lane];
          void end(pool);
        }
      }
    }
    throw new WorkerDied('its worker thread died again and again. It may have run out of memory.');
  }
}

/** The library waits for ever for a worker that has died already. */
async function end(pool: Pool): Promise<void> {
  await pool.terminate(true, 500).catch(() => undefined);
}
