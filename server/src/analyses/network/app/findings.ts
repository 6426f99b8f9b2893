// What an app assumes of its file, and what it leaves unread.
import type { FlowFile } from '../../../formats/flows';
import { timeColumnOf } from '../../../formats/flows/tgff';
import type { Finding } from '../../../language/diagnostics';
import { TIME } from '../../../language/dimension';
import { showList, showQuantity } from '../../../language/display';
import { quote, type Fix } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import { hiddenRowFindings } from '../../hidden-rows';
import type { App } from './app';
import { timeUnitFixes } from './file-times';
import { choiceFixes, hasBareNumbers, isAppUnit, placeIn, symbolOf, unitsIn } from './flow-source';
import type { AppBlock } from './properties';

/** More doubts than this about one file would bury the first. */
const MOST_DOUBTS = 6;

export function appFindings(app: App): Finding[] {
  const { block, file } = app;
  if (!file) return [];
  const doubts = file.doubts.map(({ message, line, choices }) =>
    doubt(block, message, choiceFixes(block, choices), line),
  );
  return [
    ...doubts.slice(0, MOST_DOUBTS),
    ...unitDoubts(block, file),
    ...unreadTimes(app, file),
    ...hiddenRowFindings(block.get('flows'), block.spanOf('flows')),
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
