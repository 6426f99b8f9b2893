import { SMALLEST_YIELD } from '../../../engine/die/cost';
import type { Die, PartId } from '../../../engine/die/design';
import { WORK_LIMITS } from '../../../engine/die/stages';
import { averageDistance, type Factors } from '../../../engine/faults/reconfiguration/factors';
import { FaultModel } from '../../../engine/faults/reconfiguration/faults';
import { pointsOf, without } from '../../../engine/faults/reconfiguration/grid';
import { sampleDies, type DiePopulation } from '../../../engine/faults/reconfiguration/population';
import { distanceBound } from '../../../engine/faults/reconfiguration/proof';
import {
  goalOf,
  repairDie,
  type DieRepair,
  type Disconnection,
  type ReconfigurationProblem,
} from '../../../engine/faults/reconfiguration/repair';
import { compactCores } from '../../../engine/faults/reconfiguration/rippling';
import { NOISE_MARGIN } from '../../../engine/math/margins';
import { sum } from '../../../engine/math/numbers';
import type { Effort, Task } from '../../analysis';

/** A die's search takes so much for each position, within these limits. A sampled die gets a share of that. */
const WORK = { position: 4e5, least: 1e7, most: 6e8, sampled: 1 / 6, mostSampled: 2e7 };
const EFFORT: Record<Effort, number> = { live: 1, thorough: 14 };

const workFor = ({ virtual }: ReconfigurationProblem) =>
  Math.min(WORK.most, Math.max(WORK.least, WORK.position * pointsOf(virtual)));

export interface RepairedDie extends DieRepair {
  amd: number;
  /** On UM, or on χ where that is what the search makes least. */
  lowerBound: number;
  /** Routes between virtual neighbours, on each wire that has any. */
  loads: [link: number, load: number][];
  /** The design before any repair, where its routes are whole. */
  asDesigned?: Factors;
  /** By flow of the timing. */
  flowHops: [designed: number, repaired: number][];
}

export const dieTask: Task<
  { design: ReconfigurationProblem; home: number[]; faults: number[]; effort: Effort },
  RepairedDie | Disconnection
> = {
  name: 'reconfiguration of a die',
  run({ design, home, faults, effort }, meter) {
    const gridCost = goalOf(design, meter);
    const good = without(design.cores, faults);
    const { physical } = gridCost;
    // A timing is measured against the routes as designed, so those must be whole too.
    const cut = physical.cutPair(design.policy.timing ? [...new Set([...good, ...home])] : good);
    if (cut) return { cut };
    const repair = repairDie(gridCost, design, faults, workFor(design) * EFFORT[effort]);
    const { map, um } = repair;
    const bound = repair.optimal ? um : Math.min(um, (1 - design.congestionWeight) * distanceBound(gridCost, good));
    const loads = Array.from(gridCost.sumsOf(map).loads, (load, wire): [number, number] => [
      physical.linkOf(wire),
      load,
    ]);
    return {
      ...repair,
      optimal: repair.optimal || (repair.chi === undefined && um <= bound + NOISE_MARGIN),
      amd: averageDistance(physical, map),
      lowerBound: repair.chiBound ?? bound,
      loads: loads.filter(([, load]) => load > 0),
      asDesigned: physical.cutPair(home) ? undefined : gridCost.factorsOf(home),
      flowHops: (design.policy.timing?.traffic ?? []).map(({ from, to }) => [
        physical.hopsBetween(home[from], home[to]),
        physical.hopsBetween(map[from], map[to]),
      ]),
    };
  },
};

/** Those of the virtual grid, by falling traffic. Undefined without a timing to keep. */
function busiestCores({ policy }: ReconfigurationProblem): number[] | undefined {
  if (!policy.timing) return undefined;
  const rates = policy.home.map(() => 0);
  for (const { from, to, rate } of policy.timing.traffic) for (const end of [from, to]) rates[end] += rate;
  return [...rates.keys()].sort((a, b) => rates[b] - rates[a]).map((position) => policy.home[position]);
}

export type ChipFault = 'no-working-dies' | 'limit-exceeded';

/** The cores of the die's `coreSet` sit on the design's routers in order. */
export const populationTask: Task<
  { design: ReconfigurationProblem; die: Die; coreSet: PartId; dies: number; effort: Effort },
  DiePopulation | Disconnection | ChipFault
> = {
  name: 'reconfiguration of sampled dies',
  run({ design, die, coreSet, dies, effort }, meter, progress) {
    const gridCost = goalOf(design, meter);
    const cut = gridCost.physical.cutPair(design.cores);
    if (cut) return { cut };
    const model = meter.attempt(WORK_LIMITS.cost, () => new FaultModel(die, coreSet, meter));
    if (!model) return 'limit-exceeded';
    if (sum(model.shares) < SMALLEST_YIELD) return 'no-working-dies';
    const work = Math.min(WORK.mostSampled, WORK.sampled * workFor(design)) * EFFORT[effort];
    const repair = (dead: number[]) => {
      const faults = dead.map((core) => design.cores[core]);
      return repairDie(gridCost, design, faults, work);
    };
    const mostMissed = (count: number) =>
      (busiestCores(design)?.slice(0, count) ?? compactCores(gridCost.physical, design.cores, count)).map((router) =>
        design.cores.indexOf(router),
      );
    return sampleDies(model, dies, repair, mostMissed, (done) => {
      if (done % 10 === 0) progress?.(`${done} of ${dies}`);
    });
  },
};
