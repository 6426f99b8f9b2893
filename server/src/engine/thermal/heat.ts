// The temperatures of a design's working dies.
import { dieArea } from '../chip/area';
import { leastBy, sumOf } from '../numbers';
import { laneThroughput } from '../performance/sources';
import { totalOf, type Operation, type Run, type RunningClass } from '../power/operation';
import type { WorkMeter } from '../work';
import { floorplanOf, type Tile } from './floorplan';
import { ThermalGrid, type Temperatures } from './grid';
import type { Package } from './package';

export interface Heat {
  tiles: Tile[];
  /** Of the die, in mm. */
  side: number;
  /** Cells along that side. */
  size: number;
  /** For each workload. */
  strata: Stratum[][];
  hottest: HeatedClass;
}

export interface HeatedClass {
  /** Its workload. */
  run: number;
  running: RunningClass;
  /** By tile, in W. */
  powers: number[];
  temperatures: Temperatures;
}

/** Classes so alike that the likeliest of them stands for all. */
export interface Stratum extends HeatedClass {
  members: RunningClass[];
  chance: number;
}

/** No stratum of several classes holds more than this share of the dies. */
const STRATUM = 0.04;
/** The share of dies, in the likeliest classes, among which the hottest is sought. */
const CONSIDERED = 0.999;
const GRID = { least: 32, most: 128, step: 8, cellsInTile: 4 };

export const fitsPackage = ({ spreader }: Package, area: number): boolean => area <= spreader.side ** 2 * (1 + 1e-12);

/** Every run must have a class, and the die must fit its package. */
export function heatOf(
  { die, components, runs }: Operation,
  stack: Package,
  meter: WorkMeter,
  fixedSize?: number,
): Heat {
  const tiles = floorplanOf(die, components);
  const entries = sumOf(tiles, ({ contents }) => contents.length);
  meter.spend(1000 * entries);
  const loaded = (run: number, running: RunningClass) => {
    meter.spend(20 * entries + 100 * components.length);
    const powers = runs[run].drawsOf(running).map(totalOf);
    return tiles.map(({ contents }) => sumOf(contents, ({ component, share }) => share * powers[component]));
  };
  const hungriest = runs.map(hungriestOf);
  const side = Math.sqrt(dieArea(die));
  const size = fixedSize ?? Math.max(...hungriest.map((running, run) => sizeFor(tiles, loaded(run, running))));
  const grid = new ThermalGrid(stack, side, size, meter);
  const heated = (run: number, running: RunningClass): HeatedClass => {
    const powers = loaded(run, running);
    return { run, running, powers, temperatures: grid.solve(tiles, powers) };
  };

  const strata = runs.map(({ classes }, run) => {
    meter.spend(200 * classes.length);
    const bySpeed = classes
      .map((one) => ({ one, speed: laneThroughput(die.groups, one.key) }))
      .sort((a, b) => b.speed - a.speed)
      .map(({ one }) => one);
    return stratified(bySpeed).map((members) => ({
      ...heated(
        run,
        leastBy(members, ({ chance }) => -chance),
      ),
      members,
      chance: sumOf(members, ({ chance }) => chance),
    }));
  });
  const others = hungriest.flatMap((running, run) =>
    strata[run].some((stratum) => stratum.running === running) ? [] : [heated(run, running)],
  );
  const hottest = leastBy([...strata.flat(), ...others], ({ temperatures }) => -temperatures.peak);
  return { tiles, side, size, strata, hottest };
}

function hungriestOf({ classes }: Run): RunningClass {
  let left = CONSIDERED * sumOf(classes, ({ chance }) => chance);
  return leastBy(
    classes.filter(({ chance }) => (left -= chance) + chance > 0),
    ({ power }) => -power,
  );
}

/** Fine enough that the tile with the most power for its area spans a few cells. */
function sizeFor(tiles: Tile[], powers: number[]): number {
  const sides = tiles.map(({ x0, y0, x1, y1 }) => Math.max(1e-9, Math.sqrt((x1 - x0) * (y1 - y0))));
  const densest = leastBy([...sides.keys()], (tile) => -powers[tile] / sides[tile] ** 2);
  const wanted = GRID.step * Math.ceil(GRID.cellsInTile / sides[densest] / GRID.step);
  return Math.min(GRID.most, Math.max(GRID.least, wanted));
}

function stratified(classes: RunningClass[]): RunningClass[][] {
  const strata: RunningClass[][] = [];
  let held = Infinity;
  for (const one of classes) {
    if (held + one.chance > STRATUM) {
      strata.push([]);
      held = 0;
    }
    strata[strata.length - 1].push(one);
    held += one.chance;
  }
  return strata;
}
