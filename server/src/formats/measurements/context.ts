// What a table of measurements says outside the columns that are read, and that bears on their figures.
import { quote } from '../../syntax/text';
import { lineList, quotedList } from '../cells';
import type { Row } from '../table';
import type { Column, Doubt } from './columns';
import type { MeasurementLayout } from './layout';

/** Its rows may be of several programs, of which a workload is only one. */
const PROGRAM_COLUMN = /^(benchmark|bench|workload|kernel|app|application|program)$/;

const STATUS_COLUMN = /^(run[._])?(status|result|outcome|state)$/;
const FAILURE = /^(fail(ed|ure)?|error|timeout|timed out|crash(ed)?|abort(ed)?|killed|invalid)$/i;

/** A unit of power other than W, that follows no figure. */
const SCALED_POWER_UNIT = /(?<![\p{L}\d]|\d )([muµμk]W|(?:milli|micro|kilo)watts?)(?![\p{L}\d/])/u;

/** `measured` are the rows that give a performance. */
export function otherColumnDoubts(others: Column[], measured: Row[]): Doubt[] {
  return others.flatMap(({ index, name, heading }): Doubt[] => {
    const values = [...new Set(measured.map(({ cells }) => cells[index]).filter(Boolean))];
    if (PROGRAM_COLUMN.test(name) && values.length > 1)
      return [{ message: `Its rows differ in ${quote(heading)}, yet ${quotedList(values)} are read as one workload.` }];
    const failed = STATUS_COLUMN.test(name) ? measured.filter(({ cells }) => FAILURE.test(cells[index] ?? '')) : [];
    if (failed.length === 0) return [];
    const lines = lineList(failed.map(({ line }) => line));
    return [
      {
        message: `It has ${quote(failed[0].cells[index])} for ${quote(heading)} on ${lines}, but the figures there are read.`,
      },
    ];
  });
}

/** For a power that is taken to be in W for want of a unit. A unit elsewhere is not applied: it may be another's. */
export function powerUnitDoubts({ above, comments, body }: MeasurementLayout, power: Column): Doubt[] {
  const beside = body.map(({ line, cells }) => ({ line, cells: [cells[power.index + 1] ?? ''] }));
  for (const { line, cells } of [...above, ...comments, ...beside]) {
    const unit = SCALED_POWER_UNIT.exec(cells.join(' '))?.[0];
    if (unit)
      return [
        {
          message: `It speaks of ${quote(unit)} on line ${line}, but ${quote(power.heading)} is read in W. Put the unit in that heading.`,
        },
      ];
  }
  return [];
}
