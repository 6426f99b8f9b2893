import { fits, SOLVER_MARGIN } from '../../../engine/math/margins';
import { upTo } from '../../../engine/math/numbers';
import type { Mapping } from '../../../engine/network/mapping/problem';
import { ENERGY_PER_DATA, POWER } from '../../../language/dimension';
import { showCount, showFixed, showNumber, showQuantity } from '../../../language/display';
import type { Analysis, Context, Headline, Lens, Note, Report, Section } from '../../analysis';
import { MEGABYTE } from '../../results';
import { foundBy, withGap } from '../../verdicts';
import { appOf, showFlow } from '../app';
import { showLink, showRouter } from '../noc/model';
import { nocOf } from '../noc/noc';
import { MAPPING_CODES } from './codes';
import { MAPPING_EXPORTS } from './export';
import { mappingFigures } from './figures';
import { betterMapping, conflictFindings, limitFindings, pinAction, showRate } from './findings';
import { MAPPING_NAMES } from './names';
import { placedAppOf, placedAppOn, type PlacedApp } from './placed-app';
import { search } from './placement';
import { mappingSchema, type MappingBlock } from './schema';
import { placementTask, scoreTask } from './tasks';

export const mappingAnalysis: Analysis<typeof mappingSchema.properties> = {
  schema: mappingSchema,
  codes: MAPPING_CODES,
  starters: { mapping: { name: 'placed' } },
  names: MAPPING_NAMES,
  tasks: [placementTask, scoreTask],
  exports: MAPPING_EXPORTS,
  report(block, context) {
    const { problem, byHand, outcome, placed } = placedAppOf(block, context);
    if (!outcome.done || !placed)
      return whileSearching(block, problem, outcome.done ? undefined : outcome.progress, context);
    context.remember(
      memoryKey(block),
      new Map(placed.app.tasks.map((name, task) => [name, showRouter(placed.noc, placed.routers[task])])),
    );

    // A hand placement is judged against the search that its pins switch off.
    const free = byHand ? search(block, { ...problem, pins: {} }, context) : outcome;
    const rival = byHand && free.done ? placedAppOn(block, problem, free.value.routers, context) : undefined;
    const lowerBound = free.done ? Math.min(free.value.lowerBound, placed.cost) : undefined;
    const isOptimal = (one: PlacedApp) => free.done && one.violations === 0 && fits(one.cost, free.value.lowerBound);
    const better = rival ? betterMapping(placed, rival, isOptimal(rival)) : [];
    const verdict = lowerBound === undefined ? undefined : verdictOn(placed, lowerBound, isOptimal(placed), byHand);

    const lenses: Lens[] = [
      { id: 'cost', text: headline(placed), headlines: headlines(placed) },
      {
        id: 'verdict',
        text: better.length > 0 && rival ? `better pins: ${showNumber(rival.cost, 4)} MB/s × hops` : verdict,
        waiting: 'searching…',
        fixesAt: better.at(0)?.span.start,
      },
    ];
    const note: Note = {
      block,
      lenses,
      details: () => details(placed, lowerBound),
      actions: () => (byHand ? [] : [pinAction(placed)]),
    };
    const report: Report = {
      findings: [...limitFindings(placed), ...conflictFindings(placed), ...better],
      notes: [note],
      hints: () => hints(placed),
      figures: () => mappingFigures(placed, context),
    };
    if (verdict === undefined) return report;

    const { app, noc, routers, cost, carried, peak, power } = placed;
    report.result = {
      cost,
      placement: Object.fromEntries(app.tasks.map((name, task) => [name, noc.ids[routers[task]]])),
      lowerBound,
      optimal: isOptimal(placed),
      averageHops: carried > 0 ? cost / carried : 0,
      peakLinkLoad: peak,
      paths: placed.routed?.paths.map((path) => path.map((router) => noc.ids[router])),
      power,
    };
    report.summary = {
      'MB/s × hops': showNumber(cost, 4),
      'Peak link': showRate(peak),
      Power: showPower(placed),
      Certainty: verdict,
    };
    return report;
  },
};

const memoryKey = (block: MappingBlock) => `placement of ${block.name}`;

const hasPlaceholders = ({ noc }: PlacedApp) => !noc.block.sets('router_energy') || !noc.block.sets('link_energy');

const showPower = (placed: PlacedApp) =>
  `${showQuantity(placed.power, POWER, 3)}${hasPlaceholders(placed) ? ' at placeholder energies' : ''}`;

function headline(placed: PlacedApp): string {
  const { cost, carried, peak } = placed;
  const hops = carried > 0 ? ` · ${showFixed(cost / carried)} hops a byte` : '';
  return `${showNumber(cost, 4)} MB/s × hops${hops} · peak link ${showRate(peak)} · ${showPower(placed)}`;
}

function headlines({ cost, peak, power }: PlacedApp): Headline[] {
  return [
    { label: 'cost', value: cost, shown: `${showNumber(cost, 4)} MB/s × hops` },
    { label: 'peak link load', value: peak, shown: showRate(peak) },
    { label: 'power', value: power, shown: showQuantity(power, POWER, 3) },
  ];
}

