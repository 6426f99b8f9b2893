// Which neighbour is each core's spare switch. A switch is the spare of one core at most, and each core needs a site of
// its own: a cell between switches, or at the border, that touches both its own switch and its spare.
import { leastBy, sum, sumOf, upTo } from '../../math/numbers';
import { seededRandom, shuffle } from '../../math/random';
import { LinearProgram, type LinearTerm } from '../../math/solver/linear-program';
import type { ChannelLoads, Rerouting, SpareBySwitch } from './rerouting';

export const SPARE_SWITCH_METHODS = ['best', 'ferna'] as const;
export const SPARE_SWITCH_OBJECTIVES = ['extra_bandwidth', 'summed_extra'] as const;
export type SpareSwitchObjective = (typeof SPARE_SWITCH_OBJECTIVES)[number];

interface SpareSwitchOption {
  core: number;
  spare: number;
  /** Numbered by rows of columns + 1, from the one above and left of switch 0. */
  site: number;
  loads: ChannelLoads;
  /** The paper's TECL. */
  total: number;
}

/** An option for each core. */
type SpareAssignment = SpareSwitchOption[];

export const sparesOf = (choice: Pick<SpareSwitchOption, 'core' | 'spare'>[], size: number): SpareBySwitch => {
  const spares: SpareBySwitch = new Array<undefined>(size).fill(undefined);
  for (const { core, spare } of choice) spares[core] = spare;
  return spares;
};

export class SpareSwitches {
  /** By core, in the order of `occupied`; the cheapest first. */
  readonly options: SpareSwitchOption[][];
  /** What the switches without a core need when they fail. */
  private readonly passing: ChannelLoads[];

  constructor(private readonly rerouting: Rerouting) {
    const { columns, rows, occupied } = rerouting.mesh;
    const sitesAt = (at: number) =>
      [0, 1, columns + 1, columns + 2].map((offset) => at + Math.floor(at / columns) + offset);
    this.options = occupied.map((core) =>
      upTo(columns * rows)
        .filter((spare) => spare !== core && sitesAt(spare).some((site) => sitesAt(core).includes(site)))
        .flatMap((spare) => {
          const loads = rerouting.extraLoads(core, spare);
          const sites = sitesAt(core).filter((site) => sitesAt(spare).includes(site));
          return sites.map((site) => ({ core, spare, site, loads, total: sum(loads.values()) }));
        })
        .sort((a, b) => a.total - b.total),
    );
    this.passing = upTo(rerouting.size).flatMap((at) =>
      occupied.includes(at) ? [] : [rerouting.extraLoads(at, undefined)],
    );
  }

  /** For each channel, the most that any one failure adds. */
  extraLoads(choice: SpareAssignment): ChannelLoads {
    const most: ChannelLoads = new Map();
    for (const loads of [...this.passing, ...choice.map((option) => option.loads)])
      for (const [channel, load] of loads) most.set(channel, Math.max(load, most.get(channel) ?? 0));
    return most;
  }

  valueOf(choice: SpareAssignment, objective: SpareSwitchObjective): number {
    if (objective === 'extra_bandwidth') return sum(this.extraLoads(choice).values());
    return sumOf(choice, ({ total }) => total) + sumOf(this.passing, (loads) => sum(loads.values()));
  }

  /** FERNA from every start that `work` allows. Undefined if no choice was found. */
  ferna(work: number): SpareAssignment | undefined {
    const { meter, mesh } = this.rerouting;
    const start = meter.spent;
    const witness = this.completion(new Map(), work);
    if (!witness?.length) return witness;
    const traffic = mesh.occupied.map((core) =>
      sumOf(mesh.flows, ({ from, to, rate }) => rate * (Number(from === core) + Number(to === core))),
    );
    const ranked = upTo(traffic.length).sort((a, b) => traffic[b] - traffic[a]);
    const choices: SpareAssignment[] = [];
    for (const first of ranked)
      if (choices.length === 0 || meter.spent - start < work) choices.push(this.rings(first, ranked, witness));
    return leastBy(choices, (choice) => this.valueOf(choice, 'summed_extra'));
  }

  /** For meshes too large for one program: the optimum of each 3 × 3 window in turn, with the other spares held. */
  improved(objective: SpareSwitchObjective, start: SpareAssignment, work: number): SpareAssignment {
    const { meter, mesh, size } = this.rerouting;
    const apart = (a: number, b: number) =>
      Math.max(
        Math.abs((a % mesh.columns) - (b % mesh.columns)),
        Math.abs(Math.floor(a / mesh.columns) - Math.floor(b / mesh.columns)),
      );
    const first = meter.spent;
    const middles = shuffle(upTo(size), seededRandom(1));
    let choice = start;
    for (let turn = 0, idle = 0; idle < size && meter.spent - first < work; turn++) {
      const { choice: next } = this.optimum(objective, choice, 1, (core) => apart(core, middles[turn % size]) <= 1);
      idle = next === choice ? idle + 1 : 0;
      choice = next;
    }
    return choice;
  }

