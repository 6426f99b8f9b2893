import { largest, sum, sumOf } from '../../../engine/math/numbers';
import { MIX_MARGIN } from '../../../engine/network/wiring/bottleneck';
import type { WiringOutcome, WiringSolution } from '../../../engine/network/wiring/solve';
import type { TopologySearchResult } from '../../../engine/network/wiring/topology-search';
import { writeCsv } from '../../../formats/writers';
import type { Finding } from '../../../language/diagnostics';
import { showNumber, showPercent } from '../../../language/display';
import type { Analysis, Context, ExportedFiles, Lens, Section } from '../../analysis';
import { settingFix } from '../../fixes';
import { MEGABYTE } from '../../results';
import { foundBy } from '../../verdicts';
import { placementOfTasks } from '../guarantees/traffic';
import { isProven, showCertainty, showNanoseconds, whileWorking, withoutDesign } from '../guarantees/words';
import { WIRING_CODES } from './codes';
import { wiringConditions } from './conditions';
import { wiringFigures } from './figures';
import {
  bottleneckFindings,
  hopelessFindings,
  infeasibleFinding,
  showBottleneck,
  showPower,
  showValue,
  valueOf,
} from './findings';
import { WIRING_NAMES } from './names';
import { gridOf, wiringSetupOf, type WiringSetup } from './problem';
import { boardOf, connectorSchema, styleSchema } from './properties';
import { searchObstacle, wiringSchema, type WiringBlock } from './schema';
import { WIRING_STARTERS } from './starters';
import { GIGABIT, MICROMETRE, MILLIWATT } from './styles';
import { solve, topologiesTask, tradeOffTask, wiringTask } from './tasks';
import { betterTopology, topologiesResult, topologiesSection } from './topologies';

export const wiringAnalysis: Analysis<typeof wiringSchema.properties> = {
  schema: wiringSchema,
  codes: WIRING_CODES,
  starters: WIRING_STARTERS,
  names: WIRING_NAMES,
  conditions: wiringConditions,
  tasks: [wiringTask, topologiesTask, tradeOffTask],
  exports: { csv: exportWiring },
  report(block, context) {
    const setup = wiringSetupOf(block, context);
    if (!setup) return whileWorking(block, 'placing tasks…');
    const outcome = solve(setup, context);
    if (!outcome.done) return whileWorking(block, 'choosing wires…');
    const wired = outcome.value;
    const { problem } = setup;
    const { effort, leastGain } = context;
    const search = block.get('search')
      ? context.compute(topologiesTask, { problem, degree: block.get('row_degree'), effort })
      : undefined;
    const searched = search?.done ? search.value : undefined;
    const current = wired.outcome === 'wired' ? wired.bestValue : undefined;
    const better = searched ? betterTopology(setup, searched, current, leastGain) : [];
    const actions = () =>
      search || searchObstacle(block) ? [] : [settingFix(block, 'Search for a better topology', { search: 'true' })];
    if (wired.outcome !== 'wired') {
      const report = withoutDesign(block, wired.outcome === 'undecided' ? 'no wiring found' : 'infeasible', [
        ...refusals(setup, wired),
        ...better,
      ]);
      return { ...report, notes: report.notes.map((note) => ({ ...note, actions })) };
    }

    const verdict = showCertainty(valueOf(setup, wired), wired.lowerBound, foundBy(block.get('method')));
    const lenses = [headline(setup, wired), { id: 'verdict', text: verdict }];
    if (search) lenses.push(searchLens(setup, searched, better));
    const summary = {
      ...(boardOf(block) ? {} : { Power: showPower(wired.power) }),
      Latency: showNanoseconds(wired.latency),
      Certainty: verdict,
    };
    return {
      ...(search?.done === false ? {} : { result: resultOf(setup, wired, searched), summary }),
      findings: [...bottleneckFindings(setup, wired, leastGain), ...better],
      notes: [{ block, lenses, actions, details: () => details(setup, wired, searched) }],
      figures: () => wiringFigures(setup, wired, searched, context),
    };
  },
};

function refusals(setup: WiringSetup, wiring: Exclude<WiringOutcome, WiringSolution>): Finding[] {
  if (wiring.outcome === 'hopeless') return hopelessFindings(setup, wiring.pairs);
  if (wiring.outcome === 'infeasible') return [infeasibleFinding(setup, wiring)];
  const message =
    'No wiring was found within the limit on work, nor shown impossible. Loosen a bound, or use thorough effort.';
  return [{ code: 'limit-exceeded', message, span: setup.block.spanOf('budget') }];
}

function headline({ block }: WiringSetup, { power, latency, limits }: WiringSolution): Lens {
  const headlines = [
    ...(boardOf(block) ? [] : [{ label: 'power', value: power * MILLIWATT, shown: showPower(power) }]),
    { label: 'latency', value: latency, shown: `mean latency ${showNanoseconds(latency)}` },
  ];
  const fullness = (['cut', 'pins'] as const).flatMap((kind) => {
    const shares = limits.filter((limit) => limit.kind === kind).map(({ use, bound }) => use / bound);
    const full = shares.filter((share) => share > 1 - MIX_MARGIN).length;
    const noun = kind === 'cut' ? 'cut' : 'connector';
    if (shares.length === 0) return [];
    return full > 0
      ? `${full} of ${shares.length} ${noun}s full`
      : `${noun}s up to ${showPercent(largest(shares))} full`;
  });
  return { id: 'design', text: [...headlines.map(({ shown }) => shown), ...fullness].join(' · '), headlines };
}

