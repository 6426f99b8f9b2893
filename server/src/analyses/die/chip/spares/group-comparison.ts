// The table of other numbers of spares in the hover of a `group`.
import { appraise, type Study } from '../../../../engine/die/appraisal';
import { fitsArea, unitArea } from '../../../../engine/die/area';
import { gapIn } from '../../../../engine/die/coverage';
import type { GroupPart, PartId } from '../../../../engine/die/design';
import { partIn, spareUnits, withPart } from '../../../../engine/die/parts';
import { NO_SPARES, withSpares } from '../../../../engine/die/spares/allocation';
import { upTo } from '../../../../engine/math/numbers';
import { showArea, showMoney, showPercent } from '../../../../language/display';
import type { Context, Section, Task } from '../../../analysis';
import { showDefects } from '../../process';
import { partName, type Chip } from '../chip';
import { studyOf } from '../study';
import { showKnown } from '../workloads';

/** Rows reach so many spares to either side of those that are written. */
const REACH = 3;

interface GroupRow {
  spares: number;
  /** Each is NaN where it is not known. */
  area: number;
  yield: number;
  cost: number;
  margin: number;
}

export const groupComparisonTask: Task<{ study: Study; id: PartId }, GroupRow[]> = {
  name: 'spares of a group',
  run({ study, id }, meter) {
    const group = partIn(study.design, id);
    const near = upTo(2 * REACH + 1).map((step) => Math.max(0, spareUnits(group) - REACH + step));
    return [...new Set([0, ...near])].flatMap((spares) => {
      const design = withPart(study.design, withSpares(group, { ...NO_SPARES, units: spares }));
      if (gapIn(design, study.bins)) return [];
      const { area, dieCost, cost, sales } = appraise({ ...study, design }, meter);
      return { spares, area, yield: dieCost?.yield ?? NaN, cost, margin: sales?.margin ?? NaN };
    });
  },
};

export async function groupComparison(chip: Chip, group: GroupPart, context: Context): Promise<Section> {
  const rows = await context.wait(groupComparisonTask, { study: studyOf(chip), id: group.id });
  const hasBins = chip.bins.length > 0;
  const isTooLarge = ({ area }: GroupRow) => !fitsArea(area, chip.reticle);
  const cells = rows.map((row) => [
    `${row.spares === group.spares ? 'As written: ' : ''}${group.count} of ${group.count + row.spares}${isTooLarge(row) ? ' †' : ''}`,
    showArea(row.area),
    showKnown(row.cost, () => showPercent(row.yield)),
    showKnown(row.cost, showMoney),
    ...(hasBins ? [showKnown(row.margin, showMoney)] : []),
  ]);
  return {
    title: `A unit of ${partName(chip, group.id)} has ${showArea(unitArea(group))}`,
    table: {
      columns: ['Units that must work', 'Die', 'Yield', 'Cost', ...(hasBins ? ['Margin a wafer'] : [])],
      rows: cells,
    },
    lines: [
      `All other spares stay as written, at ${showDefects(chip.design.defects)}.`,
      ...(rows.some(isTooLarge) ? ['† Larger than the reticle.'] : []),
    ],
  };
}
