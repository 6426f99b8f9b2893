import type { DefectModel, Wafer } from '../../../engine/die/design';
import type { Rating } from '../../../engine/die/lifetime/wear';
import { AREA, LENGTH, PER_AREA, PLAIN, TEMPERATURE, TIME } from '../../../language/dimension';
import { showNumber, showQuantity } from '../../../language/display';
import { choice, fraction, orChoice, quantity } from '../../../language/property-types';
import { defaulted, defineSchema, required, type BlockOf } from '../../../language/schema';
import type { Analysis } from '../../analysis';
import { adviseOnNode } from './nodes';
import { PROCESS_SYNONYMS } from './synonyms';
import { defectDensity, waferCost, waferDiameter } from './types';

export const processSchema = defineSchema({
  kind: 'process',
  description: 'A manufacturing process: its wafers, its defects and its wear.',
  properties: {
    wafer_cost: required(waferCost, 'The price of one processed wafer.'),
    defect_density: required(defectDensity, 'The mean density of killing defects.'),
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
    die_count: defaulted(
      choice('formula', 'placed'),
      'formula',
      'With formula, dies per wafer is the usual estimate. With placed, whole dies are counted on the best grid.',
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
  };
}

export function defectsOf(process: Process): DefectModel {
  return {
    density: process.get('defect_density'),
    distribution: process.get('yield_model'),
    clustering: process.get('clustering'),
    scope: process.get('clustering_scope'),
  };
}

export function ratingOf(process: Process): Rating {
  return {
    life: process.get('rated_life'),
    temperature: process.get('rated_temperature'),
    scope: process.get('rated_for'),
  };
}

/** What must stand beside every yield, such as "0.25 /cm², α 4". */
export function showDefects({ density, distribution, clustering }: DefectModel): string {
  const model = { negative_binomial: `α ${showNumber(clustering, 6)}`, poisson: 'Poisson', murphy: 'Murphy' }[
    distribution
  ];
  return `${showQuantity(density, PER_AREA)}, ${model}`;
}
