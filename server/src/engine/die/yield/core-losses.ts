import { splitIntoClusters, type CoreSet } from '../design';
import { sum } from '../../math/numbers';
import { binomialAtMost, binomialDistribution, binomialWork } from '../../math/probability/binomial';
import { convolve, convolvePower } from '../../math/probability/convolution';
import type { WorkMeter } from '../../math/work';
import type { Condition } from './conditions';
import { LaneRepair, withOwnLanes, type Lanes } from './lane-repair';
import { bodyHazard, chanceOf, laneChance, toleratedHost, type Chance } from './unit-chances';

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
    const body = bodyHazard(core, condition);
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
    const { size, full, rest } = splitIntoClusters(built, this.coreSet.sharedBy);
    const inFullClusters = convolvePower(unit.distribution(size, limit), full, limit, meter);
    return rest === 0 ? inFullClusters : convolve(inFullClusters, unit.distribution(rest, limit), limit, meter);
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
