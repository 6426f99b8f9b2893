import { Front, type Tie } from '../../../engine/exploration/front';
import { spreadOrder } from '../../../engine/exploration/order';
import type { WorkMeter } from '../../../engine/math/work';
import type { Schema } from '../../../language/schema';
import type { Effort, Task } from '../../analysis';
import { Designs, type Caveat, type Design } from './designs';
import { choiceAt, sizeOf, type Space } from './space';

/** Work units for a whole exploration. Designs that it leaves no work for are skipped. */
export const WORK_LIMITS: Record<Effort, number> = { live: 2e10, thorough: 3e11 };

export const OUT_OF_WORK = "The work that one exploration may take was used up. The effort 'thorough' allows more.";

/** Designs that are kept for the plot, beside the front. */
const SAMPLE_SIZE = 600;

/** A design that is sound and meets the `require`s. */
export interface Scored {
  index: number;
  /** By `columnsOf`, so the objectives come first. */
  figures: number[];
  caveats?: Caveat[];
}

export type Verdict = Exclude<Design, { state: 'admitted' }> | ({ state: 'admitted' } & Scored);

/** Designs that were left out for one reason, with the first of them. */
export interface Loss {
  state: 'unsound' | 'excluded';
  cause: string;
  reason: string;
  index: number;
  count: number;
}

/** The turns from `from` up to `to` of the space's `spreadOrder`. */
export interface Share {
  space: Space;
  effort: Effort;
  from: number;
  to: number;
}

export interface Tally {
  admitted: number;
  /** Among them, those whose figures are not exact. */
  inexact: number;
  front: Tie<Scored>[];
  sample: Scored[];
  losses: Loss[];
}

/** The results that each design is given: its objectives, and those that come with them for no more work. */
export function columnsOf({ objectives }: Space): string[] {
  const names = objectives.map(({ name }) => name);
  const performance = ['expected_performance', 'performance_per_cost'];
  const free = ['area', 'yield', 'cost', ...(names.some((name) => performance.includes(name)) ? performance : [])];
  return [...new Set([...names, ...free])];
}

/** With every objective minimised. */
export const pointOf = ({ objectives }: Space, { figures }: Scored): number[] =>
  objectives.map(({ sense }, index) => (sense === 'minimize' ? figures[index] : -figures[index]));

const isInexact = ({ caveats = [] }: Scored): boolean =>
  caveats.includes('sampled') || caveats.includes('partly measured');

function* verdictsOf(
  { space, effort, from, to }: Share,
  schemas: readonly Schema[],
  meter: WorkMeter,
): Generator<[number, Verdict]> {
  const designs = new Designs(space, schemas, effort);
  const columns = columnsOf(space);
  const size = sizeOf(space.axes);
  const indexAt = spreadOrder(size);
  const end = meter.spent + (WORK_LIMITS[effort] * (to - from)) / size;
  const judge = (index: number): Verdict => {
    const design = designs.judge(choiceAt(space.axes, index), meter);
    if (design.state !== 'admitted') return design;
    const figures = columns.map((name) => design.result(name));
    const missing = figures.findIndex((figure) => !Number.isFinite(figure));
    if (missing >= 0) return { state: 'unsound', reason: design.lacking(columns[missing]) };
    const caveats = design.caveats(columns);
    return { state: 'admitted', index, figures, ...(caveats.length > 0 && { caveats }) };
  };
  for (let turn = from; turn < to; turn++) {
    const index = indexAt(turn);
    yield [index, meter.spent < end ? judge(index) : { state: 'unsound', reason: OUT_OF_WORK }];
  }
}

/** Adds to the losses of the same cause. */
export function addLoss(losses: Loss[], loss: Loss): void {
  const at = losses.findIndex(({ state, cause }) => state === loss.state && cause === loss.cause);
  if (at < 0) losses.push(loss);
  else losses[at] = { ...(loss.index < losses[at].index ? loss : losses[at]), count: losses[at].count + loss.count };
}

/** Its progress is the number of designs judged. It keeps no dominated design but those of its sample. */
export const shareTask = (schemas: readonly Schema[]): Task<Share, Tally> => ({
  name: 'explore share',
  bulk: true,
  run(share, meter, progress) {
    const { space, from, to } = share;
    const front = new Front<Scored>(meter);
    const sample = [] as Scored[];
    const losses = [] as Loss[];
    const wanted = (SAMPLE_SIZE * (to - from)) / sizeOf(space.axes);
    let judged = 0;
    let admitted = 0;
    let inexact = 0;
    for (const [index, verdict] of verdictsOf(share, schemas, meter)) {
      progress?.(String(++judged));
      if (verdict.state === 'admitted') {
        const scored = { index, figures: verdict.figures, caveats: verdict.caveats };
        admitted++;
        inexact += Number(isInexact(scored));
        front.add(pointOf(space, scored), scored);
        if (sample.length < wanted) sample.push(scored);
      } else {
        const reason = verdict.state === 'excluded' ? verdict.requirement : verdict.reason;
        const cause = (verdict.state === 'unsound' && verdict.cause) || reason;
        addLoss(losses, { state: verdict.state, cause, reason, index, count: 1 });
      }
    }
    return { admitted, inexact, front: front.ties, sample, losses };
  },
});

/** The verdict on each design of a share. */
export const verdictsTask = (schemas: readonly Schema[]): Task<Share, [index: number, Verdict][]> => ({
  name: 'explore verdicts',
  run: (share, meter) => [...verdictsOf(share, schemas, meter)],
});

/** The places of the points that no other beats, equal ones together. */
export const mergeTask: Task<number[][], number[][]> = {
  name: 'explore merge',
  run(points, meter) {
    const front = new Front<number>(meter);
    points.forEach((point, place) => front.add(point, place));
    return front.ties.map(({ items }) => items);
  },
};
