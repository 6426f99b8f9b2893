// What only explorations need is a bundle of its own, so that other commands do not pay for loading it.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type * as ExploreBundle from './explore';
import type { Workers } from '../workspace/workers';

export const exploreBundle = () => createRequire(__filename)('./explore.js') as typeof ExploreBundle;

/** Workers whose code is loaded only when a job proves large. */
export class LazyWorkers implements Workers {
  private pool?: ExploreBundle.WorkerPool;

  start(...job: Parameters<Workers['start']>) {
    this.pool ??= new (exploreBundle().WorkerPool)(join(__dirname, 'worker.js'));
    return this.pool.start(...job);
  }

  async stop(): Promise<void> {
    await this.pool?.stop();
  }
}
