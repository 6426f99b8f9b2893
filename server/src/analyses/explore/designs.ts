// Single designs of a space, judged by the built-in models.
import { evaluate } from '../../engine/formula/formula';
import type { WorkMeter } from '../../engine/work';
import { unlessSpoiled } from '../../language/session';
import { Variants } from '../../language/variants';
import { chipLanguage } from '..';
import { Appraisal, studyOf } from '../chip/appraisal';
import { chipOf } from '../chip/chip';
import { CHIP_RESULTS, chipIn, type ExploreBlock } from './schema';
import { valuesAt, type Choice, type Space } from './space';

export type Design =
  /** Written into the spec, it would be an error. */
  | { state: 'unsound'; reason: string }
  /** It fails a `require` of the exploration, of the chip or of the top level. */
  | { state: 'excluded'; requirement: string }
  /** A result is worked out when first read, in the units of JSON. It is NaN where the chip has none. */
  | { state: 'admitted'; result(name: string): number };

/** Work units for reading one design from its text. */
const READING_WORK = 30_000;

export class Designs {
  private readonly variants: Variants;

  constructor(private readonly space: Space) {
    this.variants = new Variants(space.excerpt, chipLanguage().schemas);
  }

  judge(choice: Choice, meter: WorkMeter): Design {
    meter.spend(READING_WORK);
    const variant = this.variants.with(valuesAt(this.space.axes, choice).map(({ text }) => text));
    const explore = variant.block as ExploreBlock;
    const read = unlessSpoiled(() => {
      const block = chipIn(explore);
      block.check(block.place);
      return { chip: chipOf(block), requirements: [...explore.readRequirements(), ...block.requirements] };
    });
    if (!read) return { state: 'unsound', reason: variant.error()?.message ?? 'It has an error.' };
    const appraisal = new Appraisal(studyOf(read.chip, true), read.chip.design, meter);
    const failed = read.requirements.find(
      ({ condition }) => evaluate(condition, (name) => appraisal.result(name)) !== 1,
    );
    if (failed) return { state: 'excluded', requirement: failed.text };
    if (!(appraisal.cost < Infinity)) return { state: 'unsound', reason: 'It has no cost.' };
    return { state: 'admitted', result: (name) => appraisal.result(name) / (CHIP_RESULTS[name].scale ?? 1) };
  }
}
