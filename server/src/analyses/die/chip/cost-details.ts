import { partArea } from '../../../engine/die/area';
import { costAtYield, costPerDie, type DieCost } from '../../../engine/die/cost';
import type { ChipDesign } from '../../../engine/die/design';
import { byPart, withoutSpares } from '../../../engine/die/parts';
import { dependsOnField, exposedWaferOf, exposureOf, sidesOf } from '../../../engine/die/wafer/reticle';
import { sumOf } from '../../../engine/math/numbers';
import { showArea, showCount, showFixed, showMoney, showNumber, showPercent } from '../../../language/display';
import type { Section } from '../../analysis';
import { showDefects } from '../process';
import { partName, type Chip } from './chip';
import { placedDies, showPlacedDies } from './placed-dies';

/** A yield has some 11 digits, so little is known of a tiny loss. */
export const showLoss = (working: number): string =>
  working < 1 && working > 1 - 1e-6 ? '<0.0001 %' : showPercent(1 - working);

/** Where a chip's area, yield loss and cost come from. */
export function costDetails(chip: Chip, figures: DieCost): Section[] {
  const { block, design } = chip;
  const { defects } = design;
  const wafer = exposedWaferOf(design);
  const bare = withoutSpares(design).parts;
  const bareAreas = byPart(bare, partArea);
  const row = (name: string, area: number, spares: number, working: number) => {
    return [name, showArea(area), spares > 0 ? showArea(spares) : '–', showLoss(working)];
  };
  const rows = [
    ...design.parts.map((part) =>
      row(partName(chip, part.id), partArea(part), partArea(part) - bareAreas[part.id], figures.partYields[part.id]),
    ),
    ...(wafer.yield < 1
      ? [
          [
            wafer.yield < design.wafer.yield ? 'Wafer yield and seams' : 'Wafer yield',
            '–',
            '–',
            showPercent(1 - wafer.yield),
          ],
        ]
      : []),
    row('Whole die', figures.area, sumOf(design.parts, partArea) - sumOf(bare, partArea), figures.yield),
  ];
  const scope =
    defects.distribution === 'poisson'
      ? ''
      : defects.scope === 'die'
        ? ', clustered over the die'
        : ', each part apart';
  const overlap =
    Object.values(figures.partYields).filter((share) => share < 1).length > 1
      ? ' A die can be lost to several parts.'
      : '';
  const dies =
    wafer.dieCount === 'placed'
      ? `${showNumber(figures.diesPerWafer)} placed dies`
      : `${showFixed(figures.diesPerWafer, 4)} dies`;
  const raw = showMoney(costPerDie(wafer, figures.diesPerWafer));
  const placed = placedDies(wafer, figures.area);
  const placedCost = placed && showMoney(costAtYield(wafer, placed, figures.yield));
  return [
    {
      table: { columns: ['Part', 'Area', 'Spares in it', 'Dies lost'], rows },
      lines: [
        `Yield ${showPercent(figures.yield)}: ${figures.network ? 'sampled in part,' : 'exact'} for ${block.get('process').name} at ${showDefects(defects)}${scope}.${overlap}`,
        `Cost: ${showMoney(wafer.cost)} a wafer ÷ ${dies} = ${raw} a die; ÷ yield = ${showMoney(figures.cost)} a good die, before test and package.`,
        ...fieldLines(design, figures),
        ...(placed
          ? [`The formula is far off for so large a die: ${showPlacedDies(placed)}, for ${placedCost} a good die.`]
          : []),
      ],
    },
  ];
}

/** Only where the die's shape is given, or the field changes its cost. */
function fieldLines({ wafer }: ChipDesign, { area, waferCost }: DieCost): string[] {
  if (!wafer.field || (wafer.aspectRatio === undefined && !dependsOnField(wafer))) return [];
  const { width, height } = sidesOf(wafer, area);
  const { utilisation, fields, seams } = exposureOf(wafer, wafer.field, area);
  const shape = wafer.aspectRatio === undefined ? 'Dies' : `Dies of ${showFixed(width)} × ${showFixed(height)} mm`;
  const span = fields > 1 ? `span ${fields} fields with ${showCount(seams, 'seam')}, and ` : '';
  const price = waferCost > wafer.cost ? `, which raises the wafer's cost from ${showMoney(wafer.cost)}` : '';
  return [`${shape} ${span}fill ${showPercent(utilisation)} of what is exposed${price}.`];
}
