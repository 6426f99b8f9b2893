import { enablesAny } from '../../../engine/die/bins/binning';
import type { DieCost } from '../../../engine/die/cost';
import { withoutSpares } from '../../../engine/die/parts';
import { activeIn, type DieClass } from '../../../engine/die/performance/die-class';
import { COVERAGE_THRESHOLD, type Performance } from '../../../engine/die/performance/expectation';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showFixed, showNumber, showPercent } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Context, Section } from '../../analysis';
import { fromAppraisal } from './cached-appraisal';
import type { Chip } from './chip';
import type { Contribution } from './contribution';
import { measurementFindings } from './measurement-advice';
import { approximately } from './network-yield';
import { roofLines } from './roofs';
import { studyOf } from './study';
import { classColumns, labelsOf, showPerCost, showPerformance, unitOf } from './workloads';

/** Below this, what was dropped does not reach the digits shown. */
const NOTICEABLE = 1e-6;

export function reportPerformance(chip: Chip, figures: DieCost, context: Context): Contribution {
  const { block, design, workloads } = chip;
  if (chip.cores.size === 0) return { findings: [], lenses: [], result: {} };
  const without = (text: string, findings: Finding[]) => ({
    findings,
    lenses: [{ id: 'performance', text }],
    result: {},
  });
  const span = block.spanOf('workload');
  const faults = workloads.flatMap(({ fault }): Finding[] =>
    fault ? [{ code: 'unreadable-file', message: fault, span }] : [],
  );
  if (faults.length > 0) return without('no E[P]: the measurements do not suit this chip', faults);

  const study = studyOf(chip, ['workloads']);
  const outcome = fromAppraisal(study, context, (appraisal) => ({ appraisal, performance: appraisal.performance }));
  if (!outcome.done) return { findings: [], lenses: [{ id: 'performance', waiting: 'working out E[P]…' }] };
  const { appraisal, performance } = outcome.value;
  if (!performance) {
    const message = 'Working dies fall into too many classes to give E[P]. Area, yield and cost are still exact.';
    return without('no E[P]: too many classes', [{ code: 'too-many-classes', message, span: block.place.span }]);
  }
  const invalid = performance.workloads.flatMap(({ invalidAt }, index): Finding[] => {
    if (!invalidAt) return [];
    const where = classColumns(block).map((column, at) => `${column} ${invalidAt[at]}`);
    const message = `${quote(workloads[index].name ?? '')} is negative or not finite for ${where.join(', ')}.`;
    return [{ code: 'out-of-range', message, span }];
  });
  if (invalid.length > 0) return without('no E[P]: the formula fails for some dies', invalid);

  const findings = measurementFindings(chip, performance);
  const { expected, single, interval, population } = performance;
  const details = () => performanceDetails(chip, performance);
  if (expected === undefined) return { ...without('no E[P]: no class is measured yet', findings), details };

  const performancePerCost = appraisal.perCost(expected);
  // The ratio is left out until it is known, and where there are no spares to compare.
  const bare = fromAppraisal({ ...study, design: withoutSpares(design) }, context, (other) => {
    const comparable =
      !workloads.some(({ stretch }) => stretch) &&
      !enablesAny(study.bins) &&
      other.cost < Infinity &&
      other.area < figures.area;
    return comparable ? other.performancePerCost : undefined;
  });
  const ratio = bare.done && bare.value ? performancePerCost / bare.value : undefined;

  const unit = unitOf(workloads);
  const coverage = Math.min(...performance.workloads.map((workload) => workload.coverage));
  const sampled = workloads.some(({ stretch }) => stretch && stretch.high > stretch.low);
  const about = coverage < 1 || sampled || (population?.dropped ?? 0) > NOTICEABLE ? '≈ ' : '';
  const shown = about + showPerformance(expected, unit);
  const perCost = (about || approximately(figures)) + showPerCost(performancePerCost, unit);
  const source = sourceLabel(chip, performance);
  const text = `E[P] ${shown} · E[P]/C ${perCost}${ratio === undefined ? '' : ` (${showFixed(ratio)}× vs no spares)`} · ${source}`;
  const named = workloads.flatMap(({ name, source: { type }, weight }, index) => {
    const own = performance.workloads[index];
    return name
      ? [
          [
            name,
            {
              source: type,
              weight,
              expectedPerformance: own.expected,
              coverage: own.coverage,
              performanceRange: own.interval,
            },
          ],
        ]
      : [];
  });
  return {
    findings,
    lenses: [
      {
        id: 'performance',
        text,
        headlines: [
          { label: 'E[P]', value: expected, shown, unit },
          { label: 'E[P]/C', value: performancePerCost, shown: perCost, unit },
        ],
      },
    ],
    result: {
      expectedPerformance: expected,
      performancePerCost,
      singleEstimate: single,
      hopStretch: workloads.find(({ stretch }) => stretch)?.stretch?.value,
      performanceRange: interval,
      droppedProbability: population?.dropped ?? 0,
      workloads: Object.fromEntries(named) as unknown,
    },
    summary: { 'E[P]': shown, 'E[P]/C': perCost, 'E[P] from': source },
    details,
  };
}

