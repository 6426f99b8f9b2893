import { upTo } from '../../../engine/math/numbers';
import type { Network } from '../../../engine/network/routing/routing';
import { topologyOf } from '../../../engine/network/topology/topology';
import type { Limit, WiringProblem } from '../../../engine/network/wiring/problem';
import type { Edge } from '../../../language/block';
import { keyText } from '../../../language/edits';
import { didYouMean } from '../../../language/suggest';
import { quote } from '../../../syntax/text';
import { endsSpan, type Name } from '../../../syntax/tree';
import type { Context } from '../../analysis';
import { NANOSECOND } from '../../results';
import { appIn, trafficOf, type OfferedTraffic } from '../guarantees/traffic';
import { findRouter, showRouter, type Noc } from '../noc/model';
import { nocOf } from '../noc/noc';
import { boardOf, connectorSchema, type WiringBlock } from './properties';
import { GIGABIT, MICROMETRE, PICOJOULE_A_BIT, stylesOf } from './styles';

/** A block beside the engine's view of it. */
export interface WiringSetup {
  block: WiringBlock;
  noc: Noc;
  traffic: OfferedTraffic;
  problem: WiringProblem;
  styleNames: string[];
  /** The engine's budget is that of all layers together. */
  layers: number;
}

/** Columns and rows. */
export function gridOf(block: WiringBlock): [number, number] {
  const { block: noc, network, ids } = nocOf(block.get('noc'));
  const { shape } = network;
  const usual =
    noc.get('topology').name === 'hypercube'
      ? 2 ** Math.ceil(Math.log2(ids.length) / 2)
      : shape.type === 'grid'
        ? shape.sizes[0]
        : Math.ceil(Math.sqrt(ids.length));
  const columns = Math.min(ids.length, block.get('columns') ?? usual);
  return [columns, Math.ceil(ids.length / columns)];
}

/** The ends are tasks if there is an app, and else routers. */
export function latencyEdges(block: WiringBlock): { from: number; to: number; latency: number; edge: Edge }[] {
  const app = appIn(block);
  const noc = nocOf(block.get('noc'));
  const tasks = new Map(block.edges.length > 0 ? app?.tasks.map((name, task) => [name, task]) : []);
  const pairs = new Set(block.edges.length > 0 ? app?.flows.map(({ from, to }) => `${from} ${to}`) : []);
  return block.edges.flatMap((edge) => {
    const { node, own, value } = edge;
    const at = own ? endsSpan(node) : undefined;
    const find = (end: Name) => {
      if (!app) return findRouter(noc, { name: end.text, file: block.file, span: own ? end : block.place.span }, block);
      const task = tasks.get(end.text);
      if (task !== undefined) return task;
      const { hint, fixes } = didYouMean(
        end.text,
        end,
        app.tasks.filter((name) => keyText(name) === name),
      );
      return block.refuse(
        own ? end : undefined,
        'unknown-name',
        `The app has no task ${quote(end.text)}.${hint}`,
        own ? fixes : [],
      );
    };
    const from = find(node.from);
    const to = find(node.to);
    if (value === undefined) block.refuse(at, 'missing-property', 'Here an edge bounds a latency, as in a -> b: 3 ns.');
    const ways = [{ from, to }, ...(node.twoWay ? [{ from: to, to: from }] : [])];
    if (app && !ways.some((way) => pairs.has(`${way.from} ${way.to}`)))
      block.refuse(at, 'unknown-name', `The app has no flow from ${quote(node.from.text)} to ${quote(node.to.text)}.`);
    return ways.map((way) => ({ ...way, latency: (value as number) / NANOSECOND, edge }));
  });
}

/** Undefined while tasks are being placed. */
export function wiringSetupOf(block: WiringBlock, context: Context): WiringSetup | undefined {
  const noc = nocOf(block.get('noc'));
  const board = boardOf(block);
  const [columns, rows] = gridOf(block);
  // Tasks are placed by distance on the grid, so that they stay put when the topology changes.
  const tiles: Network = {
    shape: { type: 'grid', sizes: [columns, rows], wrapped: false },
    deadRouters: [...noc.network.deadRouters, ...upTo(columns * rows).slice(noc.ids.length)],
    deadLinks: [],
    routing: 'shortest',
    virtualChannels: 1,
  };
  const traffic = trafficOf(block, noc, tiles, context);
  if (!traffic) return undefined;

  const { app, routers } = traffic;
  const placed = ({ from, to }: { from: number; to: number }) =>
    app ? { from: routers[from], to: routers[to] } : { from, to };
  const inNanoseconds = (time: number | undefined) => time && time / NANOSECOND;
  const tile = block.get('tile') ?? (noc.block.sets('link_length') ? noc.block.get('link_length') : 2);
  const styles = stylesOf(block);
  const layers = board?.get('layers') ?? 1;
  const problem: WiringProblem = {
    topology: topologyOf(noc.network),
    columns,
    spacing: board ? [board.get('across'), board.get('down')] : [tile, tile],
    lengths: Object.fromEntries(
      noc.links.flatMap(({ edge, length }, link) => (edge?.options?.sets('length') ? [[link, length]] : [])),
    ),
    styles: [...styles.values()],
    localPorts: noc.places,
    routerEnergies: board ? [0] : block.get('router_energies').map((energy) => energy / PICOJOULE_A_BIT),
    routerDelays:
      board && !block.sets('router_delays') ? undefined : block.get('router_delays').map((delay) => delay / NANOSECOND),
    everyPair: traffic.everyPair / GIGABIT,
    flows: app?.flows.map((flow) => ({ ...placed(flow), rate: flow.rate / GIGABIT })) ?? [],
    budget: (layers * block.get('budget')) / MICROMETRE,
    connectors: block.children(connectorSchema).map((one) => ({
      columns: one.get('columns'),
      rows: one.get('rows'),
      pins: one.get('pins'),
      pinsPerWire: one.get('pins_per_wire'),
    })),
    maxLatency: inNanoseconds(block.get('max_latency')),
    maxFlowLatency: inNanoseconds(block.get('max_flow_latency')),
    pairLatencies: latencyEdges(block).map((edge) => ({ ...placed(edge), latency: edge.latency })),
    minimize: block.get('minimize') ?? (board ? 'latency' : 'power'),
  };
  return { block, noc, traffic, problem, styleNames: [...styles.keys()], layers };
}

export function showLimit({ block, noc }: WiringSetup, limit: Limit): string {
  if (limit.kind === 'latency') return 'max_latency';
  if (limit.kind === 'cut')
    return `the cut between ${limit.axis === 0 ? 'columns' : 'rows'} ${limit.at} and ${limit.at + 1}`;
  const { name } = block.children(connectorSchema)[limit.connector];
  return `the connector ${name === connectorSchema.kind ? '' : `${quote(name)} `}at router ${showRouter(noc, limit.card)}`;
}
