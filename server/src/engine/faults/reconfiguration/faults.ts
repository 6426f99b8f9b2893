import { builtCores, splitIntoClusters, type CoreSet, type Die, type PartId } from '../../die/design';
import { coreSetIn } from '../../die/parts';
import { casesOf } from '../../die/network-yield/cases';
import { sumOf, upTo } from '../../math/numbers';
import { convolve } from '../../math/probability/convolution';
import { drawByWeight, shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { CoreLosses } from '../../die/yield/core-losses';
import { survivalOfAll } from '../../die/yield/die-yield';
import { fatalHostSurvival } from '../../die/yield/unit-chances';

/** A case of the die, in which its parts fail independently. */
interface State {
  /** Less the cores that a faulty network has cut off. */
  coreSet: CoreSet;
  cutOff: number;
  losses: CoreLosses;
  /** As the model's own. */
  shares: number[];
}

/**
 * Which cores of one core set are dead on the dies that work. A draw picks the number lost, then the state of the process
 * given that number, then each cluster's part in it. No die is thrown away, so a low yield costs nothing more.
 */
export class FaultModel {
  /** By the number of cores lost, the share of all dies that work so. Their sum is the yield, before wafer yield. */
  readonly shares: number[];
  private readonly states: State[];

  constructor(
    die: Die,
    id: PartId,
    private readonly meter: WorkMeter,
  ) {
    const { spareCores } = coreSetIn(die, id);
    this.states = casesOf(die, meter).map(({ condition, die: left }) => {
      const coreSet = coreSetIn(left, id);
      const others = left.parts.filter((part) => part !== coreSet);
      const weight = survivalOfAll(others, condition, meter, condition.weight * fatalHostSurvival(coreSet, condition));
      const [losses, cutOff] = [new CoreLosses(coreSet, condition, meter), spareCores - coreSet.spareCores];
      const shares = losses.distribution(builtCores(coreSet), coreSet.spareCores).map((chance) => weight * chance);
      return { coreSet, cutOff, losses, shares: [...new Array<number>(cutOff).fill(0), ...shares] };
    });
    this.shares = upTo(spareCores + 1).map((lost) => sumOf(this.states, ({ shares }) => shares[lost] ?? 0));
  }

  /** The lost cores, by index and in rising order, of a working die that has some. There must be such dies. */
  drawDamaged(random: () => number): number[] {
    const lost = drawByWeight(this.shares.with(0, 0), random);
    const weights = this.states.map(({ shares }) => shares[lost] ?? 0);
    const state = this.states[drawByWeight(weights, random)];
    const { coreSet, cutOff } = state;
    // The yield model counts the cores that are cut off, but does not place them.
    const all = upTo(builtCores(coreSet) + cutOff);
    const gone = new Set(shuffle([...all], random).slice(0, cutOff));
    const reached = all.filter((core) => !gone.has(core));
    this.meter.spend(10 * weights.length + 50 * all.length);
    return [...gone, ...this.drawDead(state, lost - cutOff, random).map((core) => reached[core])].sort((a, b) => a - b);
  }

  private drawDead({ coreSet, losses }: State, count: number, random: () => number): number[] {
    const built = builtCores(coreSet);
    const { size, full, rest } = splitIntoClusters(
      built,
      coreSet.sharedLanes > 0 || coreSet.host ? coreSet.sharedBy : built,
    );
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
