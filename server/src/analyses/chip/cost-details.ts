import { blockArea, groupArea } from '../../engine/chip/area';
import type { DieCost } from '../../engine/chip/cost';
import { withoutSpares, type Die } from '../../engine/chip/design';
import { sum } from '../../engine/numbers';
import { showArea, showFixed, showMoney, showNumber, showPercent } from '../../language/display';
import type { Section } from '../analysis';
import { showDefects } from '../process';
import type { Chip } from './chip';
import { placedDies, showPlacedDies } from './placed-dies';

export const partAreas = ({ groups, blocks }: Die): number[] => [...groups.map(groupArea), ...blocks.map(blockArea)];

export const partName = ({ block, parts }: Chip, part: number): string =>
  parts.at(part)?.name ?? `noc ${block.get('noc')?.name}`;

/** A yield has some 11 digits, so little is known of a tiny loss. */
export const showLoss = (working: number): string =>
  working < 1 && working > 1 - 1e-6 ? '<0.0001 %' : showPercent(1 - working);

/** Where a chip's area, yield loss and cost come from. */
export function costDetails(chip: Chip, figures: DieCost): Section[] {
  const { block, design } = chip;
  const { wafer, defects } = design;
  const [areas, bare] = [partAreas(design), partAreas(withoutSpares(design))];
  const row = (name: string, area: number, spares: number, working: number) => {
    return [name, showArea(area), spares > 0 ? showArea(spares) : '–', showLoss(working)];
  };
  const rows = [
    ...areas.map((_, part) =>
      row(partName(chip, part), areas[part], areas[part] - bare[part], figures.partYields[part]),
    ),
    ...(wafer.yield < 1 ? [['Wafer yield', '–', '–', showPercent(1 - wafer.yield)]] : []),
    row('Whole die', figures.area, sum(areas) - sum(bare), figures.yield),
  ];
  const scope =
    defects.distribution === 'poisson'
      ? ''
      : defects.scope === 'die'
        ? ', clustered over the die'
        : ', each part apart';
  const overlap =
    figures.partYields.filter((share) => share < 1).length > 1 ? ' A die can be lost to several parts.' : '';
  const dies =
    wafer.dieCount === 'placed'
      ? `${showNumber(figures.diesPerWafer)} placed dies`
      : `${showFixed(figures.diesPerWafer, 4)} dies`;
  const raw = showMoney(wafer.cost / figures.diesPerWafer);
  const placed = placedDies(wafer, figures.area);
  const placedCost = placed && showMoney((figures.cost * figures.diesPerWafer) / placed);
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
