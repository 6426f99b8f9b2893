import { columnOf, rowOf, type FlatGrid } from '../../../engine/faults/reconfiguration/grid';
import type { DieFigures } from '../../../engine/faults/reconfiguration/population';
import { floorWithMargin } from '../../../engine/math/margins';
import { showFixed, showNumber } from '../../../language/display';
import type { ReconfigurationBlock } from './properties';

export type Factor = 'chi' | 'df' | 'cf' | 'um';

export const FACTORS: Record<Factor, { short: string; long: string }> = {
  chi: { short: 'χ', long: 'χ, change in timing' },
  df: { short: 'DF', long: 'DF, hops to a neighbour' },
  cf: { short: 'CF', long: 'CF, unevenness of link loads' },
  um: { short: 'UM', long: 'UM, both by weight' },
};

/** Those that the block has. */
export const factorsOf = (block: ReconfigurationBlock): Factor[] =>
  block.get('mapping') ? ['chi', 'df', 'cf', 'um'] : ['df', 'cf', 'um'];

/** What the block's search makes least. */
export const aimOf = (block: ReconfigurationBlock): Factor => (block.get('mapping') ? 'chi' : 'um');

export const measureOf =
  (factor: Factor) =>
  (die: Partial<DieFigures>): number =>
    die[factor] ?? 0;

/** To three decimals, since differences between maps are small; a tiny value keeps two digits. */
export const showFactor = (value: number): string =>
  value > 0 && value < 0.01 ? showFixed(value, 2) : Math.max(0, value).toFixed(3);

/** Rounded down, so that it is still a bound. */
export const showBound = (bound: number): string => (floorWithMargin(1000 * bound) / 1000).toFixed(3);

/** Such as "4 × 4 mesh". */
export const showGrid = ({ columns, rows, wrapped }: FlatGrid): string =>
  `${columns} × ${rows} ${wrapped ? 'torus' : 'mesh'}`;

export const showPosition = (grid: FlatGrid, point: number): string =>
  `(${columnOf(grid, point)}, ${rowOf(grid, point)})`;

export function showWeights(block: ReconfigurationBlock): string {
  const weight = block.get('congestion_weight');
  const over = block.get('congestion') === 'all_links' ? 'all links' : 'the channels in use';
  return `UM = ${showNumber(1 - weight)} × DF + ${showNumber(weight)} × CF, with CF over ${over}.`;
}
