// The temperatures of a design's working dies.
import { dieArea, fitsArea } from '../area';
import { coreSetsOf } from '../parts';
import { leastBy, sumOf } from '../../math/numbers';
import { laneThroughput } from '../performance/sources';
import { totalOf, type Operation, type Run, type RunningClass } from '../power/operation';
import type { WorkMeter } from '../../math/work';
import { floorplanOf } from './floorplan';
import { ThermalGrid, type Temperatures } from './grid';
import type { Package } from './package';
import { areaOf, type Tile } from './pieces';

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
const GRID = { least: 32, most: 192, step: 8, cellsInTile: 4 };
/** About how far heat goes sideways in a die, in mm. A narrower tile is cooler than its power density suggests. */
const SPREADING_LENGTH = 0.5;

export const fitsPackage = ({ spreader }: Package, area: number): boolean => fitsArea(area, spreader.side ** 2);

/** Every run must have a class, and the die must fit its package. */
export function heatOf(
  { die, components, runs }: Operation,
  stack: Package,
  meter: WorkMeter,
  fixedSize?: number,
): Heat {
  const coreSets = coreSetsOf(die);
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
  const size = fixedSize ?? Math.max(...hungriest.map((running, run) => sizeFor(tiles, loaded(run, running), side)));
  const grid = new ThermalGrid(stack, side, size, meter);
  const heated = (run: number, running: RunningClass): HeatedClass => {
    const powers = loaded(run, running);
    return { run, running, powers, temperatures: grid.solve(tiles, powers) };
  };

  const strata = runs.map(({ classes }, run) => {
    meter.spend(200 * classes.length);
    const bySpeed = classes
      .map((one) => ({ one, speed: laneThroughput(coreSets, one.key) }))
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

/** Fine enough that the tile which heats itself most spans a few cells. */
function sizeFor(tiles: Tile[], powers: number[], side: number): number {
  const widths = tiles.map((tile) => Math.max(1e-9, side * Math.sqrt(areaOf(tile))));
  const worst = leastBy([...widths.keys()], (tile) => -powers[tile] / widths[tile] / (widths[tile] + SPREADING_LENGTH));
  const wanted = GRID.step * Math.ceil((GRID.cellsInTile * side) / widths[worst] / GRID.step);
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
