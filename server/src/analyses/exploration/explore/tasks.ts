import { spreadOrder } from '../../../engine/exploration/order';
import { ParetoFront, type ParetoPoint } from '../../../engine/math/pareto';
import type { WorkMeter } from '../../../engine/math/work';
import type { Schema } from '../../../language/schema';
import type { Effort, Task } from '../../analysis';
import type { Caveat, DesignAssessment } from './assessment';
import { DesignJudge } from './designs';
import { choiceAt, sizeOf, type DesignSpace } from './space';

/** Work units for a whole exploration. Designs that it leaves no work for are skipped. */
export const WORK_LIMITS: Record<Effort, number> = { live: 2e10, thorough: 3e11 };

export const OUT_OF_WORK = "The work that one exploration may take was used up. The effort 'thorough' allows more.";

/** Designs that are kept for the plot, beside the front. */
const SAMPLE_SIZE = 600;

/** A design that is valid and meets the `require`s. */
export interface ScoredDesign {
  index: number;
  /** Its results in the order of `columnsOf`, so the objectives come first. */
  figures: number[];
  caveats?: Caveat[];
}

export type DesignVerdict = Exclude<DesignAssessment, { state: 'admitted' }> | ({ state: 'admitted' } & ScoredDesign);

/** Designs that were left out for one reason, with the first of them. */
export interface Omission {
  state: 'invalid' | 'excluded';
  cause: string;
  reason: string;
  index: number;
  count: number;
}

/** The designs at the turns from `from` up to `to` of the space's `spreadOrder`. */
export interface DesignBatch {
  space: DesignSpace;
  effort: Effort;
  from: number;
  to: number;
}

export interface BatchSummary {
  admitted: number;
  /** Among them, those whose figures are not exact. */
  inexact: number;
  front: ParetoPoint<ScoredDesign>[];
  sample: ScoredDesign[];
  omissions: Omission[];
}

/** The results that each design is given: its objectives, and those that come with them for no more work. */
export function columnsOf({ objectives }: DesignSpace): string[] {
  const names = objectives.map(({ name }) => name);
  const performance = ['expected_performance', 'performance_per_cost'];
  const free = ['area', 'yield', 'cost', ...(names.some((name) => performance.includes(name)) ? performance : [])];
  return [...new Set([...names, ...free])];
}

/** A design's objectives, each turned so that less is better. */
export const pointOf = ({ objectives }: DesignSpace, { figures }: ScoredDesign): number[] =>
  objectives.map(({ sense }, index) => (sense === 'minimize' ? figures[index] : -figures[index]));

const isInexact = ({ caveats = [] }: ScoredDesign): boolean =>
  caveats.includes('sampled') || caveats.includes('partly measured');

function* verdictsOf(
  { space, effort, from, to }: DesignBatch,
  schemas: readonly Schema[],
  meter: WorkMeter,
): Generator<[number, DesignVerdict]> {
  const judge = new DesignJudge(space, schemas, effort);
  const columns = columnsOf(space);
  const size = sizeOf(space.axes);
  const indexAt = spreadOrder(size);
  const end = meter.spent + (WORK_LIMITS[effort] * (to - from)) / size;
  const verdictOn = (index: number): DesignVerdict => {
    const design = judge.assess(choiceAt(space.axes, index), meter);
    if (design.state !== 'admitted') return design;
    const figures = columns.map((name) => design.result(name));
    const missing = figures.findIndex((figure) => !Number.isFinite(figure));
    if (missing >= 0) return { state: 'invalid', reason: design.whyMissing(columns[missing]) };
    const caveats = design.caveats(columns);
    return { state: 'admitted', index, figures, ...(caveats.length > 0 && { caveats }) };
  };
  for (let turn = from; turn < to; turn++) {
    const index = indexAt(turn);
    yield [index, meter.spent < end ? verdictOn(index) : { state: 'invalid', reason: OUT_OF_WORK }];
  }
}

/** Adds an omission to the list, or to the one there with the same cause. */
export function addOmission(omissions: Omission[], omission: Omission): void {
  const at = omissions.findIndex(({ state, cause }) => state === omission.state && cause === omission.cause);
  if (at < 0) {
    omissions.push(omission);
    return;
  }
  const first = omission.index < omissions[at].index ? omission : omissions[at];
  omissions[at] = { ...first, count: omissions[at].count + omission.count };
}

/** Judges a batch, and keeps its front and a sample. Its progress is the number of designs judged. */
export const batchTask = (schemas: readonly Schema[]): Task<DesignBatch, BatchSummary> => ({
  name: 'explore share',
  bulk: true,
  run(batch, meter, progress) {
    const { space, from, to } = batch;
    const front = new ParetoFront<ScoredDesign>({ keepsEquals: true, meter });
    const sample: ScoredDesign[] = [];
    const omissions: Omission[] = [];
    const wanted = (SAMPLE_SIZE * (to - from)) / sizeOf(space.axes);
    let judged = 0;
    let admitted = 0;
    let inexact = 0;
    for (const [index, verdict] of verdictsOf(batch, schemas, meter)) {
      judged++;
      progress?.(String(judged));
      if (verdict.state === 'admitted') {
        const scored = { index, figures: verdict.figures, caveats: verdict.caveats };
        admitted++;
        inexact += Number(isInexact(scored));
        front.add(pointOf(space, scored), scored);
        if (sample.length < wanted) sample.push(scored);
      } else {
        const reason = verdict.state === 'excluded' ? verdict.requirement : verdict.reason;
        const cause = (verdict.state === 'invalid' && verdict.cause) || reason;
        addOmission(omissions, { state: verdict.state, cause, reason, index, count: 1 });
      }
    }
    return { admitted, inexact, front: front.points, sample, omissions };
  },
});

/** The verdict on each design of a batch. */
export const verdictsTask = (schemas: readonly Schema[]): Task<DesignBatch, [index: number, DesignVerdict][]> => ({
  name: 'explore verdicts',
  run: (batch, meter) => [...verdictsOf(batch, schemas, meter)],
});

/** The places of the points that no other beats, equal ones together. */
export const mergeTask: Task<number[][], number[][]> = {
  name: 'explore merge',
  run(points, meter) {
    const front = new ParetoFront<number>({ keepsEquals: true, meter });
    points.forEach((point, place) => front.add(point, place));
    return front.points.map(({ items }) => items);
  },
};
