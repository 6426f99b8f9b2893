import type { RouteSurvey } from '../../../engine/network/routing/survey';
import { topologyOf } from '../../../engine/network/topology/topology';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showFixed, showNumber } from '../../../language/display';
import type { Analysis, Lens } from '../../analysis';
import { waitingReport } from '../../verdicts';
import { brainReport, communitiesTask, sweepTask } from './brain-report';
import { growthTask, isGrown } from './brain-shape';
import { NOC_CODES } from './codes';
import { nocConditions } from './conditions';
import { nocDetails } from './details';
import { NOC_EXPORTS } from './export';
import { layoutTask, nocFigures } from './figures';
import { routeFindings, structureFindings } from './findings';
import { foreignTraffic, loadOf, type NocLoad } from './load';
import { networkArea, type Noc } from './model';
import { NOC_NAMES } from './names';
import { nocOf } from './noc';
import { nocSchema } from './schema';
import { NOC_STARTERS } from './starters';
import { NOC_SYNONYMS } from './synonyms';
import { bisectionTask, loadsTask, repairsTask, surveyTask, weakPointsTask } from './tasks';
import { augmentationsTask } from './tolerance';

export const nocAnalysis: Analysis<typeof nocSchema.properties> = {
  schema: nocSchema,
  codes: NOC_CODES,
  synonyms: NOC_SYNONYMS,
  starters: NOC_STARTERS,
  names: NOC_NAMES,
  conditions: [nocConditions],
  tasks: [
    surveyTask,
    weakPointsTask,
    loadsTask,
    repairsTask,
    bisectionTask,
    layoutTask,
    augmentationsTask,
    growthTask,
    communitiesTask,
    sweepTask,
  ],
  exports: NOC_EXPORTS,
  isReady: isGrown,
  report(block, context) {
    if (!isGrown(block, context)) return waitingReport(block, 'routes', 'growing the network…', 'load');
    const noc = nocOf(block);
    const { network, links, ids } = noc;
    const misfit = foreignTraffic(noc);
    const surveyed = context.compute(surveyTask, network);
    const weak = context.compute(weakPointsTask, topologyOf(network));
    const loaded = misfit.length > 0 ? { done: true as const, value: undefined } : loadOf(noc, context);
    const survey = surveyed.done ? surveyed.value : undefined;
    const load = loaded.done ? loaded.value : undefined;
    const { brain } = block.get('topology');
    const extra = brain && brainReport(noc, brain, context);
    const findings = [
      ...(extra?.findings ?? []),
      ...misfit,
      ...repeatedNodes(noc),
      ...(survey ? routeFindings(noc, survey, context) : []),
      ...(weak.done ? structureFindings(noc, weak.value, context) : []),
    ];

    const size = { routers: ids.length - network.deadRouters.length, links: links.filter(({ dead }) => !dead).length };
    const lenses = [survey ? routesLens(size.routers, survey) : { id: 'routes', waiting: 'following the routes…' }];
    if (load || !loaded.done)
      lenses.push({
        ...(load ? loadLens(noc, load) : { id: 'load' }),
        above: ['traffic', 'injection_rate', 'routing', 'link_bandwidth'],
      });
    lenses.push(...(extra?.lenses ?? []));
    const details =
      survey &&
      (async () => [...(await nocDetails(noc, size.links, survey, load, context)), ...(extra?.sections ?? [])]);
    const note = { block, lenses, details };
    if (!survey || !weak.done || !loaded.done || (extra && !extra.result)) return { findings, notes: [note] };

    const rate = block.get('injection_rate');
    const pair = (ends: number[]) => ends.map((router) => ids[router]);
    const result = {
      ...size,
      diameter: survey.diameter,
      averageHops: survey.averageHops,
      saturationBound: load?.bound,
      zeroLoadCycles: load?.latencyAt(0),
      loadedCycles: load && rate !== undefined && rate < load.saturation ? load.latencyAt(rate) : undefined,
      deadlockFree: survey.cycle.length === 0,
      deadlockCycle: survey.cycle.map(pair),
      unreachablePairs: survey.unreachablePairs,
      bridges: weak.value.bridges.map((link) => pair([links[link].from, links[link].to])),
      cutRouters: pair(weak.value.cutRouters),
      area: networkArea(noc),
      ...extra?.result,
    };
    const summary = {
      Routers: showNumber(size.routers),
      Hops: showFixed(survey.averageHops),
      Diameter: String(survey.diameter),
      ...(load && {
        'Zero-load cycles': showFixed(load.latencyAt(0)),
        'Saturation bound': showFixed(load.bound),
      }),
      Deadlock: result.deadlockFree ? 'none' : 'possible',
    };
    const figures = async () => [
      ...((await extra?.figures()) ?? []),
      ...(await nocFigures(noc, survey, load, context)),
    ];
    return { result, summary, findings, notes: [note], figures };
  },
};

function repeatedNodes({ block }: Noc): Finding[] {
  const node = block.get('anynet')?.content.repeatedNode;
  if (node === undefined) return [];
  const message = `The file puts node ${node} on several routers, so it counts as a node of each. Give every node a number of its own.`;
  return [{ code: 'doubtful-file', message, span: block.spanOf('anynet') }];
}

function routesLens(routers: number, { averageHops, diameter, cycle, unreachablePairs }: RouteSurvey): Lens {
  const gaps = unreachablePairs > 0 ? ` · ${showCount(unreachablePairs, 'pair')} cut off` : '';
  const hops = `${showFixed(averageHops)} hops`;
  const text = `${showCount(routers, 'router')} · ${hops} · diameter ${diameter} · ${cycle.length > 0 ? 'can deadlock' : 'no deadlock'}${gaps}`;
  return { id: 'routes', text, headlines: [{ label: 'hops', value: averageHops, shown: hops }] };
}

function loadLens({ block }: Noc, load: NocLoad): Lens {
  const rate = block.get('injection_rate');
  const loaded =
    rate === undefined
      ? ''
      : rate < load.saturation
        ? `, ≈ ${showFixed(load.latencyAt(rate))} at rate ${showNumber(rate)}`
        : `, saturated at rate ${showNumber(rate)}`;
  const latency = {
    label: 'zero-load latency',
    value: load.latencyAt(0),
    shown: `${showFixed(load.latencyAt(0))} cycles`,
  };
  const bound = { label: 'saturation bound', value: load.bound, shown: showFixed(load.bound) };
  return {
    id: 'load',
    text: `${load.label}: ${latency.shown} at zero load${loaded} · saturation bound ${bound.shown}`,
    headlines: [latency, bound],
  };
}
