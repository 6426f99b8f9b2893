// The report on a chip that has no cost.
import { dieArea } from '../../../engine/die/area';
import { SMALLEST_YIELD, type DieCost } from '../../../engine/die/cost';
import { networkOf } from '../../../engine/die/parts';
import type { Code, Finding } from '../../../language/diagnostics';
import { showArea, showFixed, showNumber } from '../../../language/display';
import type { Context, Report, FileView } from '../../analysis';
import { showDefects } from '../process';
import type { Chip } from './chip';
import { countPlacedDies, placedDies, showPlacedDies } from './placed-dies';
import { adviseSpares } from './spares/advice';

export function refuseChip(chip: Chip, figures: DieCost | undefined, context: Context, fileView: FileView): Report {
  const { block, design } = chip;
  const area = showArea(dieArea(design));
  const refusal = (code: Code, short: string, message: string, others: Finding[] = []): Report => ({
    findings: [{ code, message, span: block.place.span }, ...others],
    notes: [{ block, lenses: [{ id: 'cost', text: `${area} · ${short}` }] }],
  });
  if (!figures) {
    const message = 'The exact yield would take too much work. Fewer shared lanes or smaller clusters take less.';
    return refusal('limit-exceeded', 'too much work', message);
  }
  const wholeDies = figures.diesPerWafer < 1 ? placedDies(design.wafer, figures.area) : undefined;
  if (wholeDies) {
    const message = `The formula for dies per wafer fails for a die of ${area}. On a ${showNumber(design.wafer.diameter)} mm wafer ${showPlacedDies(wholeDies)}.`;
    const text = `${area} · too large for the formula; ${showNumber(wholeDies)} placed`;
    return {
      findings: [{ code: 'die-too-large', message, span: block.place.span, fixes: [countPlacedDies(block)] }],
      notes: [{ block, lenses: [{ id: 'cost', text }], details: () => [{ lines: [message] }] }],
    };
  }
  if (figures.diesPerWafer < 1) {
    return refusal(
      'die-too-large',
      'too large for the wafer',
      `A ${showNumber(design.wafer.diameter)} mm wafer holds less than one die of ${area}.`,
    );
  }
  if (networkOf(design)?.irregular && Object.values(figures.partYields).every((share) => share === 0)) {
    const message =
      "No die works: even without a defect, some routers of its network cannot reach each other. Mend the network, or use 'noc_failure: tolerated' to do without the cores that are cut off.";
    return refusal('no-working-dies', 'no die works', message);
  }
  if (figures.network?.yield === 0) {
    const message = 'No die works: even without a defect, enough cores cannot reach each other under this routing.';
    return refusal('no-working-dies', 'no die works', message);
  }
  const message = `No die works: the yield is below ${showFixed(SMALLEST_YIELD, 1)} at ${showDefects(design.defects)}. Check the density's unit, or add spares.`;
  return refusal(
    'no-working-dies',
    'no die works',
    message,
    adviseSpares(chip, context, fileView, () => true).findings,
  );
}
