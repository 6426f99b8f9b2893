// "Split into chiplets": the comparison as fixes, actions and a picture.
import { dieArea, fitsArea } from '../../../../engine/die/area';
import type { ChipDesign } from '../../../../engine/die/design';
import { coreSetsOf, neededIn } from '../../../../engine/die/parts';
import { sumOf } from '../../../../engine/math/numbers';
import { INTERFACE_SHARE } from '../../../../engine/product/chiplet';
import { isValid } from '../../../../language/block';
import type { Spec } from '../../../../language/check';
import { showArea, showChange, showCount, showMoney } from '../../../../language/display';
import { lookUp } from '../../../../language/scope';
import { insert, lineStart, newlineOf, quote, type Edit, type Fix } from '../../../../syntax/text';
import type { Context } from '../../../analysis';
import { binsOf } from '../../../die/chip/bins/binning';
import type { Chip } from '../../../die/chip/chip';
import { sparingOf } from '../../../die/chip/spares/range';
import type { Figure } from '../../../figure';
import { allowComment } from '../../../fixes';
import { carrierDesign, carrierLevels, carrierSchema, showBondYield } from '../../carrier/schema';
import { productsHolding } from '../market';
import { splitTask, type Split, type SplitQuestion } from './task';
import { canWriteSplits, splitEdit } from './writing';

/** The library's cheapest way to join dies. A file may shadow it with its own. */
const CARRIER = 'organic';

function questionFor(chip: Chip, spec: Spec): SplitQuestion | undefined {
  const { block, design } = chip;
  const [carrier] = lookUp(spec.scope, CARRIER);
  if (carrier?.type !== 'block' || !carrier.is(carrierSchema) || !isValid(carrier) || !canWriteSplits(chip))
    return undefined;
  if (carrier.get('layout') === 'wafers') return undefined;
  return {
    design,
    bins: (binsOf(chip) ?? []).map((bin) => ({ ...bin, price: 0, conditions: [] })),
    sparing: sparingOf(chip),
    test: { cost: block.get('test_cost'), coverage: block.get('test_coverage') },
    carriers: carrierLevels(carrier).map(carrierDesign),
  };
}

export function splitFixes(chip: Chip, spec: Spec, context: Context): Fix[] {
  const question = questionFor(chip, spec);
  const outcome = question && context.compute(splitTask, question);
  return question && outcome?.done ? offersOf(chip, question, outcome.value).map(({ fix }) => fix) : [];
}

export async function compareSplits(
  chip: Chip,
  spec: Spec,
  context: Context,
): Promise<{ actions: Fix[]; figures: Figure[] }> {
  // A chip that is in a product already would be compared without the rest of that.
  const question = productsHolding(chip.block, spec).length === 0 ? questionFor(chip, spec) : undefined;
  const splits = question ? await context.wait(splitTask, question) : [];
  if (!question || splits.length < 2) return { actions: [], figures: [] };
  const offers = offersOf(chip, question, splits);
  const bars = splits.map((split) => {
    const label = split.chiplets === 1 ? '1 die' : `${split.chiplets} chiplets`;
    const text = `${showMoney(split.cost)}${split.fitsReticle ? '' : ' · exceeds the reticle'}`;
    const fix = offers.find((offer) => offer.split === split)?.fix;
    return {
      label,
      value: split.cost,
      text,
      tip: fix?.title ?? `${label}: ${text}`,
      action: fix && { edits: fix.edits },
    };
  });
  const caption = `A packaged unit on ${quote(CARRIER)}, at a bond yield of ${showBondYield(question.carriers[0].bondYield)}, without NRE. Each has its own best spares, and chiplets add ${100 * INTERFACE_SHARE} % for interfaces. Click a bar to write it.`;
  return {
    actions: offers.map(({ fix }) => fix),
    figures: [{ type: 'bars', title: 'One die or several?', caption, bars }],
  };
}

/** Those that fit the reticle, the cheapest first. */
function offersOf(chip: Chip, { carriers }: SplitQuestion, splits: Split[]): { split: Split; fix: Fix }[] {
  const whole = splits.find(({ chiplets, fitsReticle }) => chiplets === 1 && fitsReticle);
  const isTooLarge = !fitsArea(dieArea(chip.design), chip.reticle);
  return splits
    .filter(({ fitsReticle }) => fitsReticle)
    .sort((a, b) => a.cost - b.cost)
    .map((split) => {
      const { chiplets, area, cost, design, proven } = split;
      const action = chiplets === 1 ? 'Package as one die' : `Split into ${chiplets} chiplets`;
      const against = whole && split !== whole ? ` (${showChange(whole.cost, cost)} against one die)` : '';
      const cores = chiplets * neededCores(design);
      const remarks = [
        `bonds ${showBondYield(carriers[0].bondYield)}`,
        cores !== neededCores(chip.design) && `${showCount(cores, 'core')} must work`,
        chip.bins.length > 0 && 'without bins',
        !proven && 'best spares found',
      ];
      const title = `${action} of ${showArea(area)}: ${showMoney(cost)} packaged${against}; ${remarks.filter(Boolean).join(', ')}`;
      const edits = [splitEdit(chip, split, CARRIER), ...(isTooLarge ? keepForComparison(chip) : [])];
      return { split, fix: { title, edits } };
    });
}

const neededCores = (design: ChipDesign): number => sumOf(coreSetsOf(design), ({ id }) => neededIn(design, id));

/** The die that was too large stays, with its comments and all that reads it, but is no longer warned of. */
function keepForComparison({ block: { file, node } }: Chip): Edit[] {
  const { text } = file.tree;
  const allowance = allowComment('exceeds-reticle');
  if (text.slice(0, node.start).trimEnd().endsWith(allowance)) return [];
  const before = text.slice(lineStart(text, node.start), node.start);
  const newline = newlineOf(text);
  const comment = allowance + newline;
  return [insert(node.start, before.trim() === '' ? comment + before : newline + comment)];
}
