import { largest, upTo } from '../../../engine/math/numbers';
import { showCount, showNumber, showPercent } from '../../../language/display';
import type { Analysis, Lens, Section } from '../../analysis';
import {
  flowHints,
  roundUp,
  showCertainty,
  showNanoseconds,
  whileWorking,
  withoutDesign,
} from '../../network/guarantees/words';
import { showRate } from '../../network/mapping/findings';
import { foundBy } from '../../verdicts';
import { attemptOf, demandOf, isSolution, showDemand, type TdmSolution } from './attempt';
import { tdmConditions } from './conditions';
import { TDM_EXPORTS } from './export';
import { tdmFigures } from './figures';
import { refusals } from './findings';
import { resultOf, type TdmResult } from './result';
import { tdmSchema } from './schema';
import { tablesTask } from './tasks';

export const tdmAnalysis: Analysis<typeof tdmSchema.properties> = {
  schema: tdmSchema,
  starters: { tdm: { keys: ['noc', 'demand'] } },
  conditions: [tdmConditions],
  tasks: [tablesTask],
  exports: TDM_EXPORTS,
  report(block, context) {
    const attempt = attemptOf(block, context);
    if (!attempt) return whileWorking(block, 'filling the tables…');
    if (!isSolution(attempt)) return withoutDesign(block, 'no tables', refusals(attempt));

    const result = resultOf(attempt);
    const value = block.get('minimize') === 'wire' ? result.wireCost : result.congestion;
    const verdict = showCertainty(value, result.lowerBound, foundBy(block.get('method')));
    const summary = {
      Wire: showWire(result.wireCost),
      'Slots reserved': showPercent(result.utilisation),
      'Worst latency': showAtMost(result.worstLatency),
      ...(result.worstLag === undefined ? {} : { 'Worst lag': showAtMost(result.worstLag) }),
      Certainty: verdict,
    };
    const { app } = attempt.traffic;
    return {
      result,
      summary,
      findings: [],
      notes: [
        {
          block,
          lenses: [headline(attempt, result), { id: 'verdict', text: verdict }],
          details: () => details(attempt, result),
        },
      ],
      figures: () => tdmFigures(attempt, context),
      hints: () => (app ? flowHints(block, app, (flow) => showGuarantee(result.flows[demandOf(attempt, flow)])) : []),
    };
  },
};

const showWire = (wire: number) => `${showNumber(wire, 4)} bit·mm`;

/** A guarantee is rounded towards the safe side. */
const showAtMost = (time: number) => showNanoseconds(roundUp(time, 3));
const showAtLeast = (rate: number) => showRate(-roundUp(-rate));

function showGuarantee(flow: TdmResult['flows'][number] | undefined): string | undefined {
  if (!flow?.guaranteedBandwidth || !flow.worstLatency) return undefined;
  return `≥ ${showAtLeast(flow.guaranteedBandwidth)}, ≤ ${showAtMost(flow.worstLatency)}`;
}

function headline(
  { block, limited }: TdmSolution,
  { wireCost, congestion, peakLinkLoad, worstLatency, worstLag }: TdmResult,
): Lens {
  const peak = {
    label: 'peak link load',
    value: peakLinkLoad,
    shown: `peak link ${limited ? showPercent(congestion) : showRate(peakLinkLoad)}`,
  };
  const headlines = [
    { label: 'wire', value: wireCost, shown: `${showWire(wireCost)} of wire` },
    ...(block.get('minimize') === 'congestion' ? [peak] : []),
    { label: 'worst latency', value: worstLatency, shown: `each flit within ${showAtMost(worstLatency)}` },
  ];
  const lag = worstLag === undefined ? [] : [worstLag > 0 ? `${showAtMost(worstLag)} late` : 'deadlines met'];
  return { id: 'design', text: [...headlines.map(({ shown }) => shown), ...lag].join(' · '), headlines };
}

const LISTED = 8;

function details(solution: TdmSolution, result: TdmResult): Section[] {
  const { block, noc, traffic, period, bits, slotRate, slotTime, limited, design } = solution;
  const { flows, lowerBound, makespan, tasks } = result;
  const least =
    block.get('minimize') === 'wire'
      ? `less wire than ${showWire(lowerBound)}`
      : `a peak below ${limited ? `${showPercent(lowerBound)} of a link's lanes` : showRate(lowerBound * period * slotRate)}`;
  const sized = !tasks && traffic.app?.flows.some(({ size }) => size !== undefined);
  const lines = [
    `No table has ${least}.`,
    `One slot a period is ${showRate(slotRate)}. Reserved: ${showPercent(result.utilisation)} of all slots. The widest link has ${showCount(8 * result.widestLink, 'bit')}.`,
    `Buffers, in flits of ${bits} bits: up to ${showNumber(largest(design.buffers))} in a router, and ${showNumber(largest(design.flows.map(({ reorderBuffer }) => reorderBuffer)))} to restore a flow's order.`,
    'Latency runs from when a flit is ready until it is delivered in order, for a source that keeps to its guaranteed bandwidth.',
    ...(traffic.placement ? [traffic.placement] : []),
    ...(sized
      ? [
          "Sizes are taken as steady bandwidths over the app's period. A task graph needs task times, and a size on every flow.",
        ]
      : []),
  ];
  const rows = upTo(flows.length)
    .filter((demand) => flows[demand].slots > 0)
    .sort((a, b) => design.flows[b].latency - design.flows[a].latency)
    .slice(0, LISTED)
    .map((demand) => {
      const { bandwidth, slots, hops } = flows[demand];
      return [
        showDemand(solution, demand),
        showRate(bandwidth),
        showAtLeast(slots * slotRate),
        String(hops),
        showAtMost(design.flows[demand].latency * slotTime),
      ];
    });
  const late = Object.entries(tasks ?? {})
    .sort(([, a], [, b]) => b.lag - a.lag || b.end - a.end)
    .slice(0, LISTED)
    .map(([name, { deadline, end, lag }]) => [name, ...[deadline, end, lag].map(showNanoseconds)]);
  return [
    { title: `${showCount(period, 'slot')} of ${showNanoseconds(slotTime)} on the ${noc.title}`, lines },
    ...(rows.length > 0
      ? [{ table: { columns: ['Slowest flows', 'Asked', 'Guaranteed', 'Hops', 'Worst latency'], rows } }]
      : []),
    ...(makespan === undefined
      ? []
      : [
          {
            title: `One run ends after ${showNanoseconds(makespan)}`,
            table: { columns: ['Latest tasks', 'Deadline', 'End', 'Lag'], rows: late },
          },
        ]),
  ];
}
