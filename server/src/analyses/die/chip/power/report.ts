import { runningSortingOf, type Study } from '../../../../engine/die/appraisal';
import { dieArea } from '../../../../engine/die/area';
import { fitsPackage } from '../../../../engine/die/heat/heat';
import { poweredDie } from '../../../../engine/die/power/power-model';
import type { Finding } from '../../../../language/diagnostics';
import { showCelsius, showFixed, showPower } from '../../../../language/display';
import { YEAR } from '../../../../language/units';
import type { Context, Headline, Note } from '../../../analysis';
import type { Figure } from '../../../figure';
import { capitalised } from '../../../words';
import { fromAppraisal } from '../cached-appraisal';
import type { Chip } from '../chip';
import type { Contribution } from '../contribution';
import { studyOf } from '../study';
import { sourcesOf, unitOf } from '../workloads';
import { alternativesTable, alternativesTask } from './alternatives';
import { heatDetails, powerDetails } from './details';
import { powerFigures } from './figures';
import { idlePackage, missingPower, tooHot, tooLarge } from './findings';
import { measuresPower, packageIn, powerPlanOf } from './plan';
import { limitOf } from './schema';
import { coolingTask, mapTask, powerTask, survivalTask, type PowerSummary } from './tasks';
import { showLife, showLifetimePerformance, showPerWatt } from './words';

export const POWER_TASKS = [powerTask, mapTask, survivalTask, coolingTask, alternativesTask];

interface PowerContribution extends Contribution {
  notes: Note[];
  pictures?(): Promise<Figure[]>;
}

export function reportPower(chip: Chip, context: Context): PowerContribution {
  const { block, design, workloads } = chip;
  const plan = powerPlanOf(chip);
  // A table that does not suit the chip has its own error.
  if (workloads.some(({ fault }) => fault)) return { findings: [], lenses: [], notes: [], result: {} };
  if (!plan) return { findings: idlePackage(chip), lenses: [], notes: [], result: {} };

  const study = studyOf(chip, ['workloads', 'power']);
  const powered = poweredDie(design, plan, sourcesOf(workloads), runningSortingOf(study));
  const missing = missingPower(chip);
  const cooler = packageIn(chip);
  const outcome = context.compute(powerTask, powered);
  if (!outcome.done) {
    const lenses = [{ id: 'power', waiting: 'working out power…' }];
    return { findings: missing, lenses, notes: cooler ? [{ block: cooler }] : [] };
  }
  const summary = outcome.value;
  const finding = (code: Finding['code'], message: string): Finding => ({ code, message, span: block.place.span });
  if (summary?.power === undefined) {
    const [text, why] = summary
      ? [
          'no power: no class is measured yet',
          finding('missing-power', 'No row with a power is of a class that these dies fall in.'),
        ]
      : [
          'no power: too many classes',
          finding('too-many-classes', 'Working dies fall into too many classes to give their power.'),
        ];
    return { findings: [...missing, why], lenses: [{ id: 'power', text }], notes: [], result: {} };
  }

  const { hottest, life } = summary;
  const findings = [...missing, ...(hottest ? tooHot(chip, powered, hottest, context) : [])];
  if (!fitsPackage(plan.stack, dieArea(design))) findings.push(tooLarge(chip, powered));
  else if (!life) {
    const message = hottest
      ? 'The lifetime would take too much work. Fewer shared lanes, smaller clusters or fewer workloads take less.'
      : "The temperatures would take too much work. Fewer workloads, or a spreader nearer the die's size, take less.";
    findings.push(finding('limit-exceeded', message));
  }

  const incomplete = missing.length > 0 && !workloads.every(measuresPower);
  const caveat = incomplete ? 'parts missing' : hottest && !cooler && 'default package';
  const headlines = headlinesOf(summary, unitOf(workloads));
  const short = headlines.filter(({ label }) => label !== 'E[LCP]');
  const text = `${short.map(({ label, shown }) => (label === 'peak' || label === 'life' ? `${label} ${shown}` : shown)).join(' · ')}${caveat ? ` (${caveat})` : ''}`;
  const notes =
    cooler && hottest
      ? [
          {
            block: cooler,
            lenses: [{ id: 'heat', text: packageLens(limitOf(cooler) - hottest.peak, headlines) }],
            details: async () => [...(await alternativesTable(chip, context)), ...heatDetails(chip, powered, summary)],
          },
        ]
      : [];
  return {
    findings,
    lenses: [{ id: 'power', text, headlines: short }],
    notes,
    result: resultOf(study, context),
    summary: Object.fromEntries(headlines.map(({ label, shown }) => [capitalised(label), shown])),
    details: () => powerDetails(chip, powered, summary),
    pictures: () => powerFigures(chip, powered, summary, context),
  };
}

function headlinesOf({ power, perWatt, coverage, hottest, life }: PowerSummary, unit: string): Headline[] {
  const about = coverage < 1 ? '≈ ' : '';
  const known = (
    label: string,
    value: number | undefined,
    show: (value: number) => string,
    more?: Partial<Headline>,
  ) => (value === undefined ? [] : [{ label, value, shown: show(value), ...more }]);
  return [
    ...known('power', power, (value) => about + showPower(value)),
    ...known('E[PPW]', perWatt, (value) => about + showPerWatt(value, unit), { unit }),
    ...known('peak', hottest?.peak, showCelsius),
    ...known('life', life && life.lifetime / YEAR, (years) => showLife(years * YEAR)),
    ...known('E[LCP]', life?.lifetimePerformance, (value) => about + showLifetimePerformance(value, unit), { unit }),
  ];
}

function packageLens(margin: number, headlines: Headline[]): string {
  const product = headlines.find(({ label }) => label === 'E[LCP]');
  const room = `${showFixed(Math.abs(margin))} K ${margin < 0 ? 'over' : 'under'} the limit`;
  return [room, ...(product ? [`E[LCP] ${product.shown}`] : []), 'modelled'].join(' · ');
}

/** Undefined while it is computed. */
function resultOf(study: Study, context: Context): Record<string, unknown> | undefined {
  const inYears = (value?: number) => (value === undefined ? undefined : value / YEAR);
  const outcome = fromAppraisal(study, context, ({ power }) => ({
    power: power?.figures?.power,
    performancePerWatt: power?.figures?.perWatt,
    singleEstimatePerWatt: power?.figures?.singlePerWatt,
    powerCoverage: power?.figures?.coverage,
    peakTemperature: power?.peakTemperature,
    lifetime: inYears(power?.life?.lifetime),
    lifetimePerformance: inYears(power?.life?.lifetimePerformance),
    singleEstimateLifetimePerformance: inYears(power?.life?.singleLifetimePerformance),
  }));
  return outcome.done ? outcome.value : undefined;
}
