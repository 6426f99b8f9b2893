// A space whose performance, and perhaps power, come from the user's simulator. All else comes from the built-in models.
import type { SimulationProblem, SimulationStudy } from '../../../engine/exploration/surrogate/study';
import { evaluate, variablesOf } from '../../../engine/math/formula/formula';
import { sumOf, upTo } from '../../../engine/math/numbers';
import { ParetoFront } from '../../../engine/math/pareto';
import type { WorkMeter } from '../../../engine/math/work';
import { MEASURES, type Measure } from '../../../formats/runs';
import type { Requirement } from '../../../language/requirement';
import type { Schema } from '../../../language/schema';
import { quote } from '../../../syntax/text';
import type { Effort } from '../../analysis';
import type { AdmittedDesign, Caveat } from './assessment';
import { DesignJudge } from './designs';
import { RESULTS } from './schema';
import { choiceAt, sizeOf, type DesignSpace, type ValueIndexes } from './space';
import { columnsOf, type ScoredDesign } from './tasks';

/** The results that a run changes, each as what it multiplies (1) and divides (−1), in the units of JSON. */
const DERIVED: Partial<Record<string, Record<string, number>>> = {
  expected_performance: { performance: 1 },
  single_estimate: { performance: 1 },
  performance_per_cost: { performance: 1, cost: -1 },
  power: { power: 1 },
  performance_per_watt: { performance: 1, power: -1 },
  lifetime_performance: { performance: 1, lifetime: 1 },
};

/** The built-in result that is the nearest thing to each measure. */
const MODELLED: Record<Measure, string> = { performance: 'expected_performance', power: 'power' };

const builtInNameOf = (factor: string) => MODELLED[factor as Measure] ?? factor;

const factorsOf = (result: string) => Object.keys(DERIVED[result] ?? { [result]: 1 });

const divisorsOf = (result: string) => factorsOf(result).filter((factor) => DERIVED[result]?.[factor] === -1);

/** A design that waits for the run of its setting. */
interface PendingDesign {
  index: number;
  caveats?: Caveat[];
  /** The built-in results that are read. */
  known: Record<string, number>;
  deferred: Requirement[];
}

export class SimulatedSpace {
  readonly problem: SimulationProblem;
  /** The measures that a run must give. */
  readonly measures: Measure[];
  /** The results that each design is given: its objectives first. */
  readonly columns: string[];
  /** The columns that a run decides. */
  readonly simulated: string[];
  /** Designs that could not be judged, by the cause, with the reason of the first. */
  readonly skipped = new Map<string, { reason: string; count: number }>();
  /** Why there is nothing to simulate. */
  readonly obstacle?: string;
  private readonly settings: { levels: number[]; designs: PendingDesign[]; hints: number[] }[] = [];
  private readonly indexes = new Map<string, number>();

  /**
   * `passed` are the axes that the simulator is told, and designs that agree on them share a run. If it is not said what
   * the simulator `gives`, that is performance; and power too if the spec has no figures for it.
   */
  constructor(
    readonly space: DesignSpace,
    schemas: readonly Schema[],
    passed: readonly number[],
    gives: readonly Measure[] | undefined,
    effort: Effort,
    meter: WorkMeter,
  ) {
    const judge = new DesignJudge(space, schemas, effort);
    const choices = upTo(sizeOf(space.axes)).map((index) => choiceAt(space.axes, index));
    const offered = gives ?? (hasPower(judge, choices, meter) ? ['performance'] : MEASURES);
    const isOffered = (name: string) => offered.some((measure) => measure === name);
    const external = Object.keys(DERIVED).filter((result) => factorsOf(result).some(isOffered));
    const read = new Set<string>();
    this.columns = columnsOf(space);
    for (const [index, choice] of choices.entries()) {
      const design = judge.assess(choice, meter, external);
      if (design.state === 'invalid') this.skip(design.reason, design.cause);
      if (design.state !== 'admitted') continue;
      const results = [...this.columns, ...design.deferred.flatMap(resultsIn)];
      const names = results.flatMap((result) => (external.includes(result) ? factorsOf(result) : result));
      for (const name of names.filter(isOffered)) read.add(name);
      const own = names.filter((name) => !isOffered(name)).map(builtInNameOf);
      const levels = passed.map((axis) => choice[axis]);
      const isZero = (factor: string) => !isOffered(factor) && design.result(builtInNameOf(factor)) === 0;
      const infinite = results.find((result) => divisorsOf(result).some(isZero));
      if (infinite) this.skip(design.whyMissing(infinite));
      else this.admit(index, levels, design, own, offered);
    }
    this.measures = MEASURES.filter((measure) => read.has(measure));
    this.simulated = this.columns.filter((name) => external.includes(name));
    this.problem = this.problemOf(passed);
    const [skipped] = this.skipped.values();
    if (this.settings.length === 0)
      this.obstacle = skipped ? `no design can be judged. ${skipped.reason}` : "no design meets the 'require's";
    else if (this.measures.length === 0)
      this.obstacle = `no objective or 'require' depends on ${offered.map(quote).join(' or ')}, so leave out --simulator`;
  }

