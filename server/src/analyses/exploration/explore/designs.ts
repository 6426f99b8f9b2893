// Single designs of a space, judged by the built-in models.
import { LRUCache } from 'lru-cache';
import { appraise, type Appraisal } from '../../../engine/die/appraisal';
import { dieArea, fitsArea } from '../../../engine/die/area';
import { builtCores } from '../../../engine/die/design';
import { figureOf, needsInput } from '../../../engine/die/figures';
import { fitsPackage } from '../../../engine/die/heat/heat';
import { coreSetsOf } from '../../../engine/die/parts';
import { evaluate, variablesOf } from '../../../engine/math/formula/formula';
import { sumOf } from '../../../engine/math/numbers';
import type { WorkMeter } from '../../../engine/math/work';
import { ifValid } from '../../../language/invalid';
import type { Requirement } from '../../../language/requirement';
import type { Schema } from '../../../language/schema';
import { Variants, type Variant } from '../../../language/variants';
import type { Context, Effort, Task } from '../../analysis';
import { chipOf, type Chip } from '../../die/chip/chip';
import { withHopStretch } from '../../die/chip/hop-stretch';
import { approximately } from '../../die/chip/network-yield';
import { studyOf } from '../../die/chip/study';
import { unitOf } from '../../die/chip/workloads';
import { CHIP_RESULTS, chipIn, type ExploreBlock } from './schema';
import { valuesAt, type ValueIndexes, type DesignSpace } from './space';
import { isPerformance, labelOf } from './words';

export type DesignAssessment =
  /** Written into the spec, it would be an error. Designs that fail at the same text have the same `cause`. */
  | { state: 'invalid'; reason: string; cause?: string }
  /** It fails a `require` of the exploration, of the chip or of the top level. */
  | { state: 'excluded'; requirement: string }
  | AdmittedDesign;

export interface AdmittedDesign {
  state: 'admitted';
  /** A result in the units of JSON, worked out when first read. It is NaN where the chip has none. */
  result(name: string): number;
  /** The `require`s that read an `external` result, and so were not judged. */
  deferred: Requirement[];
  /** Why a result is NaN. */
  whyMissing(name: string): string;
  /** What limits the worth of these results. */
  caveats(names: string[]): Caveat[];
}

export type Caveat = 'sampled' | 'partly measured' | 'exceeds the reticle' | 'too few places on the network';

/** Work units for each character of an excerpt: once, and again for each design. */
const PARSING_WORK = 100;
const READING_WORK = 50;

/** The outputs of tasks that are kept, since many designs share a hop stretch. */
const CACHED_OUTPUTS = 200;

export class DesignJudge {
  private variants?: Variants;
  private readonly readingWork: number;
  private readonly outputs = new LRUCache<string, { value: unknown }>({ max: CACHED_OUTPUTS });

  constructor(
    private readonly space: DesignSpace,
    private readonly schemas: readonly Schema[],
    private readonly effort: Effort,
  ) {
    this.readingWork = READING_WORK * sumOf(space.excerpt.files, ({ text }) => text.length);
  }

  /** `external` names the results that the caller gets from elsewhere. */
  assess(choice: ValueIndexes, meter: WorkMeter, external: readonly string[] = []): DesignAssessment {
    meter.spend(this.readingWork);
    this.variants ??= this.load(meter);
    const variant = this.variants.with(valuesAt(this.space.axes, choice).map(({ text }) => text));
    const own = ifValid(() => requirementsOn(variant));
    // A condition on the `let`s alone can rule out designs that would not be valid.
    const ruledOut = own?.find(({ condition }) => condition === 0);
    if (ruledOut) return { state: 'excluded', requirement: ruledOut.text };
    const chip = own && ifValid(() => this.chipOf(variant, meter));
    if (!chip) {
      const error = variant.error();
      const reason = error?.message ?? 'Its hop stretch is unknown.';
      return { state: 'invalid', reason, cause: error && `${error.code} ${error.span.start}` };
    }
    return judgeChip(chip, [...own, ...chip.block.requirements], external, this.space.unit, meter);
  }

  private load(meter: WorkMeter): Variants {
    const { excerpt } = this.space;
    meter.spend(PARSING_WORK * JSON.stringify(excerpt).length);
    return new Variants(excerpt, this.schemas);
  }

  private chipOf(variant: Variant, meter: WorkMeter): Chip | undefined {
    const block = chipIn(variant.block as ExploreBlock);
    block.check(block.place);
    const stretched = withHopStretch(chipOf(block), this.contextOn(meter));
    return stretched.done && !stretched.value.findings ? stretched.value.chip : undefined;
  }

