import { partArea } from '../../../engine/die/area';
import { costAtYield, costPerDie, type DieCost } from '../../../engine/die/cost';
import { byPart, withoutSpares } from '../../../engine/die/parts';
import { sumOf } from '../../../engine/math/numbers';
import { showArea, showFixed, showMoney, showNumber, showPercent } from '../../../language/display';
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
  const { wafer, defects } = design;
  const bare = withoutSpares(design).parts;
  const bareAreas = byPart(bare, partArea);
  const row = (name: string, area: number, spares: number, working: number) => {
    return [name, showArea(area), spares > 0 ? showArea(spares) : '–', showLoss(working)];
  };
  const rows = [
    ...design.parts.map((part) =>
      row(partName(chip, part.id), partArea(part), partArea(part) - bareAreas[part.id], figures.partYields[part.id]),
    ),
    ...(wafer.yield < 1 ? [['Wafer yield', '–', '–', showPercent(1 - wafer.yield)]] : []),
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
        ...(placed
          ? [`The formula is far off for so large a die: ${showPlacedDies(placed)}, for ${placedCost} a good die.`]
          : []),
      ],
    },
  ];
}
