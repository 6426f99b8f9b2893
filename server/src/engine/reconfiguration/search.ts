import { leastBy, upTo } from '../numbers';
import { seededRandom, shuffle } from '../random';
import { Annealer } from './annealing';
import { overlaidMap } from './assignment';
import type { Goal } from './factors';
import { fitsIn } from './grid';
import { tryEveryMap } from './proof';
import { amdRrcs, rrcs } from './rippling';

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
const [SWEEPS, STARTS] = [20, 100];

/** The share of the work that each published annealer may take, whether alone or within `best`. */
const PUBLISHED_SHARE = 0.15;

/** Up to this many cores, every map is tried whatever the weights. Up to this many positions, a proof is attempted. */
const [ALWAYS_PROVEN, OFTEN_PROVEN] = [9, 20];

/** Gives each position one of the `cores`, which are in rising order. `work` is about what `best` spends. */
export function findMap(goal: Goal, cores: number[], method: MapMethod, work: number): FoundMap {
  if (goal.positions === 1) return { map: [cores[0]], optimal: true };
  if (method === 'best') return searchWidely(goal, cores, work);
  return { map: PUBLISHED[method](goal, cores, work), optimal: false };
}

const PUBLISHED = {
  rrcs,
  amd: amdRrcs,
  gsa(goal: Goal, cores: number[], work: number): number[] {
    const trials = Math.min(sweepTrials(cores), (PUBLISHED_SHARE * work) / 25);
    return new Annealer(goal, cores, rrcs(goal, cores), seededRandom(1)).sweep({ trials, from: 0.8, to: 0.08 });
  },
  annealing(goal: Goal, cores: number[], work: number): number[] {
    const { columns, rows } = goal.fabric.grid;
    // Routes across a shuffled grid are long, and a trial costs accordingly.
    const affordable = (PUBLISHED_SHARE * work) / (30 + 2 * (columns + rows));
    const trials = Math.min(sweepTrials(cores), affordable);
    const random = seededRandom(2);
    const maps = upTo(Math.min(STARTS, Math.floor(affordable / trials))).map(() => {
      const start = shuffle([...cores], random).slice(0, goal.positions);
      return new Annealer(goal, cores, start, random).sweep({ trials, from: 2.5, to: 0.25 });
    });
    return bestOf(goal, maps);
  },
};

const sweepTrials = ({ length }: number[]) => (SWEEPS * length * (length - 1)) / 2;

const bestOf = (goal: Goal, maps: number[][]) => leastBy(maps, (map) => goal.tallyOf(map).um);

function searchWidely(goal: Goal, cores: number[], work: number): FoundMap {
  const { fabric, positions } = goal;
  const random = seededRandom(3);
  const fits = fitsIn(goal.virtual, fabric.grid);
  const trials = (0.7 * work) / 40;
  const runs = Math.max(1, Math.min(200, Math.floor(trials / (2000 * positions))));
  const anneal = (start: number[]) =>
    new Annealer(goal, cores, start, random).wander({ trials: trials / runs, from: 0.8, to: 0.15 });

  const seeds = [
    ...[1, 0].map((stretch) => overlaidMap(goal, cores, stretch)),
    ...(fits ? [amdRrcs(goal, cores)] : []),
  ];
  const map = anneal(bestOf(goal, seeds));
  const best = { map, um: goal.tallyOf(map).um };
  if (positions <= OFTEN_PROVEN) {
    const limit = cores.length <= ALWAYS_PROVEN ? 20 * work : work;
    if (fabric.meter.attempt(limit, () => [tryEveryMap(goal, cores, best)])) return { map: best.map, optimal: true };
  }
  const maps = upTo(runs - 1).map(() => anneal(overlaidMap(goal, cores, random(), [random() - 0.5, random() - 0.5])));
  const published = [PUBLISHED.annealing(goal, cores, work), ...(fits ? [PUBLISHED.gsa(goal, cores, work)] : [])];
  return { map: bestOf(goal, [best.map, ...maps, ...published]), optimal: false };
}
