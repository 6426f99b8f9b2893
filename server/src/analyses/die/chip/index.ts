import { fitsArea } from '../../../engine/die/area';
import type { DieCost } from '../../../engine/die/cost';
import { coresBuiltIn } from '../../../engine/die/parts';
import type { ObjectiveName } from '../../../engine/die/spares/objective';
import { STAGES } from '../../../engine/die/stages';
import { exposureOf, sidesOf } from '../../../engine/die/wafer/reticle';
import type { Finding } from '../../../language/diagnostics';
import { showArea, showCount, showFixed, showMoney, showNumber, showPercent } from '../../../language/display';
import { YEAR } from '../../../language/units';
import type { Fix } from '../../../syntax/text';
import type { Analysis, Context, FileView, Lens, Note, Report } from '../../analysis';
import { REQUIRE_DIGITS } from '../../results';
import { showDefects } from '../process';
import { reportBins } from './bins/report';
import { dieCostOf } from './cached-appraisal';
import { chipOf, type Chip } from './chip';
import { CHIP_CODES } from './codes';
import { DIE_CONDITIONS } from './conditions';
import type { Contribution } from './contribution';
import { costDetails } from './cost-details';
import { chipFigures, waferTask } from './figures';
import { withInputs } from './inputs';
import { CHIP_NAMES } from './names';
import { approximately, reportNetworkYield } from './network-yield';
import { packagingIn } from './packaging';
import { effectLenses, partNotes } from './part-notes';
import { nestedParts } from './part-schemas';
import { performanceFigures, scalingTask } from './performance-figures';
import { reportPerformance } from './performance-report';
import { exportHotSpot } from './power/export';
import { POWER_TASKS, reportPower } from './power/report';
import { showLifetimePerformance, showPerWatt } from './power/words';
import { refuseChip } from './refusal';
import { chipSchema } from './schema';
import { adviseSpares, type ChipAdvice } from './spares/advice';
import { comparisonTask } from './spares/comparison';
import { densityCurveTask, sparesCurveTask } from './spares/curves';
import { groupComparisonTask } from './spares/group-comparison';
import { adviseModes, modeTask } from './spares/mode-advice';
import { spareSearchTask } from './spares/search';
import { figuresTask } from './spares/side-effects';
import { CHIP_STARTERS } from './starters';
import { CHIP_SYNONYMS } from './synonyms';
import { showPerCost, showPerformance, unitOf } from './workloads';

export const chipAnalysis: Analysis<typeof chipSchema.properties> = {
  schema: chipSchema,
  codes: CHIP_CODES,
  synonyms: CHIP_SYNONYMS,
  starters: CHIP_STARTERS,
  names: CHIP_NAMES,
  conditions: DIE_CONDITIONS,
  tasks: [
    ...STAGES,
    spareSearchTask,
    figuresTask,
    modeTask,
    groupComparisonTask,
    comparisonTask,
    waferTask,
    scalingTask,
    sparesCurveTask,
    densityCurveTask,
    ...POWER_TASKS,
  ],
  exports: { hotspot: (block, context) => exportHotSpot(chipOf(block), context) },
  report(block, context, fileView) {
    const chip = chipOf(block);
    const outcome = dieCostOf(chip.design, context);
    if (!outcome.done)
      return {
        findings: [],
        notes: [block, ...new Set([...block.children(), ...nestedParts(block)])].map((part) => ({ block: part })),
      };
    return outcome.value && outcome.value.cost < Infinity
      ? reportChip(chip, outcome.value, context, fileView)
      : refuseChip(chip, outcome.value, context, fileView);
  },
};