  /** A mixed-integer program over the `free` cores' spares. `bound` is the least that any such choice can reach. */
  optimum(
    objective: SpareSwitchObjective,
    start: SpareAssignment,
    nodes: number,
    free: (core: number) => boolean = () => true,
  ): { choice: SpareAssignment; bound: number } {
    const unit = this.valueOf(start, objective) / start.length;
    if (!(unit > 0)) return { choice: start, bound: 0 };
    const program = new LinearProgram();
    const open = this.options.map((options, index) =>
      options.filter(({ core, spare }) => free(core) || spare === start[index].spare),
    );
    const all = open.flat();
    const summed = objective === 'summed_extra';
    const columns = new Map(
      all.map((option) => [
        option,
        program.addColumn({ cost: summed ? option.total / unit : 0, upper: 1, whole: true }),
      ]),
    );
    const terms = (options: SpareSwitchOption[], factor: (option: SpareSwitchOption) => number = () => 1) =>
      options.map((option): LinearTerm => [columns.get(option) as number, factor(option)]);
    for (const options of open) program.addRow({ lower: 1, upper: 1 }, terms(options));
    for (const field of ['spare', 'site'] as const)
      for (const value of new Set(all.map((option) => option[field])))
        program.addRow({ upper: 1 }, terms(all.filter((option) => option[field] === value)));

    const floor = this.extraLoads(start.filter(({ core }) => !free(core)));
    const atStart = this.extraLoads(start);
    const channels = summed ? [] : [...this.extraLoads(all).keys()];
    for (const channel of channels) {
      const least = (floor.get(channel) ?? 0) / unit;
      const most = program.addColumn({ cost: 1, lower: least });
      for (const options of open.filter((own) => own.some(({ loads }) => (loads.get(channel) ?? 0) / unit > least)))
        program.addRow({ lower: 0 }, [
          [most, 1],
          ...terms(options, ({ loads }) => -Math.max(least, (loads.get(channel) ?? 0) / unit)),
        ]);
    }
    const values = [
      ...all.map((option) => Number(start.includes(option))),
      ...channels.map((channel) => (atStart.get(channel) ?? 0) / unit),
    ];
    const solution = program.solve(this.rerouting.meter, { nodes, start: values });
    const found = ['optimal', 'limit'].includes(solution.status)
      ? all.filter((_, column) => solution.values[column] > 0.5)
      : start;
    const choice = leastBy([start, found], (one) => this.valueOf(one, objective));
    const value = this.valueOf(choice, objective);
    const bound = solution.bound * unit + (summed ? this.valueOf([], objective) : 0);
    return { choice, bound: solution.status === 'optimal' ? value : Math.max(0, Math.min(value, bound)) };
  }

  /** Each core takes the cheapest spare that leaves the rest completable, and the core of that switch is next. */
  private rings(first: number, ranked: number[], start: SpareAssignment): SpareAssignment {
    const { occupied } = this.rerouting.mesh;
    const fixed = new Map<number, number>();
    let witness = start;
    for (let core: number | undefined = first; core !== undefined;) {
      for (const spare of new Set(this.options[core].map((option) => option.spare))) {
        fixed.set(core, spare);
        const found = witness[core].spare === spare ? witness : this.completion(fixed, COMPLETION_WORK, witness);
        witness = found ?? witness;
        if (found) break;
      }
      const next: number = occupied.indexOf(witness[core].spare);
      core = next >= 0 && !fixed.has(next) ? next : ranked.find((other) => !fixed.has(other));
    }
    return witness;
  }

  /** A choice that keeps the `fixed` spares, by backtracking on whichever core or switch has fewest options left. */
  private completion(
    fixed: Map<number, number>,
    work: number,
    hint: SpareAssignment = [],
  ): SpareAssignment | undefined {
    const { meter, size } = this.rerouting;
    const everySwitchNeeded = this.options.length === size;
    const hinted = new Set(hint);
    const search = (open: SpareSwitchOption[], chosen: SpareAssignment): SpareAssignment | undefined => {
      if (chosen.length === this.options.length) return chosen;
      meter.spend(200 + 20 * open.length);
      const counts = new Int32Array(2 * size);
      for (const { core, spare } of open) {
        counts[core]++;
        counts[size + spare]++;
      }
      const left = this.options.length - chosen.length;
      const keys = upTo(everySwitchNeeded ? 2 * size : size).filter((key) => counts[key] > 0);
      if (keys.length < (everySwitchNeeded ? 2 : 1) * left) return undefined;
      const tightest = leastBy(keys, (key) => counts[key]);
      const ways = open.filter(({ core, spare }) => core === tightest || size + spare === tightest);
      for (const way of ways.sort((a, b) => Number(hinted.has(b)) - Number(hinted.has(a)))) {
        const rest = open.filter(
          ({ core, spare, site }) => core !== way.core && spare !== way.spare && site !== way.site,
        );
        const found = search(rest, [...chosen, way]);
        if (found) return found;
      }
      return undefined;
    };
    const allowed = this.options.flatMap((options, core) =>
      options.filter(({ spare }) => spare === (fixed.get(core) ?? spare)),
    );
    return meter.attempt(work, () => search(allowed, []))?.sort((a, b) => a.core - b.core);
  }
}

/** A spare whose completion is not found within this is passed over. */
const COMPLETION_WORK = 5e6;
