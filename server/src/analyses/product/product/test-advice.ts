// Tests of a product's dies and stacks that would pay for themselves.
import { betterTest, type BetterTest } from '../../../engine/product/better-test';
import type { Market } from '../../../engine/product/holders';
import type { Block } from '../../../language/block';
import type { Spec } from '../../../language/check';
import type { Finding } from '../../../language/diagnostics';
import { showChange, showMoney, showNumber } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Context, Task } from '../../analysis';
import { chipSchema } from '../../die/chip/schema';
import { settingFix } from '../../fixes';
import { costLabel, marketOf, productsHolding } from './market';
import { productSchema, unitsIn, type ProductBlock } from './schema';
import { priceText } from './words';

export const betterTestTask: Task<Market, BetterTest | undefined> = {
  name: 'better test',
  background: true,
  run: betterTest,
};

/** On the chips and products that stand directly in this one. Of the products that hold a unit, the first speaks. */
export function testFindings(block: ProductBlock, spec: Spec, context: Context): Finding[] {
  const isTested = (product: ProductBlock) => product.get('carrier').get('layout') !== 'wafers';
  const speakerFor = (unit: Block) =>
    productsHolding(unit, spec).find((product) => isTested(product) && unitsIn(product).includes(unit));
  return [...new Set(unitsIn(block))].flatMap((unit): Finding[] => {
    if (!(unit.is(chipSchema) || unit.is(productSchema))) return [];
    const text = unit as ProductBlock;
    if (text.get('test_coverage') === 1 || speakerFor(unit) !== block) return [];
    const market = marketOf(unit, spec, context);
    const own = market.done ? market.value : undefined;
    const outcome = own && context.compute(betterTestTask, own.market);
    const better = outcome?.done ? outcome.value : undefined;
    if (!own || !better || better.after > better.before * (1 - context.leastGain)) return [];

    const { test, isPriced, before, after, breakEvenPrice } = better;
    const coverage = `${showNumber(100 * test.coverage, 4)} %`;
    const change = `${costLabel(own)} ${showMoney(before)} → ${showMoney(after)} (${showChange(before, after)})`;
    const price = isPriced
      ? `That is at ${showMoney(test.cost)} a test, if each step in coverage catches the same share of what is left.`
      : 'That is before the price of the added coverage.';
    const message = `A test of ${quote(unit.name)} with ${coverage} coverage would pay while it costs less than ${showMoney(breakEvenPrice)}: ${change}. ${price}`;
    const isHere = unit.file === block.file;
    const settings = { test_coverage: coverage, ...(isPriced && { test_cost: priceText(test.cost) }) };
    const title = `Test ${quote(unit.name)} to ${coverage}${isPriced ? ` for ${showMoney(test.cost)}` : ', before its price'}: ${change}`;
    const span = isHere ? text.spanOf('test_coverage') : block.place.span;
    return [{ code: 'better-test', message, span, fixes: isHere ? [settingFix(unit, title, settings)] : [] }];
  });
}
