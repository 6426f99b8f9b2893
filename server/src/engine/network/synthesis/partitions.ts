// The ways to share routers. A flow between two routers takes a hop at least, so what a partition cuts bounds its cost.
import { NOISE_MARGIN } from '../../math/margins';
import { sum, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { edgesByTask, edgesOf, tasksByAttachment, type FlowEdge, type SynthesisProblem } from './design';

export class Partitions {
  /** By position in the order, the least that the tasks from there on cut among themselves. */
  private readonly rest: number[];
  private known: number;

  /** Only the tasks of `order` count. A cluster has at most `size` of them. */
  constructor(
    private readonly order: number[],
    private readonly byTask: FlowEdge[][],
    private readonly size: number,
    private readonly meter: WorkMeter,
  ) {
    this.rest = [...order.map(() => 0), 0];
    this.known = order.length;
  }

  /** Russian doll search (Verfaillie et al. 1996): each tail of the order bounds the search of the next longer one. */
  leastCut(): number {
    for (; this.known > 0; this.known--) {
      const start = this.known - 1;
      let least = this.rest[start + 1] + sumOf(this.byTask[this.order[start]], ({ rate }) => rate) + 1;
      this.each(
        (cut) => cut < least * (1 - NOISE_MARGIN),
        (_, cut) => {
          least = cut;
        },
        start,
      );
      this.rest[start] = least;
    }
    return this.rest[0];
  }

  /** Visits every partition for which `worthwhile` holds. That is also asked, with bounds, of unfinished ones. */
  each(
    worthwhile: (cut: number, clusters: number) => boolean,
    visit: (clusterOf: number[], cut: number, clusters: number) => unknown,
    start = 0,
  ): void {
    const { order, byTask, size, rest, meter } = this;
    const clusterOf = byTask.map(() => -1);
    const sizes: number[] = [];
    /** By cluster, and in all, the rates between a task and those that are placed. */
    const pulls = (task: number) => {
      const toward = sizes.map(() => 0);
      let all = 0;
      for (const { a, b, rate } of byTask[task]) {
        const cluster = clusterOf[a + b - task];
        if (cluster < 0) continue;
        all += rate;
        if (sizes[cluster] < size) toward[cluster] += rate;
      }
      meter.spend(30 + 4 * (sizes.length + byTask[task].length));
      return { toward, all };
    };
    const descend = (depth: number, cut: number): void => {
      let bound = cut + rest[depth];
      for (let later = depth; later < order.length; later++) {
        const { toward, all } = pulls(order[later]);
        bound += all - Math.max(0, ...toward);
      }
      if (!worthwhile(bound, sizes.length)) return;
      if (depth === order.length) return void visit(clusterOf, cut, sizes.length);
      const task = order[depth];
      const { toward, all } = pulls(order[depth]);
      const open = upTo(sizes.length).filter((cluster) => sizes[cluster] < size);
      const [attached, unattached] = [true, false].map((wanted) =>
        open.filter((cluster) => toward[cluster] > 0 === wanted),
      );
      meter.spend(400);
      for (const cluster of [...attached.sort((a, b) => toward[b] - toward[a]), sizes.length, ...unattached]) {
        clusterOf[task] = cluster;
        sizes[cluster] = (sizes[cluster] ?? 0) + 1;
        descend(depth + 1, cut + all - (toward[cluster] ?? 0));
        sizes[cluster]--;
        if (sizes[cluster] === 0) sizes.pop();
      }
      clusterOf[task] = -1;
    };
    descend(start, 0);
  }
}

/** The most tasks on a router that has links. */
export const clusterSize = ({ ports, faultTolerant }: SynthesisProblem): number => ports - (faultTolerant ? 2 : 1);

const PART_TASKS = 16;
const CUT_WORK = 3e7;

/** No network of two or more routers has less rate × hops. */
export function leastWeightedHops(problem: SynthesisProblem, meter: WorkMeter): number {
  const { tasks, ports, flows } = problem;
  const byTask = edgesByTask(tasks, edgesOf(flows));
  const order = tasksByAttachment(byTask, meter);
  const size = clusterSize(problem);
  let cut = 0;
  meter.attempt(CUT_WORK, () => {
    for (let first = 0; first < tasks; first += PART_TASKS)
      cut += new Partitions(order.slice(first, first + PART_TASKS), byTask, size, meter).leastCut();
  });

  // Each task has its heaviest partners as near as a tree of full routers could bring them.
  const halves = byTask.map((own) => {
    meter.spend(10 * size * own.length);
    const costs = upTo(size).map((mates) => {
      let hops = 0;
      let within = mates;
      return sumOf(own, ({ rate }, rank) => {
        while (rank >= within) {
          hops++;
          within = mates + (ports - 1 - mates) * (ports - 1) ** hops;
        }
        return rate * hops;
      });
    });
    return Math.min(...costs) / 2;
  });
  return Math.max(cut, sum(halves));
}
