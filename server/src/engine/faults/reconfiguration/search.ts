import { leastBy, upTo } from '../../math/numbers';
import { seededRandom, shuffle } from '../../math/random';
import { GridAnnealer, type Cooling } from './annealing';
import { assignmentWork } from './assignment';
import type { VirtualGridCost } from './factors';
import { fitsIn } from './grid';
import { tryEveryMap } from './proof';
import { amdRrcs, rrcs } from './rippling';
import { coveringOverlay, jittered, overlaidMap, windowOverlays, type Overlay } from './seeds';

export const MAP_METHODS = ['best', 'rrcs', 'annealing', 'gsa', 'amd'] as const;
export type MapMethod = (typeof MAP_METHODS)[number];

/** The methods that work row by row, and so need the virtual grid to fit within the physical one. */
export const RIPPLING_METHODS: readonly string[] = ['rrcs', 'gsa', 'amd'];

export interface FoundMap {
  /** The router of each position. */
  map: number[];
  optimal: boolean;
}

/** Q and the number of random starts of Zhang et al. (2009). */
const SWEEPS = 20;
const STARTS = 100;

/** The share of the work that each published annealer may take, whether alone or within `best`. */
const PUBLISHED_SHARE = 0.15;

/** Up to this many cores, every map is tried whatever the weights. Up to this many positions, a proof is attempted. */
const ALWAYS_PROVEN = 9;
const OFTEN_PROVEN = 16;

/** Cores for each position, above which seeds are laid on windows of the grid. */
const ROOMY = 1.15;

/** The first and last temperature of each kind of run. The better its start is, the cooler a run begins. */
const TEMPERATURES = {
  randomStart: { from: 1.1, to: 0.3 },
  gsa: { from: 0.8, to: 0.08 },
  short: { from: 0.8, to: 0.15 },
  polishing: { from: 0.6, to: 0.1 },
};

/** The work of a short run, over positions^1.5: each position must be able to drift across the grid. */
const SHORT_RUN_WORK = 2000;

/** Gives each position one of the `cores`, which are in rising order. `work` is about what `best` spends. */
export function findMap(gridCost: VirtualGridCost, cores: number[], method: MapMethod, work: number): FoundMap {
  if (gridCost.positions === 1) return { map: [cores[0]], optimal: true };
  if (method === 'best') return searchWidely(gridCost, cores, work);
  return { map: PUBLISHED[method](gridCost, cores, work), optimal: false };
}

const PUBLISHED = {
  rrcs,
  amd: amdRrcs,
  gsa(gridCost: VirtualGridCost, cores: number[], work: number): number[] {
    const cooling = { ...TEMPERATURES.gsa, work: PUBLISHED_SHARE * work, trials: sweepTrials(cores) };
    return new GridAnnealer(gridCost, cores, rrcs(gridCost, cores), seededRandom(1)).sweep(cooling);
  },
  annealing(gridCost: VirtualGridCost, cores: number[], work: number): number[] {
    const cooling = { ...TEMPERATURES.randomStart, work: PUBLISHED_SHARE * work, trials: sweepTrials(cores) };
    const random = seededRandom(2);
    const maps: number[][] = [];
    for (let left = cooling.work, last = 0; maps.length < STARTS && last <= left; left -= last) {
      const annealer = new GridAnnealer(
        gridCost,
        cores,
        shuffle([...cores], random).slice(0, gridCost.positions),
        random,
      );
      maps.push(annealer.sweep(cooling));
      last = annealer.spent;
    }
    return bestOf(gridCost, maps);
  },
};

const sweepTrials = ({ length }: number[]) => (SWEEPS * length * (length - 1)) / 2;

const bestOf = (gridCost: VirtualGridCost, maps: number[][]) => leastBy(maps, (map) => gridCost.sumsOf(map).um);

/** Short runs of annealing from many seeds, since the seed decides most; then a longer, cooler one from their best. */
function searchWidely(gridCost: VirtualGridCost, cores: number[], work: number): FoundMap {
  const { physical, positions } = gridCost;
  const random = seededRandom(3);
  const fits = fitsIn(gridCost.virtual, physical.grid);
  const anneal = (start: number[], cooling: Cooling) =>
    new GridAnnealer(gridCost, cores, start, random).wander(cooling);
  const short = { ...TEMPERATURES.short, work: Math.min(SHORT_RUN_WORK * positions ** 1.5, work / 4) };

  const seed = (overlay: Overlay) => overlaidMap(gridCost, cores, overlay);
  const covering = coveringOverlay(gridCost, cores);
  const windows = windowOverlays(gridCost, cores);
  // With few cores to spare, the map has to cover nearly all of them. With many, it can go where the faults are fewest.
  const roomy = fits && cores.length > ROOMY * positions;

  const first = [...(fits ? [amdRrcs(gridCost, cores)] : []), seed(roomy ? windows[0] : covering)];
  const map = anneal(bestOf(gridCost, first), short);
  const best = { map, um: gridCost.sumsOf(map).um };
  if (positions <= OFTEN_PROVEN) {
    const limit = cores.length <= ALWAYS_PROVEN ? 20 * work : work;
    if (physical.meter.attempt(limit, () => [tryEveryMap(gridCost, cores, best)]))
      return { map: best.map, optimal: true };
  }

  const further = Math.floor(work / 2 / (short.work + assignmentWork(positions, cores.length)));
  const maps = upTo(further).map((run) => {
    const overlay = roomy && run % 4 < 3 ? windows[(run >> 1) % windows.length] : covering;
    return anneal(seed(jittered(overlay, random)), short);
  });
  const polished = anneal(bestOf(gridCost, [best.map, ...maps]), { ...TEMPERATURES.polishing, work: work / 4 });
  const published = [
    PUBLISHED.annealing(gridCost, cores, work),
    ...(fits ? [PUBLISHED.gsa(gridCost, cores, work)] : []),
  ];
  return { map: bestOf(gridCost, [polished, ...published]), optimal: false };
}
