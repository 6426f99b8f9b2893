// A workload's table of measurements, read by the columns that the workload chooses.
import { isCost } from '../../../formats/headings';
import {
  ColumnError,
  readMeasurements,
  type ColumnChoices,
  type MeasurementLayout,
  type MeasurementTable,
  type Question,
} from '../../../formats/measurements';
import { FormatError } from '../../../formats/table';
import type { Block } from '../../../language/block';
import { PLAIN, POWER, sameDimension, TIME } from '../../../language/dimension';
import { stringText } from '../../../language/edits';
import type { DataFile } from '../../../language/property-types';
import type { Property } from '../../../language/schema';
import { readUnit } from '../../../language/units';
import { quote, type Fix } from '../../../syntax/text';
import { settingFix } from '../../fixes';

/** The part of a workload that says what is measured. */
export type MeasuredBlock = Block<{
  measured: Property<DataFile<MeasurementLayout> | undefined>;
  column: Property<string | undefined>;
  power_column: Property<string | undefined>;
}>;

export interface Measurements extends DataFile<MeasurementTable> {
  choices: ColumnChoices;
}

const COLUMN_KEYS = { performance: 'column', power: 'power_column' } as const;

/** A menu of fixes stays short. */
const MOST_FIXES = 8;

/** The latest readings of each version of a file, by the choice of columns, so that a keystroke reads no table. */
const readings = new WeakMap<MeasurementLayout, Map<string, MeasurementTable | FormatError>>();
const MOST_READINGS = 32;

/** Refuses the workload if its table cannot be read. */
export function measurementsOf(workload: MeasuredBlock): Measurements | undefined {
  const file = workload.get('measured');
  if (!file) return undefined;
  const choices = { performance: workload.get('column'), power: workload.get('power_column') };
  const table = readOnce(file.content, choices);
  if (!(table instanceof FormatError)) return { ...file, content: table, choices };

  const message = `Cannot read ${quote(file.path)}${table.line ? `, line ${table.line}` : ''}: ${table.message}.`;
  if (!(table instanceof ColumnError)) return workload.refuse('measured', 'unreadable-file', message);
  const key = COLUMN_KEYS[table.question.measure];
  const fixes = columnFixes(workload, table.question);
  return workload.sets(key)
    ? workload.refuse(key, 'unknown-name', message, fixes)
    : workload.refuse('measured', 'ambiguous-file', `${message} Say which with ${quote(key)}.`, fixes);
}

function readOnce(layout: MeasurementLayout, choices: ColumnChoices): MeasurementTable | FormatError {
  const known = readings.get(layout) ?? new Map<string, MeasurementTable | FormatError>();
  readings.set(layout, known);
  const key = JSON.stringify(choices);
  let table = known.get(key);
  if (table) return table;
  try {
    table = readMeasurements(layout, choices);
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    table = error;
  }
  if (known.size >= MOST_READINGS) known.clear();
  known.set(key, table);
  return table;
}

export const columnFixes = (workload: MeasuredBlock, { measure, candidates }: Question): Fix[] =>
  [...new Set(candidates)].slice(0, MOST_FIXES).map((heading) =>
    settingFix(workload, `Read the ${measure} from ${quote(heading)}`, {
      [COLUMN_KEYS[measure]]: stringText(heading),
    }),
  );

/** Refuses a table whose columns measure something else. */
export function checkMeasurements(workload: MeasuredBlock): void {
  const { performance, power } = measurementsOf(workload)?.content ?? {};
  const dimensionOf = (unit = '') => readUnit(unit)?.dimension ?? PLAIN;
  if (performance && (isCost(performance) || sameDimension(dimensionOf(performance.unit), TIME))) {
    const what = performance.unit ? `in ${quote(performance.unit)}` : quote(performance.heading);
    const message = `This performance is ${what}, of which less is better. Higher must be better, so give its inverse.`;
    workload.refuse(workload.sets('column') ? 'column' : 'measured', 'wrong-unit', message);
  }
  if (power && power.index === performance?.index)
    workload.refuse('column', 'wrong-unit', `${quote(power.heading)} cannot be both the performance and the power.`);
  if (power?.unit && !sameDimension(dimensionOf(power.unit), POWER))
    workload.refuse('measured', 'wrong-unit', `The table's power is in ${quote(power.unit)}. Give it in W or mW.`);
}
