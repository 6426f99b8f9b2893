import { averageDistance, type Factors } from '../../engine/reconfiguration/factors';
import { pairsOf, pointsOf } from '../../engine/reconfiguration/grid';
import { sampleDies, type Population, type Sampling } from '../../engine/reconfiguration/population';
import { distanceBound } from '../../engine/reconfiguration/proof';
import { goalOf, repairDie, type Cut, type Design, type Repair } from '../../engine/reconfiguration/repair';
import type { Effort, Task } from '../analysis';

/** A die's search takes so much for each position, within these limits. A sampled die gets a tenth. */
const WORK = { position: 7e5, least: 1e7, most: 6e8, sampled: 0.1, mostSampled: 2e7 };
const EFFORT: Record<Effort, number> = { live: 1, thorough: 14 };

const workFor = ({ virtual }: Design) => Math.min(WORK.most, Math.max(WORK.least, WORK.position * pointsOf(virtual)));

export interface RepairedDie extends Repair {
  amd: number;
  /** On UM, or on χ where that is what the search makes least. */
  lowerBound: number;
  /** By pair of virtual neighbours, in the order of `pairsOf`. */
  hops: number[];
  /** The design before any repair, where its routes are whole. */
  asDesigned?: Factors;
  /** By flow of the timing, its hops as designed and as repaired. */
  flowHops: [number, number][];
}

export const dieTask: Task<{ design: Design; home: number[]; faults: number[]; effort: Effort }, RepairedDie | Cut> = {
  name: 'reconfiguration of a die',
  run({ design, home, faults, effort }, meter) {
    const [goal, dead] = [goalOf(design, meter), new Set(faults)];
    const { fabric } = goal;
    const good = design.cores.filter((core) => !dead.has(core));
    const cut = fabric.cutPair(good);
    if (cut) return { cut };
    const repair = repairDie(goal, design, good, workFor(design) * EFFORT[effort]);
    const { map, um } = repair;
    const bound = repair.optimal ? um : Math.min(um, (1 - design.congestionWeight) * distanceBound(goal, good));
    return {
      ...repair,
      optimal: repair.optimal || (repair.chi === undefined && um <= bound + 1e-12),
      amd: averageDistance(fabric, map),
      lowerBound: repair.chiBound ?? bound,
      hops: pairsOf(design.virtual).map(([a, b]) => fabric.hopsBetween(map[a], map[b])),
      asDesigned: fabric.cutPair(home) ? undefined : goal.factorsOf(home),
      flowHops: (design.policy.timing?.traffic ?? []).map(({ from, to }) => [
        fabric.hopsBetween(home[from], home[to]),
        fabric.hopsBetween(map[from], map[to]),
      ]),
    };
  },
};

/** Undefined if no die works. */
export const populationTask: Task<
  { design: Design; sampling: Sampling; effort: Effort },
  Population | Cut | undefined
> = {
  name: 'reconfiguration of sampled dies',
  run({ design, sampling, effort }, meter, progress) {
    const goal = goalOf(design, meter);
    const cut = goal.fabric.cutPair(design.cores);
    if (cut) return { cut };
    const work = Math.min(WORK.mostSampled, WORK.sampled * workFor(design)) * EFFORT[effort];
    return sampleDies(goal, design, sampling, work, (done) => {
      if (done % 10 === 0) progress?.(`${done} of ${sampling.dies} dies`);
    });
  },
};
