import { splitIntoClusters, type CoreGroup } from '../chip/design';
import { sum } from '../numbers';
import { binomialAtMost, binomialDistribution, binomialWork } from '../probability/binomial';
import { convolve, convolvePower } from '../probability/convolution';
import type { WorkMeter } from '../work';
import type { Condition } from './conditions';
import { LaneRepair } from './lane-repair';
import { bodyHazard, chanceOf, laneChance, toleratedHost, type Chance } from './parts';

/**
 * How many cores of a group are lost under one condition. The number built is an argument, so that a search can try
 * many numbers of spare cores on one instance. Fatal hosts are left to the caller. With Infinity spare or shared lanes,
 * it gives the limit that more and more of them approach.
 */
export class CoreLosses {
  private readonly repair: LaneRepair;
  private readonly host: Chance;
  /** The chance of a core that has no spare lane to turn to. */
  private readonly bare: Chance;
  private readonly independent: boolean;
  private readonly cumulativeBySize = new Map<number, number[]>();

  constructor(
    private readonly group: CoreGroup,
    condition: Condition,
    private readonly meter: WorkMeter,
  ) {
    const { core, spareLanes, sharedLanes } = group;
    const body = bodyHazard(core, condition);
    const host = toleratedHost(group);
    this.repair =
      spareLanes + sharedLanes === Infinity
        ? new LaneRepair({ main: 0, spare: 0, shared: 0 }, chanceOf(body), chanceOf(0), meter)
        : new LaneRepair(
            { main: core.lanes, spare: spareLanes, shared: sharedLanes },
            chanceOf(body),
            laneChance(core, condition),
            meter,
          );
    this.host = chanceOf(host ? bodyHazard(host, condition) : 0);
    this.bare = chanceOf(body + core.lanes * condition.hazard(core.laneArea));
    this.independent = sharedLanes === 0 && (!host || spareLanes === 0);
    meter.spend(150 * (1 + core.blocks.length));
  }

  /** The chance that at most `lost` of `built` cores are lost. */
  atMost(built: number, lost: number): number {
    if (this.independent) return this.repair.atMost(built, lost);
    if (built <= this.group.sharedBy) return this.inClusterAtMost(built, lost);
    return Math.min(1, sum(this.distribution(built, lost)));
  }

  /** The chances that 0 to at most `limit` of `built` cores are lost. */
  distribution(built: number, limit: number): number[] {
    const { meter } = this;
    if (this.independent) {
      meter.spend(60 + 4 * limit);
      return binomialDistribution(built, this.repair.alone.dead, this.repair.alone.good, limit);
    }
    const { size, full, rest } = splitIntoClusters(built, this.group.sharedBy);
    const inFullClusters = convolvePower(this.inCluster(size, limit), full, limit, meter);
    return rest === 0 ? inFullClusters : convolve(inFullClusters, this.inCluster(rest, limit), limit, meter);
  }

  private inCluster(size: number, limit: number): number[] {
    const cumulative = this.cumulativeBySize.get(size) ?? [this.inClusterAtMost(size, 0)];
    this.cumulativeBySize.set(size, cumulative);
    while (cumulative.length <= Math.min(size, limit) && cumulative[cumulative.length - 1] < 1 - ROUNDING) {
      cumulative.push(Math.max(cumulative[cumulative.length - 1], this.inClusterAtMost(size, cumulative.length)));
    }
    this.meter.spend(30 + cumulative.length);
    return cumulative.map((chance, lost) => (lost === 0 ? chance : chance - cumulative[lost - 1]));
  }

  private inClusterAtMost(size: number, lost: number): number {
    const { host, bare } = this;
    if (lost >= size) return 1;
    if (host.dead === 0) return this.repair.atMost(size, lost);
    this.meter.spend(binomialWork(size, bare.dead));
    return host.good * this.repair.atMost(size, lost) + host.dead * binomialAtMost(lost, size, bare.dead, bare.good);
  }
}

const ROUNDING = 1e-15;
