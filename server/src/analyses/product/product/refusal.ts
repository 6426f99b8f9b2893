// The report on a product that has no cost.
import { SMALLEST_YIELD } from '../../../engine/die/cost';
import type { Finding } from '../../../language/diagnostics';
import { showArea, showFixed } from '../../../language/display';
import { quote } from '../../../syntax/text';
import type { Report } from '../../analysis';
import { placedDies, showPlacedDies } from '../../die/chip/placed-dies';
import { carrierLevels } from '../carrier/schema';
import type { Product } from './tasks';

export function refuseProduct({ block, blocks, catalogue, assembly }: Product): Report {
  const refusal = (text: string, findings: Finding[]): Report => ({
    findings,
    notes: [{ block, lenses: [{ id: 'cost', text }] }],
  });
  const broken = blocks.find((_, index) => {
    const unit = catalogue[index];
    return unit.kind === 'chip' && unit.die.yield < SMALLEST_YIELD;
  });
  // A chip of this file has its own error.
  if (broken?.file === block.file) return refusal(`no cost: ${quote(broken.name)} has none`, []);
  const large = assembly.steps.findIndex(({ bare }) => bare.silicon && bare.silicon.perWafer < 1);
  if (large >= 0) {
    const { area, carrier } = assembly.steps[large];
    const placed = carrier.silicon && placedDies(carrier.silicon.wafer, area);
    const { name } = carrierLevels(block.get('carrier'))[large];
    const message = placed
      ? `The formula for dies per wafer fails for the ${showArea(area)} of ${quote(name)}: ${showPlacedDies(placed)}.`
      : `The carrier ${quote(name)} would have ${showArea(area)}, and its wafer holds less than one.`;
    return refusal('no cost: the carrier is too large', [
      { code: 'die-too-large', message, span: block.spanOf('carrier') },
    ]);
  }
  const message = broken
    ? `No product works, since ${quote(broken.name)} has no working die.`
    : `No product works: fewer than ${showFixed(SMALLEST_YIELD, 1)} of the assemblies do. Check the yields of its bonds and pins, or add spares.`;
  return refusal('no product works', [{ code: 'no-working-products', message, span: block.place.span }]);
}
