// Single designs of a space, judged by the built-in models.
import { LRUCache } from 'lru-cache';
import { sumOf } from '../../../engine/math/numbers';
import type { WorkMeter } from '../../../engine/math/work';
import { ifValid } from '../../../language/invalid';
import type { Requirement } from '../../../language/requirement';
import type { Schema } from '../../../language/schema';
import { Variants, type Variant } from '../../../language/variants';
import type { Context, Effort, Task } from '../../analysis';
import { chipOf, type Chip } from '../../die/chip/chip';
import { withInputs } from '../../die/chip/inputs';
import { chipSchema } from '../../die/chip/schema';
import { blocksUnder } from '../../product/product/catalogue';
import type { ProductBlock } from '../../product/product/schema';
import type { DesignAssessment } from './assessment';
import { judgeChip } from './chip-designs';
import { judgeProduct } from './product-designs';
import { subjectIn, type ExploreBlock } from './schema';
import { valuesAt, type DesignSpace, type ValueIndexes } from './space';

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
    const subject = own && ifValid(() => this.subjectOf(variant, meter));
    if (!subject) {
      const error = variant.error();
      const reason = error?.message ?? 'Its hop stretch is unknown.';
      return { state: 'invalid', reason, cause: error && `${error.code} ${error.span.start}` };
    }
    if (!('design' in subject)) return judgeProduct(subject, own, meter);
    return judgeChip(subject, [...own, ...subject.block.requirements], external, this.space.unit, meter);
  }

  private load(meter: WorkMeter): Variants {
    const { excerpt } = this.space;
    meter.spend(PARSING_WORK * JSON.stringify(excerpt).length);
    return new Variants(excerpt, this.schemas);
  }

  private subjectOf(variant: Variant, meter: WorkMeter): Chip | ProductBlock | undefined {
    const block = subjectIn(variant.block as ExploreBlock);
    block.check(block.place);
    if (!block.is(chipSchema)) return block as ProductBlock;
    const stretched = withInputs(chipOf(block), this.contextOn(meter));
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

/** The `require`s of the exploration and of the top level, without those that read the results of blocks outside the design. */
function requirementsOn(variant: Variant): Requirement[] {
  const explore = variant.block as ExploreBlock;
  // A product with an error holds nothing that is known.
  const held = ifValid(() => blocksUnder([subjectIn(explore)])) ?? [];
  const outer = variant
    .requirements()
    .filter(({ otherResults }) => [...(otherResults?.values() ?? [])].every(({ block }) => held.includes(block)));
  return [...explore.readRequirements(), ...outer];
}
