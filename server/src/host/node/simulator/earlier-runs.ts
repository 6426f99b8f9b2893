// Which rows of a table speak for which settings of the present exploration.
import { lineList } from '../../../formats/cells';
import { NEVER_WRITTEN } from '../../../formats/encoding';
import { isSameCommand, type Measure, type Run, type RunTable } from '../../../formats/runs';
import { showCount } from '../../../language/display';
import { quote } from '../../../syntax/text';
import { Refusal, type SimulatorOptions } from './options';

interface EarlierRuns {
  /** By setting: what was measured, or undefined if it only ever failed. */
  outcomes: Map<number, number[] | undefined>;
  remarks: string[];
}

/** The name of a workbook. CSV under such a name would not open in a spreadsheet. */
const SPREADSHEET_NAME = /\.xls[xm](#[^/\\]*)?$/i;

/** What a table's rows say of each setting. `settingOf` takes a row's values. */
export function earlierRuns(
  table: RunTable,
  settingOf: (values: Run['values']) => number | undefined,
  measures: readonly Measure[],
  { simulator, results, reuse }: SimulatorOptions,
): EarlierRuns {
  // A table that already holds runs stays in use, whatever its name.
  if (SPREADSHEET_NAME.test(results) && table.runs.length === 0)
    throw new Refusal(`cannot keep runs in ${results}: ${NEVER_WRITTEN}`);
  const { runs, torn } = table;
  const outcomes: EarlierRuns['outcomes'] = new Map();
  const outside: number[] = [];
  const incomplete: number[] = [];
  const superseded: number[] = [];
  const lineBySetting = new Map<number, number>();
  for (const { line, values, status, measured, command } of runs) {
    const isOurs = command === '' || isSameCommand(command, simulator);
    // Another command's failures say nothing of this one, so mending a slip in it needs no new table.
    if (!isOurs && status !== 'ok') continue;
    const dropped = isOurs ? undefined : table.droppedFrom(command);
    if (dropped)
      throw new Refusal(
        `${results}, line ${line}, was measured for one value of ${quote(dropped)}, which the command no longer names. Keep it in the command and in 'vary', if only with one value, or choose other --results`,
      );
    if (!isOurs && !reuse)
      throw new Refusal(
        `${results}, line ${line}, was measured by another command: ${command}. Choose other --results, or add --reuse if both measure the same`,
      );
    const setting = settingOf(values);
    const figures = measures.flatMap((measure) => measured[measure] ?? []);
    if (setting === undefined) outside.push(line);
    else if (status !== 'ok') outcomes.set(setting, outcomes.get(setting));
    else if (figures.length < measures.length) incomplete.push(line);
    else {
      if (outcomes.get(setting)?.some((earlier, index) => earlier !== figures[index]))
        superseded.push(lineBySetting.get(setting) ?? line);
      lineBySetting.set(setting, line);
      outcomes.set(setting, figures);
    }
  }
  const unused = new Map([
    ['of no design of this exploration', outside],
    [`without ${measures.join(' and ')}`, incomplete],
    ['for which a later row gives other figures', superseded],
    ...table.passedOver,
  ]);
  const remarks = [...unused]
    .filter(([, lines]) => lines.length > 0)
    .map(([reason, lines]) => `${results}: not using ${showCount(lines.length, 'row')} ${reason} (${lineList(lines)})`);
  if (torn) remarks.push(`${results}: dropping its last line, which was cut short: ${torn}`);
  return { outcomes, remarks };
}