function verdictOn(
  { block, cost, violations }: PlacedApp,
  lowerBound: number,
  optimal: boolean,
  byHand: boolean,
): string {
  if (optimal) return 'proven optimal';
  if (violations > 0) return `breaks ${showCount(violations, 'limit')}`;
  return withGap(byHand ? 'as pinned' : foundBy(block.get('method')), cost, lowerBound);
}

/** The last placement, scored for the new text. A task that has lost its place takes the first free one. */
function whileSearching(block: MappingBlock, problem: Mapping, progress: string | undefined, context: Context): Report {
  const { tasks } = appOf(block.get('app'));
  const noc = nocOf(block.get('noc'));
  const last = context.remember<Map<string, string>>(memoryKey(block), undefined);
  const live = upTo(noc.ids.length).filter((router) => !noc.network.deadRouters.includes(router));
  const room = new Map(live.filter((router) => noc.places[router] > 0).map((router) => [router, noc.places[router]]));
  const take = (router: number | undefined) => {
    const left = (router !== undefined && room.get(router)) || 0;
    if (router !== undefined && left > 1) room.set(router, left - 1);
    else if (router !== undefined) room.delete(router);
    return left > 0 ? router : undefined;
  };
  const byName = new Map(live.map((router) => [showRouter(noc, router), router]));
  const routers = tasks
    .map((_, task) => take(problem.pins[task]))
    .map((router, task) => router ?? take(byName.get(last?.get(tasks[task]) ?? '')))
    .map((router) => router ?? (take(room.keys().next().value) as number));

  const placed = last && placedAppOn(block, problem, routers, context);
  const searching = `searching…${progress ? ` ${progress} so far` : ''}`;
  const lenses = [
    { id: 'cost', text: placed && `${headline(placed)} (previous placement)` },
    { id: 'search', progress: searching },
  ];
  return { findings: [], notes: [{ block, lenses }] };
}

const LISTED_FLOWS = 6;

function details(placed: PlacedApp, lowerBound: number | undefined): Section[] {
  const { app, noc, routers, hops, channels, peak, power, carried } = placed;
  const costs = app.flows.map((flow, index) => ({
    flow,
    hops: hops[index],
    cost: (flow.rate / MEGABYTE) * Math.max(0, hops[index]),
  }));
  const rows = costs
    .sort((a, b) => b.cost - a.cost)
    .slice(0, LISTED_FLOWS)
    .map(({ flow, hops: count, cost }) => {
      const route = `${showRouter(noc, routers[flow.from])} → ${showRouter(noc, routers[flow.to])}`;
      return [
        showFlow(app, flow),
        route,
        showRate(flow.rate / MEGABYTE),
        count < 0 ? '–' : String(count),
        showNumber(cost, 4),
      ];
    });
  const busiest = channels.find(({ load }) => load === peak);
  const lines = [
    ...(lowerBound === undefined ? [] : [`No placement costs less than ${showNumber(lowerBound, 4)}.`]),
    ...(placed.routed && placed.violations === 0 && placed.routed.lowerBound < placed.cost * (1 - SOLVER_MARGIN)
      ? [
          `Some flows go round full links. With the tasks here, no paths cost less than ${showNumber(placed.routed.lowerBound, 4)}.`,
        ]
      : []),
    ...(busiest ? [`Busiest link: ${showLink(noc, { ...busiest, twoWay: false })}, with ${showRate(peak)}.`] : []),
    ...(carried > 0
      ? [
          `Energy: ${showQuantity(power / carried / MEGABYTE, ENERGY_PER_DATA, 3)}${hasPlaceholders(placed) ? ", from placeholders; set the noc's router_energy and link_energy" : ''}.`,
        ]
      : []),
  ];
  return [
    { title: `${showNumber(placed.cost, 4)} MB/s × hops on the ${noc.title}`, lines },
    { table: { columns: ['Dearest flows', 'Routers', 'Bandwidth', 'Hops', 'Cost'], rows } },
  ];
}

/** On the app's own edges: each task's router where it is first named, and each flow's hops. */
function hints({ block, app, noc, routers, hops }: PlacedApp): { offset: number; text: string }[] {
  if (app.block.file !== block.file) return [];
  const shown = new Set<number>();
  return app.flows.flatMap(({ from, to, edge }, index) => {
    if (!edge?.own || edge === app.flows[index - 1]?.edge) return [];
    const tiles = [
      [from, edge.node.from.end],
      [to, edge.node.to.end],
    ].filter(([task]) => !shown.has(task) && shown.add(task));
    const length = hops[index] < 0 ? 'no route' : showCount(hops[index], 'hop');
    return [
      ...tiles.map(([task, offset]) => ({ offset, text: showRouter(noc, routers[task]) })),
      { offset: edge.node.end, text: length },
    ];
  });
}
