import { columnOf, pairsOf, pointsOf, rowOf, stepsBetween } from '../../../engine/faults/reconfiguration/grid';
import { distributionOver, meanOver, type DiePopulation } from '../../../engine/faults/reconfiguration/population';
import type { DieRepair } from '../../../engine/faults/reconfiguration/repair';
import { largest, sumOf, upTo } from '../../../engine/math/numbers';
import type { Estimate } from '../../../engine/math/probability/estimate';
import { showCount, showNumber, showPercent } from '../../../language/display';
import { spanOf } from '../../../syntax/text';
import type { Context } from '../../analysis';
import type { Figure, Network } from '../../figure';
import { drawNetwork } from '../../network/noc/figures';
import { showRouter } from '../../network/noc/model';
import type { ReconfigurationSetup } from './setup';
import type { Application } from './solve';
import type { RepairedDie } from './tasks';
import { FACTORS, measureOf, showFactor, showGrid, showPosition, type Factor } from './words';

const IN_USE = 'in use';
const IDLE = 'idle';
const STRETCHED = 'stretched link';
const SPARE = 'spare';

/** The physical grid, with the virtual links drawn between the cores that they join. */
export function mapFigure(
  setup: ReconfigurationSetup,
  die: DieRepair,
  title: string,
  application?: Application,
): Figure {
  const { noc, grid, virtual } = setup;
  const { map, hops, faults } = die;
  const nodes = nodesOf(setup, map, faults, IDLE, application);
  const links = pairsOf(virtual).map(([a, b], pair): Network['links'][number] => {
    const from = map[a];
    const to = map[b];
    const inLine = columnOf(grid, from) === columnOf(grid, to) || rowOf(grid, from) === rowOf(grid, to);
    return {
      from,
      to,
      group: hops[pair] > 1 ? STRETCHED : undefined,
      bent: stepsBetween(grid, from, to) > (inLine ? 1 : 3),
      tip: `Virtual ${showPosition(virtual, a)} ↔ ${showPosition(virtual, b)}: ${showCount(hops[pair], 'hop')}`,
    };
  });
  const figures = (die.chi === undefined ? '' : `χ ${showFactor(die.chi)}, `) + `DF ${showFactor(die.df)}`;
  const caption = `The ${noc.title} with ${showCount(faults.length, 'dead core')}: ${figures}. Lines are the links of the virtual ${showGrid(virtual)}, and labels its ${application ? 'tasks' : 'positions'}.`;
  return { type: 'network', title, caption, nodes, links, groups: [IN_USE, STRETCHED, IDLE] };
}

/** Where the spares are, before any repair. */
export function floorplanFigure(setup: ReconfigurationSetup, application?: Application): Figure {
  const { noc, virtual, floorplan } = setup;
  return {
    type: 'network',
    title: 'Cores as designed',
    caption: `The ${noc.title}, with a virtual ${showGrid(virtual)} and ${showCount(floorplan.spares.length, 'spare')}.`,
    nodes: nodesOf(setup, floorplan.home, [], SPARE, application),
    links: noc.links.map(({ from, to, dead }) => {
      const tip = `${showRouter(noc, from)} ↔ ${showRouter(noc, to)}`;
      return { from, to, dead, bent: stepsBetween(setup.grid, from, to) > 1, tip };
    }),
    // The same colours as on a repaired die.
    groups: [IN_USE, STRETCHED, SPARE],
  };
}

function nodesOf(
  setup: ReconfigurationSetup,
  map: number[],
  faults: number[],
  unused: string,
  application?: Application,
) {
  const { block, noc, grid, virtual, floorplan } = setup;
  const positions = new Map(map.map((router, position) => [router, position]));
  const cores = new Set([...floorplan.home, ...floorplan.spares]);
  const dead = new Set(faults);
  return upTo(pointsOf(grid)).map((router): Network['nodes'][number] => {
    const name = `Router ${showRouter(noc, router)}`;
    const position = positions.get(router);
    const at = { x: columnOf(grid, router), y: rowOf(grid, router) };
    if (dead.has(router)) {
      const action = setup.group ? undefined : { reveal: spanOf(block.spanOf('faults')) };
      return { ...at, state: 'dead', tip: `${name}: dead core`, action };
    }
    if (!cores.has(router)) return { ...at, tip: `${name}: no core` };
    if (position === undefined) return { ...at, group: unused, tip: `${name}: ${unused}` };
    const tasks = application?.tasks[position].join(', ');
    return {
      ...at,
      group: IN_USE,
      label: tasks ?? `${columnOf(virtual, position)},${rowOf(virtual, position)}`,
      tip: `${name}: virtual ${showPosition(virtual, position)}${tasks ? `, running ${tasks}` : ''}`,
    };
  });
}

