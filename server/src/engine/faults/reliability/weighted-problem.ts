import { sum } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import {
  flowsOn,
  MappingProblem,
  type Mapping,
  type TaskFlow,
  type TaskPlacement,
} from '../../network/mapping/problem';
import { coordinatesOf, isIntact, sizesOf } from '../../network/topology/topology';
import { pathsOf } from './assessment';
import { robustnessOf } from './citrine-paths';
import { exactReliability } from './link-failures';
import { levelsOf, pathSetsIn, type PathSet, type PathSets } from './path-set';

interface PairFigures {
  /** −ln of the chance that a minimal path is left. */
  risk: number;
  robustness: number;
}

/** Each edge also costs its risk, in units of the mean rate. */
export class WeightedProblem extends MappingProblem {
  override readonly plain: boolean = false;
  weight = 0;
  private readonly pathSets: PathSets;
  private readonly pairs: (PairFigures | undefined)[];
  private readonly byOffset = new Map<string, PairFigures>();
  private readonly riskPrice: number;

  constructor(
    mapping: Mapping,
    readonly failure: number,
    meter: WorkMeter,
  ) {
    super(mapping, meter);
    this.pathSets = pathSetsIn(mapping.network, meter);
    this.pairs = new Array<PairFigures | undefined>(this.hops.length).fill(undefined);
    const meanRate = sum(this.traffic) / this.partner.length || 1;
    this.riskPrice = meanRate / -Math.log1p(-failure);
  }

  override edgeCost(edge: number, here: number, there: number): number {
    const cost = super.edgeCost(edge, here, there);
    if (this.weight === 0 || cost >= this.penalty) return cost;
    const risk = Math.min(this.penalty, this.riskPrice * this.figuresOf(edge, here, there).risk);
    return (1 - this.weight) * cost + this.weight * risk;
  }

  measure(placement: TaskPlacement): PairFigures & { cost: number } {
    const total = { cost: 0, risk: 0, robustness: 0 };
    for (let task = 0; task < this.tasks; task++) {
      for (let edge = this.firstEdge[task]; edge < this.firstEdge[task + 1]; edge++) {
        if (this.partner[edge] < task) continue;
        const here = placement[task];
        const there = placement[this.partner[edge]];
        const { risk, robustness } = this.figuresOf(edge, here, there);
        total.cost += super.edgeCost(edge, here, there);
        total.risk += risk;
        total.robustness += robustness * (Number(this.rateOut[edge] > 0) + Number(this.rateIn[edge] > 0));
      }
    }
    this.meter.spend(1000 + 20 * this.partner.length);
    return total;
  }

  /** `paths` is undefined if some flow has none. */
  pathsFor(placement: TaskPlacement): { routers: number[]; flows: TaskFlow[]; paths?: PathSet[] } {
    const routers = Array.from(placement, (place) => this.router[place]);
    const flows = flowsOn(this.mapping.flows, routers);
    const paths = pathsOf(flows, this.pathSets);
    return { routers, flows, paths: paths.every((one) => one !== undefined) ? paths : undefined };
  }

  /** For the heavier direction of an edge. With two-way links the other has the same paths. */
  private figuresOf(edge: number, here: number, there: number): PairFigures {
    const forward = this.rateOut[edge] >= this.rateIn[edge];
    const [from, to] = forward ? [here, there] : [there, here];
    const pair = from * this.places + to;
    this.pairs[pair] ??= this.between(this.router[from], this.router[to]);
    return this.pairs[pair];
  }

  private between(from: number, to: number): PairFigures {
    const { shape } = this.mapping.network;
    const [start, end] = [from, to].map((router) => coordinatesOf(router, sizesOf(shape)));
    const regular = shape.type === 'grid' && isIntact(this.mapping.network);
    const key = regular ? start.map((at, axis) => Math.abs(at - end[axis])).join() : `${from} ${to}`;
    this.meter.spend(300);
    const figures = this.byOffset.get(key) ?? this.workOut(from, to);
    this.byOffset.set(key, figures);
    return figures;
  }

  private workOut(from: number, to: number): PairFigures {
    const { failure, meter } = this;
    const paths = this.pathSets(from, to);
    if (!paths) return { risk: Infinity, robustness: 0 };
    // Wide paths are all but certain to hold, bar the loss of every link at one distance.
    const reliability =
      exactReliability(paths, failure, 1e5, meter) ??
      levelsOf(paths).reduce((product, { size }) => product * (1 - failure ** size), 1);
    return { risk: -Math.log(reliability), robustness: robustnessOf(paths) };
  }
}
