// What one class of die draws while it runs one workload.
import { clusterCount, type CoreSet } from '../design';
import { builtUnits } from '../parts';
import { Graph } from '../../network/topology/graph';
import { Routes } from '../../network/routing/routes';
import { sumOf } from '../../math/numbers';
import { activeIn, type DieClass } from '../performance/die-class';
import { modelActivity, type Activity } from '../performance/simt-model';
import { laneThroughput, type Source } from '../performance/sources';
import type { WorkMeter } from '../../math/work';
import type { Component, Draw, NetworkDraw } from './components';

/** What a workload says of its power, beyond its source of performance. */
export interface Usage {
  /** The share of cycles in which a running unit switches. */
  activity?: number;
  /** Bytes over the network for each lane operation. */
  traffic?: number;
}

export function activityOf(source: Source, usage: Usage, coreSets: CoreSet[], dieClass: DieClass): Activity {
  const modelled =
    source.type === 'model' && coreSets.length > 0
      ? modelActivity(source.workload, source.memory, coreSets, dieClass)
      : undefined;
  const traffic = usage.traffic ?? modelled?.traffic ?? 0;
  if (modelled && usage.activity === undefined) return { ...modelled, traffic };
  const busy = usage.activity ?? 1;
  const activities = coreSets.map(({ id, repairSlowdown }, index) => {
    const { cores, repaired } = activeIn(dieClass, index);
    const slowed = busy * (1 - (repairSlowdown * repaired) / cores);
    return [id, { cores: { lanes: slowed, skeleton: slowed }, helpers: { lanes: busy, skeleton: busy } }] as const;
  });
  return {
    coreSets: Object.fromEntries(activities),
    overall: busy,
    operations: busy * laneThroughput(coreSets, dieClass),
    traffic,
  };
}

/** How many of a component's units are switched on. The rest are gated off, dead ones too. */
export function unitsOn(component: Component, coreSets: CoreSet[], dieClass: DieClass): number {
  const { part, role, kind, block, units } = component;
  const position = coreSets.findIndex(({ id }) => id === part);
  if (position < 0) return role === 'main' && kind !== 'filler' ? units : 0;
  const coreSet = coreSets[position];
  const { cores, helperCores, helperLanes } = activeIn(dieClass, position);
  if (kind === 'spare lanes') return helperLanes;
  const running = {
    main: 1,
    spare: (cores - coreSet.count) / coreSet.spareCores,
    host: helperCores / clusterCount(coreSet),
  };
  return units * running[role] * (block ? block.count / builtUnits(block) : 1);
}

/** `byteEnergy` is what the network takes to deliver one byte. */
export function drawOf(component: Component, on: number, activity: Activity, byteEnergy: number): Draw {
  const { part, role, kind, draw } = component;
  if (kind === 'network') return { static: draw.static, dynamic: activity.operations * activity.traffic * byteEnergy };
  const runners = activity.coreSets[part]?.[role === 'host' ? 'helpers' : 'cores'];
  const busy = draw.activity ?? runners?.[kind === 'skeleton' ? 'skeleton' : 'lanes'] ?? activity.overall;
  return { static: on * draw.static, dynamic: on * busy * draw.dynamic };
}

/** The mean over all pairs of nodes that have a route. A byte passes one router more than it passes links (Ababei et al. 2011). */
export function byteEnergyOf({ network, nodes, routerEnergy, linkEnergies }: NetworkDraw, meter: WorkMeter): number {
  const graph = new Graph(network);
  const routes = new Routes(graph, { routing: network.routing, virtualChannels: 1 }, meter);
  const [sent, loads] = [new Float64Array(graph.size), new Float64Array(graph.channels)];
  let pairs = 0;
  for (const destination of graph.live) {
    routes.toward(destination);
    for (const source of graph.live) {
      const receivers = nodes[destination] - Number(source === destination);
      sent[source] = routes.hopsFrom(source) < 0 ? 0 : nodes[source] * receivers;
      pairs += sent[source];
    }
    routes.spread(sent, loads);
  }
  const onHops = sumOf([...loads], (load, channel) => load * (routerEnergy + linkEnergies[graph.link[channel]]));
  return routerEnergy + (pairs > 0 ? onHops / pairs : 0);
}
