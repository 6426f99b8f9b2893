import { dieArea, fitsArea, partArea } from '../../../engine/die/area';
import { SMALLEST_YIELD, type DieCost } from '../../../engine/die/cost';
import { builtCores, type CoreSet } from '../../../engine/die/design';
import { byPart, coreSetsOf, coreSetWithoutSpares, withPart } from '../../../engine/die/parts';
import { STAGES } from '../../../engine/die/stages';
import { sumOf } from '../../../engine/math/numbers';
import type { Code, Finding } from '../../../language/diagnostics';
import {
  showArea,
  showChange,
  showCount,
  showFixed,
  showMoney,
  showNumber,
  showPercent,
} from '../../../language/display';
import { YEAR } from '../../../language/units';
import type { Analysis, Context, Lens, Note, Report } from '../../analysis';
import { CHIP_CODES } from './codes';
import { DIE_CONDITIONS } from './conditions';
import { exportHotSpot } from './power/export';
import { POWER_TASKS, reportPower } from './power/report';
import { showLifetimePerformance, showPerWatt } from './power/words';
import { showDefects } from '../process';
import { REQUIRE_DIGITS } from '../../results';
import { reportBins } from './bins-report';
import { dieCostOf } from './cached-appraisal';
import { chipOf, type Chip } from './chip';
import { comparisonTask, sparingOptions } from './comparison';
import type { Contribution } from './contribution';
import { densityCurveTask, sparesCurveTask } from './cost-curves';
import { costDetails, showLoss } from './cost-details';
import { chipFigures, waferTask } from './figures';
import { withHopStretch } from './hop-stretch';
import { adviseModes, modeTask } from './mode-advice';
import { approximately, reportNetworkYield } from './network-yield';
import { reportPerformance } from './performance-report';
import { countPlacedDies, placedDies, showPlacedDies } from './placed-dies';
import { chipSchema } from './schema';
import { adviseSpares, type Advice } from './spare-advice';
import { spareSearchTask } from './spare-search';
import { canRunHot, describeSpares, hasSpares } from './spare-words';
import { CHIP_STARTERS } from './starters';
import { CHIP_SYNONYMS } from './synonyms';
import { showPerCost, showPerformance, unitOf } from './workloads';

export const chipAnalysis: Analysis<typeof chipSchema.properties> = {
  schema: chipSchema,
  codes: CHIP_CODES,
  synonyms: CHIP_SYNONYMS,
  starters: CHIP_STARTERS,
  conditions: DIE_CONDITIONS,
  tasks: [
    ...STAGES,
    spareSearchTask,
    modeTask,
    comparisonTask,
    waferTask,
    sparesCurveTask,
    densityCurveTask,
    ...POWER_TASKS,
  ],
  exports: { hotspot: (block, context) => exportHotSpot(chipOf(block), context) },
  report(block, context) {
    const chip = chipOf(block);
    const outcome = dieCostOf(chip.design, context);
    if (!outcome.done) return { findings: [], notes: [block, ...block.children()].map((part) => ({ block: part })) };
    return outcome.value && outcome.value.cost < Infinity
      ? reportChip(chip, outcome.value, context)
      : refuseChip(chip, outcome.value, context);
  },
};