  /** The number of designs that meet the `require`s, as far as that is known without a run. */
  get designs(): number {
    return sumOf(this.settings, ({ designs }) => designs.length);
  }

  /** The index of the value on each axis that is passed. */
  levelsOf(setting: number): number[] {
    return this.settings[setting].levels;
  }

  settingOf(levels: readonly number[]): number | undefined {
    return this.indexes.get(levels.join());
  }

  /** The front of the designs that have been simulated, with equal ones together. Nothing on it is predicted. */
  frontOf(study: SimulationStudy, meter: WorkMeter): ScoredDesign[][] {
    const front = new ParetoFront<ScoredDesign>({ keepsEquals: true, meter });
    for (const [setting, measured] of study.measured)
      for (const design of this.admitted(setting, measured)) {
        const figures = this.columns.map((name) => this.resultOf(name, design, measured));
        front.add(this.pointOf(design, measured), { index: design.index, figures, caveats: design.caveats });
      }
    return front.points.map(({ items }) => items.sort((a, b) => a.index - b.index));
  }

  private skip(reason: string, cause = reason): void {
    const earlier = this.skipped.get(cause) ?? { reason, count: 0 };
    this.skipped.set(cause, { ...earlier, count: earlier.count + 1 });
  }

  private admit(
    index: number,
    levels: number[],
    design: AdmittedDesign,
    names: string[],
    offered: readonly Measure[],
  ): void {
    const known = Object.fromEntries(names.map((name) => [name, design.result(name)]));
    const missing = names.find((name) => !Number.isFinite(known[name]));
    if (missing) return this.skip(design.whyMissing(missing));
    const caveats = design.caveats(names);
    let setting = this.settingOf(levels);
    if (setting === undefined) {
      const hints = ['area', ...offered.map((measure) => MODELLED[measure])].map((name) => design.result(name));
      setting = this.settings.length;
      this.settings.push({ levels, designs: [], hints });
      this.indexes.set(levels.join(), setting);
    }
    this.settings[setting].designs.push({
      index,
      known,
      deferred: design.deferred,
      ...(caveats.length > 0 && { caveats }),
    });
  }

  private problemOf(passed: readonly number[]): SimulationProblem {
    const { settings } = this;
    const axes = passed.map((axis) => this.space.axes[axis].values);
    const named = axes.map((values) => values.some(({ number }) => number === undefined));
    const usable = settings[0]?.hints.map((_, index) => settings.every(({ hints }) => Number.isFinite(hints[index])));
    return {
      named,
      settings: settings.map(({ levels }) =>
        levels.map((level, axis) => (named[axis] ? level : (axes[axis][level].number ?? level))),
      ),
      directions: this.measures.map((measure) => (measure === 'power' ? -1 : 1)),
      hints: settings.map(({ hints }) => hints.filter((_, index) => usable[index])),
      pointsOf: (setting, measured) => this.admitted(setting, measured).map((one) => this.pointOf(one, measured)),
    };
  }

  private admitted(setting: number, measured: readonly number[]): PendingDesign[] {
    return this.settings[setting].designs.filter((design) =>
      design.deferred.every((requirement) => {
        const inBaseUnits = (name: string) => this.resultOf(name, design, measured) * (RESULTS[name].scale ?? 1);
        return evaluate(requirement.condition, (variable) => inBaseUnits(nameIn(requirement, variable))) === 1;
      }),
    );
  }

  private pointOf(design: PendingDesign, measured: readonly number[]): number[] {
    return this.space.objectives.map(
      ({ name, sense }) => (sense === 'maximize' ? -1 : 1) * this.resultOf(name, design, measured),
    );
  }

  private resultOf(name: string, { known }: PendingDesign, measured: readonly number[]): number {
    if (name in known) return known[name];
    const factors = DERIVED[name];
    let product = 1;
    for (const factor in factors) {
      const at = this.measures.indexOf(factor as Measure);
      const value = at >= 0 ? measured[at] : known[builtInNameOf(factor)];
      product = factors[factor] > 0 ? product * value : product / value;
    }
    return product;
  }
}

const nameIn = ({ otherResults }: Requirement, variable: string) => otherResults?.get(variable)?.result ?? variable;

const resultsIn = (requirement: Requirement) =>
  variablesOf(requirement.condition).map((variable) => nameIn(requirement, variable));

/** Whether the spec gives power figures, going by the first design that can be judged. */
function hasPower(judge: DesignJudge, choices: readonly ValueIndexes[], meter: WorkMeter): boolean {
  for (const choice of choices) {
    const design = judge.assess(choice, meter, Object.keys(DERIVED));
    if (design.state === 'admitted') return !Number.isNaN(design.result(MODELLED.power));
  }
  return false;
}
