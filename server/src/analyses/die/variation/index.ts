import type { Delay } from '../../../engine/die/variation/delay';
import { showMoney, showNumber, showPercent } from '../../../language/display';
import type { Analysis, Lens, Note } from '../../analysis';
import { VARIATION_CODES } from './codes';
import { variationConditions } from './conditions';
import { showSpread, variationDetails, variationFigures } from './details';
import { missedClock } from './findings';
import { VARIATION_NAMES } from './names';
import { clockedPerformanceTask, clockFindings, reportClocked } from './performance';
import { variationSchema } from './schema';
import { clockSparesTask, spareFixes } from './spare-fixes';
import { VARIATION_STARTERS } from './starters';
import { clockCurveTask, clockTask, delayTask, speedYieldTask } from './tasks';
import { atTarget, routerLatency, showClock, timingOf, type Timing } from './timing';

export const variationAnalysis: Analysis<typeof variationSchema.properties> = {
  schema: variationSchema,
  codes: VARIATION_CODES,
  starters: VARIATION_STARTERS,
  names: VARIATION_NAMES,
  conditions: variationConditions,
  tasks: [delayTask, speedYieldTask, clockTask, clockCurveTask, clockSparesTask, clockedPerformanceTask],
  report(block, context, fileView) {
    const timing = timingOf(block, context);
    if (timing === 'waiting') return { findings: [], notes: [{ block }] };
    // The chip has the error.
    if (timing === 'no dies')
      return { findings: [], notes: [{ block, lenses: [{ id: 'clock', text: 'the chip has no working die' }] }] };
    if (timing === 'too much work') {
      const message = 'The yield by clock would take too much work. Fewer shared lanes or smaller clusters take less.';
      return { findings: [{ code: 'limit-exceeded', message, span: block.spanOf('chip') }], notes: [] };
    }

    const { circuits, slowest, router, nominalClock, medianClock, safeClock, target } = timing;
    const fixes = spareFixes(timing, context, fileView);
    const findings = missedClock(timing, fixes);
    const actions = findings.length > 0 ? [] : fixes;
    const now = atTarget(timing);
    const clocked = reportClocked(timing, context);
    const delays = (inRouter: boolean) =>
      Object.fromEntries(
        circuits.filter((own) => own.inRouter === inRouter).map(({ name, delay }) => [name, inNanoseconds(delay)]),
      );
    const hints = circuits.flatMap(({ block: own, inRouter, delay }): Note[] =>
      inRouter ? [] : [{ block: own, hint: showSpread(delay) }],
    );
    if (router) hints.push({ block: circuits[circuits.length - 1].block, hint: showSpread(router) });
    return {
      result: clocked && {
        nominalClock,
        medianClock,
        safeClock,
        ...clocked.result,
        delay: inNanoseconds(slowest),
        paths: delays(false),
        router: router && {
          ...delays(true),
          cycle: inNanoseconds(router),
          latency: inNanoseconds(routerLatency(timing)),
        },
        speedYield: target?.speedYield,
        ...now,
      },
      summary: {
        Nominal: showClock(nominalClock),
        Median: showClock(medianClock),
        Safe: showClock(safeClock),
        ...(target && { Target: showClock(target.clock), 'Reach it': showPercent(target.speedYield) }),
        ...(now && { Yield: showPercent(now.yield), Cost: now.cost ? showMoney(now.cost) : '–' }),
      },
      findings: [...findings, ...clockFindings(timing)],
      notes: [
        {
          block,
          lenses: [...lensesOf(timing, findings.at(0)?.span.start), ...(clocked?.lenses ?? [{ id: 'performance' }])],
          details: () => [...variationDetails(timing), ...(clocked?.details ?? [])],
          actions: () => actions,
        },
        ...hints,
      ],
      figures: () => variationFigures(timing, context),
    };
  },
};

const inNanoseconds = ({ nominal, mean, deviation }: Delay): Delay => ({
  nominal: nominal * 1e9,
  mean: mean * 1e9,
  deviation: deviation * 1e9,
});

function lensesOf(timing: Timing, fixesAt: number | undefined): Lens[] {
  const { block, medianClock, safeClock, target } = timing;
  const median = showClock(medianClock);
  const share = showNumber(100 * block.get('required_share'), 6);
  const clock: Lens = {
    id: 'clock',
    text: `modelled: median ${median} · ${share} % reach ${showClock(safeClock)}`,
    headlines: [{ label: 'median clock', value: medianClock, shown: median }],
  };
  if (!target) return [clock];
  const now = atTarget(timing);
  const [value, label] = now ? [now.yield, 'yield'] : [target.speedYield, 'speed yield'];
  const shown = showPercent(value);
  const headlines = [{ label, value, shown }];
  if (now?.cost) headlines.push({ label: 'cost', value: now.cost, shown: showMoney(now.cost) });
  const text = `at ${showClock(target.clock)}: ${label} ${headlines.map((headline) => headline.shown).join(' · ')}${now?.cost ? ' a good die' : ''}`;
  return [clock, { id: 'target', above: ['target_clock'], text, headlines, fixesAt }];
}
