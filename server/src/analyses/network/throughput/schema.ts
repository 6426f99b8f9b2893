import { FEWEST_SAMPLES } from '../../../engine/network/throughput/sampling';
import { PLAIN } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import { choice, quantity, reference, wholeNumber } from '../../../language/property-types';
import { defaulted, defineSchema, optional, type BlockOf, type Schema } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { requiredShare, shareWithin } from '../../required-share';
import { onlyWith, plainResult, shareResult } from '../../results';
import { mappingSchema } from '../mapping/schema';
import { hasCoordinates } from '../noc/model';
import { nocOf } from '../noc/noc';
import { nocSchema, type NocBlock } from '../noc/schema';

const ROUTER_LIMIT = 2048;

const speed = quantity(PLAIN, { from: 0.05, to: 20, units: ['%'] });

const properties = {
  noc: optional(reference(nocSchema), "The network, under its own 'traffic'."),
  mapping: optional(reference(mappingSchema), "In place of 'noc': a mapping's flows, on its network."),
  senders: defaulted(
    choice('proportional', 'equal'),
    'proportional',
    "Whether a mapping's tasks send in proportion to their flows, or all at one rate as published.",
  ),
  port_width: defaulted(
    quantity(PLAIN, { from: 0.01, to: 10_000 }),
    '1',
    "What each node's port carries in each direction, in links.",
  ),
  link_variation: defaulted(shareWithin(0, 0.4), '0 %', "The standard deviation of a link's speed, over its mean."),
  variation_scope: defaulted(
    choice('link', 'router'),
    'link',
    'What has a speed of its own: each direction of a link, or each router with all links that leave it.',
  ),
  left_speed: defaulted(speed, '100 %', 'The speed of links in the first column, for a gradient across the die.'),
  right_speed: defaulted(speed, '100 %', 'Their speed in the last column.'),
  target_rate: optional(
    quantity(PLAIN, { positive: true, example: '0.3' }),
    "What the busiest sender must inject, as a share of one link. Without it: what a mapping's flows need, if links have a bandwidth.",
  ),
  required_share: requiredShare,
  dies: defaulted(wholeNumber(FEWEST_SAMPLES, 100_000), '2000', 'The most dies that are sampled.'),
};

export const throughputSchema: Schema<typeof properties> = defineSchema({
  kind: 'throughput',
  description:
    "Bounds on the rate that saturates a network, what holds them down, and what its links' variation leaves.",
  properties,
  results: {
    r1: plainResult(
      "No common injection rate above this can be carried, as a share of one link. Unlike a noc's 'saturation_bound' it counts the cores' ports, and the best choice among adaptive routes.",
    ),
    r2: plainResult('The same for the mean rate, where each sender has its own.'),
    rent_estimate: plainResult("The rate by Rent's rule, which is no bound."),
    mean_rate: plainResult('The mean R1 of dies, with variation.'),
    safe_rate: plainResult("The R1 that the 'required_share' of dies reach."),
    ...onlyWith('a target', {
      speed_yield: shareResult('The share of dies whose R1 reaches the target.'),
      guard_band: shareResult(
        "How much faster the network must be for the 'required_share' to reach it. Below 0 it has slack.",
      ),
    }),
  },
  validate(block) {
    const noc = block.get('noc');
    const mapping = block.get('mapping');
    if (!noc && !mapping) block.refuse(undefined, 'missing-property', `${quote(block.name)} needs 'noc' or 'mapping'.`);
    if (noc && mapping && mapping.get('noc') !== noc)
      block.refuse('noc', 'out-of-range', `${quote(mapping.name)} maps onto ${quote(mapping.get('noc').name)}.`);
    const { ids, title } = nocOf(networkOf(block));
    if (ids.length > ROUTER_LIMIT) {
      const message = `A throughput may have at most ${showNumber(ROUTER_LIMIT)} routers.`;
      block.refuse(mapping ? 'mapping' : 'noc', 'limit-exceeded', message);
    }
    if (block.get('left_speed') !== block.get('right_speed') && !hasCoordinates(networkOf(block))) {
      const message = `A gradient needs the columns of a mesh or torus, which the ${title} has not.`;
      block.refuse(block.sets('left_speed') ? 'left_speed' : 'right_speed', 'out-of-range', message);
    }
  },
});

export type ThroughputBlock = BlockOf<typeof throughputSchema>;

export const networkOf = (block: ThroughputBlock): NocBlock =>
  (block.get('noc') ?? block.get('mapping')?.get('noc')) as NocBlock;
