// Forms that people bring from data sheets and from other languages, each with the way to write it here.
import { parse } from '../../syntax/parser';
import { quote, type Span } from '../../syntax/text';
import { AREA, BANDWIDTH, DATA, FREQUENCY, MONEY, POWER, sameDimension, type Dimension } from '../dimension';
import { showList, showNumber } from '../display';
import { readWrittenUnit, usualSpelling } from '../spellings';
import { changeTo, matchAt, type Advice, type Surroundings } from './surroundings';

interface Habit {
  pattern: RegExp;
  /** `groups` starts with the whole match. Undefined where the match is no case of the habit after all. */
  rewrite(groups: string[], surroundings: Surroundings): Rewrite | undefined;
}

interface Rewrite {
  message: string;
  /** Every reading. A single one is applied unasked, unless it is `doubtful`. */
  texts: string[];
  doubtful?: boolean;
}

/** `span` is the text to look at: that of the error, or the value of a `let` that it names. */
export function adviseOnHabit(surroundings: Surroundings, span: Span): Advice | undefined {
  for (const habit of HABITS) {
    const match = matchAt(surroundings.text, span, habit.pattern);
    const rewrite = match && habit.rewrite(match.groups, surroundings);
    if (!rewrite) continue;
    const { message, texts, doubtful } = rewrite;
    const preferred = texts.length === 1 && !doubtful;
    return { span: match.span, message, fixes: texts.map((text) => changeTo(match.span, text, preferred)) };
  }
  return undefined;
}

const DIGITS = String.raw`(?:\d[\d_]*(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`;
const NUMBER = String.raw`(?<![\w.])(${DIGITS})`;
const LENGTH = String.raw`([ncmuµμ]m|inch(?:es)?|in)`;
const SIZES = String.raw`(\d+(?:(?:\s*[xX×*]\s*|\s+by\s+|\s+)\d+){0,2})`;
const CURRENCIES = 'EUR|GBP|JPY|CNY|RMB|TWD|NTD|KRW|INR|CHF|CAD|AUD|SGD|ILS|euros?|yen|yuan';

const habit = (source: string, rewrite: Habit['rewrite']): Habit => ({ pattern: new RegExp(source, 'g'), rewrite });

const write = (...texts: string[]): Rewrite => ({
  message: `Write this as ${showList(texts.map(quote), 'or')}.`,
  texts,
});

const amountOf = (digits: string) => Number(digits.replaceAll('_', ''));

/** As a spec writes a number, without the rounding errors of a product. */
const numeralOf = (amount: number) => showNumber(amount, 12).replaceAll(',', '_').replace('−', '-');

function takes({ wanted }: Surroundings, dimension: Dimension): boolean {
  return wanted?.units?.some((unit) => sameDimension(readWrittenUnit(unit)?.dimension ?? [], dimension)) ?? false;
}

/** `mesh 8x8`, `8x8 mesh`, `mesh(8x8)`, `ring 8`. */
function shape(name: string, sizes: string, { wanted, session }: Surroundings): Rewrite | undefined {
  const known = name.toLowerCase();
  if (!Object.hasOwn(wanted?.shapes ?? session.signatures, known)) return undefined;
  return write(`${known}(${sizes.split(/\D+/).join(', ')})`);
}

