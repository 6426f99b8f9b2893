// A chip's text as the input of its appraisal.
import type { Binning } from '../../../engine/die/bins/shares';
import { needsInput, type Study, type StudyInput } from '../../../engine/die/appraisal';
import { byPart } from '../../../engine/die/parts';
import { variablesOf } from '../../../engine/math/formula/formula';
import { powerPlanOf } from './power/plan';
import { partName, type Chip } from './chip';
import { sourcesOf } from './workloads';

/**
 * The study holds the `wanted` inputs, and those that the chip's `require`s need. The rest are left out, so that editing
 * a workload, for one, repeats no search for the cheapest spares.
 */
export function studyOf(chip: Chip, wanted: StudyInput[] = []): Study {
  const { block, design, workloads } = chip;
  const requirements = block.requirements.map(({ condition }) => condition);
  const required = requirements.flatMap(variablesOf);
  const holds = (input: StudyInput) => wanted.includes(input) || needsInput(required, input);
  const power = holds('power') ? powerPlanOf(chip) : undefined;
  return {
    design,
    workloads: power || holds('workloads') ? sourcesOf(workloads) : undefined,
    // Any suggestion must keep the bins within reach.
    binning: binningOf(chip),
    requirements,
    power,
  };
}

export function binningOf(chip: Chip): Binning | undefined {
  if (chip.bins.length === 0) return undefined;
  const named = chip.design.parts.filter(({ kind }) => kind !== 'network');
  return {
    partNames: byPart(named, ({ id }) => partName(chip, id)),
    bins: chip.bins.map((bin) => ({
      price: bin.get('price'),
      conditions: bin.requirements.map(({ condition }) => condition),
    })),
  };
}
