import { LONGEST_ROW } from '../../../engine/network/wiring/row-library';
import { LENGTH, POWER } from '../../../language/dimension';
import { showNumber } from '../../../language/display';
import { defineSchema, type Schema } from '../../../language/schema';
import { onlyWith, timeResult, truthResult } from '../../results';
import { appIn, checkTraffic } from '../guarantees/traffic';
import { hasUnevenPlaces, routerMentions } from '../noc/model';
import { nocOf } from '../noc/noc';
import { gridOf, latencyEdges } from './problem';
import {
  boardSchema,
  connectorSchema,
  latency,
  MOST_ROUTERS,
  pairSchema,
  properties,
  styleSchema,
  type WiringBlock,
} from './properties';
import { stylesOf } from './styles';

export const wiringSchema: Schema<typeof properties> = defineSchema({
  kind: 'wiring',
  description: "The wires for a network's links that take the least power, or time, within a budget of width.",
  properties,
  children: [styleSchema, boardSchema, connectorSchema],
  edges: { value: latency, options: pairSchema },
  results: {
    ...onlyWith("wires on a chip, not a 'board'", {
      power: { dimension: POWER, description: 'In wires and routers.' },
    }),
    latency: timeResult('The mean over all bits, with no waiting.'),
    optimal: truthResult('Whether it is proven optimal.'),
    peak_cut_width: { dimension: LENGTH, description: 'What wires take of the fullest cut, on each layer.' },
  },
  mentions(block) {
    const app = appIn(block)?.block;
    if (app) return block.edgeEnds.map((span) => ({ name: span.text, span, of: app, inData: app.sets('flows') }));
    const ends = block.edgeEnds.map((span) => ({ name: span.text, span, file: block.file }));
    return routerMentions(block.get('noc'), block, ends);
  },
  validate(block) {
    const noc = nocOf(block.get('noc'));
    if (noc.ids.length > MOST_ROUTERS)
      block.refuse('noc', 'limit-exceeded', `A wiring may have at most ${showNumber(MOST_ROUTERS)} routers.`);
    checkTraffic(block, noc);
    for (const key of ['router_energies', 'router_delays', 'styles'] as const)
      if (block.get(key)?.length === 0) block.refuse(key, 'out-of-range', `'${key}' needs at least one entry.`);
    checkBoard(block);
    stylesOf(block);
    latencyEdges(block);
    const obstacle = block.get('search') && searchObstacle(block);
    if (obstacle) block.refuse('search', 'out-of-range', `Topologies are searched only ${obstacle}.`);
  },
});

export type { WiringBlock };

function checkBoard(block: WiringBlock): void {
  const [board, second] = block.children(boardSchema);
  if (!board) return;
  if (second) block.refuse(second.place.span, 'duplicate-name', 'A wiring has one board.');
  if (block.get('minimize') === 'power') block.refuse('minimize', 'out-of-range', 'A board has no model of power.');
  const style = block.children(styleSchema).at(0);
  const key = (['styles', 'tile', 'router_energies'] as const).find((one) => block.sets(one));
  if (key ?? style)
    block.refuse(
      key ?? style?.place.span,
      'unknown-property',
      `'${key ?? 'style'}' is for a chip, and means nothing on a board.`,
    );
}

/** What the library's topologies need, if this network lacks it. */
export function searchObstacle(block: WiringBlock): string | undefined {
  const { ids, links } = nocOf(block.get('noc'));
  const [columns, rows] = gridOf(block);
  if (columns * rows !== ids.length || ids.length < 2) return 'for two routers or more that fill their grid';
  if (Math.max(columns, rows) > LONGEST_ROW) return `on grids of up to ${LONGEST_ROW} × ${LONGEST_ROW}`;
  if (ids.some((id, router) => id !== router)) return 'where routers are numbered from 0';
  if (hasUnevenPlaces(nocOf(block.get('noc')))) return 'where every router has the same places';
  if (links.some(({ dead }) => dead)) return 'where nothing is dead';
  return undefined;
}
