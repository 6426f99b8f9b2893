// How an app's file was read, for its result and its hover.
import { describeFormat, type FlowFile, type FlowFormat } from '../../../formats/flows';
import { lineList } from '../../../formats/cells';
import { sheetOf } from '../../../formats/workbook';
import { showList, showNumber } from '../../../language/display';
import { readUnit } from '../../../language/units';
import { quote } from '../../../syntax/text';
import type { Section } from '../../analysis';
import { capitalised } from '../../words';
import { hasBareNumbers, isAppUnit, ownSymbols, placeIn } from './flow-source';
import type { AppBlock } from './properties';

export interface ReadAs {
  format: FlowFormat;
  /** The heading or attribute of the amounts, as the file writes it. */
  column: string | null;
  /** What 1 stands for in the file, such as "MB/s" or "64 B". Several are listed with commas. */
  unit: string | null;
}

const SIZE_UNITS = ['GB', 'MB', 'kB', 'B', 'GiB', 'MiB', 'KiB', 'Gbit', 'Mbit', 'kbit', 'bit', 'TB', 'Tbit'];
const DECIMAL_UNITS = ['GB', 'MB', 'kB'];

export function readAs(block: AppBlock, file: FlowFile): ReadAs {
  const units = [...ownSymbols(block, file), ...(hasBareNumbers(file) ? [showAppUnit(block)] : [])];
  return { format: file.format, column: file.column ?? null, unit: [...new Set(units)].join(', ') || null };
}

function showAppUnit(block: AppBlock): string {
  const { amount = 1, measure } = block.get('unit') ?? {};
  const ending = measure === 'size' ? '' : '/s';
  const exact = SIZE_UNITS.find((unit) => isAppUnit(block, unit + ending));
  if (exact) return exact + ending;
  const factorOf = (unit: string) => readUnit(unit)?.factor ?? 1;
  const unit = DECIMAL_UNITS.find((one) => factorOf(one) <= amount) ?? 'B';
  return `${showNumber(amount / factorOf(unit), 6)} ${unit}${ending}`;
}

export function readingSections(block: AppBlock, file: FlowFile): Section[] {
  const own = ownSymbols(block, file);
  const defaulted = file.flows.filter(({ amount, quantity }) => (amount ?? quantity) === undefined);
  const source = block.get('flows');
  const sheet = source && sheetOf(source);
  const linesOf = (items: { line: number }[]) =>
    lineList(
      [...new Set(items.map(({ line }) => line))].sort((a, b) => a - b),
      sheet ? 'row' : 'line',
    );
  const lines = [
    ...(sheet ? [`The flows are on the sheet ${quote(sheet.name)}.`] : []),
    ...file.remarks,
    ...(own.length > 0 ? [`The file gives its numbers in ${showList(own)}.`] : []),
    ...(hasBareNumbers(file) ? [`A bare number is in the app's unit, ${showAppUnit(block)}.`] : []),
    ...(defaulted.length > 0 ? [`The flows on ${linesOf(defaulted)} carry the app's default_flow.`] : []),
  ];
  const reasons = [...new Set(file.passedOver.map(({ reason }) => reason))];
  const passedOver = reasons.map(
    (reason) => `${capitalised(linesOf(file.passedOver.filter((one) => one.reason === reason)))}: ${reason}.`,
  );
  return [
    { title: `${placeIn(block)} is read as ${describeFormat(file.format)}`, lines },
    ...(passedOver.length > 0 ? [{ title: 'Passed over', lines: passedOver }] : []),
  ];
}
