import type { Block } from '../../../language/block';
import { AREA, BANDWIDTH, divide, FREQUENCY, MONEY, PLAIN, TIME } from '../../../language/dimension';
import { addItems } from '../../../language/edits';
import {
  backReference,
  choice,
  fraction,
  listOf,
  orWord,
  quantity,
  reference,
  wholeNumber,
} from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import { blockSchema, UNIT_LIMIT } from '../block';
import { coreSchema, LANE_LIMIT } from '../core';
import { nocOf } from '../../network/noc/noc';
import { nocSchema, type NocBlock } from '../../network/noc/schema';
import { packageSchema, POWER_RESULTS } from './power/schema';
import { processSchema } from '../process';
import { onlyWith, plainResult, shareResult } from '../../results';
import { usesHopStretch, workloadSchema } from '../workload';

/** Groups of cores and blocks in one chip. */
const PART_LIMIT = 1000;

/** What `sparing` calls each kind of spare. */
export const SPARING_WORDS = { cores: 'units', lanes: 'lanes', shared_lanes: 'sharedLanes' } as const;

export const coresSchema = defineSchema({
  kind: 'cores',
  part: true,
  description: 'A group of cores of one type, with their spares.',
  properties: {
    type: required(reference(coreSchema), 'The type of core.'),
    count: required(wholeNumber(1, UNIT_LIMIT, '8'), 'How many cores must work.'),
    spare_cores: defaulted(wholeNumber(0, UNIT_LIMIT), '0', 'How many more cores are built.'),
    spare_lanes: defaulted(wholeNumber(0, LANE_LIMIT), '0', 'Spare lanes for each core.'),
    shared_lanes: defaulted(
      wholeNumber(0, LANE_LIMIT),
      '0',
      'Spare lanes for each cluster, which any of its cores can use.',
    ),
    shared_by: defaulted(
      orWord(wholeNumber(1, UNIT_LIMIT), 'all', Infinity),
      '2',
      'Cores in a cluster; the last cluster may be smaller. With all, the shared lanes are one pool.',
    ),
    sparing: defaulted(
      listOf(choice('cores', 'lanes', 'shared_lanes')),
      '[cores, lanes, shared_lanes]',
      'The kinds of spare that a suggestion may change.',
    ),
    host: defaulted(
      orWord(reference(coreSchema), 'none', undefined),
      'none',
      "A core in each cluster whose lanes are the cluster's spare and shared lanes. Only its skeleton and blocks add area.",
    ),
    host_failure: defaulted(
      choice('tolerated', 'fatal'),
      'tolerated',
      'Whether a dead host takes only its lanes with it, or kills the die.',
    ),
    mode: defaulted(
      choice('cold', 'hot'),
      'cold',
      'Whether spares that repair nothing stay off, or do work. Hot lanes need a host.',
    ),
    repair_slowdown: defaulted(
      fraction(),
      '0 %',
      'The share of its clock that a core loses when it uses a spare or shared lane.',
    ),
  },
});

export const binSchema = defineSchema({
  kind: 'bin',
  part: true,
  description: "A product. A working die goes to the dearest bin whose 'require's it meets.",
  properties: {
    price: required(quantity(MONEY, { example: '100 USD' }), 'What one die sells for.'),
  },
  variables(bin) {
    const parts = bin.parent?.children().filter((part) => part.is(coresSchema) || part.is(blockSchema)) ?? [];
    return Object.fromEntries(
      parts.map((part) => [part.name, { part, dimension: PLAIN, description: 'Its working units.' }]),
    );
  },
});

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
    optimize: defaulted(choice('cost', 'performance_per_cost'), 'cost', 'What suggested spares should be best for.'),
    memory_latency: defaulted(
      quantity(TIME),
      '300 ns',
      "The time that a miss in a core's cache takes. For the built-in model.",
    ),
    memory_bandwidth: defaulted(
      orWord(quantity(BANDWIDTH, { positive: true, units: ['GB/s', 'TB/s'] }), 'unlimited', Infinity),
      'unlimited',
      'What all misses together can fetch. For the built-in model.',
    ),
  },
  children: [coresSchema, blockSchema, binSchema, packageSchema],
  results: {
    area: { dimension: AREA, description: "The die's area, spares included." },
    dies_per_wafer: plainResult('Dies on a wafer, good or not.'),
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
    const parts = chip.children(coresSchema).length + chip.children(blockSchema).length;
    if (parts > PART_LIMIT) chip.refuse(undefined, 'limit-exceeded', `A chip may have at most ${PART_LIMIT} parts.`);
    if (parts > 0 || chip.get('noc')) return;
    const edits = addItems(chip.file.tree.text, chip.node.body, ['block logic { area: 100 mm2 }']);
    const message = `${quote(chip.name)} has no area yet. Give it 'cores' or a 'block'.`;
    chip.refuse(undefined, 'missing-property', message, [{ title: 'Add a block', edits }]);
  },
});

/** Every router and link is failed in turn. */
const TOLERANT_LIMITS = { routers: 1024, links: 4096 };

function checkTolerantNetwork(chip: Block): void {
  const noc = chip.get('noc') as NocBlock | undefined;
  if (!noc || chip.children(coresSchema).length === 0)
    return chip.refuse(
      'noc_failure',
      'missing-property',
      "Tolerating a network's faults needs a 'noc', and 'cores' on it.",
    );
  const { ids, links, title } = nocOf(noc);
  if (ids.length > TOLERANT_LIMITS.routers || links.length > TOLERANT_LIMITS.links) {
    const message = `Faults can be tolerated on at most ${TOLERANT_LIMITS.routers} routers and ${TOLERANT_LIMITS.links} links.`;
    chip.refuse('noc_failure', 'limit-exceeded', message);
  }
  if (links.some(({ twoWay }) => !twoWay))
    chip.refuse('noc_failure', 'out-of-range', `Tolerating faults needs two-way links, and the ${title} has others.`);
}

export type ChipBlock = BlockOf<typeof chipSchema>;
export type BinBlock = BlockOf<typeof binSchema>;
export type CoresBlock = BlockOf<typeof coresSchema>;
