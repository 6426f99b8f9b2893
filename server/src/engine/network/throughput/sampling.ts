// R1 on dies whose links vary in speed, after Markovskiy (2009, section 7.2).
import { randomNormal } from 'd3-random';
import { smallest, sum, upTo } from '../../math/numbers';
import { seededRandom } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { isAdaptive } from '../routing/routing';
import { capacitiesOf, loadsOf } from '../routing/saturation';
import { Graph } from '../topology/graph';
import { coordinatesOf, linksOf, sizesOf, type Shape } from '../topology/topology';
import type { ThroughputProblem } from './bounds';
import { sendersOf, separateRates } from './programs';
import { routeGraphOf } from './route-graph';
import { spreader, type Bracket } from './spreading';

export interface Sampling {
  /** The standard deviation of a speed, over its mean. */
  deviation: number;
  /** What has a speed of its own: each direction of each link, or each router with all that it sends. */
  scope: 'link' | 'router';
  samples: number;
}

export interface Samples {
  /** By die, the bracket on R1. */
  reached: number[];
  bound: number[];
  /** The mean speed of a die's slowest channel. */
  slowest: number;
  /** R2 of the first few dies, under fixed routing where its program is small. */
  r2: number[];
}

/** A normal speed would otherwise be negative now and then. */
const SLOWEST_SPEED = 0.05;
export const FEWEST_SAMPLES = 30;
const R2_TERMS = 20_000;
/** The least work that one die takes under adaptive routing, for each arc. */
const WORK_PER_ARC = 400;

/** It takes as many dies as `work` allows. Undefined if those are too few. */
export function sampleRates(
  study: ThroughputProblem,
  portBound: number,
  { deviation, scope, samples }: Sampling,
  work: number,
  meter: WorkMeter,
): Samples | undefined {
  const graph = new Graph(study.network);
  const nominal = capacitiesOf(graph, study);
  const adaptive = isAdaptive(study.network.routing);
  const rateAt = adaptive ? adaptiveRate(graph, study, portBound, work, meter) : fixedRate(study, meter);
  if (!rateAt) return undefined;
  const senders = adaptive ? undefined : sendersOf(graph, study, { routed: true, mostTerms: R2_TERMS }, meter);

  const draw = randomNormal.source(seededRandom(1))(1, deviation);
  const dies: (Bracket & { slowest: number })[] = [];
  const r2: number[] = [];
  // The count is settled before a die is drawn, so that dies which are slow to solve are not left out.
  for (const end = meter.spent + work; dies.length < samples && meter.spent < end;) {
    meter.spend(40 * graph.channels);
    const speeds = upTo(scope === 'link' ? graph.channels : graph.size).map(() => Math.max(SLOWEST_SPEED, draw()));
    const own = nominal.map((_, channel) => speeds[scope === 'link' ? channel : graph.from[channel]]);
    const capacities = nominal.map((width, channel) => width * own[channel]);
    dies.push({ ...rateAt(capacities), slowest: smallest(own) });
    const optimum =
      senders && dies.length <= FEWEST_SAMPLES && separateRates(senders, capacities, study.portWidth, meter);
    if (optimum) r2.push(optimum.rate);
  }
  if (dies.length < FEWEST_SAMPLES) return undefined;
  return {
    reached: dies.map(({ reached }) => Math.min(reached, portBound)),
    bound: dies.map(({ bound }) => Math.min(bound, portBound)),
    slowest: sum(dies.map(({ slowest }) => slowest)) / dies.length,
    r2,
  };
}

function fixedRate(study: ThroughputProblem, meter: WorkMeter): (capacities: Float64Array) => Bracket {
  const { carried } = loadsOf(study, meter);
  return (capacities) => {
    const rate = carried.reduce((least, load, channel) => Math.min(least, capacities[channel] / load), Infinity);
    return { reached: rate, bound: rate };
  };
}

function adaptiveRate(graph: Graph, study: ThroughputProblem, enough: number, work: number, meter: WorkMeter) {
  const routeGraph = routeGraphOf(graph, study, work / FEWEST_SAMPLES / WORK_PER_ARC, meter);
  return routeGraph && spreader(routeGraph, graph.channels, enough, meter);
}

/**
 * The widths of a grid's links where speed runs evenly from `left` in the first column to `right` in the last. A link
 * has the mean speed of its ends. Equation 7.8 is printed with the slope reversed.
 */
export function withGradient(
  shape: Shape,
  widths: ThroughputProblem['widths'],
  left: number,
  right: number,
): ThroughputProblem['widths'] {
  const sizes = sizesOf(shape);
  const across = (router: number) => (sizes[0] === 1 ? 0.5 : coordinatesOf(router, sizes)[0] / (sizes[0] - 1));
  const speeds = linksOf(shape).map(({ from, to }) => left + ((right - left) * (across(from) + across(to))) / 2);
  return Object.fromEntries(speeds.map((speed, link) => [link, speed * (widths[link] ?? 1)]));
}
