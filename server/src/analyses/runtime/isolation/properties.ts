// What an isolation block may hold. The code that reads a block depends on this, and the schema on that code.
import { LEAST_JOBS } from '../../../engine/runtime/isolation/job-stream';
import { ISOLATION_METHODS } from '../../../engine/runtime/isolation/placement';
import type { Block } from '../../../language/block';
import { PLAIN } from '../../../language/dimension';
import { choice, fraction, listOf, quantity, reference, truth, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, type BlockOf } from '../../../language/schema';
import { appSchema } from '../../network/app';
import { router } from '../../network/noc/types';
import { CORE_LIMIT, platformProperties } from '../platform/schema';
import { lines, picture, rotation, samples } from './types';

export const controllersSchema = defineSchema({
  kind: 'controllers',
  description: 'Memory controllers, each as name: (x, y), or with the number of its router.',
  properties: {},
  entries: router,
});

export const memorySchema = defineSchema({
  kind: 'memory',
  description:
    "For each controller, as name: 2 %, what each of the tenant's cores sends to it and gets back. A list holds samples.",
  properties: {},
  entries: samples,
});

export const tenantSchema = defineSchema({
  kind: 'tenant',
  description: "A workload that has a region of cores to itself. It needs one of 'rows', 'columns' and 'shape'.",
  properties: {
    rows: optional(lines('rows'), 'The cores in each row, from its left edge.'),
    columns: optional(lines('columns'), 'The cores in each column, from its top edge.'),
    shape: optional(picture, 'Any region, drawn.'),
    traffic: defaulted(
      samples,
      '0 %',
      "What each core sends to the tenant's others together, evenly. A list holds samples, the latest last.",
    ),
    app: optional(
      listOf(reference(appSchema)),
      'More traffic: its tasks take the cores in row order. A list holds samples, the latest last.',
    ),
    at: optional(router, 'Pins the top left of its bounding box. On a reconfigured mesh, that is a virtual position.'),
    rotation: optional(rotation, 'Turns it clockwise. With this, mirrored or at, the search turns it no more.'),
    mirrored: optional(truth, 'Whether left and right are exchanged, before it is turned.'),
  },
  children: [memorySchema],
});

export const jobsSchema = defineSchema({
  kind: 'jobs',
  description: 'A random stream of jobs on the empty chip, which compares relaxed with strict isolation.',
  properties: {
    count: defaulted(wholeNumber(LEAST_JOBS, 1e6), '3000', 'How many jobs are measured.'),
    mean_cores: optional(
      wholeNumber(1, CORE_LIMIT),
      'Sizes are uniform from 1 to twice this. Without it: 64, or a quarter of the free cores if that is less.',
    ),
    load: defaulted(
      quantity(PLAIN, { from: 0.01, to: 10, units: ['%'] }),
      '160 %',
      'The work that arrives, over what the free cores can do.',
    ),
    traffic: defaulted(fraction(), '10 %', "What each core sends to its job's others together, as a share of a link."),
    min_fill: defaulted(
      quantity(PLAIN, { from: 0.5, to: 1, units: ['%'] }),
      '75 %',
      'How ragged a relaxed region may be: the least share of its bounding box that it fills.',
    ),
    seed: defaulted(wholeNumber(0, 1e9), '1', 'Chooses the stream.'),
  },
});

export const properties = {
  ...platformProperties,
  method: defaulted(
    choice(...ISOLATION_METHODS),
    'best',
    'How tenants are placed: all together by backtracking, or one by one as Lu et al. do, which best never trails.',
  ),
  max_link_utilisation: defaulted(
    fraction({ positive: true }),
    '65 %',
    "A link's load must stay below this share of its bandwidth.",
  ),
  burst_threshold: defaulted(
    fraction(),
    '10 %',
    'Traffic whose last two samples differ by this much is bursty, and its links cannot be shared.',
  ),
};

export type IsolationBlock = Block<typeof properties>;
export type TenantBlock = BlockOf<typeof tenantSchema>;
export type JobsBlock = BlockOf<typeof jobsSchema>;
