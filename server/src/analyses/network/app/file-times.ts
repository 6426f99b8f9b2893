// Task times from the tables of a TGFF file.
import type { FlowFile, TypeTable } from '../../../formats/flows';
import { FormatError } from '../../../formats/table';
import { readTimes, timeColumnOf } from '../../../formats/flows/tgff';
import { showList } from '../../../language/display';
import { quote, type Fix } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import { placeIn } from './flow-source';
import type { AppBlock } from './properties';

interface FileTimes {
  /** The name of the table that gave them. */
  table: string;
  /** In seconds. */
  byTask: Map<string, number | undefined>;
}

/** Undefined without a `time_unit`, since the file gives none. */
export function fileTimesOf(block: AppBlock, file?: FlowFile): FileTimes | undefined {
  const unit = block.get('time_unit');
  const wanted = block.get('time_table');
  const column = block.get('time_column');
  const asked = (['time_unit', 'time_table', 'time_column'] as const).find((key) => block.sets(key));
  if (!asked) return undefined;
  const taskTypes = file?.taskTypes;
  if (!taskTypes) return block.refuse(asked, 'unknown-property', `${quote(asked)} needs a TGFF file as 'flows'.`);
  const path = placeIn(block);
  if (unit === undefined)
    return block.refuse(asked, 'missing-unit', `The times in ${path} need a 'time_unit'.`, timeUnitFixes(block));

  const plain = wanted?.replace('@', '').trim().replace(/\s+/g, ' ').toUpperCase();
  const named = taskTypes.tables.filter(({ name }) => plain === undefined || name === plain);
  const tables = named.filter((table) => timeColumnOf(table, column) > 0);
  if (wanted !== undefined && named.length === 0) {
    const others = offer(taskTypes.tables.map(({ name }) => name));
    block.refuse('time_table', 'unknown-name', `${path} has no table of tasks ${quote(wanted)}.${others}`);
  }
  if (tables.length === 0) {
    if (asked === 'time_unit' && wanted === undefined && column === undefined && named.length === 0) return undefined;
    const others = offer([...new Set(named.flatMap(({ columns }) => columns.slice(1)))]);
    const lacking = column === undefined ? "that is known to hold times; name one as 'time_column'" : quote(column);
    block.refuse(column ? 'time_column' : asked, 'unknown-name', `${path} has no column ${lacking}.${others}`);
  }

  const timesIn = (table: TypeTable) => readTimes(taskTypes, table, timeColumnOf(table, column));
  try {
    // A type may be invalid on some kinds of core.
    const table = tables.find((one) => !timesIn(one).includes(undefined)) ?? tables[0];
    const times = timesIn(table).map((time) => time && time * unit);
    return { table: table.name, byTask: new Map(file.tasks.map((name, task) => [name, times[task]])) };
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    return block.refuse('flows', 'unreadable-file', `Cannot read ${path}, line ${error.line}: ${error.message}.`);
  }
}

export const timeUnitFixes = (block: AppBlock): Fix[] =>
  ['ns', 'us', 'ms', 's'].map((unit) => settingFix(block, `Add time_unit: 1 ${unit}`, { time_unit: `1 ${unit}` }));

const offer = (names: string[]) => (names.length > 0 ? ` It has ${showList(names.slice(0, 8).map(quote))}.` : '');
