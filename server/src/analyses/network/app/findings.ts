// What an app assumes of its file, what it leaves unread, and which of its properties do nothing.
import type { FileUnit, FlowFile } from '../../../formats/flows';
import { timeColumnOf } from '../../../formats/flows/tgff';
import type { Finding } from '../../../language/diagnostics';
import { TIME } from '../../../language/dimension';
import { showList, showQuantity } from '../../../language/display';
import { propertyIn } from '../../../language/edits';
import { quote, type Fix } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import type { App } from './app';
import { timeUnitFixes } from './file-times';
import { choiceFixes, isAppUnit, placeIn, symbolOf } from './flow-source';
import type { AppBlock } from './properties';

/** More doubts than this about one file would bury the first. */
const MOST_DOUBTS = 6;

export function appFindings(app: App): Finding[] {
  const { block, file } = app;
  if (!file) return idleProperties(app);
  const doubts = file.doubts.map(({ message, line, choices }) =>
    doubt(block, message, choiceFixes(block, choices), line),
  );
  return [
    ...doubts.slice(0, MOST_DOUBTS),
    ...unitDoubts(block, file),
    ...unreadTimes(app, file),
    ...idleProperties(app),
  ];
}

function doubt(block: AppBlock, message: string, fixes: Fix[], line?: number): Finding {
  return {
    code: 'doubtful-file',
    span: block.spanOf('flows'),
    message: `In ${placeIn(block, line)}: ${message}.`,
    fixes,
  };
}

const unitFix = (block: AppBlock, symbol: string) =>
  settingFix(block, `Set unit: 1 ${symbol}`, { unit: `1 ${symbol}` });

/** Each spelling once. */
export function unitsIn({ flows }: FlowFile): FileUnit[] {
  const units = new Map<string, FileUnit>();
  for (const { unit } of flows) if (unit) units.set(unit.written, unit);
  return [...units.values()];
}

export const hasBareNumbers = ({ flows }: FlowFile): boolean =>
  flows.some(({ amount, quantity, unit }) => !unit && (amount ?? quantity) !== undefined);

function unitDoubts(block: AppBlock, file: FlowFile): Finding[] {
  const findings = unitsIn(file).flatMap(({ written, symbol, alternative }) => {
    if (!alternative || isAppUnit(block, symbol) || isAppUnit(block, alternative)) return [];
    const message = `${quote(written)} is read as ${symbol}, but could mean ${alternative}. Name one as the app's 'unit'`;
    return doubt(block, message, [unitFix(block, symbol), unitFix(block, alternative)]);
  });
  if (!file.mentionedUnit || !hasBareNumbers(file)) return findings;
  const { line, unit } = file.mentionedUnit;
  if (isAppUnit(block, symbolOf(block, unit))) return findings;
  const message = `the text speaks of ${quote(unit.written)}, but the numbers are read in the app's 'unit', which differs`;
  return [...findings, doubt(block, message, [unitFix(block, unit.symbol)], line)];
}

/** TGFF gives no unit of time, so without a `time_unit` its periods and task times cannot be used. */
function unreadTimes({ block, flows }: App, file: FlowFile): Finding[] {
  if (!file.taskTypes || block.sets('time_unit')) return [];
  const filed = flows.slice(flows.length - file.flows.length);
  const losesPeriods = filed.some(
    (flow, index) => flow.size !== undefined && flow.defaultPeriod && file.flows[index].period,
  );
  const losesTimes = file.taskTypes.tables.some((table) => timeColumnOf(table) > 0);
  if (!losesPeriods && !losesTimes) return [];
  const unread = showList([...(losesPeriods ? ['periods'] : []), ...(losesTimes ? ['task times'] : [])]);
  const effect = losesPeriods
    ? `, so each arc is sent once in the default period of ${showQuantity(block.get('period'), TIME)}`
    : '';
  return [doubt(block, `the ${unread} are not read${effect}. Give the app a 'time_unit'`, timeUnitFixes(block))];
}

type Key = Parameters<AppBlock['sets']>[0];

function idleProperties(app: App): Finding[] {
  const { block } = app;
  // An app without flows is there to be extended.
  if (app.flows.length === 0 && !app.file) return [];
  return Object.entries(reasonsForNoEffect(app)).flatMap(([key, reason]): Finding[] => {
    // What is inherited may well have its effect in the base.
    const written = propertyIn(block.node.body, key);
    if (!reason || !written) return [];
    return [{ code: 'no-effect', span: written.key, message: `${quote(key)} has no effect: ${reason}.` }];
  });
}

function reasonsForNoEffect(app: App): Partial<Record<Key, string | false>> {
  const { block, file } = app;
  const unit = block.sets('unit') && unitReason(app);
  const default_time = !app.usesDefaultTime && 'every task has a time of its own';
  if (!file) {
    const reason = "the app has no file of 'flows'";
    return { format: reason, column: reason, matrix: reason, default_flow: reason, unit, default_time };
  }
  const reading = `${placeIn(block)} is read in the format ${file.format}`;
  const isComplete = file.flows.every(({ amount, quantity }) => (amount ?? quantity) !== undefined);
  const hasPeriods = !block.sets('period') && file.flows.some(({ period }) => period);
  return {
    column: file.format !== 'table' && file.format !== 'dot' && `${reading}, which has no column to choose`,
    matrix: !file.matrix && `${reading}, and has no two matrices to choose from`,
    default_flow: isComplete && `${reading}, and gives every flow a number`,
    time_unit: !app.timeTable && !hasPeriods && `no task time or period is taken from ${placeIn(block)}`,
    unit,
    default_time,
  };
}

/** A `unit` that only repeats the file's is left in peace. */
function unitReason({ block, file }: App): string | false {
  if (block.edges.some(({ value }) => typeof value === 'number') || (file && hasBareNumbers(file))) return false;
  const symbols = [...new Set((file ? unitsIn(file) : []).map((unit) => symbolOf(block, unit)))];
  if (symbols.length === 0) return 'no flow is a bare number';
  if (symbols.some((symbol) => isAppUnit(block, symbol))) return false;
  const source = file?.column ? `the column ${quote(file.column)} of ${placeIn(block)}` : placeIn(block);
  return `${source} gives its flows in ${showList(symbols)}`;
}
