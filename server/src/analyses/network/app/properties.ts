// The properties of an app.
import { FLOW_FORMATS } from '../../../formats/flows';
import type { Block } from '../../../language/block';
import { TIME } from '../../../language/dimension';
import { choice, dataFile, quantity, wholeNumber } from '../../../language/property-types';
import { defaulted, optional, type PropertyType } from '../../../language/schema';
import { FlowText } from './flow-text';
import { anyTraffic, taskTime, TIME_UNITS, traffic } from './parts';

const columnName: PropertyType<string> = {
  label: "a heading in quotes, or a column's number",
  example: '"bandwidth"',
  read(reading) {
    const { value } = reading;
    if (value.type === 'number') return String(wholeNumber(1, 9999).read(reading));
    return value.type === 'string' ? value.text : reading.wrongType(this.label);
  },
};

const text = (example: string): PropertyType<string> => ({
  label: 'a name, in quotes',
  example: `"${example}"`,
  read: (reading) => (reading.value.type === 'string' ? reading.value.text : reading.wrongType('a name, in quotes')),
});

export const appProperties = {
  flows: optional(
    dataFile('flows.csv', (content) => new FlowText(content)),
    'A file of more flows: a table, an adjacency matrix, QAPLIB, a Noxim traffic table, TGFF or Graphviz DOT.',
  ),
  format: optional(choice(...FLOW_FORMATS), 'The format of that file, where its content does not tell.'),
  column: optional(
    columnName,
    'The column of a table, or the attribute of DOT edges, that holds the bandwidths or sizes.',
  ),
  matrix: optional(choice('first', 'second'), "Which of a QAPLIB file's two matrices holds the flows."),
  unit: optional(traffic({ positive: true, example: '1 MB/s' }), 'What a bare number in a flow stands for.'),
  default_flow: optional(anyTraffic, 'The bandwidth or size of a flow for which the file gives none.'),
  period: defaulted(
    quantity(TIME, { positive: true, example: '1 us', units: TIME_UNITS }),
    '1 us',
    'How often the tasks run. A flow with a size has that size over the period as its bandwidth. A TGFF graph with a time_unit has its own PERIOD as the default.',
  ),
  time_unit: optional(
    quantity(TIME, { positive: true, example: '1 ns', units: TIME_UNITS }),
    "What 1 stands for in a TGFF file's task times and periods. Without it they are not read.",
  ),
  time_table: optional(
    text('CORE 0'),
    'The TGFF table that holds the task times. Without it, the first that has a time for every task.',
  ),
  time_column: optional(text('exec_time'), 'Its column of times, where that has no usual name such as exec_time.'),
  default_time: optional(taskTime, 'The time of a task that has none of its own.'),
};

export type AppBlock = Block<typeof appProperties>;
