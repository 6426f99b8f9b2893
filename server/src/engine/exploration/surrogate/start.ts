// The first runs, made before there is anything to fit a surface to.
import { upTo } from '../../math/numbers';
import { drawBelow, shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { encoderOf, squaredDistance } from './features';
import type { SimulationProblem } from './study';

/** The swaps that are tried for each coordinate of the hypercube, and the most work that they may take in all. */
const SWAPS_PER_CELL = 30;
const MOST_SWAP_WORK = 1e8;

/** A Latin hypercube, as ranks from 0, whose points repel each other: Audze and Eglais (1977) minimise Σ 1 / d². */
export function audzeEglais(count: number, axes: number, random: () => number, meter: WorkMeter): number[][] {
  const columns = upTo(axes).map(() => shuffle(upTo(count), random));
  const points = upTo(count).map((row) => columns.map((column) => column[row]));
  const pick = (size: number) => drawBelow(size, random);
  const swaps = axes < 2 ? 0 : Math.min(SWAPS_PER_CELL * count * axes, MOST_SWAP_WORK / (count * axes));
  for (let swap = 0; swap < swaps; swap++) {
    const first = points[pick(count)];
    const second = points[pick(count)];
    const axis = pick(axes);
    meter.spend(2 * count * axes);
    let change = 0;
    for (const other of points) {
      if (other === first || other === second) continue;
      const shift = (second[axis] - other[axis]) ** 2 - (first[axis] - other[axis]) ** 2;
      const toFirst = squaredDistance(first, other);
      const toSecond = squaredDistance(second, other);
      change += 1 / (toFirst + shift) - 1 / toFirst + 1 / (toSecond - shift) - 1 / toSecond;
    }
    if (change < 0) {
      const rank = first[axis];
      first[axis] = second[axis];
      second[axis] = rank;
    }
  }
  return points;
}

/** Settings that fill the space. Each axis is covered in proportion to the settings that requirements leave on it. */
export function spaceFilling(
  problem: SimulationProblem,
  count: number,
  random: () => number,
  meter: WorkMeter,
): number[] {
  const sorted = sortedAxes(problem);
  const targets = audzeEglais(count, sorted.length, random, meter).map((ranks) =>
    ranks.map((rank, axis) => sorted[axis][Math.floor(((rank + 0.5) / count) * sorted[axis].length)]),
  );
  return nearestSettings(problem, targets, meter);
}

/** The two-level full factorial: every corner of the space, or `most` of them at random if there are more. */
export function corners(problem: SimulationProblem, most: number, random: () => number, meter: WorkMeter): number[] {
  const ends = sortedAxes(problem).map((values) => [...new Set([values[0], values[values.length - 1]])]);
  let targets: number[][] = [[]];
  for (const values of ends) {
    const longer = targets.flatMap((target) => values.map((value) => [...target, value]));
    targets = shuffle(longer, random).slice(0, most);
  }
  return nearestSettings(problem, targets, meter);
}

const sortedAxes = ({ settings, named }: SimulationProblem) =>
  named.map((_, axis) => Float64Array.from(settings, (values) => values[axis]).sort());

/** A different setting near each target, since requirements may have taken out the target itself. */
function nearestSettings({ settings, named }: SimulationProblem, targets: number[][], meter: WorkMeter): number[] {
  const encode = encoderOf(settings, named);
  const free = new Map(settings.map((values, setting) => [setting, encode(values)]));
  return targets.slice(0, settings.length).map((values) => {
    const target = encode(values);
    meter.spend(free.size * target.length);
    let nearest = 0;
    let least = Infinity;
    free.forEach((features, setting) => {
      const distance = squaredDistance(features, target);
      if (distance < least) {
        nearest = setting;
        least = distance;
      }
    });
    free.delete(nearest);
    return nearest;
  });
}
