import { largest } from '../../../engine/math/numbers';
import { sizesOf } from '../../../engine/network/topology/topology';
import type { CoreAllocation } from '../../../engine/runtime/allocation/allocation';
import { showNumber } from '../../../language/display';
import type { Context } from '../../analysis';
import type { Figure, Rectangle } from '../../figure';
import { showRouter } from '../../network/noc/model';
import { showRouters, STATE_WORDS } from '../platform/platform';
import { allocationTask, showDistance, type Stack } from './stack';

const CHOSEN = 'chosen core';
const PILLAR = 'pillar';
const CUT_OFF = 'no route to a pillar';

export async function allocationFigures(stack: Stack, chosen: CoreAllocation, context: Context): Promise<Figure[]> {
  const { platform, problem, cacheDistances, suggested } = stack;
  const { noc, states } = platform;
  const [columns, rows = 1] = sizesOf(noc.network.shape);
  const side = Math.max(columns, rows);
  const squareOf = (router: number, inset = 0): Rectangle => {
    const x = router % columns;
    const y = Math.floor(router / columns);
    return { x0: (x + inset) / side, y0: (y + inset) / side, x1: (x + 1 - inset) / side, y1: (y + 1 - inset) / side };
  };
  const pillars = new Set(problem.pillars);
  const order = new Map(chosen.cores.map((core, rank) => [core, rank + 1]));
  const tiles = cacheDistances.map((distance, router) => {
    const working = states[router] === 'free' || states[router] === 'busy';
    const group = working && distance === null ? CUT_OFF : STATE_WORDS[states[router]];
    const facts = [
      order.has(router) ? `thread ${order.get(router)}` : group,
      ...(distance === null ? [] : [`${showNumber(distance, 4)} hops to the cache`]),
      ...(pillars.has(router) ? ['on a pillar'] : []),
    ];
    return { ...squareOf(router), group, tip: `${showRouter(noc, router)}: ${facts.join(', ')}` };
  });
  const studs = problem.pillars.map((router) => {
    const { x0, y0 } = squareOf(router, 0.06);
    return { x0, y0, x1: x0 + 0.24 / side, y1: y0 + 0.24 / side, group: PILLAR, tip: tiles[router].tip };
  });
  const { free, busy, faulty, dead, spare } = STATE_WORDS;
  // In the order of the palette: blue, orange, green, purple, sky, yellow, red and grey.
  const groups = [CHOSEN, busy, spare, faulty, free, CUT_OFF, PILLAR, dead];
  const known = cacheDistances.filter((distance) => distance !== null);
  const least = Math.min(...known);
  const most = largest(known);

  const heatMap: Figure = {
    type: 'tiles',
    title: 'Cache distance',
    caption: `The mean hops from each core to a bank, through its nearest pillar${suggested ? '. The pillars are suggested' : ''}.`,
    groups,
    tiles: [...tiles.map((tile, router) => ({ ...tile, heat: cacheDistances[router] ?? undefined })), ...studs],
    heatScale: { label: 'Hops', least: most > least ? least : 0, most },
    labels: cacheDistances.flatMap((distance, router) =>
      distance === null ? [] : [{ ...squareOf(router), text: showDistance(distance) }],
    ),
  };
  const threads: Figure = {
    type: 'tiles',
    title: 'Chosen cores',
    caption: `Numbered in the order chosen, on the ${platform.title}.`,
    groups,
    tiles: [...tiles.map((tile, router) => (order.has(router) ? { ...tile, group: CHOSEN } : tile)), ...studs],
    labels: [...order].map(([core, rank]) => ({ ...squareOf(core), text: String(rank) })),
  };
  return [heatMap, threads, await frontFigure(stack, chosen, context)];
}

async function frontFigure(
  { platform, problem, greedy }: Stack,
  chosen: CoreAllocation,
  context: Context,
): Promise<Figure> {
  const { front, complete } = await context.wait(allocationTask, {
    ...problem,
    method: 'best',
    effort: context.effort,
  });
  const pointOf = ({ cores, coreDistance: x, cacheDistance: y }: CoreAllocation) => {
    const names = showRouters(platform, cores);
    return { x, y, tip: `${showDistance(x)} hops between cores, ${showDistance(y)} to the cache: ${names}` };
  };
  const single = (name: string, one: CoreAllocation) => ({
    name,
    scattered: true,
    points: [pointOf(one)],
  });
  const same = greedy?.coreDistance === chosen.coreDistance && greedy.cacheDistance === chosen.cacheDistance;
  return {
    type: 'lines',
    title: 'Near one another, or near the cache',
    caption: complete
      ? 'The front is exact: every other set of cores is matched or beaten by one on it.'
      : 'The best front that was found.',
    x: { label: 'Mean hops between the cores' },
    y: { label: 'Mean hops to the cache' },
    series: [
      single(same ? 'chosen, as greedy' : 'chosen', chosen),
      ...(greedy && !same ? [single('greedy', greedy)] : []),
      { name: 'front', points: front.map(pointOf) },
    ],
  };
}
