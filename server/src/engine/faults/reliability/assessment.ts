import { exactly, type Estimate } from '../../math/probability/estimate';
import type { WorkMeter } from '../../math/work';
import type { TaskFlow } from '../../network/mapping/problem';
import type { Network } from '../../network/routing/routing';
import { Graph } from '../../network/topology/graph';
import { robustnessIndex, withoutDeadlock } from './citrine-paths';
import { flowReliabilities, jointReliability } from './link-failures';
import { criticalLinks, pathSetsIn, type PathSet, type PathSets } from './path-set';

/** Flows between routers, and the chance that a link fails. */
export interface Exposure {
  network: Network;
  flows: TaskFlow[];
  failure: number;
}

/** What one choice of allowed paths comes to. */
export interface PathReliability {
  /** That all flows keep a path. */
  all: Estimate;
  robustness: number;
}

export interface Assessment {
  /** Flows with no minimal path even now. Nothing else is then given. */
  stranded: number[];
  /** On every minimal path, with each flow's own reliability and the links that it cannot do without. */
  minimal: PathReliability & { flows: { reliability: Estimate; critical: number[] }[] };
  /** Absent if that took too much work. Turns and the cycle are by their routers. */
  deadlockFree?: PathReliability & { forbidden: number[][]; cycle?: number[] };
  /** On the network's own routing. */
  routed: PathReliability;
}

const PRUNING_WORK = 3e8;

export function assess({ network, flows, failure }: Exposure, meter: WorkMeter): Assessment {
  const finder = pathSetsIn(network, meter);
  const found = pathsOf(flows, finder);
  const minimal = found.filter((paths) => paths !== undefined);
  const none = { all: exactly(0), robustness: 0 };
  const stranded = found.flatMap((paths, flow) => (paths ? [] : [flow]));
  if (stranded.length > 0) return { stranded, minimal: { ...none, flows: [] }, routed: none };

  const verdict = (allowed: PathSet[]) => ({
    all: jointReliability(allowed, failure, meter),
    robustness: robustnessIndex(allowed, minimal),
  });
  const each = flowReliabilities(minimal, failure, meter);
  const whole = verdict(minimal);
  const pruned = prunedPaths(minimal, flows, meter);
  const routed = pathsOf(flows, pathSetsIn(network, meter, network.routing));
  const { from, to } = new Graph(network);
  return {
    stranded,
    minimal: {
      ...whole,
      all: withinBounds(whole.all, each),
      flows: minimal.map((paths, flow) => ({ reliability: each[flow], critical: criticalLinks(paths) })),
    },
    deadlockFree: pruned && {
      ...(pruned.forbidden.length > 0 ? verdict(pruned.paths) : whole),
      forbidden: pruned.forbidden.map(([first, second]) => [from[first], to[first], to[second]]),
      cycle: pruned.cycle?.map((channel) => from[channel]),
    },
    routed: routed.every((paths) => paths !== undefined) ? verdict(routed) : none,
  };
}

export function pathsOf(flows: TaskFlow[], finder: PathSets): (PathSet | undefined)[] {
  const paths = new Array<PathSet | undefined>(flows.length);
  for (const [flow, { from, to }] of [...flows.entries()].sort(([, a], [, b]) => a.to - b.to))
    paths[flow] = finder(from, to);
  return paths;
}

export function prunedPaths(minimal: PathSet[], flows: TaskFlow[], meter: WorkMeter, work = PRUNING_WORK) {
  return meter.attempt(work, () =>
    withoutDeadlock(
      minimal,
      flows.map(({ rate }) => rate),
      meter,
    ),
  );
}

/** All flows together are no safer than the weakest, and by Harris's (1960) inequality no less safe than their product. */
function withinBounds(all: Estimate, each: Estimate[]): Estimate {
  if (all.low === all.high) return all;
  const least = each.reduce((product, { low }) => product * low, 1);
  const most = each.reduce((weakest, { high }) => Math.min(weakest, high), 1);
  const clamp = (value: number) => Math.min(most, Math.max(least, value));
  return { value: clamp(all.value), low: clamp(all.low), high: clamp(all.high) };
}
