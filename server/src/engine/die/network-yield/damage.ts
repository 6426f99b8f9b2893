// Which cores a damaged network must give up, so that all the others can reach each other.
import { Graph } from '../../network/topology/graph';
import { Routes, type KeptRoutes } from '../../network/routing/routes';
import { reroutes, type Network } from '../../network/routing/routing';
import { sum, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';

/** Where the cores are, and how many can be done without. */
export interface Occupancy {
  /** By router, the cores of each core set. */
  cores: number[][];
  /** By core set. */
  spares: number[];
}

/**
 * `dead` marks the routers and then the links. The answer is the number of cores cut off in each core set, as few as
 * can be; undefined if the spares do not cover any choice.
 */
type Judge = (dead: Uint8Array) => number[] | undefined;

/** Every link must be two-way. */
export function judgeFor(network: Network, occupancy: Occupancy, meter: WorkMeter): Judge {
  const graph = new Graph(network);
  const occupied = graph.live.filter((router) => sum(occupancy.cores[router]) > 0);
  const site = { graph, occupied, ...occupancy, meter };
  return reroutes(network) ? byComponents(site) : byRoutes(site, new Routes(graph, network, meter));
}

interface Site extends Occupancy {
  graph: Graph;
  occupied: number[];
  meter: WorkMeter;
}

function coresOn({ cores, spares }: Site, routers: Iterable<number>): number[] {
  const counts = spares.map(() => 0);
  for (const router of routers)
    for (let coreSet = 0; coreSet < counts.length; coreSet++) counts[coreSet] += cores[router][coreSet];
  return counts;
}

const affordable = ({ spares }: Site, cutOff: number[]) => cutOff.every((count, coreSet) => count <= spares[coreSet]);

function byComponents(site: Site): Judge {
  const { graph, occupied, meter } = site;
  const { size, firstOut, to, link } = graph;
  const built = coresOn(site, occupied);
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
      const cutOff = coresOn(site, component).map((kept, coreSet) => built[coreSet] - kept);
      if (affordable(site, cutOff) && (!fewest || sum(cutOff) < sum(fewest))) fewest = cutOff;
    }
    return fewest;
  };
}

function byRoutes(site: Site, routes: Routes): Judge {
  const { graph, occupied, cores, meter } = site;
  const { size, to, link } = graph;
  const { phases } = routes;
  const spare = sum(site.spares);
  const weights = cores.map(sum);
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
    const weightOf = (routers: Iterable<number>) => sum(Array.from(routers, (router) => weights[router]));
    let left = spare - weightOf(gone);
    const conflicts: Conflict[] = [];
    for (const destination of occupied) {
      if (left < 0) return undefined;
      if (gone.has(destination)) continue;
      const sources = sourcesCutFrom(destination, dead).filter((source) => !gone.has(source));
      // To keep it, all of those sources would have to go.
      if (weightOf(sources) > left) {
        gone.add(destination);
        left -= weights[destination];
      } else if (sources.length > 0) conflicts.push({ destination, sources });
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
    const cutOff = coresOn(site, gone);
    if (!affordable(site, cutOff) || (fewest && sum(cutOff) >= sum(fewest))) return;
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
