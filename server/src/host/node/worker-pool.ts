import { availableParallelism } from 'node:os';
import workerpool from 'workerpool';
import { WorkerDied, type Background, type Lane, type Running } from '../../workspace/workers';
import { SIGNALS, type WorkerSettings } from './signals';

type Pool = ReturnType<typeof workerpool.pool>;

const IDLE_MILLISECONDS = 30_000;

/** A task fails once this many workers have died with it. One may have been dead before it came. */
const MOST_DEATHS = 3;

/** A report's task that has queued for this long is also tried, with this much work, by a worker that takes no long ones. */
const OVERTAKING = { afterMilliseconds: 300, work: 1e8 };

type PoolName = Lane | 'overtaking';

/** What a worker is given: the task's name and input, its signals, and perhaps a limit on its work. */
type Order = [task: string, input: unknown, signals: Int32Array, mostWork?: number];

/** Searches leave a core to the editor where there are enough. Two at least, so that one long task blocks no lane. */
function mostWorkers(lane: PoolName): number {
  if (lane === 'overtaking') return 1;
  const spare = availableParallelism() - 1;
  return Math.max(2, { report: Math.min(4, spare), bulk: Math.min(8, spare), awaited: 3 }[lane]);
}

/** Worker threads that start when first needed, and end when they have been idle for a while. */
export class WorkerPool implements Background {
  private pools: Partial<Record<PoolName, Pool>> = {};
  /** The tasks in the reports' lane, in the order in which its workers take them. */
  private readonly reports = new Set<Order>();
  private active = 0;
  private idleTimer?: NodeJS.Timeout;

  /** With `givesWay`, tasks that no one awaits leave the processor to the thread that starts them. */
  constructor(
    private readonly script: string,
    private readonly settings: WorkerSettings = { givesWay: false },
  ) {}

  start(task: string, input: unknown, onProgress: (text: string) => void, lane: Lane = 'report'): Running {
    const signals = new Int32Array(new SharedArrayBuffer(4 * Object.keys(SIGNALS).length));
    this.active++;
    clearTimeout(this.idleTimer);
    const order: Order = [task, input, signals];
    const inTurn = this.run(lane, order, onProgress);
    const output = (lane === 'report' ? this.orOvertaking(order, inTurn) : inTurn).finally(() => {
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

  /** So that a chip's E[P] need not wait for minutes of other blocks' searches. */
  private async orOvertaking(order: Order, inTurn: Promise<unknown>): Promise<unknown> {
    const [task, input, signals] = order;
    let timer: NodeJS.Timeout | undefined;
    const overtaking = new Promise((resolve) => {
      timer = setTimeout(() => {
        const live = [...this.reports].filter((other) => Atomics.load(other[2], SIGNALS.cancelled) === 0);
        if (live.indexOf(order) < mostWorkers('report')) return;
        // Any failure is left for the task's own turn to report.
        this.run('overtaking', [task, input, signals, OVERTAKING.work], () => undefined).then(resolve, () => undefined);
      }, OVERTAKING.afterMilliseconds);
    });
    this.reports.add(order);
    try {
      return await Promise.race([inTurn, overtaking]);
    } finally {
      clearTimeout(timer);
      this.reports.delete(order);
      Atomics.store(signals, SIGNALS.cancelled, 1);
    }
  }

  private async run(lane: PoolName, order: Order, onProgress: (text: string) => void): Promise<unknown> {
    const { pools } = this;
    for (let deaths = 0; deaths < MOST_DEATHS;) {
      const pool = (pools[lane] ??= workerpool.pool(this.script, {
        workerType: 'thread',
        maxWorkers: mostWorkers(lane),
        workerThreadOpts: { workerData: { givesWay: this.settings.givesWay && lane !== 'awaited' } },
        workerTerminateTimeout: 20,
      }));
      try {
        return await pool.exec('run', order, { on: (text: unknown) => onProgress(String(text)) });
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
