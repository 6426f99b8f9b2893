// A chip's text as the input of its appraisal.
import type { Study } from '../../../engine/die/appraisal';
import type { StudyInput } from '../../../engine/die/figures';
import { binsOf } from './bins/binning';
import type { Chip } from './chip';
import { powerPlanOf } from './power/plan';
import { sourcesOf } from './workloads';

/** It holds only the `wanted` inputs, so that editing a workload, for one, repeats no search for the cheapest spares. */
export function studyOf(chip: Chip, wanted: StudyInput[] = []): Study {
  const power = wanted.includes('power') ? powerPlanOf(chip) : undefined;
  return {
    design: chip.design,
    workloads: power || wanted.includes('workloads') ? sourcesOf(chip.workloads) : undefined,
    bins: binsOf(chip),
    power,
  };
}