/** What CF is the standard deviation of. Nothing for a grid of one position. */
export async function loadFigure(
  { block, noc }: ReconfigurationSetup,
  die: RepairedDie,
  context: Context,
): Promise<Figure[]> {
  if (die.loads.length === 0) return [];
  const { nodes, links } = await drawNetwork(noc, die.loads, (load) => showCount(load, 'route'), context);
  const counted = block.get('congestion') === 'all_links' ? 'both directions together' : 'in its busier direction';
  return [
    {
      type: 'network',
      title: 'Link loads',
      caption: `The routes between virtual neighbours on each link, ${counted}. CF ${showFactor(die.cf)}.`,
      nodes: nodes.map((node) => ({ ...node, label: undefined, action: undefined })),
      links: links.map((link) => ({ ...link, heat: link.heat || undefined, action: undefined })),
      heatScale: { label: 'Routes', most: largest(die.loads.map(([, load]) => load)) },
    },
  ];
}

const MOST_POINTS = 100;

export function distributionFigure(population: DiePopulation, factor: Factor): Figure {
  const { short, long } = FACTORS[factor];
  const all = distributionOver(population, measureOf(factor));
  const stride = Math.ceil(all.length / MOST_POINTS);
  const steps = all.filter((_, index) => index % stride === 0 || index === all.length - 1);
  const pointsAt = (end: keyof Estimate) =>
    steps.map(({ value, share }) => ({
      x: value,
      y: 100 * share[end],
      tip: `${showPercent(share.value)} of dies (${showPercent(share.low)} to ${showPercent(share.high)}) have a ${short} of ${showFactor(value)} or less`,
    }));
  return {
    type: 'lines',
    title: `Distribution of ${short}`,
    caption: `From ${showNumber(population.damaged.length)} sampled dies with dead cores, and the exact share of those with none.`,
    x: { label: long },
    y: { label: 'Dies at or below (%)' },
    series: [
      { name: 'working dies', points: pointsAt('value') },
      { name: '95 % interval', scattered: true, faint: true, points: [...pointsAt('low'), ...pointsAt('high')] },
    ],
    rule: { axis: 'x', at: meanOver(population, measureOf(factor)).value, label: 'mean' },
  };
}

/** Rarer numbers of dead cores are left out, and of the rest all but the commonest. */
const BARS = { least: 0.001, most: 16 };

export function faultCountFigure({ shares, flawless, damaged }: DiePopulation, factor: Factor): Figure {
  const shown = upTo(shares.length)
    .filter((lost) => shares[lost] >= BARS.least)
    .sort((a, b) => shares[b] - shares[a])
    .slice(0, BARS.most)
    .sort((a, b) => a - b);
  const bars = shown.map((lost) => {
    const dies = lost === 0 ? [flawless] : damaged.filter(({ faults }) => faults.length === lost);
    const mean =
      dies.length > 0 && `${FACTORS[factor].short} ${showFactor(sumOf(dies, measureOf(factor)) / dies.length)}`;
    const sampled = lost === 0 ? '' : `; ${showNumber(dies.length)} sampled`;
    return {
      label: `${lost} dead`,
      value: shares[lost],
      text: showPercent(shares[lost]) + (mean ? `, ${mean}` : ''),
      tip: `${showPercent(shares[lost])} of working dies have ${showCount(lost, 'dead core')}${sampled}`,
    };
  });
  const caption = `The exact share of the working dies, and the mean ${FACTORS[factor].short} of those sampled.`;
  return { type: 'bars', title: 'Dead cores', caption, bars };
}