function searchLens(setup: WiringSetup, searched: TopologySearchResult | undefined, better: Finding[]): Lens {
  if (!searched) return { id: 'search', progress: 'searching topologies…' };
  const text =
    searched.best && better.length > 0
      ? `better topology: ${showValue(setup, valueOf(setup, searched.best.point))}`
      : 'no better topology found';
  return { id: 'search', text, fixesAt: better.at(0)?.span.start };
}

function resultOf(setup: WiringSetup, wired: WiringSolution, searched: TopologySearchResult | undefined) {
  const { block, noc, problem, styleNames, layers } = setup;
  const unit = problem.minimize === 'power' ? MILLIWATT : 1;
  const perLayer = MICROMETRE / layers;
  const cuts = wired.limits.flatMap((limit) =>
    limit.kind === 'cut'
      ? [
          {
            between: limit.axis === 0 ? 'columns' : 'rows',
            after: limit.at,
            width: limit.use * perLayer,
            price: (limit.price * unit) / perLayer,
          },
        ]
      : [],
  );
  const names = block.children(connectorSchema).map(({ name }) => name);
  return {
    power: boardOf(block) ? undefined : wired.power * MILLIWATT,
    latency: wired.latency,
    lowerBound: wired.lowerBound * unit,
    optimal: isProven(valueOf(setup, wired), wired.lowerBound),
    peakCutWidth: largest(cuts.map(({ width }) => width)),
    cuts,
    cards: wired.limits.flatMap((limit) =>
      limit.kind === 'pins'
        ? [
            {
              connector: names[limit.connector],
              router: noc.ids[limit.card],
              pins: limit.use,
              price: limit.price * unit,
            },
          ]
        : [],
    ),
    links: wired.links.map(({ link, rates }) => ({
      from: noc.ids[noc.links[link].from],
      to: noc.ids[noc.links[link].to],
      styles: Object.fromEntries(
        rates.flatMap((rate, style) => (rate > 0 ? [[styleNames[style], (rate * GIGABIT) / MEGABYTE]] : [])),
      ),
    })),
    placement: placementOfTasks(setup.traffic, noc),
    topologies: searched && topologiesResult(setup, searched),
  };
}

function details(setup: WiringSetup, wired: WiringSolution, searched: TopologySearchResult | undefined): Section[] {
  const { block, noc, problem, traffic, styleNames } = setup;
  const [columns, rows] = gridOf(block);
  const isOwn = block.children(styleSchema).length > 0 || block.sets('router_energies') || block.sets('router_delays');
  const lines = [
    `No wiring has a lower ${problem.minimize} than ${showValue(setup, wired.lowerBound)}.`,
    showBottleneck(setup, wired),
    `Routers lie on a ${columns} × ${rows} grid, ${[...new Set(problem.spacing)].map((step) => showNumber(step)).join(' and ')} mm apart.`,
    traffic.placement,
    `Modelled with ${boardOf(block) ? "the board's figures" : isOwn ? "this block's tables over those for 180 nm" : 'tables for 180 nm'}. Wires are not rounded to whole ones, and nothing waits in a queue.`,
  ].filter((line) => line !== undefined);
  const carried = sumOf(wired.links, ({ rates }) => sum(rates));
  const styles = styleNames.map((name, style) => {
    const rate = sumOf(wired.links, ({ rates }) => rates[style]);
    const { pitch, rate: each } = problem.styles[style];
    return [name, `${showNumber(pitch)} µm`, showNumber(rate / each), showPercent(carried > 0 ? rate / carried : 0)];
  });
  return [
    { title: `The least ${problem.minimize} on the ${noc.title}`, lines },
    { table: { columns: ['Style', 'Pitch', 'Wires', 'Share of the traffic'], rows: styles } },
    ...(searched ? [topologiesSection(setup, searched)] : []),
  ];
}

function exportWiring(block: WiringBlock, context: Context): ExportedFiles {
  const setup = wiringSetupOf(block, context);
  const outcome = setup && solve(setup, context);
  if (!setup || !outcome?.done || outcome.value.outcome !== 'wired')
    return { files: {}, remarks: ['It has no wiring.'] };
  const { noc, problem, styleNames } = setup;
  const rows = outcome.value.links.flatMap(({ link, rates }) =>
    rates.flatMap((rate, style) => {
      const ends = [noc.links[link].from, noc.links[link].to].map((router) => noc.ids[router]);
      return rate > 0
        ? [[...ends, styleNames[style], (rate * GIGABIT) / MEGABYTE, rate / problem.styles[style].rate]]
        : [];
    }),
  );
  return { files: { [`${block.name}.csv`]: writeCsv(['from', 'to', 'style', 'bandwidth (MB/s)', 'wires'], rows) } };
}
