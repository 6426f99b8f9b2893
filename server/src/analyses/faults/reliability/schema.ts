import { showNumber } from '../../../language/display';
import { fraction, reference } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf, type Schema } from '../../../language/schema';
import { appOf } from '../../network/app';
import { mappingSchema } from '../../network/mapping/schema';
import { nocOf } from '../../network/noc/noc';
import { plainResult, shareResult } from '../../results';

const RELIABILITY_LIMITS = { flows: 10_000, routers: 1024 };

const properties = {
  mapping: required(reference(mappingSchema), 'The placement that is judged.'),
  link_failure: defaulted(
    fraction({ positive: true }),
    '1 %',
    'The chance that a link fails. Links fail independently.',
  ),
  reliability_weight: optional(
    fraction(),
    'How much reliability counts against energy, from 0 to 1. With it, the placement that suits it best is suggested.',
  ),
};

export const reliabilitySchema: Schema<typeof properties> = defineSchema({
  kind: 'reliability',
  description: "How well a mapping's flows survive broken links, and what a safer placement would cost.",
  properties,
  results: {
    reliability: shareResult('The chance that every flow keeps a minimal path.'),
    routed_reliability: shareResult("The chance that every flow keeps a path of the network's own routing."),
    weakest_flow: shareResult('The least chance that any one flow has of keeping a minimal path.'),
    robustness: plainResult("Citrine's robustness index, on its deadlock-free paths."),
    vulnerability: plainResult("Citrine's vulnerability index: 1 / (0.01 + robustness)."),
  },
  validate(block) {
    const mapping = block.get('mapping');
    if (block.get('link_failure') > 0.5 || block.get('link_failure') < 1e-12)
      block.refuse('link_failure', 'out-of-range', "'link_failure' must be from 1e-12 to 50 %.");
    const { flows, routers } = RELIABILITY_LIMITS;
    if (appOf(mapping.get('app')).flows.length > flows || nocOf(mapping.get('noc')).ids.length > routers) {
      const message = `Reliability is worked out for at most ${showNumber(flows)} flows and ${routers} routers.`;
      block.refuse('mapping', 'limit-exceeded', message);
    }
  },
});

export type ReliabilityBlock = BlockOf<typeof reliabilitySchema>;
