// The table of sparing options in the hover of a `cores` block.
import { appraise, runningSortingOf, type Study } from '../../../../engine/die/appraisal';
import { goodDiesAtCost } from '../../../../engine/die/cost';
import { gapIn } from '../../../../engine/die/coverage';
import type { ChipDesign, Core, CoreSet, PartId } from '../../../../engine/die/design';
import { childId, coreSetIn, coreSetWithoutSpares, networkOf, withPart } from '../../../../engine/die/parts';
import { meanPerformance, ROUGH, uniformPerformance } from '../../../../engine/die/performance/expectation';
import {
  allocationOf,
  spareKindsOf,
  sparesOf,
  withAllocation,
  withSpares,
  type SpareKind,
} from '../../../../engine/die/spares/allocation';
import { searchSpares } from '../../../../engine/die/spares/search';
import { WORK_LIMITS } from '../../../../engine/die/stages';
import type { WorkMeter } from '../../../../engine/math/work';
import { showArea, showChange, showMoney, showPercent } from '../../../../language/display';
import type { Context, Section, Task } from '../../../analysis';
import { showDefects } from '../../process';
import type { Chip } from '../chip';
import type { CoresBlock } from '../part-schemas';
import { studyOf } from '../study';
import { hostId } from '../tree';
import { labelsOf, showKnown, showPerformance, unitOf } from '../workloads';
import { SEARCH_WORK, SIDE_SEARCH_SAVING } from './search';
import { canRunHot, describeSpares, hasSpares } from './words';

interface SparingRow {
  coreSet: CoreSet;
  area: number;
  yield: number;
  cost: number;
  /** NaN where it is not known. */
  performance: number;
  performancePerCost: number;
  /** False if a cheaper number of these spares may exist. */
  proven: boolean;
}

/** The core set as written, without spares, and with the cheapest number of each kind, cold and then hot. */
export const comparisonTask: Task<Study & { id: PartId }, SparingRow[]> = {
  name: 'sparing options',
  run(study, meter) {
    const { design, id, workloads: sources = [] } = study;
    const written = coreSetIn(design, id);
    const bare = coreSetWithoutSpares(written);
    const kinds = spareKindsOf(written).flatMap((kind) => {
      const cold = cheapestOfKind(design, bare, kind, meter);
      if (kind === 'units') return [cold, { ...cold, coreSet: { ...cold.coreSet, mode: 'hot' as const } }];
      const hosted = { ...bare, mode: 'hot' as const, host: written.host ?? standInHost(written) };
      return [cold, cheapestOfKind(design, hosted, kind, meter)];
    });
    const given = (hasSpares(written) || written.host ? [written, bare] : [written]).map((coreSet) => ({
      coreSet,
      proven: true,
    }));
    const covered = [...given, ...kinds].filter(({ coreSet }) => !gapIn(withPart(design, coreSet), study.bins));
    return covered.map(({ coreSet, proven }) => {
      const die = withPart(design, coreSet);
      const appraisal = appraise({ design: die }, meter);
      const { dieCost: figures, cost } = appraisal;
      // Three digits of E[P] are enough here, and come much sooner.
      const question = { die, sources, sorting: runningSortingOf(study) };
      const expected =
        cost < Infinity
          ? meanPerformance(question, WORK_LIMITS.performance, meter, ROUGH)
          : uniformPerformance(question)?.expected;
      return {
        coreSet,
        proven,
        area: figures?.area ?? NaN,
        yield: figures?.yield ?? NaN,
        cost,
        performance: expected ?? NaN,
        performancePerCost: appraisal.perCost(expected ?? NaN),
      };
    });
  },
};

/** A host that is one more of the set's own cores. */
function standInHost({ id, core }: CoreSet): Core {
  return { ...core, blocks: core.blocks.map((block, index) => ({ ...block, id: childId(hostId(id), index) })) };
}

/** This form of one of the die's core sets, with at least one spare of a kind, and else the number that costs least. */
export function cheapestOfKind(die: ChipDesign, coreSet: CoreSet, kind: SpareKind, meter: WorkMeter) {
  const design = withPart(die, coreSet);
  const withCount = (count: number) => ({
    ...allocationOf(design),
    [coreSet.id]: { ...sparesOf(coreSet), [kind]: count },
  });
  const range = { low: withCount(1), high: withCount(Infinity) };
  const one = appraise({ design: withAllocation(design, range.low) }, meter).dieCost;
  // Starting from one spare bounds the area, and with it the work.
  const goal = { toBeat: goodDiesAtCost(design.wafer, one?.cost ?? Infinity), largestArea: Infinity };
  const { best, proven } = searchSpares(design, range, goal, SEARCH_WORK.live / SIDE_SEARCH_SAVING, meter);
  return { coreSet: withSpares(coreSet, (best ?? range.low)[coreSet.id]), proven };
}

export async function sparingOptions(chip: Chip, cores: CoresBlock, id: PartId, context: Context): Promise<Section> {
  const { design, workloads, reticle } = chip;
  const rows = await context.wait(comparisonTask, { ...studyOf(chip, ['workloads']), id });
  const [written] = rows;
  const unit = unitOf(workloads);
  const cells = rows.map((row) => {
    const { coreSet, area, cost, performance, performancePerCost } = row;
    const marks = `${area > reticle ? ' †' : ''}${row.proven ? '' : ' ‡'}`;
    const mode = canRunHot(design, coreSet) && coreSet.mode === 'hot' ? ', hot' : '';
    const change =
      row !== written && Number.isFinite(cost + written.cost) ? ` (${showChange(written.cost, cost)})` : '';
    return [
      `${row === written ? 'As written: ' : ''}${describeSpares(coreSet)}${mode}${marks}`,
      showKnown(area, showArea),
      showKnown(cost, () => showPercent(row.yield)),
      showKnown(cost, showMoney) + change,
      showKnown(performance, (value) => showPerformance(value, unit)),
      showKnown(performancePerCost, (value) => showPerformance(value, unit)),
    ];
  });
  const lines = [
    `Each kind alone, at its cheapest number; cold unless marked. Yields are ${networkOf(design)?.tolerance ? 'sampled in part' : 'exact'}, at ${showDefects(design.defects)}.`,
    `E[P]: ${labelsOf(workloads)}. ${hostWords(cores)}`.trim(),
    ...(chip.bins.length > 0 ? ['The cheapest die need not earn the most. The advice weighs the bins.'] : []),
    ...(workloads.some(({ stretch }) => stretch) ? ['The hop stretch is held at that of the chip as written.'] : []),
    ...(rows.some(({ area }) => area > reticle) ? ['† Larger than the reticle.'] : []),
    ...(rows.some(({ proven }) => !proven) ? ["‡ The cheapest found before the search's limit."] : []),
  ];
  return { table: { columns: ['Spares', 'Die', 'Yield', 'Cost', 'E[P]', 'E[P] per $'], rows: cells }, lines };
}

function hostWords(cores: CoresBlock): string {
  const host = cores.get('host');
  if (host) return `Hot lanes run in ${host.name}.`;
  return cores.get('type').sets('area') ? '' : `Hot lanes need a 'host'; ${cores.get('type').name} stands in for one.`;
}