function reportChip(written: Chip, figures: DieCost, context: Context): Report {
  const stretched = withHopStretch(written, context);
  const { chip, findings: unstretched } = stretched.done ? stretched.value : { chip: written, findings: undefined };
  const { block, design, reticle } = chip;
  const { area, diesPerWafer, cost } = figures;
  // Cheap figures are asked for first, so that no search uses up the time that a keystroke allows.
  const effects = byPart(coreSetsOf(design), (coreSet) => sparesEffect(chip, coreSet, figures, context));
  const network = reportNetworkYield(chip, figures, context);
  const performance: Contribution = unstretched
    ? {
        findings: unstretched,
        lenses: [{ id: 'performance', text: 'no E[P]: the hop stretch is unknown' }],
        result: {},
      }
    : stretched.done
      ? reportPerformance(chip, figures, context)
      : { findings: [], lenses: [{ id: 'performance', waiting: 'sampling the hop stretch…' }] };
  const bins = reportBins(chip, figures, context);
  const power = stretched.done ? reportPower(chip, context) : undefined;
  const hasPerformance = performance.result?.expectedPerformance !== undefined;
  const advice: Advice = stretched.done
    ? adviseSpares(
        chip,
        context,
        hasPerformance || !performance.result,
        bins.result && Number(bins.result.revenuePerWafer),
      )
    : { findings: [] };
  const findings = [
    ...performance.findings,
    ...network.findings,
    ...bins.findings,
    ...(power?.findings ?? []),
    ...advice.findings,
    ...(hasPerformance ? adviseModes(chip, context) : []),
  ];
  if (!fitsArea(area, reticle)) {
    const message = `The die's ${showArea(area)} exceed the reticle's ${showArea(reticle)}, so one exposure cannot print it.`;
    findings.push({ code: 'exceeds-reticle', message, span: block.place.span });
  }
  const built = sumOf(coreSetsOf(design), builtCores);
  if (built > chip.places) {
    const message = `The chip has ${showCount(built, 'core')}, spares included, but its network has ${showCount(chip.places, 'place')}. Enlarge the network, or raise its 'concentration'.`;
    findings.push({ code: 'too-few-places', message, span: block.spanOf('noc') });
  }

  const defects = showDefects(design.defects);
  const [shownYield, shownCost] = [showPercent(figures.yield), showMoney(cost)].map(
    (text) => approximately(figures) + text,
  );
  const headline = `${showArea(area)} · yield ${shownYield} · ${shownCost} a good die · at ${defects}`;
  const headlines = [
    { label: 'area', value: area, shown: showArea(area) },
    { label: 'yield', value: figures.yield, shown: shownYield },
    { label: 'cost', value: cost, shown: shownCost },
  ];
  const partNotes = design.parts.flatMap((part): Note[] => {
    const hint = showArea(partArea(part));
    const cores = chip.cores.get(part.id);
    if (!cores) {
      const own = chip.blocks.get(part.id);
      return own ? [{ block: own, hint }] : [];
    }
    // The search says nothing of cores whose spares it may not change.
    const searched = cores.get('sparing').length > 0 || advice.findings.length > 0;
    const lenses = [effects[part.id], ...(advice.lens && searched ? [advice.lens] : [])];
    return [{ block: cores, hint, lenses, details: async () => [await sparingOptions(chip, cores, part.id, context)] }];
  });
  const chipNote: Note = {
    block,
    lenses: [
      { id: 'cost', text: headline, headlines },
      ...placed(['noc_failure'], network.lenses),
      ...placed(['bin'], bins.lenses),
      ...placed(['workload', 'process'], performance.lenses),
      ...placed(['package'], power?.lenses ?? []),
    ],
    details: () => [
      ...costDetails(chip, figures),
      ...(network.details?.() ?? []),
      ...(performance.details?.() ?? []),
      ...(bins.details?.() ?? []),
      ...(power?.details?.() ?? []),
    ],
  };

  const own = { area, diesPerWafer, yield: figures.yield, cost, defectDensity: design.defects.density };
  const clustering = design.defects.distribution === 'negative_binomial' ? design.defects.clustering : undefined;
  return {
    result: performance.result &&
      power?.result &&
      bins.result && {
        ...own,
        clustering,
        ...network.result,
        ...performance.result,
        ...bins.result,
        ...power.result,
        spareSearch: advice.result,
      },
    showResults: performanceWords(unitOf(chip.workloads)),
    summary: {
      Area: showArea(area),
      Yield: shownYield,
      At: defects,
      Cost: shownCost,
      ...performance.summary,
      ...bins.summary,
      ...power?.summary,
    },
    findings,
    async figures() {
      const [heat, own] = await Promise.all([power?.pictures?.(), chipFigures(chip, figures, context)]);
      return [...(heat ?? []), ...own, ...(bins.figures ?? [])];
    },
    notes: [chipNote, ...partNotes, ...bins.notes, ...(power?.notes ?? [])],
  };
}

