// What one class of die draws while it runs one workload.
import { clusterCount, type Die } from '../chip/design';
import { Graph } from '../network/graph';
import { Routes } from '../network/routes';
import { sumOf } from '../numbers';
import { CLASS_FIELDS, type DieClass } from '../performance/classes';
import { modelActivity, type Activity } from '../performance/simt-model';
import { laneThroughput, type Source } from '../performance/sources';
import type { WorkMeter } from '../work';
import type { Component, Draw, NetworkDraw } from './components';

/** What a workload says of its power, beyond its source of performance. */
export interface Usage {
  /** The share of cycles in which a running unit switches. */
  activity?: number;
  /** Bytes over the network for each lane operation. */
  traffic?: number;
}

export function activityOf(source: Source, usage: Usage, { groups }: Die, dieClass: DieClass): Activity {
  const modelled =
    source.type === 'model' && groups.length > 0
      ? modelActivity(source.workload, source.memory, groups, dieClass)
      : undefined;
  const traffic = usage.traffic ?? modelled?.traffic ?? 0;
  if (modelled && usage.activity === undefined) return { ...modelled, traffic };
  const busy = usage.activity ?? 1;
  const byGroup = groups.map(({ repairSlowdown }, index) => {
    const [cores, repaired] = dieClass.slice(CLASS_FIELDS.length * index);
    const slowed = busy * (1 - (repairSlowdown * repaired) / cores);
    return { cores: { lanes: slowed, skeleton: slowed }, helpers: { lanes: busy, skeleton: busy } };
  });
  return { groups: byGroup, overall: busy, operations: busy * laneThroughput(groups, dieClass), traffic };
}

/** How many of a component's units are switched on. The rest are gated off, dead ones too. */
export function unitsOn({ part, role, kind, block, units }: Component, die: Die, dieClass: DieClass): number {
  const group = die.groups.at(part);
  if (!group) return role === 'main' && kind !== 'filler' ? units : 0;
  const at = CLASS_FIELDS.length * part;
  if (kind === 'spare lanes') return dieClass[at + 3];
  const owners =
    role === 'main'
      ? 1
      : role === 'spare'
        ? (dieClass[at] - group.count) / group.spareCores
        : dieClass[at + 2] / clusterCount(group);
  const own = block === undefined ? undefined : (role === 'host' ? group.host : group.core)?.blocks[block];
  return units * owners * (own ? own.count / (own.count + own.spares) : 1);
}

/** `byteEnergy` is what the network takes to deliver one byte. */
export function drawOf(component: Component, on: number, activity: Activity, byteEnergy: number): Draw {
  const { part, role, kind, draw } = component;
  if (kind === 'network') return { static: draw.static, dynamic: activity.operations * activity.traffic * byteEnergy };
  const runners = activity.groups.at(part)?.[role === 'host' ? 'helpers' : 'cores'];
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
