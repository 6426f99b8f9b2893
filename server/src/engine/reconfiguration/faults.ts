import { builtCores, splitIntoClusters, type CoreGroup, type Die } from '../chip/design';
import { casesOf } from '../network-yield/cases';
import { product, sumOf, upTo } from '../numbers';
import { convolve } from '../probability/convolution';
import { drawByWeight, shuffle } from '../random';
import type { WorkMeter } from '../work';
import { CoreLosses } from '../yield/core-losses';
import { partSurvivals } from '../yield/die-yield';
import { fatalHostSurvival } from '../yield/parts';

/** A case of the die, in which its parts fail independently. */
interface State {
  /** Less the cores that a faulty network has cut off. */
  group: CoreGroup;
  cutOff: number;
  losses: CoreLosses;
  /** As the model's own. */
  shares: number[];
}

/**
 * Which cores of one group are dead on the dies that work. A draw picks the number lost, then the state of the process
 * given that number, then each cluster's part in it. No die is thrown away, so a low yield costs nothing more.
 */
export class FaultModel {
  /** By the number of cores lost, the share of all dies that work so. Their sum is the yield, before wafer yield. */
  readonly shares: number[];
  private readonly states: State[];

  constructor(
    die: Die,
    index: number,
    private readonly meter: WorkMeter,
  ) {
    const { spareCores } = die.groups[index];
    this.states = casesOf(die, meter).map(({ condition, die: left }) => {
      const group = left.groups[index];
      const others = partSurvivals({ ...left, groups: left.groups.toSpliced(index, 1) }, condition, meter);
      const weight = product(others, condition.weight * fatalHostSurvival(group, condition));
      const [losses, cutOff] = [new CoreLosses(group, condition, meter), spareCores - group.spareCores];
      const shares = losses.distribution(builtCores(group), group.spareCores).map((chance) => weight * chance);
      return { group, cutOff, losses, shares: [...new Array<number>(cutOff).fill(0), ...shares] };
    });
    this.shares = upTo(spareCores + 1).map((lost) => sumOf(this.states, ({ shares }) => shares[lost] ?? 0));
  }

  /** The lost cores, by index and in rising order, of a working die that has some. There must be such dies. */
  drawDamaged(random: () => number): number[] {
    const lost = drawByWeight(this.shares.with(0, 0), random);
    const weights = this.states.map(({ shares }) => shares[lost] ?? 0);
    const state = this.states[drawByWeight(weights, random)];
    const { group, cutOff } = state;
    // The yield model counts the cores that are cut off, but does not place them.
    const all = upTo(builtCores(group) + cutOff);
    const gone = new Set(shuffle([...all], random).slice(0, cutOff));
    const reached = all.filter((core) => !gone.has(core));
    this.meter.spend(10 * weights.length + 50 * all.length);
    return [...gone, ...this.drawDead(state, lost - cutOff, random).map((core) => reached[core])].sort((a, b) => a - b);
  }

  private drawDead({ group, losses }: State, count: number, random: () => number): number[] {
    const built = builtCores(group);
    const { size, full, rest } = splitIntoClusters(built, group.sharedLanes > 0 || group.host ? group.sharedBy : built);
    const clusters = [...new Array<number>(full).fill(size), ...(rest > 0 ? [rest] : [])];
    const own = clusters.map((cores) => losses.distribution(cores, count));
    // The losses of all clusters after each one.
    const later = [[1]];
    for (let cluster = clusters.length - 1; cluster > 0; cluster--)
      later.push(convolve(later[later.length - 1], own[cluster], count, this.meter));
    later.reverse();

    let left = count;
    return clusters.flatMap((cores, cluster) => {
      const chances = own[cluster].map((chance, lost) => chance * (later[cluster][left - lost] ?? 0));
      const lost = drawByWeight(chances, random);
      left -= lost;
      // The cores of a cluster are alike, so any of them is as likely to be the one given up.
      const dead = shuffle(upTo(cores), random).slice(0, lost);
      return dead.map((core) => cluster * size + core);
    });
  }
}
