// Which rows of a table speak for which settings of the present exploration.
import { isSameCommand, type Measure, type Run, type RunTable } from '../../formats/runs';
import { showCount } from '../../language/display';
import { quote } from '../../syntax/text';
import { Refusal, type SimulatorOptions } from './options';

interface EarlierRuns {
  /** By setting: what was measured, or undefined if it only ever failed. */
  outcomes: Map<number, number[] | undefined>;
  remarks: string[];
}

/** `settingOf` takes a row's values. */
export function earlierRuns(
  table: RunTable,
  settingOf: (values: Run['values']) => number | undefined,
  measures: readonly Measure[],
  { simulator, results, reuse }: SimulatorOptions,
): EarlierRuns {
  const { runs, torn } = table;
  const outcomes: EarlierRuns['outcomes'] = new Map();
  const counts = { outside: 0, incomplete: 0, superseded: 0 };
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
    if (setting === undefined) counts.outside++;
    else if (status !== 'ok') outcomes.set(setting, outcomes.get(setting));
    else if (figures.length < measures.length) counts.incomplete++;
    else {
      if (outcomes.get(setting)?.some((earlier, index) => earlier !== figures[index])) counts.superseded++;
      outcomes.set(setting, figures);
    }
  }
  const reasons = {
    outside: 'of no design of this exploration',
    incomplete: `without ${measures.join(' and ')}`,
    superseded: 'for which a later row gives other figures',
  };
  const remarks = (Object.keys(counts) as (keyof typeof counts)[])
    .filter((reason) => counts[reason] > 0)
    .map((reason) => `${results}: not using ${showCount(counts[reason], 'row')} ${reasons[reason]}`);
  if (torn) remarks.push(`${results}: dropping its last line, which was cut short: ${torn}`);
  return { outcomes, remarks };
}
