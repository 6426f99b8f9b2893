// The other ways in which people write a unit. Each has one meaning, so none is a guess.
import { LENGTH, MONEY, PER_AREA, AREA, TIME } from './dimension';
import { entryOf } from './entry';
import { isCelsius, readUnit, YEAR, type Unit } from './units';

export interface WrittenUnit extends Unit {
  /** Whether it is a temperature on the Celsius scale. */
  celsius?: true;
  /** Whether it is per cent. */
  share?: true;
}

/** In mm. */
const INCH = 25.4;

/** In seconds. */
const DAY = 86_400;

/** The units that only a spec may use. Those of `readUnit` are shared with data files. */
const SPEC_UNITS: Record<string, Unit> = {
  in: { factor: INCH, dimension: LENGTH },
  mil: { factor: INCH / 1000, dimension: LENGTH },
  'in²': { factor: INCH ** 2, dimension: AREA },
  '/in²': { factor: INCH ** -2, dimension: PER_AREA },
  days: { factor: DAY, dimension: TIME },
  months: { factor: YEAR / 12, dimension: TIME },
  kUSD: { factor: 1e3, dimension: MONEY },
  MUSD: { factor: 1e6, dimension: MONEY },
};

const PREFIXES: Record<string, string> = {
  pico: 'p',
  nano: 'n',
  micro: 'u',
  milli: 'm',
  centi: 'c',
  kilo: 'k',
  mega: 'M',
  giga: 'G',
  tera: 'T',
};

/** Applied in turn, to the unit as a whole. */
const RESPELLINGS: [RegExp, string | ((match: string, group: string) => string)][] = [
  [/^(?:per ?cent|pct)$/i, '%'],
  [/[\u3371-\u33df]/g, (square) => square.normalize('NFKC')],
  [/(?:^| )per /gi, '/'],
  [new RegExp(`(${Object.keys(PREFIXES).join('|')})(?!ns?\\b)`, 'gi'), (_, prefix) => PREFIXES[prefix.toLowerCase()]],
  [/(?:met(?:er|re)s?)\b/gi, 'm'],
  [/microns?\b/gi, 'um'],
  [/inch(?:es)?/gi, 'in'],
  [/\b(?:square|sq)[._]? ?([ncmuµμ]?m|in)\b/gi, '$12'],
  [/(m|in)[_ ]?(?:squared|sq|\*\*2)$/i, '$12'],
  [/^(?:defects?|defs?|faults?|D|#|1) ?(?=\/|[a-z]+(?:\^?[-−]2|⁻²)$)/i, ''],
  [/^(\w+?)(?:\^?[-−]2|⁻²)$/, '/$12'],
  [/^(?:deg(?:rees?)?[_ ]?|[°º˚] ?|o)?(?:C|[cC]elsius)\b|^℃|^deg ?c\b/, 'degC'],
  [/^degC(?= ?\/)|^kelvins?\b/i, 'K'],
  [/ /g, ''],
  [/(^|\/)in(?:2|\^2)$/, '$1in²'],
  [/dollars?$|usd$|(?<=^[kKM])\$$/i, 'USD'],
  [/^KUSD$/, 'kUSD'],
  [/(?<=USD)\/(?:wafer|die)$/, ''],
  [/[bB]ytes?(?=$|\/|ps$)/, 'B'],
  [/[bB]its?(?=$|\/|ps$)/, 'bit'],
  [/(?<=B|bit)ps$/, '/s'],
  [/sec(?:ond)?s?$/, 's'],
  [/[wW]atts?$/, 'W'],
  [/[jJ]oules?(?=$|\/)/, 'J'],
  [/[hH]ertz$/, 'Hz'],
  [/^KHz$/, 'kHz'],
  [/^(?:y|yrs?)$/, 'years'],
  [/^(?:h|hrs?)$/, 'hours'],
  [/^(day|month)$/, '$1s'],
];

/** The diameters in mm of the wafers that are called by so many inches. */
const NOMINAL_DIAMETERS: Record<number, number | undefined> = { 4: 100, 5: 125, 6: 150, 8: 200, 12: 300, 18: 450 };

/** Both readings of a length in inches that is also the name of a wafer: the nominal one, then the exact one. */
export function waferDiametersOf(inches: number): string[] | undefined {
  const nominal = NOMINAL_DIAMETERS[inches];
  return nominal === undefined ? undefined : [`${nominal} mm`, `${(inches * INCH).toFixed(1)} mm`];
}

/** The usual spelling of a unit such as `def/cm2`, `GBps` or `per sq in`. It need not be a unit at all. */
export function usualSpelling(written: string): string {
  return RESPELLINGS.reduce(
    (text, [pattern, usual]) =>
      typeof usual === 'string' ? text.replace(pattern, usual) : text.replace(pattern, usual),
    written.replace(/\s+/g, ' ').trim(),
  );
}

/** Reads the unit of a number in a spec. */
export function readWrittenUnit(written: string): WrittenUnit | undefined {
  const spelling = readUnit(written) ? written : usualSpelling(written);
  const unit = spelling === '' ? undefined : (entryOf(SPEC_UNITS, spelling) ?? readUnit(spelling));
  if (unit && spelling === '%') return { ...unit, share: true };
  return unit && isCelsius(spelling) ? { ...unit, celsius: true } : unit;
}
