import { LRUCache } from 'lru-cache';
import { WorkMeter } from '../../../engine/math/work';
import { growBrain, type Brain } from '../../../engine/network/brain/growth';
import type { Link, Shape } from '../../../engine/network/topology/topology';
import type { Context, Task } from '../../analysis';
import type { NocBlock } from './properties';

export const growthTask: Task<Brain, Link[]> = { name: 'brain growth', run: growBrain };

const grown = new LRUCache<string, Link[]>({ maxSize: 300_000, sizeCalculation: ({ length }) => length });

/**
 * Its links are looked up when they are first read. Checking a spec reads none, and reports wait for `isGrown`. Any
 * other reader grows them on the spot, so that it is slow rather than wrong.
 */
export function brainShape(brain: Brain): Shape {
  const key = JSON.stringify(brain);
  let links: Link[] | undefined;
  return {
    type: 'custom',
    routers: brain.side ** 2,
    side: brain.side,
    get links() {
      if (links) return links;
      links = grown.get(key) ?? growBrain(brain, new WorkMeter());
      grown.set(key, links);
      return links;
    },
  };
}

/** Whether a network's links can be read at once. If not, a worker is growing them. */
export function isGrown(block: NocBlock, context: Context): boolean {
  const { brain } = block.get('topology');
  if (!brain) return true;
  const outcome = context.compute(growthTask, brain);
  if (outcome.done) grown.set(JSON.stringify(brain), outcome.value);
  return outcome.done;
}
