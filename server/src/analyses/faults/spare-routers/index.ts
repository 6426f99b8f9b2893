import { exceeds } from '../../../engine/math/margins';
import { largest } from '../../../engine/math/numbers';
import { sizesOf } from '../../../engine/network/topology/topology';
import { writeCsv } from '../../../formats/writers';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showCount, showFixed, showPercent } from '../../../language/display';
import type { Analysis, Context, Outcome, Section } from '../../analysis';
import { showRate } from '../../network/mapping/findings';
import { widerLinks } from '../../network/mapping/pinning';
import { placedAppOf, type PlacedApp } from '../../network/mapping/placed-app';
import { showLink, showRouter } from '../../network/noc/model';
import { MEGABYTE } from '../../results';
import { foundBy, waitingReport, withGap } from '../../verdicts';
import { showFloor } from '../reliability/words';
import { SPARE_ROUTERS_CODES } from './codes';
import { spareRoutersConditions } from './conditions';
import { linkBetween, spareRoutersFigure } from './figure';
import { spareRoutersSchema, type SpareRoutersBlock } from './schema';
import { routerReliabilityTask, spareRoutersTask, type SpareRouterInput, type SpareRouterOutput } from './tasks';

export const spareRoutersAnalysis: Analysis<typeof spareRoutersSchema.properties> = {
  schema: spareRoutersSchema,
  codes: SPARE_ROUTERS_CODES,
  conditions: [spareRoutersConditions],
  tasks: [spareRoutersTask, routerReliabilityTask],
  exports: {
    csv(block, context) {
      const solved = solve(block, context);
      if (!solved.done || !solved.value.answer) return undefined;
      const { placed, answer } = solved.value;
      const rows = answer.spares.map(({ core, spare }) => [taskOn(placed, core), core, spare]);
      return { files: { [`${block.name}.csv`]: writeCsv(['task', 'router', 'spare'], rows) } };
    },
  },
  report(block, context) {
    const waiting = waitingReport(block, 'spares', 'choosing spares…', 'verdict');
    const solved = solve(block, context);
    if (!solved.done) return waiting;
    const { placed, mesh, answer } = solved.value;
    if (!answer) {
      const message = 'No choice was found that gives every core a spare router and a site of its own.';
      return {
        findings: [{ code: 'no-spare-router', message, span: block.place.span }],
        notes: [{ block, lenses: [] }],
      };
    }
    const judged = context.compute(routerReliabilityTask, {
      mesh,
      spares: answer.spares,
      failure: block.get('router_failure'),
    });
    if (!judged.done) return waiting;

    const { reliability, score } = judged.value;
    const { values, bound, spares, channels } = answer;
    const value = values[block.get('minimize')];
    const optimal = bound !== undefined && value <= bound;
    const verdict = optimal ? 'proven optimal' : withGap(foundBy(block.get('method')), value, bound);
    const extra = `+${showRate(values.extra_bandwidth)}`;
    const gain = `${showPercent(reliability[0])} → ≥ ${showFloor(reliability[1])}`;
    const headlines = [
      { label: 'reliability', value: reliability[1], shown: showFloor(reliability[1]) },
      { label: 'extra bandwidth', value: values.extra_bandwidth, shown: extra },
    ];
    return {
      result: {
        spares: Object.fromEntries(spares.map(({ core, spare }) => [taskOn(placed, core), spare])),
        extraBandwidth: values.extra_bandwidth,
        summedExtra: values.summed_extra,
        links: channels.map(({ from, to, extra }) => ({ from, to, extraBandwidth: extra })),
        reliability: reliability[1],
        reliabilityWithoutSpares: reliability[0],
        score: score[1],
        scoreWithoutSpares: score[0],
        lowerBound: bound,
        optimal,
      },
      summary: { Reliability: gain, 'Extra on links': extra, Certainty: verdict },
      findings: overloadFindings(block, placed, answer, context),
      notes: [
        {
          block,
          lenses: [
            { id: 'spares', text: `reliability ${gain} · links need ${extra} in all`, headlines },
            { id: 'verdict', text: verdict },
          ],
          details: () => details(block, placed, answer, score),
        },
      ],
      figures: async () => [await spareRoutersFigure(placed, answer, context)],
    };
  },
};