function reportChip(written: Chip, figures: DieCost, context: Context, fileView: FileView): Report {
  const stretched = withInputs(written, context);
  const { chip, findings: unstretched } = stretched.done ? stretched.value : { chip: written, findings: undefined };
  const { block, design, reticle } = chip;
  const { area, diesPerWafer, cost } = figures;
  const effects = effectLenses(chip, figures, context);
  const network = reportNetworkYield(chip, figures, context);
  const knowsPerformance = stretched.done && !chip.workloads.some(({ fault }) => fault);
  // Shares are asked for before E[P], so that they have the first claim on the work of a keystroke.
  const bins = reportBins(chip, figures, context, knowsPerformance);
  const performance: Contribution = unstretched
    ? {
        findings: unstretched,
        lenses: [{ id: 'performance', text: 'no E[P]: the hop stretch is unknown' }],
        result: {},
      }
    : stretched.done
      ? reportPerformance(chip, figures, context)
      : {
          findings: [],
          lenses: [
            {
              id: 'performance',
              waiting: block.sets('reconfiguration') ? 'sampling the hop stretch…' : 'working out E[P]…',
            },
          ],
        };
  const power = stretched.done ? reportPower(chip, context) : undefined;
  const hasPerformance = performance.result?.expectedPerformance !== undefined;
  const isKnown = (objective: ObjectiveName) =>
    objective === 'margin' ? !bins.result || 'marginPerWafer' in bins.result : hasPerformance || !performance.result;
  const advice: ChipAdvice = stretched.done ? adviseSpares(chip, context, fileView, isKnown) : { findings: [] };

  const findings = [
    ...performance.findings,
    ...network.findings,
    ...bins.findings,
    ...(power?.findings ?? []),
    ...advice.findings,
    ...(hasPerformance ? adviseModes(chip, context, fileView) : []),
  ];
  const packaging = packagingIn(fileView.spec);
  const splits = () => packaging?.compareSplits(chip, fileView.spec, context);
  if (!fitsArea(area, reticle))
    findings.push(reticleFinding(chip, area, packaging?.splitFixes(chip, fileView.spec, context)));
  const built = coresBuiltIn(design);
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
  const chipNote: Note = {
    block,
    lenses: [
      { id: 'cost', text: headline, headlines },
      ...placed(['noc_failure'], network.lenses),
      ...placed(['bin'], bins.lenses),
      ...placed(['workload', 'process'], performance.lenses),
      ...placed(['package'], power?.lenses ?? []),
    ],
    slowActions: async () => (await splits())?.actions ?? [],
    details: () => [
      ...costDetails(chip, figures),
      ...(network.details?.() ?? []),
      ...(performance.details?.() ?? []),
      ...(bins.details?.() ?? []),
      ...(power?.details?.() ?? []),
      ...(advice.details ?? []),
    ],
  };

  const { field } = design.wafer;
  const reticleUtilisation = field && exposureOf(design.wafer, field, area).utilisation;
  const own = {
    area,
    diesPerWafer,
    reticleUtilisation,
    yield: figures.yield,
    cost,
    defectDensity: design.defects.density,
  };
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
      const [speed, heat, own, split] = await Promise.all([
        hasPerformance ? performanceFigures(chip, context) : [],
        power?.pictures?.(),
        chipFigures(chip, figures, context, fileView),
        splits(),
      ]);
      return [...(heat ?? []), ...own, ...speed, ...(bins.figures ?? []), ...(split?.figures ?? [])];
    },
    notes: [chipNote, ...partNotes(chip, effects, advice, context), ...bins.notes, ...(power?.notes ?? [])],
  };
}

function reticleFinding({ block, design: { wafer }, reticle }: Chip, area: number, fixes: Fix[] = []): Finding {
  const { width, height } = sidesOf(wafer, area);
  const excess =
    wafer.field && wafer.aspectRatio !== undefined
      ? `${showFixed(width)} × ${showFixed(height)} mm, with the scribe lane, exceed the reticle's ${showNumber(wafer.field.width)} × ${showNumber(wafer.field.area / wafer.field.width)} mm`
      : `${showArea(area)} exceed the reticle's ${showArea(reticle)}`;
  const message = `The die's ${excess}, so one exposure cannot print it.`;
  return { code: 'exceeds-reticle', message, span: block.place.span, fixes };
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
