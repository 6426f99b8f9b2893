import { dieArea } from '../chip/area';
import { builtCores, splitIntoClusters, type Die } from '../chip/design';
import { sum, sumOf, upTo } from '../numbers';
import { convolve } from '../probability/convolution';
import { shuffle } from '../random';
import type { WorkMeter } from '../work';
import { conditionsFor } from '../yield/conditions';
import { CoreLosses } from '../yield/core-losses';
import { partSurvivals } from '../yield/die-yield';
import { fatalHostSurvival } from '../yield/parts';

/**
 * Which cores of one group are dead on the dies that work. A draw picks the number lost, then the state of the process
 * given that number, then each cluster's part in it. No die is thrown away, so a low yield costs nothing more.
 */
export class FaultModel {
  /** By the number of cores lost, the share of all dies that work so. Their sum is the yield, before wafer yield. */
  readonly shares: number[];
  private readonly clusters: number[];
  private readonly states: { losses: CoreLosses; shares: number[] }[];

  constructor(
    die: Die,
    index: number,
    private readonly meter: WorkMeter,
  ) {
    const group = die.groups[index];
    const built = builtCores(group);
    const { size, full, rest } = splitIntoClusters(built, group.sharedLanes > 0 || group.host ? group.sharedBy : built);
    this.clusters = [...new Array<number>(full).fill(size), ...(rest > 0 ? [rest] : [])];
    const others = { ...die, groups: die.groups.toSpliced(index, 1) };
    this.states = conditionsFor(die.defects, dieArea(die)).map((condition) => {
      const weight = partSurvivals(others, condition, meter).reduce(
        (product, survival) => product * survival,
        condition.weight * fatalHostSurvival(group, condition),
      );
      const losses = new CoreLosses(group, condition, meter);
      return { losses, shares: losses.distribution(built, group.spareCores).map((chance) => weight * chance) };
    });
    this.shares = upTo(group.spareCores + 1).map((lost) => sumOf(this.states, ({ shares }) => shares[lost] ?? 0));
  }

  /** The dead cores, by index and in rising order, of a working die that has some. There must be such dies. */
  drawDamaged(random: () => number): number[] {
    const { clusters, states, meter } = this;
    let left = pick(this.shares.with(0, 0), random);
    const weights = states.map(({ shares }) => shares[left] ?? 0);
    const { losses } = states[pick(weights, random)];
    const own = clusters.map((size) => losses.distribution(size, left));
    // The losses of all clusters after each one.
    const later = [[1]];
    for (let cluster = clusters.length - 1; cluster > 0; cluster--)
      later.push(convolve(later[later.length - 1], own[cluster], left, meter));
    later.reverse();

    let first = 0;
    return clusters.flatMap((size, cluster) => {
      const chances = own[cluster].map((chance, lost) => chance * (later[cluster][left - lost] ?? 0));
      const [lost, start] = [pick(chances, random), first];
      [left, first] = [left - lost, first + size];
      meter.spend(100 + 10 * size);
      // The cores of a cluster are alike, so any of them is as likely to be the one given up.
      const dead = shuffle(upTo(size), random).slice(0, lost);
      return dead.map((core) => start + core).sort((a, b) => a - b);
    });
  }
}

/** An index, by its weight. */
function pick(weights: number[], random: () => number): number {
  let rest = random() * sum(weights);
  const index = weights.findIndex((weight) => (rest -= weight) < 0);
  return index >= 0 ? index : weights.findLastIndex((weight) => weight > 0);
}
