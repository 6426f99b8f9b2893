import { AREA, BANDWIDTH, divide, FREQUENCY, MONEY, PLAIN, TIME } from '../../../language/dimension';
import { addItems } from '../../../language/edits';
import { backReference, choice, listOf, orWord, quantity, reference } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { nocSchema } from '../../network/noc/schema';
import { onlyWith, plainResult, shareResult } from '../../results';
import { blockSchema } from '../block';
import { money, testProperties } from '../money';
import { processSchema } from '../process';
import { usesHopStretch, workloadSchema } from '../workload';
import { binSchema, checkEnables } from './bins/schema';
import { checkCoverage, checkParts, checkTolerantNetwork } from './checks';
import { coresSchema, groupSchema, ownParts } from './part-schemas';
import { packageSchema, POWER_RESULTS } from './power/schema';

export const chipSchema = defineSchema({
  kind: 'chip',
  description: 'A die: its process, its cores and its other blocks.',
  properties: {
    process: required(reference(processSchema), 'The process that it is made in.'),
    workload: optional(listOf(reference(workloadSchema)), 'What it runs. Without one, performance is lane throughput.'),
    workload_weights: optional(
      listOf(quantity(PLAIN, { positive: true, example: '[1, 1]' })),
      "Each workload's weight in their geometric mean. Without it they count alike.",
    ),
    noc: optional(reference(nocSchema), 'Its network, whose routers and links add their area and their defects.'),
    noc_failure: defaulted(
      choice('fatal', 'tolerated'),
      'fatal',
      'Whether a dead router or link kills the die, or only the cores that the routing can then no longer reach.',
    ),
    reconfiguration: optional(
      backReference('reconfiguration'),
      "Where the hop_stretch of a workload's formula comes from.",
    ),
    optimize: defaulted(
      choice('cost', 'performance_per_cost', 'margin'),
      'cost',
      "What suggested spares should be best for. With a 'bin' the default is margin. Cost is that of any 'product' that holds the chip, or else that at the target clock of any 'variation'.",
    ),
    aspect_ratio: optional(
      quantity(PLAIN, { from: 0.01, to: 100, example: '1.5' }),
      "The die's width over its height. Without it the die is square, but fits the reticle if its area does.",
    ),
    ...testProperties('die before it goes into a product'),
    nre: optional(
      money,
      "The one-off cost of its layout and masks, in place of the process's 'layout_nre' and 'mask_nre'.",
    ),
    memory_latency: defaulted(
      quantity(TIME),
      '300 ns',
      "The time that a miss in a core's cache takes. For the built-in model.",
    ),
    memory_bandwidth: defaulted(
      orWord(quantity(BANDWIDTH, { positive: true, units: ['GB/s', 'TB/s'] }), 'unlimited', Infinity),
      'unlimited',
      "What the memory delivers at its peak. Without it, the sum of the running blocks' 'bandwidth'.",
    ),
  },
  children: [coresSchema, groupSchema, blockSchema, binSchema, packageSchema],
  results: {
    area: { dimension: AREA, description: "The die's area, spares included." },
    dies_per_wafer: plainResult('Dies on a wafer, good or not.'),
    reticle_utilisation: shareResult("The share of the reticle's field that dies fill."),
    yield: shareResult('The share of dies that work.'),
    ...onlyWith("'noc_failure: tolerated'", {
      network_yield: shareResult('The share of dies on which enough good cores can reach each other.'),
    }),
    cost: { dimension: MONEY, description: 'The wafer cost for each working die.' },
    expected_performance: {
      dimension: FREQUENCY,
      lenient: true,
      description: 'E[P]: the mean performance of a working die.',
    },
    single_estimate: {
      dimension: FREQUENCY,
      lenient: true,
      description: 'Ê_s: the performance of the likeliest class of die.',
    },
    performance_per_cost: { dimension: divide(FREQUENCY, MONEY), lenient: true, description: 'E[P]/C.' },
    ...onlyWith("a 'bin'", {
      revenue_per_wafer: { dimension: MONEY, description: "What a wafer's dies sell for in their bins." },
      margin_per_wafer: { dimension: MONEY, description: 'That revenue less the wafer cost.' },
      cost_per_sold_die: { dimension: MONEY, description: 'The wafer cost for each die that some bin takes.' },
    }),
    ...POWER_RESULTS,
  },
  validate(chip) {
    const workloads = chip.get('workload')?.length ?? 0;
    const weights = chip.get('workload_weights')?.length;
    if (weights !== undefined && weights !== workloads) {
      chip.refuse(
        'workload_weights',
        'out-of-range',
        `Give one weight for each workload: ${workloads}, not ${weights}.`,
      );
    }
    if (chip.get('noc_failure') === 'tolerated') checkTolerantNetwork(chip);
    const stretched = chip.get('workload')?.find((workload) => usesHopStretch(workload));
    if (stretched && !chip.get('reconfiguration')) {
      const message = `${quote(stretched.name)} uses hop_stretch, so this chip needs a 'reconfiguration'.`;
      chip.refuse('workload', 'missing-property', message);
    }
    const second = chip.children(packageSchema).at(1);
    if (second)
      second.refuse(
        undefined,
        'duplicate-name',
        'A chip has only one package. To change one that it inherits, use the same name.',
      );
    if (chip.get('optimize') === 'margin' && chip.children(binSchema).length === 0)
      chip.refuse('optimize', 'missing-property', "A margin needs a 'bin' with a price.");
    checkParts(chip);
    checkEnables(chip);
    checkCoverage(chip);
    if (ownParts(chip).length > 0 || chip.get('noc')) return;
    const edits = addItems(chip.file.tree.text, chip.node.body, ['block logic { area: 100 mm2 }']);
    const message = `${quote(chip.name)} has no area yet. Give it 'cores' or a 'block'.`;
    chip.refuse(undefined, 'missing-property', message, [{ title: 'Add a block', edits }]);
  },
});

export type ChipBlock = BlockOf<typeof chipSchema>;
