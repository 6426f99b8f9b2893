import { MAPPING_METHODS } from '../../../engine/network/mapping/search';
import { POWER } from '../../../language/dimension';
import { showCount, showNumber } from '../../../language/display';
import { keyText } from '../../../language/edits';
import { choice, reference } from '../../../language/property-types';
import { defaulted, defineSchema, required, type BlockOf, type Schema } from '../../../language/schema';
import { didYouMean } from '../../../language/suggest';
import { quote } from '../../../syntax/text';
import type { PropertyItem } from '../../../syntax/tree';
import { appOf, appSchema } from '../app';
import { findRouter, nocOf, placesOf, routerMentions, showRouter } from '../noc/noc';
import { nocSchema } from '../noc/schema';
import { router, type RouterName } from '../noc/types';
import { bandwidthResult, hopsResult, truthResult, weightedHopsResult } from '../../results';

/** A search keeps the hops between every two places. */
export const PLACE_LIMIT = 4096;

export const pinSchema = defineSchema({
  kind: 'pin',
  description: 'Tasks whose routers are fixed, as task: (x, y), or by the number or name of the router.',
  properties: {},
  entries: router,
});

const properties = {
  app: required(reference(appSchema), 'The tasks and their flows.'),
  noc: required(reference(nocSchema), 'The network that they are placed on.'),
  method: defaulted(
    choice(...MAPPING_METHODS),
    'best',
    'How the placement is searched for. The others are published methods, which best never trails. communities is for brain and custom networks.',
  ),
};

export const mappingSchema: Schema<typeof properties> = defineSchema({
  kind: 'mapping',
  description: "A placement of an app's tasks on a network, with the least bandwidth × hops.",
  properties,
  children: [pinSchema],
  results: {
    cost: weightedHopsResult(
      "Bandwidth × hops, summed over the flows, as a synthesis's 'weighted_hops'. It is no price.",
    ),
    lower_bound: weightedHopsResult('No placement costs less.'),
    peak_link_load: bandwidthResult('What the busiest link carries in one direction.'),
    optimal: truthResult('Whether it is proven optimal, with every limit kept.'),
    average_hops: hopsResult('Weighted by bandwidth.'),
    power: { dimension: POWER, description: 'What the flows take in routers and links.' },
  },
  mentions(mapping) {
    const app = mapping.get('app');
    const entries = mapping.children(pinSchema).flatMap((pin) => pin.entries());
    const tasks = entries.flatMap(({ key, node }) =>
      node ? [{ name: key, span: node.key, of: app, inData: app.sets('flows') }] : [],
    );
    return [
      ...tasks,
      ...routerMentions(
        mapping.get('noc'),
        mapping,
        entries.map(({ value }) => value as RouterName),
      ),
    ];
  },
  validate(mapping) {
    const { tasks } = appOf(mapping.get('app'));
    const noc = nocOf(mapping.get('noc'));
    const places = placesOf(noc);
    if (tasks.length > places) {
      mapping.refuse(
        'noc',
        'out-of-range',
        `The app has ${showCount(tasks.length, 'task')}, but the ${noc.title} has ${showCount(places, 'place')}.`,
      );
    }
    if (mapping.get('method') === 'communities' && !['brain', 'custom'].includes(noc.block.get('topology').name))
      mapping.refuse('method', 'out-of-range', `The ${noc.title} has no communities. Brain and custom networks have.`);
    if (places > PLACE_LIMIT)
      mapping.refuse('noc', 'limit-exceeded', `A mapping may have at most ${showNumber(PLACE_LIMIT)} places.`);
    pinsOf(mapping);
  },
});

export type MappingBlock = BlockOf<typeof mappingSchema>;

interface Pin {
  task: number;
  router: number;
  /** Absent if it is inherited. */
  node?: PropertyItem;
}

export function pinsOf(mapping: MappingBlock): Pin[] {
  if (mapping.children(pinSchema).length === 0) return [];
  const { tasks } = appOf(mapping.get('app'));
  const noc = nocOf(mapping.get('noc'));
  const indexOf = new Map(tasks.map((name, task) => [name, task]));
  const pins = new Map<number, Pin>();
  const held = new Map<number, string[]>();
  for (const { key, value, node } of mapping.children(pinSchema).flatMap((pin) => pin.entries())) {
    const task = indexOf.get(key);
    if (task === undefined) {
      const { hint, fixes } = didYouMean(
        key,
        node?.key ?? mapping.place.span,
        tasks.filter((name) => !pins.has(indexOf.get(name) as number)),
      );
      const offers = fixes.map((fix) => ({
        ...fix,
        edits: fix.edits.map((edit) => ({ ...edit, text: keyText(edit.text) })),
      }));
      return mapping.refuse(node?.key, 'unknown-name', `The app has no task ${quote(key)}.${hint}`, node && offers);
    }
    const at = findRouter(noc, value as RouterName, mapping);
    const sharing = held.get(at) ?? [];
    if (pins.has(task)) mapping.refuse(node?.key, 'duplicate-name', `${quote(key)} is pinned twice.`);
    if (noc.network.deadRouters.includes(at))
      mapping.refuse(node?.value, 'out-of-range', `Router ${showRouter(noc, at)} is dead.`);
    if (noc.places[at] === 0)
      mapping.refuse(node?.value, 'out-of-range', `Router ${showRouter(noc, at)} has no places.`);
    if (sharing.length === noc.places[at]) {
      mapping.refuse(
        node?.value,
        'out-of-range',
        `Router ${showRouter(noc, at)} has no place left: ${quote(sharing[0])} is pinned there.`,
      );
    }
    held.set(at, [...sharing, key]);
    pins.set(task, { task, router: at, node });
  }
  return [...pins.values()];
}
