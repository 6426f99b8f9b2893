import type { Schema } from '../../../language/schema';
import type { HopStretchSource } from '../../die/chip/hop-stretch';
import { hopsResult, onlyWith, plainResult, shareResult, truthResult } from '../../results';
import { properties, type ReconfigurationBlock } from './properties';
import { setupOf } from './setup';
import { hopStretchOf } from './stretch';
import { showFactor } from './words';

export const reconfigurationSchema: Schema<typeof properties> & HopStretchSource<ReconfigurationBlock> = {
  kind: 'reconfiguration',
  description: 'A virtual mesh or torus over the good cores of a die, and how far it is from a flawless one.',
  properties,
  results: {
    df: hopsResult('The distance factor, or hop stretch: the mean hops to a virtual neighbour. With a chip, its mean.'),
    cf: plainResult("The congestion factor: the standard deviation of the links' loads. With a chip, its mean."),
    um: plainResult('The unified metric: DF and CF by their weights. With a chip, its mean.'),
    ...onlyWith("a 'mapping'", {
      chi: plainResult("χ: how far the mapping's timing is from that of a flawless die. With a chip, its mean."),
    }),
    ...onlyWith("one die, not a 'chip'", {
      amd: hopsResult('The mean hops between any two cores in use.'),
      lower_bound: plainResult('No map has a lower UM, or with a mapping a lower χ.'),
    }),
    optimal: truthResult('Whether the map is proven optimal; with a chip, that of every sampled die.'),
    ...onlyWith("a 'chip'", {
      df_p95: hopsResult('The DF that 95 % of the working dies do not exceed.'),
      flawless_share: shareResult('The share of the working dies that have no dead core.'),
    }),
  },
  validate: (block) => void setupOf(block),
  sampledChip: (block) => block.get('chip'),
  hopStretchOf,
  showHopStretch: showFactor,
};

export type { ReconfigurationBlock };
