import type { DefectModel, Wafer } from '../../../engine/die/design';
import type { Rating } from '../../../engine/die/lifetime/wear';
import { sum, sumOf } from '../../../engine/math/numbers';
import type { Block } from '../../../language/block';
import { AREA, LENGTH, PER_AREA, PLAIN, TEMPERATURE, TIME } from '../../../language/dimension';
import { showNumber, showQuantity } from '../../../language/display';
import { choice, fraction, listOf, orChoice, quantity } from '../../../language/property-types';
import { defaulted, defineSchema, optional, required, type BlockOf } from '../../../language/schema';
import type { Analysis } from '../../analysis';
import { money, moneyPerArea } from '../money';
import { adviseOnNode } from './nodes';
import { PROCESS_SYNONYMS } from './synonyms';
import { defectDensity, waferCost, waferDiameter } from './types';

/** Each takes as much work as a process of its own. */
const DENSITY_LIMIT = 16;

export const processSchema = defineSchema({
  kind: 'process',
  description: 'A manufacturing process: its wafers, its defects and its wear.',
  properties: {
    wafer_cost: required(waferCost, 'The price of one processed wafer.'),
    defect_density: required(
      listOf(defectDensity),
      "The mean density of killing defects. A list is a mix of wafers, as over a process's life.",
    ),
    density_weights: optional(
      listOf(quantity(PLAIN, { example: '[1, 3, 6]' })),
      'How many of the wafers have each density in the list, in proportion. Without it they count alike.',
    ),
    wafer_diameter: defaulted(waferDiameter, '300 mm', "The wafer's diameter."),
    clustering: defaulted(
      quantity(PLAIN, { from: 0.01, to: 1e12 }),
      '4',
      'α of the negative binomial model. The smaller it is, the more defects cluster.',
    ),
    clustering_scope: defaulted(
      choice('die', 'block'),
      'die',
      'With die, all parts of a die share one local density. With block, each part fails independently.',
    ),
    yield_model: defaulted(
      choice('negative_binomial', 'poisson', 'murphy'),
      'negative_binomial',
      'How the density varies.',
    ),
    wafer_yield: defaulted(
      fraction({ positive: true }),
      '100 %',
      'The share of dies not lost to causes other than point defects.',
    ),
    edge_exclusion: defaulted(quantity(LENGTH), '0 mm', "The width of the unusable ring at the wafer's edge."),
    scribe: defaulted(quantity(LENGTH), '0 mm', 'The width of the lane between dies.'),
    reticle: defaulted(quantity(AREA, { positive: true }), '858 mm2', 'The largest die that one exposure prints.'),
    reticle_width: defaulted(quantity(LENGTH, { positive: true }), '26 mm', "The width of the reticle's field."),
    litho_share: defaulted(
      fraction(),
      '0 %',
      "The share of 'wafer_cost' that is exposure. It grows where dies fill the field badly.",
    ),
    stitch_yield: defaulted(
      fraction({ positive: true }),
      '100 %',
      'The chance that a seam works, in a die that spans several fields.',
    ),
    die_count: defaulted(
      choice('formula', 'placed'),
      'formula',
      'With formula, dies per wafer is the usual estimate. With placed, whole dies are counted on the best grid.',
    ),
    module_nre: defaulted(moneyPerArea, '0 USD/mm2', 'The one-off cost of designing a core or a block, by its area.'),
    layout_nre: defaulted(
      moneyPerArea,
      '0 USD/mm2',
      'The one-off cost of laying out and verifying a chip, by its area.',
    ),
    mask_nre: defaulted(
      money,
      '0 USD',
      "The one-off cost of a chip's masks, and all else that does not grow with its area.",
    ),
    rated_life: defaulted(
      quantity(TIME, { positive: true, units: ['years', 'hours'] }),
      '30 years',
      "The mean life under each wear mechanism alone, at 'rated_temperature'.",
    ),
    rated_temperature: defaulted(
      quantity(TEMPERATURE, { from: 310, to: 500 }),
      '345 K',
      "The temperature at which 'rated_life' holds.",
    ),
    rated_for: defaulted(
      orChoice(quantity(AREA, { positive: true }), 'die', 'part'),
      'die',
      "What has 'rated_life': the die without its spares, so much area, or each lane, skeleton and block apart.",
    ),
  },
  adviseOnName: adviseOnNode,
  validate(process) {
    checkMix(process);
    if (2 * process.get('edge_exclusion') < process.get('wafer_diameter')) return;
    process.refuse('edge_exclusion', 'out-of-range', "'edge_exclusion' leaves nothing of the wafer.");
  },
});

export const processAnalysis: Analysis = {
  schema: processSchema,
  synonyms: PROCESS_SYNONYMS,
  starters: { process: { name: 'fab', standIn: 'n7' } },
};

type Process = BlockOf<typeof processSchema>;

export function waferOf(process: Process): Wafer {
  return {
    cost: process.get('wafer_cost'),
    diameter: process.get('wafer_diameter'),
    edgeExclusion: process.get('edge_exclusion'),
    scribe: process.get('scribe'),
    dieCount: process.get('die_count'),
    yield: process.get('wafer_yield'),
    field: {
      area: process.get('reticle'),
      width: process.get('reticle_width'),
      lithoShare: process.get('litho_share'),
      stitchYield: process.get('stitch_yield'),
    },
  };
}

export function defectsOf(process: Process): DefectModel {
  return {
    ...densitiesOf(process),
    distribution: process.get('yield_model'),
    clustering: process.get('clustering'),
    scope: process.get('clustering_scope'),
  };
}

function densitiesOf(process: Process): Pick<DefectModel, 'density' | 'mix'> {
  const densities = process.get('defect_density');
  if (densities.length === 1) return { density: densities[0] };
  const weights = process.get('density_weights') ?? densities.map(() => 1);
  const mix = densities.map((density, index) => ({ density, weight: weights[index] / sum(weights) }));
  return { density: sumOf(mix, ({ density, weight }) => density * weight), mix };
}

function checkMix(process: Block): void {
  const { length } = process.get('defect_density') as number[];
  const weights = process.get('density_weights') as number[] | undefined;
  if (length === 0) process.refuse('defect_density', 'out-of-range', 'Give at least one density.');
  if (length > DENSITY_LIMIT)
    process.refuse('defect_density', 'limit-exceeded', `A mix may have at most ${DENSITY_LIMIT} densities.`);
  // One density may override an inherited mix, whose weights then stay behind.
  if (!weights || length === 1) return;
  if (weights.length !== length)
    process.refuse(
      'density_weights',
      'out-of-range',
      `Give one weight for each density: ${length}, not ${weights.length}.`,
    );
  if (sum(weights) === 0) process.refuse('density_weights', 'out-of-range', 'At least one weight must be above 0.');
}

export function ratingOf(process: Process): Rating {
  return {
    life: process.get('rated_life'),
    temperature: process.get('rated_temperature'),
    scope: process.get('rated_for'),
  };
}

/** What must stand beside every yield, such as "0.25 /cm², α 4". */
export function showDefects({ density, mix, distribution, clustering }: DefectModel): string {
  const model = { negative_binomial: `α ${showNumber(clustering, 6)}`, poisson: 'Poisson', murphy: 'Murphy' }[
    distribution
  ];
  const densities = mix
    ? `${mix.length} densities of mean ${showQuantity(density, PER_AREA, 3)}`
    : showQuantity(density, PER_AREA);
  return `${densities}, ${model}`;
}
