// The table of sparing options in the hover of a `cores` group.
import { groupWithoutSpares, withGroup, type ChipDesign, type CoreGroup } from '../../engine/chip/design';
import { constantPerformance, meanPerformance, ROUGH } from '../../engine/performance/expectation';
import { allocationOf, SPARE_KINDS, withAllocation, withSpares } from '../../engine/spares/allocation';
import { searchSpares } from '../../engine/spares/search';
import type { WorkMeter } from '../../engine/work';
import { showArea, showChange, showMoney, showPercent } from '../../language/display';
import type { Context, Section, Task } from '../analysis';
import { showDefects } from '../process';
import { Appraisal, studyOf, type Study } from './appraisal';
import type { Chip } from './chip';
import { SEARCH_WORK } from './spare-search';
import { canRunHot, describeSpares, hasSpares } from './spare-words';
import { costTask, WORK_LIMITS } from './tasks';
import { labelsOf, showKnown, showPerformance, unitOf } from './workloads';

interface SparingRow {
  group: CoreGroup;
  area: number;
  yield: number;
  cost: number;
  /** NaN where it is not known. */
  performance: number;
  /** False if a cheaper number of these spares may exist. */
  proven: boolean;
}

/** The group as written, without spares, and with the cheapest number of each kind, cold and then hot. */
export const comparisonTask: Task<Study & { index: number }, SparingRow[]> = {
  name: 'sparing options',
  run(study, meter) {
    const { design, index } = study;
    const written = design.groups[index];
    const bare = groupWithoutSpares(written);
    const kinds = SPARE_KINDS.flatMap((kind, position) => {
      const cold = cheapestOfKind(withGroup(design, index, bare), index, position, meter);
      if (kind === 'cores') return [cold, { ...cold, group: { ...cold.group, mode: 'hot' as const } }];
      const hosted = { ...bare, mode: 'hot' as const, host: written.host ?? written.core };
      return [cold, cheapestOfKind(withGroup(design, index, hosted), index, position, meter)];
    });
    const given = (hasSpares(written) || written.host ? [written, bare] : [written]).map((group) => ({
      group,
      proven: true,
    }));
    return [...given, ...kinds].map(({ group, proven }) => {
      const die = withGroup(design, index, group);
      const { figures, cost } = new Appraisal(study, die, meter);
      const expected =
        cost < Infinity
          ? meanPerformance(die, study.sources, WORK_LIMITS.performance, meter, ROUGH)
          : constantPerformance(die.groups, study.sources)?.expected;
      return {
        group,
        proven,
        area: figures?.area ?? NaN,
        yield: figures?.yield ?? NaN,
        cost,
        performance: expected ?? NaN,
      };
    });
  },
};

export function cheapestOfKind(design: ChipDesign, index: number, kind: number, meter: WorkMeter) {
  const written = allocationOf(design);
  const withCount = (count: number) => written.with(index, written[index].with(kind, count));
  const range = { low: withCount(1), high: withCount(Infinity) };
  const one = costTask.run(withAllocation(design, range.low), meter);
  // Starting from one spare bounds the area, and with it the work.
  const goal = { toBeat: design.wafer.cost / (one?.cost ?? Infinity), largestArea: Infinity };
  const { best, proven } = searchSpares(design, range, goal, SEARCH_WORK.live / 10, meter);
  return { group: withSpares(design.groups[index], (best ?? range.low)[index]), proven };
}

export async function sparingOptions(chip: Chip, index: number, context: Context): Promise<Section> {
  const { design, groups, workloads, reticle } = chip;
  const rows = await context.wait(comparisonTask, { ...studyOf(chip, true, false), requirements: [], index });
  const [written] = rows;
  const unit = unitOf(workloads);
  const cells = rows.map((row) => {
    const { group, area, cost, performance } = row;
    const marks = `${area > reticle ? ' †' : ''}${row.proven ? '' : ' ‡'}`;
    const mode = canRunHot(group) && group.mode === 'hot' ? ', hot' : '';
    const change =
      row !== written && Number.isFinite(cost + written.cost) ? ` (${showChange(written.cost, cost)})` : '';
    return [
      `${row === written ? 'As written: ' : ''}${describeSpares(group)}${mode}${marks}`,
      showKnown(area, showArea),
      showKnown(cost, () => showPercent(row.yield)),
      showKnown(cost, showMoney) + change,
      showKnown(performance, (value) => showPerformance(value, unit)),
      showKnown(performance / cost, (value) => showPerformance(value, unit)),
    ];
  });
  const host = groups[index].get('host');
  const lines = [
    `Each kind alone, at its cheapest number; cold unless marked. Yields are ${design.network ? 'sampled in part' : 'exact'}, at ${showDefects(design.defects)}.`,
    `E[P]: ${labelsOf(workloads)}. ` +
      (host
        ? `Hot lanes run in ${host.name}.`
        : `Hot lanes need a 'host'; ${groups[index].get('type').name} stands in for one.`),
    ...(workloads.some(({ stretch }) => stretch) ? ['The hop stretch is held at that of the chip as written.'] : []),
    ...(rows.some(({ area }) => area > reticle) ? ['† Larger than the reticle.'] : []),
    ...(rows.some(({ proven }) => !proven) ? ["‡ The cheapest found before the search's limit."] : []),
  ];
  return { table: { columns: ['Spares', 'Die', 'Yield', 'Cost', 'E[P]', 'E[P] per $'], rows: cells }, lines };
}
