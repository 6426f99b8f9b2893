// The roofline of a chip, and its E[P]/C against its number of cores.
import { appraise } from '../../../engine/die/appraisal';
import { dieArea, fitsArea } from '../../../engine/die/area';
import { enablesAny } from '../../../engine/die/bins/binning';
import type { ChipDesign, PartId } from '../../../engine/die/design';
import {
  coresBuiltIn,
  coreSetsOf,
  holdsCores,
  neededIn,
  partIn,
  spareUnits,
  withPart,
} from '../../../engine/die/parts';
import { meanPerformance, ROUGH, type WeightedSource } from '../../../engine/die/performance/expectation';
import { sparesOf, withSpares } from '../../../engine/die/spares/allocation';
import { largest, leastBy, smallest, sumOf, upTo } from '../../../engine/math/numbers';
import { showChange, showCount, showNumber } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Context, Task } from '../../analysis';
import type { Figure } from '../../figure';
import { binsOf } from './bins/binning';
import { partName, type Chip } from './chip';
import { roofsOf, showBandwidth } from './roofs';
import { showPerCost, showPerformance, sourcesOf, unitOf } from './workloads';

/** The counts that are tried are the written one times these powers of √2. */
const STEPS = { fewest: -6, most: 6 };

/** Work units for the E[P] of one count. */
const WORK_EACH = 5e7;

interface ScalingQuestion {
  design: ChipDesign;
  sources: WeightedSource[];
  id: PartId;
  reticle: number;
  places: number;
}

/** Spares keep their share of the count. Dies that could not be built are left out. */
export const scalingTask: Task<ScalingQuestion, { cores: number; value: number; isWritten: boolean }[]> = {
  name: 'E[P]/C against cores',
  run({ design, sources, id, reticle, places }, meter) {
    const part = partIn(design, id);
    const counts = upTo(STEPS.most - STEPS.fewest + 1).map((step) =>
      Math.ceil(part.count * 2 ** ((step + STEPS.fewest) / 2)),
    );
    return [...new Set(counts)].flatMap((count) => {
      const units = Math.ceil((spareUnits(part) * count) / part.count);
      const scaled = withPart(design, { ...withSpares(part, { ...sparesOf(part), units }), count });
      const isWritten = count === part.count;
      if (!isWritten && (!fitsArea(dieArea(scaled), reticle) || coresBuiltIn(scaled) > places)) return [];
      const appraisal = appraise({ design: scaled }, meter);
      const performance =
        appraisal.cost < Infinity ? meanPerformance({ die: scaled, sources }, WORK_EACH, meter, ROUGH) : undefined;
      const cores = sumOf(coreSetsOf(scaled), (own) => neededIn(scaled, own.id));
      return performance === undefined ? [] : [{ cores, value: appraisal.perCost(performance), isWritten }];
    });
  },
};

export async function performanceFigures(chip: Chip, context: Context): Promise<Figure[]> {
  return [...roofline(chip), ...(await scaling(chip, context))];
}

/** Operations for each byte are plotted this many times beyond the ridge and the workloads. */
const REACH = 8;

/** Williams, Waterman and Patterson (2009). */
function roofline(chip: Chip): Figure[] {
  const roofs = roofsOf(chip).filter(({ traffic }) => traffic > 0);
  const { peak, memory } = roofs.at(0) ?? {};
  if (!peak || !memory) return [];
  const limits = Object.entries({ memory: memory.bandwidth, network: memory.network ?? Infinity }).filter(
    ([, rate]) => rate < Infinity,
  );
  const marks = [...limits.map(([, rate]) => peak / rate), ...roofs.map(({ traffic }) => 1 / traffic)];
  const ends = [smallest(marks) / REACH, largest(marks) * REACH];
  const roofOf = (name: string, rate: number) => ({
    name,
    points: [ends[0], ...(rate < Infinity ? [peak / rate] : []), ends[1]].map((x) => {
      const reached = Math.min(peak, x * rate);
      return {
        x,
        y: reached / 1e9,
        tip: `${name}: ${showPerformance(reached, 'op/s')} at ${showNumber(x)} operations a byte`,
      };
    }),
  });
  const points = roofs.map(({ name, roof, traffic, performance }) => ({
    x: 1 / traffic,
    y: performance / 1e9,
    label: name,
    tip: `${name}: ${showPerformance(performance, 'op/s')}, bound by ${roof}`,
  }));
  const lines = limits.map(([name, rate]) => roofOf(`${name}, ${showBandwidth(rate)}`, rate));
  return [
    {
      type: 'lines',
      title: 'Roofline',
      caption: 'A workload below the roofs loses the rest to latency, divergence, barriers or serial work.',
      x: { label: 'Operations for each byte from memory', log: true },
      y: { label: 'Gop/s', log: true },
      series: [
        ...(lines.length > 0 ? lines : [roofOf('lanes', Infinity)]),
        { name: 'workloads', scattered: true, points },
      ],
    },
  ];
}

/** Not where measurements or bins fix the number of cores, nor by lane throughput, for which more is nearly always better. */
async function scaling(chip: Chip, context: Context): Promise<Figure[]> {
  const { design, workloads, reticle, places } = chip;
  const part = design.parts.find(holdsCores);
  if (!part || enablesAny(binsOf(chip)) || workloads.some(({ name, table, stretch }) => !name || table || stretch))
    return [];
  const rows = await context.wait(scalingTask, { design, sources: sourcesOf(workloads), id: part.id, reticle, places });
  const written = rows.find(({ isWritten }) => isWritten);
  if (rows.length < 2 || !written?.value) return [];
  const best = leastBy(rows, ({ value }) => -value);
  const points = rows.map((row) => ({
    x: row.cores,
    y: (100 * row.value) / written.value,
    label: row === best ? `best: ${showNumber(row.cores)}` : undefined,
    tip: `${showCount(row.cores, 'core')}: ${showPerCost(row.value, unitOf(workloads))} (${showChange(written.value, row.value)})`,
  }));
  return [
    {
      type: 'lines',
      title: 'E[P]/C against cores',
      caption: `The count of ${quote(partName(chip, part.id))} changes and its spares keep their share, within the reticle and the network's places. The cost is the die's alone; memory and a package favour more cores.`,
      x: { label: 'Cores', log: true },
      y: { label: 'E[P]/C (% of that as written)' },
      series: [{ name: 'E[P]/C', points }],
      rule: { axis: 'x', at: written.cores, label: 'as written' },
    },
  ];
}
