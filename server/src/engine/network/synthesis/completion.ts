// From the links that the flows need to a whole network.
import { connectivityOf } from '../../math/graphs/connectivity';
import { neighboursOf, type Pair } from '../../math/graphs/neighbours';
import { leastBy, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { flowsOn } from '../mapping/problem';
import { fewestLinks, linksRoundRouters, withAddedLinks, type ExtensibleNetwork } from '../tolerance/augmentation';
import {
  edgesOf,
  fewestRouters,
  renumberRouters,
  toleratesFaults,
  usedPorts,
  type NetworkDesign,
  type SynthesisProblem,
} from './design';

const extensible = (design: NetworkDesign, ports: number): ExtensibleNetwork => ({
  links: design.links,
  lengths: design.links.map(() => 1),
  room: usedPorts(design).map((used) => ports - used),
});

const withLinks = (design: NetworkDesign, links: Pair[]): NetworkDesign => ({
  ...design,
  links: [...design.links, ...links],
});

/** The routers of each connected part, and its free ports. */
export function componentsOf(
  design: NetworkDesign,
  ports: number,
  meter: WorkMeter,
): { routers: number[]; free: number }[] {
  const { component } = connectivityOf(neighboursOf(design.routers, design.links), meter);
  const components = new Map<number, { routers: number[]; free: number }>();
  usedPorts(design).forEach((used, router) => {
    const own = components.get(component[router]) ?? { routers: [], free: 0 };
    own.routers.push(router);
    own.free += ports - used;
    components.set(component[router], own);
  });
  meter.spend(100 * (design.routers + design.links.length) + 20 * design.attach.length);
  return [...components.values()];
}

/** With enough more routers, which hold no task, for its free ports to join its components. */
export function withRelays(design: NetworkDesign, ports: number, meter: WorkMeter): NetworkDesign {
  const components = componentsOf(design, ports, meter);
  const lacking = 2 * (components.length - 1) - sumOf(components, ({ free }) => free);
  return { ...design, routers: design.routers + Math.max(0, Math.ceil(lacking / (ports - 2))) };
}

/** Undefined if a component has no free port. */
export function connectComponents(given: NetworkDesign, ports: number, meter: WorkMeter): NetworkDesign | undefined {
  const design = withRelays(given, ports, meter);
  const [first, ...others] = componentsOf(design, ports, meter).sort((a, b) => b.free - a.free);
  if (others.some(({ free }) => free === 0)) return undefined;
  const used = usedPorts(design);
  const links = [...design.links];
  for (const { routers } of others) {
    meter.spend(20 * design.routers);
    const [a, b] = [first.routers, routers].map((some) => leastBy(some, (router) => used[router]));
    links.push([a, b]);
    used[a]++;
    used[b]++;
    first.routers.push(...routers);
  }
  return { ...design, links };
}

export const withoutBridges = (design: NetworkDesign, ports: number, meter: WorkMeter): NetworkDesign =>
  withLinks(design, fewestLinks(extensible(design, ports), meter));

/** A whole network that has the design in it, connected and as tolerant as asked; undefined only if there is none. */
export function completeDesign(
  design: NetworkDesign,
  { ports, faultTolerant }: Pick<SynthesisProblem, 'ports' | 'faultTolerant'>,
  meter: WorkMeter,
): NetworkDesign | undefined {
  const whole = connectComponents(design, ports, meter);
  if (!whole || !faultTolerant || toleratesFaults(whole, meter)) return whole;
  // A ring of new routers, with a spoke to each router that has a free port, succeeds whenever anything can.
  const { room } = extensible(design, ports);
  const linked = new Set(design.links.flat());
  const spokes = upTo(design.routers).flatMap((router) =>
    upTo(Math.min(room[router], linked.has(router) ? 1 : 2)).map(() => router),
  );
  const ring = ringLinks(spokes.length).map(([a, b]): Pair => [design.routers + a, design.routers + b]);
  const wheel = withLinks({ ...design, routers: design.routers + spokes.length }, [
    ...ring,
    ...spokes.map((router, index): Pair => [router, design.routers + index]),
  ]);
  if (!toleratesFaults(wheel, meter)) return undefined;
  const base = extensible(whole, ports);
  const fewest = fewestLinks(base, meter);
  const lean = withLinks(whole, [...fewest, ...linksRoundRouters(withAddedLinks(base, fewest), meter)]);
  return toleratesFaults(lean, meter) ? lean : wheel;
}

const chainLinks = (routers: number): Pair[] => upTo(Math.max(0, routers - 1)).map((router) => [router, router + 1]);

const ringLinks = (routers: number): Pair[] =>
  routers > 2 ? [...chainLinks(routers), [0, routers - 1]] : chainLinks(routers);

/** The fewest routers, in a chain or a ring, filled with the tasks in this order. */
export function packedDesign(problem: SynthesisProblem, order: readonly number[]): NetworkDesign {
  const routers = fewestRouters(problem);
  const design: NetworkDesign = {
    routers,
    attach: [],
    links: problem.faultTolerant ? ringLinks(routers) : chainLinks(routers),
  };
  const places = usedPorts(design).flatMap((used, router) => upTo(problem.ports - used).map(() => router));
  order.forEach((task, index) => (design.attach[task] = places[index]));
  return design;
}

/** A ring with `size` tasks on a router, in this order, whose free ports link the busiest pairs that they can. */
export function chordedRing(
  { tasks, flows, ports }: SynthesisProblem,
  order: readonly number[],
  size: number,
): NetworkDesign {
  const routers = Math.max(3, Math.ceil(tasks / size));
  const design: NetworkDesign = { routers, attach: [], links: ringLinks(routers) };
  order.forEach((task, index) => (design.attach[task] = Math.floor(index / size)));
  const used = usedPorts(design);
  for (const { a, b } of edgesOf(flowsOn(flows, design.attach))) {
    if (b - a === 1 || b - a === routers - 1 || used[a] >= ports || used[b] >= ports) continue;
    design.links.push([a, b]);
    used[a]++;
    used[b]++;
  }
  return design;
}

/** Ge's last phase: neighbours become one router while its ports suffice. That lengthens no path. */
export function mergeRouters(
  given: NetworkDesign,
  { ports, bandwidth, faultTolerant }: SynthesisProblem,
  meter: WorkMeter,
): NetworkDesign {
  for (let design = given; ;) {
    const used = usedPorts(design);
    const neighbours = neighboursOf(design.routers, design.links);
    meter.spend(100 * (design.links.length + design.attach.length));
    let next: NetworkDesign | undefined;
    for (const [a, b] of design.links) {
      // Links to a common neighbour become one, which may not carry both loads.
      const common = neighbours[a].filter((router) => neighbours[b].includes(router));
      if (used[a] + used[b] - 2 - common.length > ports || (common.length > 0 && bandwidth !== undefined)) continue;
      const into = (router: number) => (router === b ? a : router);
      const links = design.links
        .filter((ends) => !ends.includes(b) || !ends.some((router) => router === a || common.includes(router)))
        .map(([from, to]): Pair => [into(from), into(to)]);
      meter.spend(200 * design.links.length);
      const one = renumberRouters(
        { attach: design.attach.map(into), links },
        upTo(design.routers).filter((router) => router !== b),
      );
      if (faultTolerant && !toleratesFaults(one, meter)) continue;
      next = one;
      break;
    }
    if (!next) return design;
    design = next;
  }
}
