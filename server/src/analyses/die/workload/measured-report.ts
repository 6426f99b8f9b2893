// What a workload shows of how its table was read.
import { lineList, quotedList } from '../../../formats/cells';
import { sheetOf } from '../../../formats/workbook';
import type { Finding } from '../../../language/diagnostics';
import { showCount, showPercent, showQuantity } from '../../../language/display';
import { DATA } from '../../../language/dimension';
import { quote } from '../../../syntax/text';
import type { Section } from '../../analysis';
import { hiddenRowFindings } from '../../hidden-rows';
import { columnFixes, measurementsOf } from './measured';
import type { WorkloadBlock } from './schema';

export function doubtFindings(workload: WorkloadBlock): Finding[] {
  const table = measurementsOf(workload);
  if (!table) return [];
  const span = workload.spanOf('measured');
  const doubts = table.content.doubts.map(({ message, question }): Finding => ({
    code: 'doubtful-file',
    message: `Check ${quote(table.path)}. ${message}`,
    span,
    fixes: question && columnFixes(workload, question),
  }));
  return [...doubts, ...hiddenRowFindings(table, span)];
}

export function measuredDetails(workload: WorkloadBlock): Section[] {
  const table = measurementsOf(workload);
  if (!table) return [];
  const { layout, performance, power, unread, rows, passedOver } = table.content;
  const sheet = sheetOf(table);
  const noun = sheet ? 'row' : 'line';
  const source = quote(table.path) + (sheet ? `, sheet ${quote(sheet.name)}` : '');
  const measured = rows.filter((row) => row.performance !== undefined);
  const withPower = measured.filter((row) => row.power !== undefined);
  const header = layout.header.line > 0 ? `, under the header on ${noun} ${layout.header.line}` : '';
  const powers = power ? ` ${withPower.length} of them give a power.` : '';
  const activity = workload.get('activity');
  const traffic = workload.get('traffic_per_operation');
  const columns = [
    ...layout.classColumns.flatMap((name, index) => (name ? [[name, layout.header.cells[index], '']] : [])),
    ...(performance ? [['performance', performance.heading, performance.unit ?? 'none']] : []),
    ...(power ? [['power', power.heading, power.unit ?? '']] : []),
  ];
  const leftOut = [
    ...(unread.length > 0 ? [`Columns not read: ${quotedList(unread)}.`] : []),
    ...[...passedOver].map(([reason, lines]) => `Passed over ${lineList(lines, noun)}: ${reason}.`),
  ];
  return [
    {
      title: `workload ${workload.name}`,
      lines: [
        `${showCount(measured.length, 'measured row')} in ${source}${header}.${powers}`,
        ...(activity === undefined ? [] : [`Its activity is ${showPercent(activity)}.`]),
        ...(traffic === undefined ? [] : [`Each operation sends ${showQuantity(traffic, DATA)} over the network.`]),
      ],
    },
    ...(columns.length > 0 ? [{ table: { columns: ['Read as', 'Column', 'Unit'], rows: columns } }] : []),
    ...(leftOut.length > 0 ? [{ lines: leftOut }] : []),
  ];
}
