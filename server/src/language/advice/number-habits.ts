// Numbers and units as data sheets write them.
import { parse } from '../../syntax/parser';
import { quote } from '../../syntax/text';
import { AREA, BANDWIDTH, DATA, FREQUENCY, MONEY, POWER, sameDimension, type Dimension } from '../dimension';
import { showList, showNumber } from '../display';
import { readWrittenUnit, usualSpelling, waferDiametersOf } from '../spellings';
import { habit, unparsed, write, type Habit, type Rewrite } from './habit';
import type { Surroundings } from './surroundings';
import { unitsMeantBy } from './units';

const DIGITS = String.raw`(?:\d[\d_]*(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`;
const NUMBER = String.raw`(?<![\w.])(${DIGITS})`;
const LENGTH = String.raw`([ncmuµμ]m|inch(?:es)?|in)`;
const COUNTED = '(?:lane|core|warp|thread|spare|port|channel|flit|cycle|unit|bank|slot|hop|VC|SM)s?';
const CURRENCIES = 'EUR|GBP|JPY|CNY|RMB|TWD|NTD|KRW|INR|CHF|CAD|AUD|SGD|ILS|euros?|yen|yuan';

const amountOf = (digits: string) => Number(digits.replaceAll('_', ''));

/** As a spec writes a number, without the rounding errors of a product. */
const numeralOf = (amount: number) => showNumber(amount, 12).replaceAll(',', '_').replace('−', '-');

function takes({ wanted }: Surroundings, dimension: Dimension): boolean {
  const units = wanted?.units?.flatMap((unit) => readWrittenUnit(unit) ?? []) ?? [];
  return units.some((unit) => sameDimension(unit.dimension, dimension));
}

/** `26 x 33 mm`. With `*` or `×` it is arithmetic, which is at fault only where it fails to give an area. */
function rewriteSides(groups: string[], surroundings: Surroundings): Rewrite | undefined {
  const [, divided, width, widthUnit, sign, height, heightUnit] = groups;
  const isArea = takes(surroundings, AREA);
  const unit = widthUnit ?? heightUnit;
  if (!isArea && (surroundings.wanted || !unit || sign === '*')) return undefined;
  if ('*×'.includes(sign) && (surroundings.finding.code !== 'wrong-unit' || (widthUnit && heightUnit)))
    return undefined;
  const product = `${width} ${unit ?? 'mm'} * ${height} ${heightUnit ?? unit ?? 'mm'}`;
  return {
    message: `Write an area as a product of two lengths: ${quote(product)}.`,
    texts: [divided ? `${divided}(${product})` : product],
    doubtful: !unit,
  };
}

/** `814 sq mm`, `0.1 per cm2`, `10 GB/sec`, `17k USD`, `12-inch`. */
function rewriteUnitInWords([whole, digits, phrase]: string[], { wanted }: Surroundings): Rewrite | undefined {
  if (isOneNumber(whole)) return undefined;
  const usual = usualSpelling(phrase.replace(/^-(?=inch)/, ''));
  const diameters = usual === 'in' && waferDiametersOf(amountOf(digits));
  if (diameters) return write(...diameters);
  const isKnown = readWrittenUnit(usual) !== undefined;
  const units = isKnown ? [usual] : unitsMeantBy(phrase.replaceAll(' ', ''), wanted?.units);
  const texts = units.map((unit) => `${digits} ${unit}`).filter(isOneNumber);
  return texts.length > 0 ? { ...write(...texts), doubtful: !isKnown } : undefined;
}

function isOneNumber(text: string): boolean {
  const { items, errors } = parse(`value: ${text}`);
  return errors.length === 0 && items[0].type === 'property' && items[0].value?.type === 'number';
}

const POWERS: Record<string, number> = { k: 1, K: 1, M: 2, G: 3, T: 4 };

/** `64k`, `2G`. */
function rewriteMultiplier([whole, digits, space, letter]: string[], surroundings: Surroundings): Rewrite | undefined {
  const { wanted, finding } = surroundings;
  const power = POWERS[letter];
  const prefix = letter.replace('K', 'k');
  const decimal = amountOf(digits) * 1000 ** power;
  const binary = amountOf(digits) * 1024 ** power;
  if (finding.code !== 'wrong-unit' || !Number.isFinite(binary) || (letter === 'K' && space && !wanted))
    return undefined;
  const withUnit = (...texts: string[]) => ({ message: `${quote(whole)} lacks its unit.`, texts, doubtful: true });
  if (takes(surroundings, MONEY)) return withUnit(`${numeralOf(decimal)} USD`);
  if (takes(surroundings, FREQUENCY)) return withUnit(`${digits} ${prefix}Hz`);
  if (takes(surroundings, POWER) && power === 1) return withUnit(`${digits} kW`);
  if (takes(surroundings, BANDWIDTH)) return withUnit(`${digits} ${prefix}B/s`, `${digits} ${prefix}bit/s`);
  if (takes(surroundings, DATA)) return withUnit(`${digits} ${letter.toUpperCase()}iB`, `${digits} ${prefix}B`);
  if (wanted?.units) return undefined;
  const readings = [decimal, ...(Number.isInteger(binary) ? [binary] : [])];
  const kelvin = letter === 'K' ? 'is a temperature. As a number it ' : '';
  const shown = showList(
    readings.map((amount) => showNumber(amount, 12)),
    'or',
  );
  return {
    message: `${quote(whole)} ${kelvin}may mean ${shown}. Write it out.`,
    texts: readings.map(numeralOf),
    doubtful: true,
  };
}

const SCALES: Record<string, number> = { k: 1e3, K: 1e3, thousand: 1e3, M: 1e6, million: 1e6, billion: 1e9 };

