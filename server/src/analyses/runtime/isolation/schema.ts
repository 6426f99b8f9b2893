import { defineSchema, type Schema } from '../../../language/schema';
import { hopsResult, onlyWith, plainResult, shareResult, truthResult } from '../../results';
import { checkFlatPlatform } from '../platform/schema';
import { controllersSchema, jobsSchema, properties, tenantSchema, type IsolationBlock } from './properties';
import { tenancyOf } from './tenancy';

export const isolationSchema: Schema<typeof properties> = defineSchema({
  kind: 'isolation',
  description: 'Regions for tenants that may share links, but not so much that they slow one another.',
  properties,
  children: [tenantSchema, controllersSchema, jobsSchema],
  results: {
    isolated: truthResult('Whether every tenant is placed, has its routes, and shares no unsafe link.'),
    unplaced: plainResult('Tenants without a region.'),
    utilisation: shareResult('The share of the free cores that tenants have.'),
    peak_shared_utilisation: shareResult(
      'The load of the fullest link that tenants share, as a share of its bandwidth.',
    ),
    peak_private_utilisation: shareResult('The same for the fullest link that one tenant has to itself.'),
    region_distance: hopsResult(
      "The mean, over tenants with memory traffic, of their cores' hops to their main controller.",
    ),
    lower_bound: hopsResult('The same tenants cannot have a lower region distance.'),
    optimal: truthResult('Whether the placement is proven optimal.'),
    ...onlyWith("'jobs'", {
      strict_utilisation: shareResult('The share of core time that jobs fill, each in a rectangle of its own.'),
      relaxed_utilisation: shareResult('The same, with any shape and shared links.'),
      utilisation_gain: shareResult('Relaxed over strict, less 1.'),
    }),
  },
  validate(block) {
    checkFlatPlatform(block);
    tenancyOf(block);
  },
});

export type { IsolationBlock };