function performanceWords(unit: string): Report['showResults'] {
  const show = (value: number) => showPerformance(value, unit, REQUIRE_DIGITS);
  return {
    expected_performance: show,
    single_estimate: show,
    performance_per_cost: (value) => showPerCost(value, unit, REQUIRE_DIGITS),
    performance_per_watt: (value) => showPerWatt(value, unit, REQUIRE_DIGITS),
    lifetime_performance: (value) => showLifetimePerformance(value * YEAR, unit, REQUIRE_DIGITS),
  };
}

const placed = (above: string[], lenses: Lens[]) => lenses.map((lens) => ({ ...lens, above }));

/** What a core set's spares do for the die, against the same die without them. */
function sparesEffect({ design }: Chip, coreSet: CoreSet, figures: DieCost, context: Context): Lens {
  const lost = `${showLoss(figures.partYields[coreSet.id])} of dies lost here`;
  if (!hasSpares(coreSet)) return { id: 'effect', text: `${showCount(coreSet.count, 'core')}, no spares · ${lost}` };
  const outcome = dieCostOf(withPart(design, coreSetWithoutSpares(coreSet)), context);
  if (!outcome.done) return { id: 'effect' };
  const bare = outcome.value;
  const cores =
    coreSet.spareCores > 0 ? `${showNumber(coreSet.count)} of ${showNumber(builtCores(coreSet))} cores · ` : '';
  const spares = `${cores}${describeSpares(coreSet)}${coreSet.mode === 'hot' && canRunHot(coreSet) ? ', hot' : ''}`;
  if (!bare || bare.cost === Infinity) return { id: 'effect', text: `${spares} · ${lost}` };
  const yields = `yield ${showPercent(bare.yield)} → ${showPercent(figures.yield)}`;
  return {
    id: 'effect',
    text: `${spares}: +${showArea(figures.area - bare.area)}, ${yields}, cost ${showChange(bare.cost, figures.cost)}`,
  };
}

function refuseChip(chip: Chip, figures: DieCost | undefined, context: Context): Report {
  const { block, design } = chip;
  const area = showArea(dieArea(design));
  const refusal = (code: Code, short: string, message: string, others: Finding[] = []): Report => ({
    findings: [{ code, message, span: block.place.span }, ...others],
    notes: [{ block, lenses: [{ id: 'cost', text: `${area} · ${short}` }] }],
  });
  if (!figures) {
    const message = 'The exact yield would take too much work. Fewer shared lanes or smaller clusters take less.';
    return refusal('limit-exceeded', 'too much work', message);
  }
  const wholeDies = figures.diesPerWafer < 1 ? placedDies(design.wafer, figures.area) : undefined;
  if (wholeDies) {
    const message = `The formula for dies per wafer fails for a die of ${area}. On a ${showNumber(design.wafer.diameter)} mm wafer ${showPlacedDies(wholeDies)}.`;
    const text = `${area} · too large for the formula; ${showNumber(wholeDies)} placed`;
    return {
      findings: [{ code: 'die-too-large', message, span: block.place.span, fixes: [countPlacedDies(block)] }],
      notes: [{ block, lenses: [{ id: 'cost', text }], details: () => [{ lines: [message] }] }],
    };
  }
  if (figures.diesPerWafer < 1) {
    return refusal(
      'die-too-large',
      'too large for the wafer',
      `A ${showNumber(design.wafer.diameter)} mm wafer holds less than one die of ${area}.`,
    );
  }
  if (figures.network?.yield === 0) {
    const message = 'No die works: even without a defect, enough cores cannot reach each other under this routing.';
    return refusal('no-working-dies', 'no die works', message);
  }
  const message = `No die works: the yield is below ${showFixed(SMALLEST_YIELD, 1)} at ${showDefects(design.defects)}. Check the density's unit, or add spares.`;
  return refusal('no-working-dies', 'no die works', message, adviseSpares(chip, context, true, NaN).findings);
}
