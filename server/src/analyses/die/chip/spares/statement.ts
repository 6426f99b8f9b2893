// What a search for spares compared, on which assumptions, and what stood in its way.
import { hasLaneSpares, type ChipDesign } from '../../../../engine/die/design';
import { allParts, coreSetsOf, networkOf } from '../../../../engine/die/parts';
import { withAllocation } from '../../../../engine/die/spares/allocation';
import type { LimitKind } from '../../../../engine/die/spares/limits';
import type { Aim } from '../../../../engine/die/spares/objective';
import { PER_AREA } from '../../../../language/dimension';
import { showChange, showList, showMoney, showQuantity } from '../../../../language/display';
import { showDefects } from '../../process';
import { showClock } from '../../variation/timing';
import type { Chip } from '../chip';
import { showPerCost, unitOf } from '../workloads';
import type { SpareAdvice } from './search';
import type { Setting } from './setting';

const LIMIT_WORDS: Record<LimitKind, string> = {
  reticle: 'the reticle',
  require: "a 'require'",
  temperature: 'the temperature limit',
  places: "the network's places",
  bin: 'the need to fill each bin',
  base: "the size of a product's base",
};

/** Empty if no limit stops a better design. */
export const limitWords = ({ limitedBy }: SpareAdvice): string => showList(limitedBy.map((kind) => LIMIT_WORDS[kind]));

export interface Wording {
  /** Such as "E[P]/C". Empty for plain cost. */
  label: string;
  show: (value: number) => string;
}

export function wordingOf({ name, clock, held }: Aim, chip: Chip, { variations, holding }: Setting): Wording {
  if (held && holding) return { label: holding.label, show: showMoney };
  if (name === 'margin') return { label: 'margin', show: showMoney };
  if (name === 'performance_per_cost')
    return { label: 'E[P]/C', show: (value) => showPerCost(value, unitOf(chip.workloads)) };
  const target = clock === undefined ? undefined : variations[clock].get('target_clock');
  return { label: target ? `cost at ${showClock(target)}` : '', show: showMoney };
}

/** Whole sentences. */
export function statementOf(advice: SpareAdvice, chip: Chip, { show }: Wording): string[] {
  const { aim, complete, assumed, bound, breakEvenDensity, options } = advice;
  const design = options.length > 0 ? withAllocation(chip.design, options[0].allocation) : chip.design;
  const assumptions = [
    aim.clock === undefined && !hasUnitYield(design) && 'only defects lose units',
    coreSetsOf(design).some((own) => hasLaneSpares(own) && !own.repairArea) && 'lane repair needs no wiring',
    assumed && 'more spares never lower power or temperature',
    networkOf(design)?.tolerance && 'the sampled network faults are typical',
  ].filter((phrase) => typeof phrase === 'string');
  const limits = limitWords(advice);
  const mean = design.defects.mix ? 'a mean of ' : '';
  const kept = aim.name === 'cost' ? 'are cheaper' : 'do better';
  return [
    complete
      ? `All numbers of the spares that may change were compared, at ${showDefects(design.defects)}.`
      : `The search was cut short${Number.isFinite(bound) ? `; no design can pass ${show(bound)}` : ''}.`,
    assumptions.length > 0 && `It assumes that ${showList(assumptions)}.`,
    limits !== '' && `A better design is ruled out by ${limits}.`,
    breakEvenDensity !== undefined &&
      `Above ${mean}${showQuantity(breakEvenDensity, PER_AREA, 3)}, the present spares ${kept}.`,
  ].filter((sentence) => typeof sentence === 'string');
}

const hasUnitYield = (design: ChipDesign) =>
  allParts(design).some((part) => part.kind !== 'group' && (part.unitYield ?? 1) < 1);

/** Empty where a ratio would mean nothing, as from a loss. */
export const changeIn = (from: number, to: number): string =>
  from > 0 && from < Infinity && to > 0 ? `(${showChange(from, to)})` : '';
