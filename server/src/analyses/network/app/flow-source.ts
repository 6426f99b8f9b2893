// An app's file of flows, read as its `format`, `column` and `matrix` say.
import {
  AmbiguityError,
  LimitError,
  UnknownColumnError,
  type Choice,
  type FileUnit,
  type FlowFile,
} from '../../../formats/flows';
import { FormatError } from '../../../formats/table';
import { stringText } from '../../../language/edits';
import { readUnit } from '../../../language/units';
import { quote, type Fix } from '../../../syntax/text';
import { settingFix } from '../../fixes';
import type { AppBlock } from './properties';

/** Undefined for an app without `flows`. Refuses a file that cannot be read. */
export function flowFileOf(block: AppBlock): FlowFile | undefined {
  const reading = block.get('flows')?.content.read({
    format: block.get('format'),
    column: block.get('column'),
    matrix: block.get('matrix'),
    hasDefault: block.sets('default_flow'),
    measure: block.get('unit')?.measure,
  });
  if (!(reading instanceof FormatError)) return reading;
  const message = `Cannot read ${placeIn(block, reading.line)}: ${reading.message}.`;
  if (!(reading instanceof AmbiguityError))
    return block.refuse('flows', reading instanceof LimitError ? 'limit-exceeded' : 'unreadable-file', message);
  const fixes = choiceFixes(block, reading.choices);
  if (reading instanceof UnknownColumnError) return block.refuse('column', 'unknown-name', message, fixes);
  return block.refuse('flows', 'ambiguous-file', message, fixes);
}

/** The file's name for a message, with a line if one is at fault. */
export const placeIn = (block: AppBlock, line?: number): string =>
  `${quote(block.get('flows')?.path ?? '')}${line ? `, line ${line}` : ''}`;

/** None is preferred, since only the file's author knows. */
export const choiceFixes = (block: AppBlock, choices: Choice[] = []): Fix[] =>
  choices.map(({ format, column, matrix }) => {
    if (format) return settingFix(block, `Read it with format: ${format}`, { format });
    if (matrix) return settingFix(block, `Take the flows from the ${matrix} matrix`, { matrix });
    const name = column ?? '';
    return settingFix(block, `Take the flows from ${quote(name)}`, { column: stringText(name.replace(/\s+/g, ' ')) });
  });

/** Whether the app's `unit` is one of this unit. */
export function isAppUnit(block: AppBlock, symbol: string): boolean {
  const unit = block.get('unit');
  return unit?.amount === readUnit(symbol)?.factor && unit?.measure === (symbol.endsWith('/s') ? 'bandwidth' : 'size');
}

/** Where the file's spelling does not tell bits from bytes, the app's `unit` may. */
export const symbolOf = (block: AppBlock, { symbol, alternative }: FileUnit): string =>
  alternative && isAppUnit(block, alternative) ? alternative : symbol;

/** Each spelling once. */
export function unitsIn({ flows }: FlowFile): FileUnit[] {
  const units = new Map<string, FileUnit>();
  for (const { unit } of flows) if (unit) units.set(unit.written, unit);
  return [...units.values()];
}

export const hasBareNumbers = ({ flows }: FlowFile): boolean =>
  flows.some(({ amount, quantity, unit }) => !unit && (amount ?? quantity) !== undefined);

/** The units that the file itself gives. */
export const ownSymbols = (block: AppBlock, file: FlowFile): string[] => [
  ...new Set(unitsIn(file).map((unit) => symbolOf(block, unit))),
];
