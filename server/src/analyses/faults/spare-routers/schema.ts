import { sizesOf } from '../../../engine/network/topology/topology';
import { SPARE_SWITCH_METHODS, SPARE_SWITCH_OBJECTIVES } from '../../../engine/faults/spare-routers/choice';
import { choice, fraction, reference } from '../../../language/property-types';
import { defaulted, defineSchema, required, type BlockOf, type Schema } from '../../../language/schema';
import { mappingSchema } from '../../network/mapping/schema';
import { concentrationOf, nocOf } from '../../network/noc/noc';
import { bandwidthResult, shareResult, truthResult } from '../../results';

const ROUTER_LIMIT = 144;

const properties = {
  mapping: required(reference(mappingSchema), 'The placement whose cores each get a second router.'),
  router_failure: defaulted(fraction(), '1 %', 'The chance that a router fails. Routers fail independently.'),
  minimize: defaulted(
    choice(...SPARE_SWITCH_OBJECTIVES),
    'extra_bandwidth',
    'What best minimises: what the links must add to survive any one failure, or the sum of what each failure adds, as FERNA does.',
  ),
  method: defaulted(choice(...SPARE_SWITCH_METHODS), 'best', 'How the spares are chosen. best never trails ferna.'),
};

export const spareRoutersSchema: Schema<typeof properties> = defineSchema({
  kind: 'spare_routers',
  description:
    'A link from each core to a neighbouring router, so that a mesh survives the failure of any one router. No router is added.',
  properties,
  results: {
    extra_bandwidth: bandwidthResult('Summed over the links, the most that one failure adds to each.'),
    reliability: shareResult('A floor on the chance that no flow is lost.'),
    optimal: truthResult('Whether the choice is proven optimal.'),
  },
  validate(block) {
    const noc = nocOf(block.get('mapping').get('noc'));
    const { network, title, ids } = noc;
    const sizes = sizesOf(network.shape);
    const needs = (what: string) => block.refuse('mapping', 'out-of-range', `Spare routers need ${what}.`);
    if (noc.block.get('topology').name !== 'mesh' || sizes.length > 2 || sizes.includes(1))
      needs(`a flat mesh of at least 2 × 2, not a ${title}`);
    if (network.routing !== 'xy') needs(`xy routing, not ${network.routing}`);
    if (network.deadRouters.length + network.deadLinks.length > 0) needs('a mesh with no dead router or link');
    if (concentrationOf(noc) > 1) needs('one core at most on each router');
    if (ids.length > ROUTER_LIMIT)
      block.refuse('mapping', 'limit-exceeded', `Spares are chosen for at most ${ROUTER_LIMIT} routers.`);
  },
});

export type SpareRoutersBlock = BlockOf<typeof spareRoutersSchema>;