function sourceLabel({ workloads }: Chip, performance: Performance): string {
  if (workloads.length > 1) return `mean of ${workloads.length} workloads (${labelsOf(workloads)})`;
  const [{ name, label, table }] = workloads;
  const [{ coverage, interval }] = performance.workloads;
  const range =
    interval && coverage < 1 ? `, ${interval.map((end) => showPerformance(end, unitOf(workloads))).join(' to ')}` : '';
  return `${name ? `${name}: ` : ''}${label}${table ? ` on ${showPercent(coverage)} of dies${range}` : ''}`;
}

function performanceDetails(chip: Chip, performance: Performance): Section[] {
  const { workloads } = chip;
  const { expected, single, partial, population } = performance;
  const show = (value: number | undefined, unit = unitOf(workloads)) =>
    value === undefined ? '–' : showPerformance(value, unit, 4);
  const title = `E[P] ${show(expected)} · ${sourceLabel(chip, performance)}`;
  if (!population) return [{ title, lines: ['Every working die performs alike.', ...roofLines(chip)] }];

  const estimates = [
    ...(single === undefined ? [] : [`Ê_s, the likeliest class alone: ${show(single)}${showError(single, expected)}.`]),
    ...(partial === undefined
      ? []
      : [
          `Ê_m, the ${showCount(population.partial.size, 'likeliest class', 'likeliest classes')} that ${population.partial.size === 1 ? 'covers' : 'cover'} ${100 * COVERAGE_THRESHOLD} %: ${show(partial)}${showError(partial, expected)}.`,
        ]),
  ];
  const dropped =
    population.dropped > 1e-12 ? `; ${showFixed(population.dropped, 2)} of the probability is left out` : '';
  const lines = [
    ...roofLines(chip),
    ...(population.size > 1 ? [estimates.join(' ')] : []),
    `Summed over ${showCount(population.size, 'class', 'classes')} of working die${dropped}.`,
    ...(workloads.some(({ source }) => source.type === 'model')
      ? ['The analytical model gives trends, not the accuracy of a simulation.']
      : []),
    ...(performance.workloads.some(({ coverage }) => coverage < 1) ? [UNMEASURED] : []),
  ];
  const rows = population.likeliest.map((one) => [
    describeClass(chip, one.key),
    showPercent(one.chance),
    show(one.performance),
  ]);
  const classes: Section = {
    title,
    table: { columns: ['Likeliest classes', 'Working dies', 'Performance'], rows },
    lines: lines.filter(Boolean),
  };
  if (workloads.length === 1) return [classes];

  const each = workloads.map(({ name = '', label, weight, unit }, index) => {
    const own = performance.workloads[index];
    return [
      name,
      own.coverage < 1 ? `${label} on ${showPercent(own.coverage)}` : label,
      showNumber(weight),
      show(own.expected, unit),
    ];
  });
  const table = {
    columns: ['Workload', 'Source', 'Weight', 'E[P]'],
    rows: [...each, ['Geometric mean', '', '', show(expected)]],
  };
  return [classes, { table }];
}

/** How far an estimate is from the true figure, where that shows. */
export function showError(estimate: number, exact: number | undefined): string {
  const relative = exact ? estimate / exact - 1 : 0;
  return Math.abs(relative) < NOTICEABLE
    ? ''
    : ` (${showPercent(Math.abs(relative))} too ${relative > 0 ? 'high' : 'low'})`;
}

const UNMEASURED =
  'E[P] is the mean of the measured dies. Its range counts the others as anything from 0 to the best measurement, scaled up by any extra lane throughput.';

export function describeClass(chip: Chip, dieClass: DieClass): string {
  const phrases = [...chip.cores.values()].map(({ name }, index) => {
    const { cores, repaired, helperCores: helpers, helperLanes: lanes } = activeIn(dieClass, index);
    const helping = helpers > 0 ? ` + ${showCount(lanes, 'lane')} in ${showCount(helpers, 'helper')}` : '';
    return `${chip.cores.size > 1 ? `${name}: ` : ''}${showCount(cores, 'core')}${repaired > 0 ? ` (${repaired} repaired)` : ''}${helping}`;
  });
  return phrases.join('; ');
}
