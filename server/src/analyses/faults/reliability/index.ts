import type { Assessment } from '../../../engine/faults/reliability/assessment';
import { vulnerabilityIndex } from '../../../engine/faults/reliability/citrine-paths';
import type { TradeOffPlacement } from '../../../engine/faults/reliability/trade-off';
import { exceeds } from '../../../engine/math/margins';
import { leastBy } from '../../../engine/math/numbers';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showFixed, showNumber } from '../../../language/display';
import type { Analysis, Lens, Report } from '../../analysis';
import { withInterval } from '../../estimates';
import { placedAppOf, type PlacedApp } from '../../network/mapping/placed-app';
import { showLink } from '../../network/noc/model';
import { waitingReport } from '../../verdicts';
import { RELIABILITY_CODES } from './codes';
import { criticalFigure, criticalFlows, reliabilityDetails, showFlows, spectrumFigure } from './details';
import { choicesFor, effectOf, fixFor, frontFigures, isOwn, weightFindings, type PlacementChoices } from './placements';
import { reliabilitySchema, type ReliabilityBlock } from './schema';
import { assessmentTask, spectrumTask, tradeOffTask } from './tasks';
import { showChance } from './words';

export const reliabilityAnalysis: Analysis<typeof reliabilitySchema.properties> = {
  schema: reliabilitySchema,
  codes: RELIABILITY_CODES,
  tasks: [assessmentTask, spectrumTask, tradeOffTask],
  report(block, context) {
    const waiting = waitingReport(block, 'reliability', 'working out…');
    const mapping = placedAppOf(block.get('mapping'), context);
    const { problem, placed } = mapping;
    if (!placed) return waiting;
    const failure = block.get('link_failure');
    const flows = problem.flows.map(({ from, to, rate }) => ({
      from: placed.routers[from],
      to: placed.routers[to],
      rate,
    }));
    // The network's own routing can depend on its virtual channels, which a mapping leaves out.
    const exposure = { network: placed.noc.network, flows, failure };
    const assessed = context.compute(assessmentTask, exposure);
    if (!assessed.done) return waiting;
    const assessment = assessed.value;
    if (!assessment || assessment.stranded.length > 0) return refusal(block, placed, assessment);

    const { minimal, deadlockFree, routed } = assessment;
    const critical = criticalFlows(placed, assessment);
    const searched =
      critical.size > 0 || minimal.all.value < 1
        ? choicesFor(block, placed, mapping, minimal.all, context)
        : { done: true as const, value: undefined };
    const choices = searched.done ? searched.value : undefined;
    const robustness = deadlockFree?.cycle ? undefined : deadlockFree?.robustness;
    const shown = showChance(minimal.all);
    const ownRouting = showChance(routed.all);
    const lenses: Lens[] = [
      {
        id: 'reliability',
        text: `reliability ${shown}${shown === ownRouting ? '' : ` if rerouted, ${ownRouting} under ${placed.noc.network.routing}`} · ${showCount(critical.size, 'critical link')}`,
        headlines: [{ label: 'reliability', value: minimal.all.value, shown }],
      },
      ...(searched.done ? adviceLens(choices) : [{ id: 'advice', waiting: 'searching placements…' }]),
    ];
    const report: Report = {
      findings: [...criticalFinding(block, placed, critical), ...(choices ? weightFindings(choices) : [])],
      notes: [
        {
          block,
          lenses,
          details: () => reliabilityDetails(placed, assessment, failure),
          actions: () => choices?.byReliability.flatMap((candidate) => fixFor(choices, candidate)) ?? [],
        },
      ],
    };
    if (!searched.done) return report;

    const weakest =
      minimal.flows.length > 0 ? leastBy(minimal.flows, (flow) => flow.reliability.value).reliability : minimal.all;
    const { app, noc } = placed;
    const point = (one: TradeOffPlacement) => ({
      cost: one.cost,
      reliability: one.reliability.value,
      robustness: one.robustness,
      placement: Object.fromEntries(app.tasks.map((name, task) => [name, noc.ids[one.routers[task]]])),
    });
    report.result = {
      ...withInterval('reliability', minimal.all),
      routedReliability: routed.all.value,
      weakestFlow: weakest.value,
      flows: minimal.flows.map(({ reliability }) => reliability.value),
      criticalLinks: [...critical.keys()].map((link) =>
        [noc.links[link].from, noc.links[link].to].map((end) => noc.ids[end]),
      ),
      robustness,
      vulnerability: robustness === undefined ? undefined : vulnerabilityIndex(robustness),
      forbiddenTurns: deadlockFree?.forbidden.map((turn) => turn.map((router) => noc.ids[router])),
      front: choices?.byReliability.map(point) ?? [],
      robustnessFront: choices?.byRobustness.map(point) ?? [],
    };
    report.summary = {
      'All flows, rerouted': shown,
      'Own routing': ownRouting,
      'Weakest flow': showChance(weakest),
      'Critical links': String(critical.size),
      Vulnerability: robustness === undefined ? '–' : showFixed(vulnerabilityIndex(robustness)),
    };
    report.figures = async () => [
      ...(await criticalFigure(placed, critical, context)),
      ...(choices ? frontFigures(choices, robustness) : []),
      ...(await spectrumFigure(exposure, context)),
    ];
    return report;
  },
};

function adviceLens(choices: PlacementChoices | undefined): Lens[] {
  if (!choices) return [];
  const { block, preferred, byReliability, now } = choices;
  if (preferred) {
    return isOwn(choices, preferred)
      ? [{ id: 'advice', text: 'no better pins found' }]
      : [
          {
            id: 'advice',
            text: `better pins: ${effectOf(choices, preferred)}`,
            fixesAt: block.spanOf('reliability_weight').start,
          },
        ];
  }
  const safest = byReliability[byReliability.length - 1];
  return exceeds(safest.reliability.low, now.high)
    ? [{ id: 'advice', text: `safest found: ${effectOf(choices, safest)}` }]
    : [];
}

function criticalFinding(block: ReliabilityBlock, placed: PlacedApp, critical: Map<number, number[]>): Finding[] {
  if (critical.size === 0) return [];
  const named = [...critical]
    .slice(0, 2)
    .map(([link, flows]) => `${showLink(placed.noc, placed.noc.links[link])} cuts ${showFlows(placed, flows)}`);
  const which = critical.size > 1 ? `any of ${showNumber(critical.size)} links` : 'one link';
  const message = `Losing ${which} leaves a flow with no minimal path. ${critical.size > 2 ? 'The worst: ' : ''}${named.join('; ')}.`;
  return [{ code: 'critical-link', message, span: block.spanOf('mapping') }];
}

function refusal(block: ReliabilityBlock, placed: PlacedApp, assessment: Assessment | undefined): Report {
  const span = block.spanOf('mapping');
  const finding: Finding = assessment
    ? {
        code: 'unreachable',
        message: `There is no minimal path even now for ${showFlows(placed, assessment.stranded)}, so no reliability can be given.`,
        span,
      }
    : {
        code: 'limit-exceeded',
        message: 'These flows have too many paths to follow. Fewer or shorter flows take less work.',
        span,
      };
  return { findings: [finding], notes: [{ block, lenses: [{ id: 'reliability', text: 'no reliability' }] }] };
}
