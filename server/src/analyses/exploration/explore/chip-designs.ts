// The assessment of a design that is a chip.
import { appraise, type Appraisal } from '../../../engine/die/appraisal';
import { dieArea, fitsArea } from '../../../engine/die/area';
import { builtCores } from '../../../engine/die/design';
import { figureOf, needsInput } from '../../../engine/die/figures';
import { fitsPackage } from '../../../engine/die/heat/heat';
import { coreSetsOf } from '../../../engine/die/parts';
import { evaluate, variablesOf } from '../../../engine/math/formula/formula';
import { sumOf } from '../../../engine/math/numbers';
import type { WorkMeter } from '../../../engine/math/work';
import type { Requirement } from '../../../language/model';
import type { Chip } from '../../die/chip/chip';
import { approximately } from '../../die/chip/network-yield';
import { studyOf } from '../../die/chip/study';
import { unitOf } from '../../die/chip/workloads';
import type { Caveat, DesignAssessment } from './assessment';
import { RESULTS } from './schema';
import { isPerformance, labelOf } from './words';

export function judgeChip(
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
    result: (name) => result(name) / (RESULTS[name].scale ?? 1),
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

export function caveatsOf(chip: Chip, appraisal: Appraisal, names: string[]): Caveat[] {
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
