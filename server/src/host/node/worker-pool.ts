import { availableParallelism } from 'node:os';
import workerpool from 'workerpool';
import { WorkerCrashError, type Queue, type TaskHandle, type Workers } from '../../workspace/workers';
import { SIGNALS, type WorkerSettings } from './signals';

type Pool = ReturnType<typeof workerpool.pool>;

const IDLE_MILLISECONDS = 30_000;

/** The workers that each queue may have. With two at least, one long task blocks no queue. */
const MOST_WORKERS: Record<Queue, number> = { report: 4, bulk: 8, awaited: 3 };
const FEWEST_WORKERS = 2;

/** The time that a worker has to clean up, and that a whole pool has to end. */
const WORKER_EXIT_MILLISECONDS = 20;
const POOL_EXIT_MILLISECONDS = 500;

/** A task fails once this many workers have died with it. One may have been dead before it came. */
const MOST_CRASHES = 3;

/** A report's task that has queued for this long is also tried, with this much work, by a worker that takes no long ones. */
const OVERTAKING = { afterMilliseconds: 300, work: 1e8 };

type PoolName = Queue | 'overtaking';

/** What a worker is given: the task's name and input, its signals, and perhaps a limit on its work. */
type WorkerRequest = [task: string, input: unknown, signals: Int32Array, mostWork?: number];

/** The size of a queue's pool. Searches leave a core to the editor where there are enough. */
function mostWorkers(queue: PoolName): number {
  if (queue === 'overtaking') return 1;
  const spareCores = queue === 'awaited' ? Infinity : availableParallelism() - 1;
  return Math.max(FEWEST_WORKERS, Math.min(MOST_WORKERS[queue], spareCores));
}

/** Worker threads that start when first needed, and end when they have been idle for a while. */
export class WorkerPool implements Workers {
  private pools: Partial<Record<PoolName, Pool>> = {};
  /** The tasks in the reports' queue, in the order in which its workers take them. */
  private readonly reports = new Set<WorkerRequest>();
  private active = 0;
  private idleTimer?: NodeJS.Timeout;

  /** With `lowPriority`, tasks that no one awaits leave the processor to the thread that starts them. */
  constructor(
    private readonly script: string,
    private readonly settings: WorkerSettings = { lowPriority: false },
  ) {}

  start(task: string, input: unknown, onProgress: (text: string) => void, queue: Queue): TaskHandle {
    const signals = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * Object.keys(SIGNALS).length));
    this.active++;
    clearTimeout(this.idleTimer);
    const request: WorkerRequest = [task, input, signals];
    const inTurn = this.run(queue, request, onProgress);
    const output = (queue === 'report' ? this.orOvertaking(request, inTurn) : inTurn).finally(() => {
      this.active--;
      if (this.active === 0) this.idleTimer = setTimeout(() => void this.stop(), IDLE_MILLISECONDS).unref();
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
    await Promise.all(pools.map(terminate));
  }

  /** The output of a task's own turn, or of an earlier short try, so that it need not wait for minutes of searches. */
  private async orOvertaking(request: WorkerRequest, inTurn: Promise<unknown>): Promise<unknown> {
    const [task, input, signals] = request;
    let timer: NodeJS.Timeout | undefined;
    const overtaking = new Promise((resolve) => {
      timer = setTimeout(() => {
        const live = [...this.reports].filter(([, , other]) => Atomics.load(other, SIGNALS.cancelled) === 0);
        if (live.indexOf(request) < mostWorkers('report')) return;
        // Any failure is left for the task's own turn to report.
        this.run('overtaking', [task, input, signals, OVERTAKING.work], () => undefined).then(resolve, () => undefined);
      }, OVERTAKING.afterMilliseconds);
    });
    this.reports.add(request);
    try {
      return await Promise.race([inTurn, overtaking]);
    } finally {
      clearTimeout(timer);
      this.reports.delete(request);
      Atomics.store(signals, SIGNALS.cancelled, 1);
    }
  }

  private async run(queue: PoolName, request: WorkerRequest, onProgress: (text: string) => void): Promise<unknown> {
    const { pools } = this;
    for (let crashes = 0; crashes < MOST_CRASHES;) {
      pools[queue] ??= workerpool.pool(this.script, {
        workerType: 'thread',
        maxWorkers: mostWorkers(queue),
        workerThreadOpts: { workerData: { lowPriority: this.settings.lowPriority && queue !== 'awaited' } },
        workerTerminateTimeout: WORKER_EXIT_MILLISECONDS,
      });
      const pool = pools[queue];
      try {
        return await pool.exec('run', request, { on: (text: unknown) => onProgress(String(text)) });
      } catch (error) {
        const hasCrashed = error instanceof workerpool.TerminateError;
        if (pools !== this.pools || (!hasCrashed && pools[queue] === pool)) throw error;
        if (hasCrashed) crashes++;
        // The library keeps dead workers, and may stall its queue. So the queue starts afresh, with all its tasks.
        if (pools[queue] === pool) {
          delete pools[queue];
          void terminate(pool);
        }
      }
    }
    throw new WorkerCrashError('its worker thread died again and again. It may have run out of memory.');
  }
}

/** Ends a pool within a time limit, since the library waits for ever for a worker that has died already. */
async function terminate(pool: Pool): Promise<void> {
  await pool.terminate(true, POOL_EXIT_MILLISECONDS).catch(() => undefined);
}
