// Which units a damaged network must give up, so that all the others can reach each other.
import { Graph } from '../../network/topology/graph';
import { Routes, type KeptRoutes } from '../../network/routing/routes';
import { reroutes, type Network } from '../../network/routing/routing';
import { sum, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';

/** Where the cores are, and how many can be done without. A unit is a core, or a unit of a group with all its cores. */
export interface Occupancy {
  /** Each with its part, and its number within that. */
  units: { part: number; number: number }[];
  /** By router, the units that have a core there. */
  unitsAt: number[][];
  /** By part. */
  spares: number[];
}

/**
 * `dead` marks the routers and then the links. The answer is the units that are cut off, as few as can be; undefined
 * if the spares do not cover any choice.
 */
type Judge = (dead: Uint8Array) => number[] | undefined;

/** A search asks again for each allocation. Kept by meter, so that the work done depends on no earlier task. */
const connectivity = new WeakMap<WorkMeter, WeakMap<Network, boolean>>();

/** Whether every live router has a route to every other. */
export function allRoutersConnect(network: Network, meter: WorkMeter): boolean {
  const known = connectivity.get(meter) ?? new WeakMap<Network, boolean>();
  const connects = known.get(network) ?? hasAllRoutes(network, meter);
  connectivity.set(meter, known.set(network, connects));
  return connects;
}

function hasAllRoutes(network: Network, meter: WorkMeter): boolean {
  const graph = new Graph(network);
  const routes = new Routes(graph, network, meter);
  return graph.live.every((destination) => {
    routes.toward(destination);
    return graph.live.every((source) => routes.hopsFrom(source) >= 0);
  });
}

/** Every link must be two-way. */
export function judgeFor(network: Network, occupancy: Occupancy, meter: WorkMeter): Judge {
  const graph = new Graph(network);
  const occupied = graph.live.filter((router) => occupancy.unitsAt[router].length > 0);
  const site = { graph, occupied, ...occupancy, meter };
  return reroutes(network) ? byComponents(site) : byRoutes(site, new Routes(graph, network, meter));
}

interface Site extends Occupancy {
  graph: Graph;
  occupied: number[];
  meter: WorkMeter;
}

function unitsOn({ unitsAt }: Site, routers: Iterable<number>): number[] {
  const units = new Set<number>();
  for (const router of routers) for (const unit of unitsAt[router]) units.add(unit);
  return [...units];
}

function affordable({ units, spares }: Site, cutOff: number[]): boolean {
  const left = [...spares];
  return cutOff.every((unit) => --left[units[unit].part] >= 0);
}

function byComponents(site: Site): Judge {
  const { graph, occupied, meter } = site;
  const { size, firstOut, to, link } = graph;
  return (dead) => {
    meter.spend(200 + 6 * (size + graph.channels));
    const seen = dead.slice(0, size);
    let fewest: number[] | undefined;
    for (const root of occupied) {
      if (seen[root]) continue;
      const component = [root];
      seen[root] = 1;
      for (const router of component) {
        for (let channel = firstOut[router]; channel < firstOut[router + 1]; channel++) {
          if (seen[to[channel]] || dead[size + link[channel]]) continue;
          seen[to[channel]] = 1;
          component.push(to[channel]);
        }
      }
      const kept = new Uint8Array(size);
      for (const router of component) kept[router] = 1;
      const cutOff = unitsOn(
        site,
        occupied.filter((router) => !kept[router]),
      );
      if (affordable(site, cutOff) && (!fewest || cutOff.length < fewest.length)) fewest = cutOff;
    }
    return fewest;
  };
}

function byRoutes(site: Site, routes: Routes): Judge {
  const { graph, occupied, meter } = site;
  const { size, to, link } = graph;
  const { phases } = routes;
  const spare = sum(site.spares);
  const kept: KeptRoutes[] = [];
  const arrives = new Uint8Array(size * phases);

  const sourcesCutFrom = (destination: number, dead: Uint8Array) => {
    const { order, firstChoice, choiceChannel, choiceState } = (kept[destination] ??= routes
      .toward(destination)
      .copy());
    meter.spend(100 + 4 * (arrives.length + choiceChannel.length));
    arrives.fill(0).fill(1, destination * phases, (destination + 1) * phases);
    for (let index = phases; index < order.length; index++) {
      for (let choice = firstChoice[index]; choice < firstChoice[index + 1]; choice++) {
        const channel = choiceChannel[choice];
        if (arrives[choiceState[choice]] && !dead[to[channel]] && !dead[size + link[channel]])
          arrives[order[index]] = 1;
      }
    }
    return occupied.filter((source) => !arrives[source * phases]);
  };

  return (dead) => {
    const gone = new Set(occupied.filter((router) => dead[router]));
    const tooMany = (routers: Iterable<number>) => unitsOn(site, routers).length > spare;
    if (tooMany(gone)) return undefined;
    const conflicts: Conflict[] = [];
    for (const destination of occupied) {
      if (gone.has(destination)) continue;
      const sources = sourcesCutFrom(destination, dead).filter((source) => !gone.has(source));
      if (sources.length === 0) continue;
      // To keep it, all of those sources would have to go.
      if (!tooMany([...gone, ...sources])) conflicts.push({ destination, sources });
      else if (tooMany(gone.add(destination))) return undefined;
    }
    return leastCover(site, conflicts, gone);
  };
}

/** Either the destination goes, or all the sources that cannot reach it. */
interface Conflict {
  destination: number;
  sources: number[];
}

/** A minimum vertex cover, by branching on the largest conflict that is left. */
function leastCover(site: Site, all: Conflict[], start: Set<number>): number[] | undefined {
  let fewest: number[] | undefined;
  const branch = (conflicts: Conflict[], gone: Set<number>) => {
    site.meter.spend(200 + 20 * gone.size + 10 * sum(conflicts.map(({ sources }) => sources.length)));
    const cutOff = unitsOn(site, gone);
    if (!affordable(site, cutOff) || (fewest && cutOff.length >= fewest.length)) return;
    const open = conflicts
      .filter(({ destination }) => !gone.has(destination))
      .map(({ destination, sources }) => ({ destination, sources: sources.filter((source) => !gone.has(source)) }))
      .filter(({ sources }) => sources.length > 0);
    if (open.length === 0) return void (fewest = cutOff);

    const rivals = upTo(site.graph.size).map((): number[] => []);
    for (const { destination, sources } of open) {
      rivals[destination].push(...sources);
      for (const source of sources) rivals[source].push(destination);
    }
    const router = rivals.reduce((most, { length }, index) => (length > rivals[most].length ? index : most), 0);
    branch(open, new Set([...gone, router]));
    branch(open, new Set([...gone, ...rivals[router]]));
  };
  branch(all, start);
  return fewest;
}
