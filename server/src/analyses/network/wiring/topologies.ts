import { upTo } from '../../../engine/math/numbers';
import { linksOf } from '../../../engine/network/topology/topology';
import { MIX_MARGIN } from '../../../engine/network/wiring/bottleneck';
import type { RowLinks } from '../../../engine/network/wiring/row-library';
import type { PowerAndLatency } from '../../../engine/network/wiring/solve';
import {
  withTopology,
  type RegularTopology,
  type TopologySearchResult,
} from '../../../engine/network/wiring/topology-search';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showNumber } from '../../../language/display';
import { setProperties, type PropertyTexts } from '../../../language/edits';
import type { Edit, Fix } from '../../../syntax/text';
import type { Section } from '../../analysis';
import { blockLines, insertAfter, namesAfter } from '../../fixes';
import { showNanoseconds } from '../guarantees/words';
import { concentrationOf } from '../noc/model';
import { showGain, showPower, showValue, valueOf } from './findings';
import { gridOf, type WiringSetup } from './problem';
import { boardOf } from './properties';
import { MILLIWATT } from './styles';

const showRow = (row: RowLinks) => row.map((ends) => ends.join('–')).join(', ');

function showRegular({ classics }: TopologySearchResult, topology: RegularTopology): string {
  const [across, down] = topology.map((row) => showRow(row.toSorted((a, b) => a[0] - b[0] || a[1] - b[1])));
  const classic = classics.find((one) => JSON.stringify(one.topology) === JSON.stringify(topology));
  if (classic) return `the ${classic.name}`;
  if (across === down) return `links ${across} in every row and column`;
  return [across && `links ${across} in every row`, down && `links ${down} in every column`]
    .filter(Boolean)
    .join(', and ');
}

function showSearch({ candidates, open, exhaustive }: TopologySearchResult): string {
  if (open > 0)
    return `The search stopped with ${showNumber(open)} of ${showNumber(candidates)} topologies still open.`;
  return exhaustive
    ? `None of the library's ${showNumber(candidates)} topologies is better.`
    : 'No other row from the library is better, nor any other column.';
}

/** `current` is the exact value on the block's own network, if that has a wiring. */
export function betterTopology(
  setup: WiringSetup,
  searched: TopologySearchResult,
  current: number | undefined,
  leastGain: number,
): Finding[] {
  const { best } = searched;
  const value = best ? valueOf(setup, best.point) : Infinity;
  if (!best || (current !== undefined && value >= current * (1 - Math.max(leastGain, MIX_MARGIN)))) return [];
  const effect =
    current === undefined ? `${showValue(setup, value)} within the limits` : showGain(setup, current, value);
  const message = `Another topology is better: ${effect}, with ${showRegular(searched, best.topology)}. ${showSearch(searched)}`;
  const fix: Fix = {
    title: `Insert the best topology: ${effect}`,
    edits: insertion(setup, best.topology),
    preferred: true,
  };
  return [{ code: 'better-topology', message, span: setup.block.spanOf('noc'), fixes: [fix] }];
}

/** A new network after the block, which then names it. Others may use the old one, so that stays. */
function insertion({ block, noc, problem }: WiringSetup, topology: RegularTopology): Edit[] {
  const { text } = block.file.tree;
  const [columns, rows] = gridOf(block);
  const concentration = concentrationOf(noc);
  const [name] = namesAfter(block, ['best']);
  const links = linksOf(withTopology(problem, topology).topology.shape).map(({ from, to }) => `${from} <-> ${to}`);
  const lines = [...upTo(rows).map(() => topology[0].length), ...upTo(columns).map(() => topology[1].length)]
    .map((count) => links.splice(0, count).join(', '))
    .filter(Boolean);
  // Of the routings for any graph, this one cannot deadlock.
  const items = [
    'topology: custom',
    'routing: up_down',
    ...(concentration > 1 ? [`concentration: ${concentration}`] : []),
    ...lines,
  ];

  const settings: PropertyTexts = { noc: name };
  if (!block.sets('columns') && columns !== Math.ceil(Math.sqrt(noc.ids.length))) settings.columns = String(columns);
  if (!boardOf(block) && !block.sets('tile') && noc.block.sets('link_length'))
    settings.tile = `${problem.spacing[0]} mm`;
  return [...setProperties(block, [[block, settings]]), insertAfter(block, blockLines(text, `noc ${name}`, items))];
}

export function topologiesResult(
  setup: WiringSetup,
  { classics, best, candidates, open, exhaustive }: TopologySearchResult,
) {
  const figures = (point?: PowerAndLatency) =>
    point ? { power: boardOf(setup.block) ? undefined : point.power * MILLIWATT, latency: point.latency } : null;
  return {
    ...Object.fromEntries(classics.map(({ name, point }) => [name, figures(point)])),
    best: best ? { ...figures(best.point), row: best.topology[0], column: best.topology[1] } : null,
    candidates,
    optimal: exhaustive && open === 0,
  };
}

export function topologiesSection(setup: WiringSetup, searched: TopologySearchResult): Section {
  const { classics, best } = searched;
  const onChip = !boardOf(setup.block);
  const rows = [...classics, { name: 'best', point: best?.point }].map(({ name, point }) => {
    if (!point || !best) return [name, 'infeasible', '', ...(onChip ? ['', ''] : [])];
    const own = valueOf(setup, point);
    const least = valueOf(setup, best.point);
    const power = onChip ? [showPower(point.power), showNumber(point.power * MILLIWATT * point.latency)] : [];
    return [name, showNanoseconds(point.latency), ...power, own > least ? showChange(least, own) : '–'];
  });
  const columns = [
    'Topology',
    'Latency',
    ...(onChip ? ['Power', 'W × ns'] : []),
    `Above the least ${setup.problem.minimize}`,
  ];
  const lines = [
    best
      ? `Best: ${showRegular(searched, best.topology)}. ${showSearch(searched)}`
      : 'No topology was found that keeps the limits.',
  ];
  return { title: 'Topologies under these limits', table: { columns, rows }, lines };
}
