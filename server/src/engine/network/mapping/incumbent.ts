import { NOISE_MARGIN, ROUNDING_MARGIN } from '../../math/margins';
import { sumOf } from '../../math/numbers';
import { LinkLoads } from './link-loads';
import type { MappingProblem, TaskPlacement } from './problem';

/** The best placement so far: the least overload of links first, then the least cost. */
export class Incumbent {
  placement?: TaskPlacement;
  cost = Infinity;
  excess = Infinity;
  /** Absent where no link has a limit that the flows could reach. */
  readonly loads?: LinkLoads;

  constructor(
    private readonly problem: MappingProblem,
    private readonly onImprovement?: (cost: number) => void,
  ) {
    const { bandwidths, flows } = problem.mapping;
    const total = sumOf(flows, ({ rate }) => rate);
    const binding = [bandwidths.usual ?? Infinity, ...Object.values(bandwidths.own)].some(
      (bandwidth) => bandwidth < total,
    );
    if (binding) this.loads = new LinkLoads(problem.routes, bandwidths, problem.meter);
  }

  /** Only placements that cost less than this can be better. */
  get ceiling(): number {
    return this.excess > 0 ? Infinity : this.cost * (1 - NOISE_MARGIN);
  }

  offer(placement: TaskPlacement, cost = this.problem.cost(placement)): void {
    if (cost >= this.ceiling) return;
    const { mapping, router, penalty } = this.problem;
    const excess = this.loads?.carry(mapping.flows, (task) => router[placement[task]]).excess ?? 0;
    // Dropping a flow for want of a route must not count as relieving a link.
    const broken = Math.floor(cost / penalty) - Math.floor(this.cost / penalty);
    const tied = Math.abs(excess - this.excess) <= ROUNDING_MARGIN * excess;
    if (broken > 0 || (broken === 0 && (tied ? cost >= this.cost : excess > this.excess))) return;
    this.placement = placement.slice();
    this.cost = cost;
    this.excess = excess;
    if (cost < penalty) this.onImprovement?.(cost);
  }
}
