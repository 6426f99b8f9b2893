import { builtCores, splitIntoClusters, type Clusters, type CoreSet } from '../design';
import { sum, sumOf } from '../../math/numbers';
import { binomialAtMost, binomialDistribution, binomialWork } from '../../math/probability/binomial';
import { convolve, convolvePower } from '../../math/probability/convolution';
import type { WorkMeter } from '../../math/work';
import type { Condition } from './conditions';
import { LaneRepair, withOwnLanes, type Lanes } from './lane-repair';
import { bodyHazard, chanceOf, coreHazard, laneChance, toleratedHost, type Chance } from './unit-chances';

/**
 * How many cores of a core set are lost under one condition. The number built is an argument, so that a search can try
 * many numbers of spare cores on one instance. Fatal hosts are left to the caller. With Infinity spare or shared lanes,
 * it gives the limit that more and more of them approach.
 */
export class CoreLosses {
  /** Where cores share nothing, the chance of each. */
  private readonly unit: Chance | Cluster;

  constructor(
    private readonly coreSet: CoreSet,
    condition: Condition,
    private readonly meter: WorkMeter,
  ) {
    const { core, spareLanes, sharedLanes } = coreSet;
    const body = coreHazard(coreSet, condition);
    const host = toleratedHost(coreSet);
    const endless = spareLanes + sharedLanes === Infinity;
    const lanes = endless ? NO_LANES : { main: core.lanes, spare: spareLanes, shared: sharedLanes };
    const lane = endless ? chanceOf(0) : laneChance(core, condition);
    meter.spend(150 * (1 + core.blocks.length));
    if (sharedLanes === 0 && (!host || spareLanes === 0)) {
      this.unit = withOwnLanes(lanes, chanceOf(body), lane);
      meter.spend(100);
    } else {
      this.unit = new Cluster(
        new LaneRepair(lanes, chanceOf(body), lane, meter),
        chanceOf(host ? bodyHazard(host, condition) : 0),
        chanceOf(body + core.lanes * condition.hazard(core.laneArea)),
        meter,
      );
    }
  }

  /** The chance that the core set's own spares cover its losses. */
  covered(): number {
    const { clusters, spareCores } = this.coreSet;
    return clusters ? Math.min(1, sum(this.own())) : this.atMost(builtCores(this.coreSet), spareCores);
  }

  /** The chances of each number of lost cores that they cover. */
  own(): number[] {
    const { clusters, spareCores } = this.coreSet;
    return clusters ? this.among(clusters, spareCores) : this.distribution(builtCores(this.coreSet), spareCores);
  }

  /** The chance that at most `lost` of `built` cores are lost. */
  atMost(built: number, lost: number): number {
    const { unit } = this;
    if (unit instanceof Cluster)
      return built <= this.coreSet.sharedBy
        ? unit.atMost(built, lost)
        : Math.min(1, sum(this.distribution(built, lost)));
    this.meter.spend(binomialWork(built, unit.dead));
    return Math.min(1, binomialAtMost(lost, built, unit.dead, unit.good));
  }

  /** The chances that 0 to at most `limit` of `built` cores are lost. */
  distribution(built: number, limit: number): number[] {
    const { unit, meter } = this;
    if (!(unit instanceof Cluster)) {
      meter.spend(60 + 4 * limit);
      return binomialDistribution(built, unit.dead, unit.good, limit);
    }
    return this.among(splitIntoClusters(built, this.coreSet.sharedBy), limit);
  }

  /** The chances that 0 to at most `limit` cores of these clusters are lost. */
  among(clusters: Clusters[], limit: number): number[] {
    const { unit, meter } = this;
    if (!(unit instanceof Cluster))
      return this.distribution(
        sumOf(clusters, ({ count, size }) => count * size),
        limit,
      );
    const [first = [1], ...others] = clusters.map(({ count, size }) =>
      convolvePower(unit.distribution(size, limit), count, limit, meter),
    );
    return others.reduce((all, own) => convolve(all, own, limit, meter), first);
  }
}

/** The losses among cores that share lanes or a host. */
class Cluster {
  private readonly cumulativeBySize = new Map<number, number[]>();

  constructor(
    private readonly repair: LaneRepair,
    private readonly host: Chance,
    /** The chance of a core that has no spare lane to turn to. */
    private readonly bare: Chance,
    private readonly meter: WorkMeter,
  ) {}

  distribution(size: number, limit: number): number[] {
    const cumulative = this.cumulativeBySize.get(size) ?? [this.atMost(size, 0)];
    this.cumulativeBySize.set(size, cumulative);
    while (cumulative.length <= Math.min(size, limit) && cumulative[cumulative.length - 1] < 1 - ROUNDING) {
      cumulative.push(Math.max(cumulative[cumulative.length - 1], this.atMost(size, cumulative.length)));
    }
    this.meter.spend(30 + cumulative.length);
    return cumulative.map((chance, lost) => (lost === 0 ? chance : chance - cumulative[lost - 1]));
  }

  atMost(size: number, lost: number): number {
    const { host, bare } = this;
    if (lost >= size) return 1;
    if (host.dead === 0) return this.repair.atMost(size, lost);
    this.meter.spend(binomialWork(size, bare.dead));
    return host.good * this.repair.atMost(size, lost) + host.dead * binomialAtMost(lost, size, bare.dead, bare.good);
  }
}

const NO_LANES: Lanes = { main: 0, spare: 0, shared: 0 };

const ROUNDING = 1e-15;
