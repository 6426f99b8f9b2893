import { runningSortingOf } from '../../../../engine/die/appraisal';
import { poweredDie } from '../../../../engine/die/power/power-model';
import { writeHotSpot } from '../../../../formats/hotspot';
import type { Context, ExportedFiles } from '../../../analysis';
import { knownDieCost } from '../cached-appraisal';
import type { Chip } from '../chip';
import { studyOf } from '../study';
import { sourcesOf } from '../workloads';
import { missingPower } from './findings';
import { powerPlanOf } from './plan';
import { mapTask } from './tasks';
import { tileName } from './words';

/** The hottest die, as the heat map shows it. */
export function exportHotSpot(chip: Chip, context: Context): ExportedFiles {
  const { block, design, workloads } = chip;
  const refuse = (why: string) => ({ files: {}, remarks: [why] });
  const plan = powerPlanOf(chip);
  if (!plan) return refuse('It gives no power figures.');
  const valid = knownDieCost(design, context) && !workloads.some(({ fault }) => fault);
  const outcome = valid
    ? context.compute(mapTask, poweredDie(design, plan, sourcesOf(workloads), runningSortingOf(studyOf(chip))))
    : undefined;
  const map = outcome?.done ? outcome.value : undefined;
  if (!map) return refuse("It has no temperatures; 'dielens check' says why.");

  const { side, components, tiles } = map;
  const units = tiles.map(({ x0, y0, x1, y1, contents, unit, power }) => {
    const name = tileName(chip, components, contents);
    return {
      name: unit === undefined ? name : `${name} ${unit}`,
      width: (x1 - x0) * side,
      height: (y1 - y0) * side,
      left: x0 * side,
      bottom: (1 - y1) * side,
      power,
    };
  });
  const texts = Object.entries(writeHotSpot(units, plan.stack));
  return {
    files: Object.fromEntries(texts.map(([extension, text]) => [`${block.name}.${extension}`, text])),
    remarks: missingPower(chip).map(({ message }) => message),
  };
}
