import { conditionsOf, whileSetTo } from '../../conditions';
import { findRouter, placeEntries } from './model';
import { nocOf } from './noc';
import type { NocBlock } from './properties';
import { nocSchema } from './schema';

export const nocConditions = conditionsOf(nocSchema, [
  { keys: ['hotspots'], ...whileSetTo('traffic', 'hotspot'), mayOverride: true },
  { keys: ['hotspot_share'], ...whileSetTo('traffic', 'hotspot') },
  { keys: ['self_traffic'], ...whileSetTo('traffic', 'uniform') },
  {
    keys: ['link_cycles'],
    needs: "a link whose delay comes from neither its own 'cycles' nor an 'anynet' file",
    holds: (noc) =>
      !isCustom(noc) || (!noc.sets('anynet') && noc.edges.some(({ options }) => !options?.sets('cycles'))),
    decidedBy: ['topology'],
  },
  {
    keys: ['concentration'],
    needs: "a router with nodes that 'places' does not name",
    // Only a custom network has 'places', and a brain network must not be grown here.
    holds: (noc) => !isCustom(noc) || hasUsualRouter(noc),
    decidedBy: ['topology', 'anynet'],
  },
]);

const isCustom = (noc: NocBlock) => noc.get('topology').name === 'custom';

function hasUsualRouter(block: NocBlock): boolean {
  const noc = nocOf(block);
  const named = new Set(placeEntries(block).map(({ router }) => findRouter(noc, router, block)));
  return noc.places.some((count, router) => count > 0 && !named.has(router));
}