const taskOn = ({ app, routers }: PlacedApp, router: number) => app.tasks[routers.indexOf(router)];

function solve(
  block: SpareRoutersBlock,
  context: Context,
): Outcome<{ placed: PlacedApp; mesh: SpareRouterInput['mesh']; answer?: SpareRouterOutput }> {
  const { problem, placed } = placedAppOf(block.get('mapping'), context);
  if (!placed) return { done: false };
  const [columns, rows] = sizesOf(problem.network.shape);
  const { routers } = placed;
  // A task's flow to itself passes no router.
  const flows = problem.flows.flatMap(({ from, to, rate }) =>
    from === to ? [] : [{ from: routers[from], to: routers[to], rate }],
  );
  const mesh = { columns, rows, flows, occupied: routers.toSorted((a, b) => a - b) };
  const question = { mesh, objective: block.get('minimize'), method: block.get('method'), effort: context.effort };
  const answer = context.compute(spareRoutersTask, question);
  return answer.done ? { done: true, value: { placed, mesh, answer: answer.value } } : answer;
}

function overloadFindings(
  block: SpareRoutersBlock,
  { noc, channels: usual }: PlacedApp,
  { channels }: SpareRouterOutput,
  context: Context,
): Finding[] {
  const overloaded = channels
    .map(({ from, to, extra }) => {
      const own = noc.links[linkBetween(noc, from, to)].bandwidth;
      const load = extra + (usual.find((channel) => channel.from === from && channel.to === to)?.load ?? 0);
      return { from, to, load, own, capacity: (own ?? noc.block.get('link_bandwidth') ?? Infinity) / MEGABYTE };
    })
    .filter(({ load, capacity }) => exceeds(load, capacity))
    .sort((a, b) => b.load / b.capacity - a.load / a.capacity);
  if (overloaded.length === 0) return [];
  const [{ load, capacity, ...worst }] = overloaded;
  const others = overloaded.length > 1 ? ` So would ${showCount(overloaded.length - 1, 'more link')}.` : '';
  const message = `After a router fails, link ${showLink(noc, { ...worst, twoWay: false })} would carry ${showRate(load)} and pass its ${showRate(capacity)}.${others}`;
  const needed = largest(overloaded.map((channel) => channel.load));
  const fixes =
    noc.block.file === block.file && overloaded.every(({ own }) => own === undefined)
      ? widerLinks('Raise', { noc: noc.block, mapping: block.get('mapping') }, needed, context).map((fix) => ({
          ...fix,
          preferred: true,
        }))
      : [];
  return [{ code: 'link-overload', message, span: block.spanOf('mapping'), fixes }];
}

const LISTED_CORES = 16;

function details(
  block: SpareRoutersBlock,
  placed: PlacedApp,
  { spares, values, ferna }: SpareRouterOutput,
  score: number[],
): Section[] {
  const { noc, cost } = placed;
  const rows = spares
    .toSorted((a, b) => b.extra - a.extra)
    .slice(0, LISTED_CORES)
    .map(({ core, spare, extra }) => [
      taskOn(placed, core),
      showRouter(noc, core),
      showRouter(noc, spare),
      showRate(extra),
    ]);
  const share = cost > 0 ? `, ${showPercent(values.extra_bandwidth / cost)} of their usual load` : '';
  const compared = block.get('method') === 'best' && ferna.extra_bandwidth > 0 && values.extra_bandwidth > 0;
  const lines = [
    `To survive any one failure the links need ${showRate(values.extra_bandwidth)} more in all${share}.`,
    ...(compared
      ? [
          `FERNA's choice needs ${showRate(ferna.extra_bandwidth)} (${showChange(values.extra_bandwidth, ferna.extra_bandwidth)}).`,
        ]
      : []),
    `Each router fails with a chance of ${showPercent(block.get('router_failure'))}. Two failures among those in use count as a loss, so the reliability with spares is a floor.`,
    `FERNA's score, which counts a router once for each flow: ${showFixed(score[0], 4)} → ${showFixed(score[1], 4)}.`,
  ];
  return [{ lines }, { table: { columns: ['Task', 'Router', 'Spare', 'Its failure adds'], rows } }];
}
