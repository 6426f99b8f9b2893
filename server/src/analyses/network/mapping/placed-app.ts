import { largest, sumOf } from '../../../engine/math/numbers';
import type { Mapping } from '../../../engine/network/mapping/problem';
import type { Context } from '../../analysis';
import { MEGABYTE } from '../../results';
import { appOf, type App } from '../app';
import type { Noc } from '../noc/model';
import { nocOf } from '../noc/noc';
import { placementOf } from './placement';
import type { MappingBlock } from './schema';
import { scoreTask, type Score } from './tasks';

/** A placement with all that follows from it. Bandwidths are in MB/s. */
export interface PlacedApp extends Score {
  block: MappingBlock;
  app: App;
  noc: Noc;
  /** By task. */
  routers: number[];
  /** Of the flows that have a route. */
  cost: number;
  carried: number;
  peak: number;
  /** In watts. */
  power: number;
  /** Flows without a route or past their hop limit, and overloaded channels. */
  violations: number;
}

/** A mapping's own placement. `placed` is undefined while it is searched for or scored. */
export function placedAppOf(
  block: MappingBlock,
  context: Context,
): ReturnType<typeof placementOf> & { placed?: PlacedApp } {
  const placement = placementOf(block, context);
  const { problem, outcome } = placement;
  return outcome.done
    ? { ...placement, placed: placedAppOn(block, problem, outcome.value.routers, context) }
    : placement;
}

/** Undefined while it is computed. */
export function placedAppOn(
  block: MappingBlock,
  problem: Mapping,
  routers: number[],
  context: Context,
): PlacedApp | undefined {
  const app = appOf(block.get('app'));
  const noc = nocOf(block.get('noc'));
  const priority = app.flows.flatMap((flow, index) => (flow.priority ? [index] : []));
  const outcome = context.compute(scoreTask, { problem: { ...problem, pins: {} }, routers, priority });
  if (!outcome.done) return undefined;
  const { hops, channels } = outcome.value;
  const routed = problem.flows.map(({ rate }, flow) => (hops[flow] < 0 ? 0 : rate));
  const cost = sumOf(routed, (rate, flow) => rate * hops[flow]);
  const carried = sumOf(routed, (rate) => rate);

  // Ababei et al. (2011): a bit passes one router more than it passes links.
  const usualLength = noc.block.get('link_length');
  const onLinks = sumOf(
    channels,
    ({ load, link }) => load * (usualLength > 0 ? noc.links[link].length / usualLength : 1),
  );
  const power = MEGABYTE * ((cost + carried) * noc.block.get('router_energy') + onLinks * noc.block.get('link_energy'));
  const broken = problem.flows.filter(({ maxHops = Infinity }, flow) => hops[flow] < 0 || hops[flow] > maxHops);
  const violations = broken.length + channels.filter(({ flows }) => flows).length;
  return {
    block,
    app,
    noc,
    routers,
    ...outcome.value,
    cost,
    carried,
    peak: largest(channels.map(({ load }) => load)),
    power,
    violations,
  };
}