/** `26 x 33 mm`. With `*` or `×` it is arithmetic, which is at fault only where it fails to give an area. */
function sides(groups: string[], surroundings: Surroundings): Rewrite | undefined {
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
function unitInWords([whole, digits, phrase]: string[]): Rewrite | undefined {
  const unit = usualSpelling(phrase.replace(/^-(?=inch)/, ''));
  if (!readWrittenUnit(unit) || isOneNumber(whole) || !isOneNumber(`${digits} ${unit}`)) return undefined;
  return write(`${digits} ${unit}`);
}

function isOneNumber(text: string): boolean {
  const { items, errors } = parse(`value: ${text}`);
  return errors.length === 0 && items[0].type === 'property' && items[0].value?.type === 'number';
}

const POWERS: Record<string, number> = { k: 1, K: 1, M: 2, G: 3, T: 4 };

/** `64k`, `2G`. */
function multiplier([whole, digits, space, letter]: string[], surroundings: Surroundings): Rewrite | undefined {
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

const OPERATORS: Record<string, string> = {
  ...{ '=>': '>=', '⩾': '>=', '≧': '>=', '=<': '<=', '⩽': '<=', '≦': '<=', '<>': '!=', '≠': '!=', '===': '==' },
  ...{ '&&': 'and', AND: 'and', '||': 'or', OR: 'or', '**': '^', '÷': '/', '·': '*', '-->': '->', '<-->': '<->' },
};

function operator([whole, sign]: string[], { item }: Surroundings): Rewrite {
  const usual = sign === '=>' && item?.type !== 'require' && item?.type !== 'let' ? '->' : OPERATORS[sign];
  return { message: `Write ${quote(usual)} in place of ${quote(whole.trim())}.`, texts: [` ${usual} `] };
}

/** Makes a habit apply only to text that could not be parsed. */
const unparsed =
  (rewrite: Habit['rewrite']): Habit['rewrite'] =>
  (groups, surroundings) =>
    surroundings.finding.code === 'syntax' ? rewrite(groups, surroundings) : undefined;

/** The first that fits is taken. */
const HABITS: Habit[] = [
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
  habit(String.raw`(?:\b[23][dD][ _-]?)?\b([A-Za-z]+)[\s_-]*${SIZES}(?![\w.(])`, ([, name, sizes], at) =>
    at.wanted?.shapes || /[xX×]/.test(sizes) ? shape(name, sizes, at) : undefined,
  ),
  habit(String.raw`\b([A-Za-z]+)\s*[([]\s*(\d+(?:\s*[xX×]\s*\d+){1,2})\s*[)\]]`, ([, name, sizes], at) =>
    shape(name, sizes, at),
  ),
  habit(
    String.raw`(?<![\w.])${SIZES}(?:[ -](?:nodes?|routers?|ports?|[23][dD]))?[\s_-]*([A-Za-z]+)\b`,
    ([, sizes, name], at) => shape(name, sizes, at),
  ),
  habit(String.raw`(?<![\w.(])\d+(?:\s*[xX×]\s*\d+){1,2}(?![\w.])`, ([sizes], { wanted }) => {
    const grids = Object.entries(wanted?.shapes ?? {}).filter(([, { parameters }]) => parameters[1] === 'rows');
    const texts = grids.map(([name]) => `${name}(${sizes.split(/\D+/).join(', ')})`);
    return texts.length > 0 ? { ...write(...texts), doubtful: true } : undefined;
  }),
  habit(
    String.raw`(/\s*)?${NUMBER}\s*${LENGTH}?\s*([xX×*]|by)\s*(${DIGITS})(?:\s*${LENGTH}(?:2|²|\^2)?)?(?![\w.]|\s*[xX×*\w])`,
    sides,
  ),
  habit(String.raw`${NUMBER}\s*[xX]\s*(?=[\d(])`, ([, digits]) => ({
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
    unparsed(([, digits]) => write(`${digits} in`)),
  ),
  habit(String.raw`${NUMBER}\s*((?:(?!\s(?:and|or)\s|\s*/[/*])[^,;:{}()[\]<>=#])*[\w²$%])`, unitInWords),
  habit(String.raw`(?<!\$\s?)${NUMBER}(\s?)([kKMGT])(?![\w/])`, multiplier),
  habit(String.raw`^(?:---|\.\.\.)\s*$`, () => ({
    message: 'A spec needs no line to start or end it, as YAML does.',
    texts: [''],
  })),
  habit(
    String.raw`(?<=^\s*)- +(?=\w+(?: \w+)?\s*(?:[:{]|<?->)|require )`,
    unparsed(() => ({ message: "An item has no '-' before it.", texts: [''] })),
  ),
  habit(String.raw`\s*(<?-->|===|=>|=<|<>|&&|\|\||\*\*|[⩾≧⩽≦≠÷·]|\bAND\b|\bOR\b)\s*`, unparsed(operator)),
  habit(
    String.raw`\brequire\s*:\s*`,
    unparsed(() => ({ message: "'require' has no ':'.", texts: ['require '] })),
  ),
];
