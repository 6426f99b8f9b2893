// The formula for dies per wafer is made for small dies. These say what fits where it is far off.
import type { Wafer } from '../../../engine/die/design';
import { placedDiesWhereFormulaFails } from '../../../engine/die/wafer/dies-per-wafer';
import { WorkMeter } from '../../../engine/math/work';
import { showCount } from '../../../language/display';
import { addDeclaration, propertyIn, setProperties } from '../../../language/edits';
import { lookUp } from '../../../language/scope';
import { quote, type Fix } from '../../../syntax/text';
import type { ChipBlock } from './schema';

export const placedDies = (wafer: Wafer, area: number): number | undefined =>
  placedDiesWhereFormulaFails(wafer, area, new WorkMeter());

export const showPlacedDies = (count: number): string =>
  `${showCount(count, 'whole die')} ${count === 1 ? 'fits' : 'fit'}, which 'die_count: placed' in the process would count`;

/** Changes no other chip: a process that others use, or that another file declares, is extended. */
export function countPlacedDies(chip: ChipBlock): Fix {
  const process = chip.get('process');
  const title = "Count whole dies, with 'die_count: placed'";
  const users = chip.session.uses.filter(({ target }) => target === process);
  if (process.file === chip.file && users.length === 1)
    return { title, edits: setProperties(process, [[process, { die_count: 'placed' }]]), preferred: true };
  let name = `${process.name}_placed`;
  for (let number = 2; lookUp(chip.scope, name).length > 0; number++) name = `${process.name}_placed${number}`;
  const declaration = `process ${name} extends ${process.name} { die_count: placed }`;
  // Where a `let` chooses the process, naming one in its place takes judgement.
  const written = propertyIn(chip.node.body, 'process')?.value;
  return {
    title: `${title} in a new process ${quote(name)}`,
    edits: [
      addDeclaration(chip.file.tree, chip.node.start, declaration),
      ...setProperties(chip, [[chip, { process: name }]]),
    ],
    preferred: written?.type === 'name' && written.text === process.name,
  };
}
