// Which rows of a table speak for which settings of the present exploration.
import { isSameCommand, textKey, type Measure, type RunTable } from '../../formats/runs';
import { showCount } from '../../language/display';
import { quote } from '../../syntax/text';
import { Refusal, type SimulatorOptions } from './options';
import type { Parameter } from './template';

interface EarlierRuns {
  /** By setting: what was measured, or undefined if it only ever failed. */
  outcomes: Map<number, number[] | undefined>;
  remarks: string[];
}

/** Spreadsheets keep 15 digits. */
const keyOf = (value: number | string) => (typeof value === 'number' ? Number(value.toPrecision(14)) : textKey(value));

/** `settingOf` takes the index of each parameter's value. */
export function earlierRuns(
  { runs, torn }: RunTable,
  parameters: readonly Parameter[],
  settingOf: (levels: number[]) => number | undefined,
  measures: readonly Measure[],
  { simulator, results, reuse }: SimulatorOptions,
): EarlierRuns {
  const levels = parameters.map(levelsOf);
  const outcomes: EarlierRuns['outcomes'] = new Map();
  const counts = { outside: 0, incomplete: 0, superseded: 0 };
  for (const { line, values, status, measured, command } of runs) {
    const isOurs = command === '' || isSameCommand(command, simulator);
    // Another command's failures say nothing of this one, so mending a slip in it needs no new table.
    if (!isOurs && status !== 'ok') continue;
    if (!isOurs && !reuse)
      throw new Refusal(
        `${results}, line ${line}, was measured by another command: ${command}. Choose other --results, or add --reuse if both measure the same`,
      );
    const setting = settingOf(values.map((value, index) => levels[index](value)));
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

/** The index of a cell's value, or −1. */
function levelsOf({ name, values }: Parameter): (cell: number | string) => number {
  const keys = new Map(values.map((value, level) => [keyOf(value), level]));
  const twin = values.find((value, level) => keys.get(keyOf(value)) !== level);
  if (twin !== undefined)
    throw new Refusal(`a table cannot tell ${quote(String(twin))} from another value of ${quote(name)}`);
  // A spreadsheet writes true as TRUE.
  return (cell) =>
    keys.get(keyOf(cell)) ?? (/^(TRUE|FALSE)$/i.test(String(cell)) ? keys.get(String(cell).toLowerCase()) : -1) ?? -1;
}
