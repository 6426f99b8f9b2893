// Dies that need more room than their base has.
import { fitsArea } from '../../../engine/die/area';
import type { BlockPart } from '../../../engine/die/design';
import { ceilWithMargin } from '../../../engine/math/margins';
import type { ChipUnit } from '../../../engine/product/design';
import type { Finding } from '../../../language/diagnostics';
import { showArea, showChange, showMoney } from '../../../language/display';
import { addItems } from '../../../language/edits';
import { roundedAmount } from '../../../language/value-text';
import { quote, type Fix } from '../../../syntax/text';
import type { Context } from '../../analysis';
import { knownDieCost } from '../../die/chip/cached-appraisal';
import { chipOf } from '../../die/chip/chip';
import type { ChipBlock } from '../../die/chip/schema';
import { freeName } from '../../fixes';
import { plainDie } from './catalogue';
import { productTask, type Product } from './tasks';

/** Digits of the filler's area, which is rounded up. */
const FILLER_DIGITS = 3;

export function fitFindings(product: Product, context: Context): Finding[] {
  const { block, assembly } = product;
  const [{ fits, area, neededArea, carrier }] = assembly.steps;
  const base = block.get('base');
  if (fits || !base) return [];
  const hint =
    carrier.layout === 'side_by_side' && carrier.minArea < neededArea
      ? " A carrier with 'layout: stacked' would put them on top of each other."
      : '';
  const message = `The dies need ${showArea(neededArea)}, but their base ${quote(base.name)} has only ${showArea(area)}.${hint}`;
  const fixes = base.file === block.file ? fillerFix(product, base, neededArea - area, context) : [];
  return [{ code: 'does-not-fit', message, span: block.spanOf('base'), fixes }];
}

function fillerFix({ blocks, catalogue, figures }: Product, base: ChipBlock, missing: number, context: Context): Fix[] {
  const step = 10 ** (Math.floor(Math.log10(missing)) + 1 - FILLER_DIGITS);
  const area = roundedAmount(ceilWithMargin(missing / step) * step);
  const { design, parts, reticle } = base.once(chipOf);
  const filler: BlockPart = { kind: 'block', id: 'filler', area, count: 1, spares: 0, critical: 0 };
  const die = knownDieCost({ ...design, parts: [...design.parts, filler] }, context);
  if (!die) return [];
  const index = blocks.indexOf(base);
  const grown = context.compute(
    productTask,
    catalogue.with(index, { ...(catalogue[index] as ChipUnit), die: plainDie(die) }),
  );
  if (!grown.done || !grown.value.assembly.steps[0].fits || grown.value.figures.cost === Infinity) return [];
  const name = freeName('filler', [...parts.values(), ...base.members()]);
  const { cost } = grown.value.figures;
  const caveat = fitsArea(die.area, reticle) ? '' : '; it then exceeds the reticle';
  return [
    {
      title: `Grow ${quote(base.name)} by ${showArea(area)} of blank silicon: ${showMoney(figures.cost)} → ${showMoney(cost)} (${showChange(figures.cost, cost)})${caveat}`,
      edits: addItems(base.file.tree.text, base.node.body, [`block ${name} { area: ${area} mm2, filler: true }`]),
    },
  ];
}
