import { ALLOCATION_METHODS } from '../../../engine/runtime/allocation/allocation';
import { showCount } from '../../../language/display';
import { choice, fraction, listOf, wholeNumber } from '../../../language/property-types';
import {
  defaulted,
  defineSchema,
  optional,
  required,
  type BlockOf,
  type PropertyType,
  type Schema,
} from '../../../language/schema';
import { findRouter, placesOf, showRouter } from '../../network/noc/noc';
import { router, type RouterName } from '../../network/noc/types';
import { checkFlatPlatform, CORE_LIMIT, gridOfPlatform, physicalNocOf, platformProperties } from '../platform/schema';
import { hopsResult, plainResult, truthResult } from '../../results';

const positions = listOf(router);

const pillars: PropertyType<number | RouterName[]> = {
  ...positions,
  label: 'a list of routers, or how many',
  example: '4',
  read: (reading) => (reading.value.type === 'number' ? wholeNumber(1, CORE_LIMIT) : positions).read(reading),
};

const properties = {
  ...platformProperties,
  pillars: required(pillars, 'The routers that reach down to the cache layer. Given a number, places are suggested.'),
  threads: required(wholeNumber(1, CORE_LIMIT, '4'), 'How many cores are to be chosen.'),
  method: defaulted(
    choice(...ALLOCATION_METHODS),
    'best',
    'How they are chosen: from the front of both distances, or one by one as Xu et al. do, which best never trails.',
  ),
  cache_weight: optional(
    fraction(),
    "For best: the weight of the cache distance. The core distance has the rest. Without it, neither is above greedy's.",
  ),
};

export const allocationSchema: Schema<typeof properties> = defineSchema({
  kind: 'allocation',
  description: 'The cores for a group of threads, on a layer of cores that pillars join to a layer of cache banks.',
  properties,
  results: {
    core_distance: hopsResult('The mean hops between two chosen cores, a core and itself included.'),
    cache_distance: hopsResult('The mean hops from a chosen core to a bank.'),
    layer_cache_distance: hopsResult('The same over all working cores that reach a pillar.'),
    busiest_pillar: plainResult('The most working cores that one pillar serves.'),
    optimal: truthResult('Whether it is proven that no other cores are better on both distances.'),
  },
  validate(block) {
    checkFlatPlatform(block);
    const threads = block.get('threads');
    const { columns, rows, title } = gridOfPlatform(block);
    if (threads > columns * rows) {
      const message = `${showCount(threads, 'thread')} need as many cores, but the ${title} has ${columns * rows}.`;
      block.refuse('threads', 'out-of-range', message);
    }
    pillarsOf(block);
  },
});

export type AllocationBlock = BlockOf<typeof allocationSchema>;

/** Their routers in order, or their number. */
export function pillarsOf(block: AllocationBlock): number[] | number {
  const given = block.get('pillars');
  const noc = physicalNocOf(block);
  if (typeof given === 'number') {
    if (given <= placesOf(noc)) return given;
    const room = `The ${noc.title} has room for ${showCount(placesOf(noc), 'pillar')}.`;
    return block.refuse('pillars', 'out-of-range', `${room} For one pillar at router ${given}, write [${given}].`);
  }
  const routers = new Set<number>();
  for (const name of given) {
    const at = findRouter(noc, name, block);
    const span = block.holds(name) ? name.span : undefined;
    if (routers.has(at)) block.refuse(span, 'duplicate-name', `There is a pillar at ${showRouter(noc, at)} already.`);
    routers.add(at);
  }
  // A pillar under a dead router is built, but serves nobody.
  if (noc.network.deadRouters.filter((dead) => routers.has(dead)).length === routers.size)
    block.refuse('pillars', 'out-of-range', 'An allocation needs a pillar at a live router.');
  return [...routers].sort((a, b) => a - b);
}
