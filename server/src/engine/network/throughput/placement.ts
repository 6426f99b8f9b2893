// Placement for the least peak load, as Markovskiy (2009, section 10.2) proposes, in place of the least distance.
import { temperatureAt } from '../../math/annealing';
import { fallsShort, fits, reaches } from '../../math/margins';
import { largest, upTo } from '../../math/numbers';
import { estimateMean, estimateShare, type Estimate } from '../../math/probability/estimate';
import { drawBelow, drawFrom, seededRandom, shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import type { Mapping, TaskFlow } from '../mapping/problem';
import { pathFinder, type Path } from '../routing/paths';
import { Routes } from '../routing/routes';
import { capacitiesOf } from '../routing/saturation';
import { busiestRate } from '../routing/traffic';
import { Graph } from '../topology/graph';
import type { ThroughputProblem } from './bounds';

export interface PeakLoadProblem extends Omit<ThroughputProblem, 'traffic'>, Pick<Mapping, 'flows' | 'pins'> {
  /** By router, the tasks that it can hold. */
  room: number[];
  /** By task, its router now. */
  routers: number[];
}

export interface PeakLoadResult {
  /** By task, the best routers found. */
  routers: number[];
  /** By what factor random placements could scale the flows. Adaptive routes split evenly for this. */
  random?: Estimate;
}

const RANDOM_PLACEMENTS = { fewest: 30, most: 400 };
/** A run ends early once it has drawn each move of a task to a place about this often. */
const TRIES_PER_MOVE = 100;

/** Temperatures, as a change in the logarithm of the strain. Each first heat is one run. */
const HEAT = { first: [0.02, 0.2, 0.06], last: 0.002 };

export function searchPlacements(problem: PeakLoadProblem, work: number, meter: WorkMeter): PeakLoadResult {
  const { routers, pins, room } = problem;
  const random = seededRandom(1);
  const channelUse = new ChannelUse(problem, meter);
  const places = channelUse.graph.live.flatMap((router) =>
    upTo(Math.min(room[router], routers.length)).map(() => router),
  );
  const movable = upTo(routers.length).filter((task) => !(task in pins));

  channelUse.place(routers);
  let best = { routers, peak: channelUse.peak(), broken: channelUse.broken, cost: channelUse.cost };
  const mostMoves = TRIES_PER_MOVE * movable.length * places.length;
  for (const first of channelUse.isPortBound() ? [] : HEAT.first) {
    channelUse.place(best.routers);
    const held = places.map(() => -1);
    const placeOf = best.routers.map((router, task) => {
      const place = places.findIndex((own, index) => own === router && held[index] < 0);
      held[place] = task;
      return place;
    });
    const start = meter.spent;
    const share = work / HEAT.first.length;
    for (let move = 0, done = 0; move < mostMoves && done < 1; move++) {
      done = Math.max(move / mostMoves, (meter.spent - start) / share);
      meter.spend(50);
      const task = drawFrom(movable, random);
      const there = drawBelow(places.length, random);
      const here = placeOf[task];
      const other = held[there];
      if (places[here] === places[there] || other in pins) continue;
      const { strain, broken, unrouted } = channelUse;
      channelUse.swap(task, places[there], other, places[here]);
      const heat = temperatureAt(first, HEAT.last, done);
      if (
        channelUse.broken > broken ||
        channelUse.unrouted > unrouted ||
        channelUse.strain > strain * (1 - random()) ** -heat
      ) {
        channelUse.swap(task, places[here], other, places[there]);
        continue;
      }
      held[here] = other;
      held[there] = task;
      placeOf[task] = there;
      if (other >= 0) placeOf[other] = here;
      const peak = channelUse.peak();
      const shorter = fits(peak, best.peak) && fallsShort(channelUse.cost, best.cost);
      if ((shorter || fallsShort(peak, best.peak)) && channelUse.broken <= best.broken)
        best = { routers: [...channelUse.routers], peak, broken: channelUse.broken, cost: channelUse.cost };
    }
  }

  return { routers: best.routers, random: randomScale(channelUse, places, work / 4, meter) };
}

/** Undefined if nothing is sent, or some placement leaves a flow without a route: it has no rate to compare. */
function randomScale(channelUse: ChannelUse, places: number[], work: number, meter: WorkMeter): Estimate | undefined {
  const random = seededRandom(2);
  const end = meter.spent + work;
  const scales: number[] = [];
  while (scales.length < RANDOM_PLACEMENTS.fewest || (scales.length < RANDOM_PLACEMENTS.most && meter.spent < end)) {
    channelUse.place(shuffle([...places], random).slice(0, channelUse.routers.length));
    const peak = channelUse.peak();
    if (peak === 0 || channelUse.unrouted > 0) return undefined;
    scales.push(1 / peak);
  }
  // Most placements often reach the limit of the ports. Samples that are all alike do not rule out rarer, worse ones.
  const mean = estimateMean(scales);
  return { ...mean, low: Math.min(mean.low, mean.value * estimateShare(scales.length, scales.length).low) };
}

/** The use of channels under a placement, kept up as tasks move. */
class ChannelUse {
  readonly graph: Graph;
  routers: number[] = [];
  /** Σ use⁶. It stands in for the peak, which most moves do not change. */
  strain = 0;
  /** Flows without a route, or past their hop limit. */
  broken = 0;
  unrouted = 0;
  /** Σ rate × hops, which decides between equal peaks. */
  cost = 0;
  private readonly pathOf: (from: number, to: number) => Path;
  private readonly capacities: Float64Array;
  private readonly use: Float64Array;
  /** The use of the busiest port. Each task has its own, so no move changes it. */
  private readonly portUse: number;
  private readonly flowsOf: TaskFlow[][];

  constructor(
    private readonly problem: PeakLoadProblem,
    private readonly meter: WorkMeter,
  ) {
    const { network, portWidth, routers, flows } = problem;
    this.graph = new Graph(network);
    this.pathOf = pathFinder(new Routes(this.graph, { routing: network.routing, virtualChannels: 1 }, meter), meter);
    this.capacities = capacitiesOf(this.graph, problem);
    this.use = new Float64Array(this.capacities.length);
    const reversed = flows.map(({ from, to, rate }) => ({ from: to, to: from, rate }));
    this.portUse = Math.max(busiestRate(flows), busiestRate(reversed)) / portWidth;
    this.flowsOf = routers.map(() => []);
    for (const flow of flows) for (const task of new Set([flow.from, flow.to])) this.flowsOf[task].push(flow);
  }

  place(routers: number[]): void {
    this.routers = [...routers];
    this.strain = 0;
    this.broken = 0;
    this.unrouted = 0;
    this.cost = 0;
    this.use.fill(0);
    for (const flow of this.problem.flows) this.carry(flow, 1);
  }

  /** `other` is −1 for an empty place. */
  swap(task: number, router: number, other: number, otherRouter: number): void {
    const others = other < 0 ? [] : this.flowsOf[other].filter(({ from, to }) => from !== task && to !== task);
    const moved = [...this.flowsOf[task], ...others];
    for (const flow of moved) this.carry(flow, -1);
    this.routers[task] = router;
    if (other >= 0) this.routers[other] = otherRouter;
    for (const flow of moved) this.carry(flow, 1);
  }

  peak(): number {
    this.meter.spend(4 * (this.use.length + 2 * this.graph.size));
    return Math.max(this.portUse, largest(this.use));
  }

  /** Whether the peak is at a port that no move can relieve. */
  isPortBound(): boolean {
    return reaches(this.portUse, this.peak());
  }

  private carry(flow: TaskFlow, sign: 1 | -1): void {
    const from = this.routers[flow.from];
    const to = this.routers[flow.to];
    const { channels, shares, hops } = this.pathOf(from, to);
    this.meter.spend(60 + 12 * channels.length);
    if (hops < 0 || hops > (flow.maxHops ?? Infinity)) this.broken += sign;
    if (hops < 0) this.unrouted += sign;
    if (hops <= 0) return;
    const rate = sign * flow.rate;
    this.cost += rate * hops;
    for (let index = 0; index < channels.length; index++) this.add(channels[index], rate * shares[index]);
  }

  private add(entry: number, load: number): void {
    const before = this.use[entry];
    const after = before + load / this.capacities[entry];
    this.use[entry] = after;
    this.strain += sixthPower(after) - sixthPower(before);
  }
}

const sixthPower = (use: number) => use * use * use * use * use * use;