/** `$1.7 million`, `500k um2`. Data is left out, since its k may be 1024. */
function rewriteScale([, dollars = '', digits, scale, unit = '']: string[]): Rewrite | undefined {
  const dimension = readWrittenUnit(unit)?.dimension;
  const isSure = unit
    ? dimension && (sameDimension(dimension, AREA) || sameDimension(dimension, MONEY))
    : scale.length > 1;
  return isSure ? write(`${dollars}${numeralOf(amountOf(digits) * SCALES[scale])} ${unit}`.trim()) : undefined;
}

/** `0x20`, `1 << 5`. */
const wholeNumber = (amount: number) => (Number.isSafeInteger(amount) ? write(String(amount)) : undefined);

export const MONEY_HABITS: Habit[] = [
  habit(
    String.raw`(?<![\w.])(?:[kM]?(?:${CURRENCIES})|(?:NT|HK|[ACS])\$)\s*\d[\d_.]*|${NUMBER}\s*[kKM]?\s*(?:${CURRENCIES})\b`,
    () => ({
      message: 'Money is in US dollars, and other currencies are not converted. Write 3000 USD or $3000.',
      texts: [],
    }),
  ),
  habit(String.raw`\b(?:USD\s*\$?|US\s?\$)\s*(\d+(?:,\d{3})+|${DIGITS})(\s?[kKM]\b)?`, ([, digits, letter = '']) =>
    write(`$${digits.replaceAll(',', '_')}${letter.trim()}`),
  ),
  habit(String.raw`(\$${DIGITS}(?:[kKM]\b)?)(?:(?<=[kKM])\s+USD\b|\s*(?:/|per )\s*(?:wafer|die)\b)`, ([, amount]) =>
    write(amount),
  ),
  habit(
    String.raw`(?<![\w.])[1-9]\d{0,2}(?:(?:,\d{3}){2,}|(?:['’ \u00a0\u2009\u202f]\d{3})+)(?!\d)|(?<=\$)[1-9]\d{0,2},\d{3}(?!\d)`,
    unparsed(([whole]) => ({ message: "Group thousands with '_'.", texts: [whole.replace(/\D/g, '_')] })),
  ),
  // No price has three decimals, so this comma is no decimal one.
  habit(
    String.raw`(?<![\w.,])([1-9]\d{0,2}),(\d{3}(?:\.\d+)?\s*(?:USD|\$|dollars))`,
    unparsed(([, thousands, rest]) => ({ message: "Group thousands with '_'.", texts: [`${thousands}_${rest}`] })),
  ),
  habit(String.raw`\$(${DIGITS})\s?(?:m|mn|MM)\b`, ([, digits]) => ({ ...write(`$${digits}M`), doubtful: true })),
];

export const NUMBER_HABITS: Habit[] = [
  habit(String.raw`(?<![\w.])0(?:[xX][\da-fA-F]+|b[01]+)\b`, ([whole]) => wholeNumber(Number(whole))),
  habit(String.raw`(?<=[:=(]\s*)(\d+)\s*<<\s*(\d+)(?=\s*(?:[,;)}]|//|$))`, ([, digits, bits]) =>
    wholeNumber(Number(digits) * 2 ** Number(bits)),
  ),
  habit(String.raw`(?<![\w.])(\d+(?:\.\d+)?)\s*[xX×*·]\s*10\^([-−]?\d+)(?![\d.])`, ([, digits, exponent]) =>
    write(`${digits}e${exponent.replace('−', '-')}`),
  ),
  habit(String.raw`(?<=[:=]\s*)[~≈]\s*(?=[\d$.])`, () => ({
    message: 'A value is taken as it is written, so it has no sign for “about”.',
    texts: [''],
  })),
  habit(String.raw`(\$)?${NUMBER}\s*(thousand|million|billion|[kKM])\b(?: (\w+²?))?`, rewriteScale),
  habit(
    String.raw`(/\s*)?(?!0[xX])${NUMBER}\s*${LENGTH}?\s*([xX×*]|by)\s*(${DIGITS})(?:\s*${LENGTH}(?:2|²|\^2)?)?(?![\w.]|\s*[xX×*\w])`,
    rewriteSides,
  ),
  habit(String.raw`(?!0[xX])${NUMBER}\s*[xX]\s*(?=[\d(])`, ([, digits]) => ({
    message: "Multiply with '*'.",
    texts: [`${digits} * `],
    doubtful: true,
  })),
  habit(String.raw`(?<![\w.])(-?${DIGITS})\s*(?:°\s?F|℉|degF|F)\b`, ([, digits]) => ({
    ...write(`${numeralOf(((amountOf(digits) - 32) * 5) / 9)} degC`),
    doubtful: true,
  })),
  habit(
    String.raw`${NUMBER}["”″]`,
    unparsed(([, digits]) => write(...(waferDiametersOf(amountOf(digits)) ?? [`${digits} in`]))),
  ),
  habit(String.raw`${NUMBER}\s*((?:(?!\s(?:and|or)\s|\s*/[/*])[^,;:{}()[\]<>=#]|#(?=/))*[\w²$%])`, rewriteUnitInWords),
  habit(String.raw`(?<!\$\s?)${NUMBER}(\s?)([kKMGT])(?![\w/])`, rewriteMultiplier),
  // `32 lanes`, `32x` and `x32`, where a bare number is wanted.
  habit(
    String.raw`(?<=:\s*)(?:(\d+)\s*(?:[x×]|${COUNTED})|[x×](\d+))(?=\s*(?:[,;}]|//|$))`,
    ([, before, after], { wanted }) =>
      wanted?.label.startsWith('a whole number') ? write(before ?? after) : undefined,
  ),
];
