// What is shown at each core set, group and block of a chip.
import { areaOnDie } from '../../../engine/die/area';
import type { DieCost } from '../../../engine/die/cost';
import type { ByPart, Part } from '../../../engine/die/design';
import {
  builtUnits,
  byPart,
  coreSetWithoutSpares,
  holdsCores,
  partsIn,
  spareUnits,
  subtreeOf,
  withPart,
} from '../../../engine/die/parts';
import { showArea, showChange, showCount, showNumber, showPercent } from '../../../language/display';
import type { Context, Lens, Note, Section } from '../../analysis';
import { dieCostOf } from './cached-appraisal';
import type { Chip } from './chip';
import { showLoss } from './cost-details';
import { coresSchema } from './part-schemas';
import type { ChipAdvice } from './spares/advice';
import { sparingOptions } from './spares/comparison';
import { groupComparison } from './spares/group-comparison';
import { sparingOf } from './spares/range';
import { canRunHot, describeSpares, hasSpares } from './spares/words';

/** By part, what its spares do. Cheap figures are asked for first, so that no search uses up a keystroke's time. */
export function effectLenses(chip: Chip, figures: DieCost, context: Context): ByPart<Lens[]> {
  const { design } = chip;
  const hasLens = (part: Part) =>
    part.kind === 'group' || (part.kind === 'cores' && (design.parts.includes(part) || hasSpares(part)));
  return byPart(partsIn(design), (part) => (hasLens(part) ? [sparesEffect(chip, part, figures, context)] : []));
}

export function partNotes(chip: Chip, effects: ByPart<Lens[]>, advice: ChipAdvice, context: Context): Note[] {
  const sparing = sparingOf(chip);
  return partsIn(chip.design).flatMap((part): Note[] => {
    const block = chip.parts.get(part.id);
    if (!block) return [];
    const isOwn = chip.design.parts.includes(part);
    const hint = `${showArea(areaOnDie(chip.design, part.id))}${isOwn ? '' : ' on the die'}`;
    // The search says nothing of cores whose spares it may not change.
    const searched = subtreeOf(part).some(({ id }) => sparing[id].length > 0) || advice.findings.length > 0;
    const lenses = [
      ...effects[part.id],
      ...(advice.lens && isOwn && holdsCores(part) && searched ? [advice.lens] : []),
    ];
    const withAdvice = (section: Section) => [section, ...(advice.details ?? [])];
    if (part.kind === 'group')
      return [{ block, hint, lenses, details: async () => withAdvice(await groupComparison(chip, part, context)) }];
    if (!block.is(coresSchema)) return [{ block, hint }];
    return [
      { block, hint, lenses, details: async () => withAdvice(await sparingOptions(chip, block, part.id, context)) },
    ];
  });
}

/** What a part's own spares do for the die, against the same die without them. */
function sparesEffect({ design }: Chip, part: Part, figures: DieCost, context: Context): Lens {
  const noun = part.kind === 'cores' ? 'core' : 'unit';
  const lens = (...phrases: (string | false)[]) => ({ id: 'effect', text: phrases.filter(Boolean).join(' · ') });
  const lost = design.parts.includes(part) && `${showLoss(figures.partYields[part.id])} of dies lost here`;
  if (!hasSpares(part)) return lens(`${showCount(part.count, noun)}, no spares`, lost);

  const units = spareUnits(part) > 0 && `${showNumber(part.count)} of ${showNumber(builtUnits(part))} ${noun}s`;
  const isHot = part.kind === 'cores' && part.mode === 'hot' && canRunHot(design, part);
  const spares = `${describeSpares(part)}${isHot ? ', hot' : ''}`;
  const withoutThem = withPart(design, part.kind === 'cores' ? coreSetWithoutSpares(part) : { ...part, spares: 0 });
  const outcome = dieCostOf(withoutThem, context);
  if (!outcome.done) return { id: 'effect' };
  const bare = outcome.value;
  if (!bare || bare.cost === Infinity) return lens(units, spares, lost);
  const yields = `yield ${showPercent(bare.yield)} → ${showPercent(figures.yield)}`;
  return lens(
    units,
    `${spares}: +${showArea(figures.area - bare.area)}, ${yields}, cost ${showChange(bare.cost, figures.cost)}`,
  );
}