  /** A context in which every task ends at once. */
  private contextOn(meter: WorkMeter): Context {
    const run = <Input, Output>(task: Task<Input, Output>, input: Input) => {
      const key = `${task.name} ${JSON.stringify(input)}`;
      const output = this.outputs.get(key) ?? { value: task.run(input, meter) };
      this.outputs.set(key, output);
      return output.value as Output;
    };
    return {
      effort: this.effort,
      leastGain: 0,
      compute: (task, input) => ({ done: true, value: run(task, input) }),
      wait: (task, input) => Promise.resolve(run(task, input)),
      remember: (_, value) => value,
    };
  }
}

/** The `require`s of the exploration and of the top level, without those that read another block's results. */
function requirementsOn(variant: Variant): Requirement[] {
  const explore = variant.block as ExploreBlock;
  const outer = variant
    .requirements()
    .filter(({ otherResults }) => [...(otherResults?.values() ?? [])].every(({ block }) => block === chipIn(explore)));
  return [...explore.readRequirements(), ...outer];
}

function judgeChip(
  chip: Chip,
  requirements: Requirement[],
  external: readonly string[],
  unit: string,
  meter: WorkMeter,
): DesignAssessment {
  const study = studyOf(chip, ['workloads', 'power']);
  const appraisal = appraise(study, meter);
  const result = (name: string) =>
    isPerformance(name) && unitOf(chip.workloads) !== unit ? NaN : figureOf(appraisal, name);
  const whyMissing = (name: string) => explainMissing(name, chip, appraisal, unit);

  let missing: string | undefined;
  const deferred: Requirement[] = [];
  for (const requirement of requirements) {
    const { condition, text, otherResults } = requirement;
    const nameOf = (variable: string) => otherResults?.get(variable)?.result ?? variable;
    const names = variablesOf(condition).map(nameOf);
    if (names.some((name) => external.includes(name))) {
      deferred.push(requirement);
      continue;
    }
    const unknown = names.find((name) => Number.isNaN(result(name)));
    if (unknown) missing ??= unknown;
    else if (evaluate(condition, (variable) => result(nameOf(variable))) !== 1)
      return { state: 'excluded', requirement: text };
  }
  const fault = chip.workloads.find((workload) => workload.fault)?.fault;
  if (fault) return { state: 'invalid', reason: fault };
  if (!(appraisal.cost < Infinity)) missing = 'cost';
  else if (study.power && !fitsPackage(study.power.stack, dieArea(chip.design)))
    return { state: 'invalid', reason: 'Its die is wider than its heat spreader.' };
  if (missing) return { state: 'invalid', reason: whyMissing(missing) };
  return {
    state: 'admitted',
    result: (name) => result(name) / (CHIP_RESULTS[name].scale ?? 1),
    deferred,
    whyMissing,
    caveats: (names) => caveatsOf(chip, appraisal, names),
  };
}

function explainMissing(name: string, { workloads }: Chip, appraisal: Appraisal, unit: string): string {
  const { dieCost: figures } = appraisal;
  if (!figures) return 'Its exact yield would take too much work.';
  if (figures.diesPerWafer < 1) return 'A wafer holds less than one die.';
  if (figures.cost === Infinity) return 'No die works.';
  if (isPerformance(name) && coreSetsOf(appraisal.design).length > 0) {
    if (unitOf(workloads) !== unit) return 'Its performance is in another unit than that of the chip as written.';
    const { performanceSummary: performance } = appraisal;
    if (!performance) return 'Its working dies fall into too many classes to give E[P].';
    if (performance.workloads.some(({ invalidAt }) => invalidAt))
      return "A workload's formula is negative or not finite for some of its dies.";
    if (performance.expected === undefined) return 'None of its classes is measured.';
  }
  return `It has no ${labelOf(name)}.`;
}

function caveatsOf(chip: Chip, appraisal: Appraisal, names: string[]): Caveat[] {
  const { dieCost: figures } = appraisal;
  const powered = needsInput(names, 'power');
  const performs = needsInput(names, 'workloads');
  const rows = performs ? chip.workloads.flatMap(({ source }) => (source.type === 'measured' ? source.rows : [])) : [];
  const stretched = performs && chip.workloads.some(({ stretch }) => stretch && stretch.high > stretch.low);
  const holds: Record<Caveat, boolean | undefined> = {
    sampled: stretched || (figures && approximately(figures) !== ''),
    'partly measured':
      (powered && new Set(rows.map(({ power }) => power === undefined)).size > 1) ||
      (rows.length > 0 && appraisal.performanceSummary?.workloads.some(({ coverage }) => coverage < 1)),
    'exceeds the reticle': figures && !fitsArea(figures.area, chip.reticle),
    'too few places on the network': sumOf(coreSetsOf(chip.design), builtCores) > chip.places,
  };
  return (Object.keys(holds) as Caveat[]).filter((caveat) => holds[caveat]);
}
