// What an unknown unit may stand for. A near spelling is often a thousand times off, so nearness counts for nothing.
import { quote, replace, type Fix, type Span } from '../../syntax/text';
import { sameDimension } from '../dimension';
import { showList } from '../display';
import { readWrittenUnit, usualSpelling } from '../spellings';
import { didYouMean, type SpellingSuggestion } from '../suggest';
import { MEASURES } from '../units';

/** The units that are found whatever their letter case, but for those of data. */
const UNITS = [
  ...['nm', 'um', 'mm', 'cm'].flatMap((length) => [length, `${length}2`, `/${length}2`]),
  ...['in', 'in²', '/in²', 'ps', 'ns', 'us', 'ms', 's', 'hours', 'years', 'Hz', 'kHz', 'MHz', 'GHz', 'THz'],
  ...['uW', 'mW', 'W', 'kW', 'fJ', 'pJ', 'nJ', 'uJ', 'mJ', 'J', 'fJ/bit', 'pJ/bit', 'nJ/bit'],
  ...['USD', 'K', 'degC', 'K/W', 'W/mK', 'kUSD', 'Gop/s', 'Top/s'],
];

/** A unit in its own right, such as Mm or mHz. A change of case would make it another one. */
const PREFIXED_UNIT = /^\/?[fpnuµμmcdkMGTP](?:m|s|Hz|W|J|K)(?![a-zA-Z])/;

const DATA_UNIT = /^([kmgt]?)(i?)(b|bit|byte)s?(\/s|ps|\/sec)?$/i;

/** The units that a text may be, letter case aside. `usual` are those that the property takes, if it is known. */
export function unitsMeantBy(written: string, usual: string[] | undefined): string[] {
  const wanted = usual?.flatMap((unit) => readWrittenUnit(unit) ?? []);
  const suits = (unit: string) => {
    const dimension = readWrittenUnit(unit)?.dimension;
    return dimension && (wanted?.some((one) => sameDimension(one.dimension, dimension)) ?? true);
  };
  const data = dataUnitsFor(written).filter(suits);
  // A key such as `cache_kb` is in small letters whatever its unit, so only a capital settles bits or bytes.
  if (suits(written) && (data.length === 0 || /[A-Z]/.test(written))) return [usualSpelling(written)];
  return data.length > 0 ? data : otherCases(written).filter(suits);
}

export function suggestUnit(written: string, span: Span, usual: string[] | undefined): SpellingSuggestion {
  const units = unitsMeantBy(written, usual);
  if (units.length === 0) return withoutPreference(didYouMean(written, span, written.length > 3 ? WORDS : []));
  const difference =
    units.some((unit) => unit.includes('bit')) && units.length > 1 ? ' A byte is B, and a bit is b.' : '';
  return {
    hint: ` Did you mean ${showList(units.map(quote), 'or')}?${difference}`,
    fixes: units.map((unit): Fix => ({ title: `Change to ${quote(unit)}`, edits: [replace(span, unit)] })),
  };
}

/** Whole words have no prefix to lose, so a slip in one is safe to mend. */
const WORDS = MEASURES.flatMap(({ units }) => units).filter((unit) => /^[a-z]{5,}$/.test(unit));

const withoutPreference = ({ hint, fixes }: SpellingSuggestion): SpellingSuggestion => ({
  hint,
  fixes: fixes.map((fix) => ({ ...fix, preferred: false })),
});

function otherCases(written: string): string[] {
  if (PREFIXED_UNIT.test(written)) return [];
  const lower = written
    .toLowerCase()
    .replace(/[µμ]/, 'u')
    .replace(/m(?:²|\^2)/, 'm2');
  const spellings = [usualSpelling(lower), usualSpelling(lower.replace(/^c\b/, 'C'))].map((one) => one.toLowerCase());
  return UNITS.filter((unit) => spellings.includes(unit.toLowerCase()));
}

/** Where all letters have one case, that of the b says nothing, and both readings are given. */
function dataUnitsFor(written: string): string[] {
  const [, prefix, binary, base, rate] = DATA_UNIT.exec(written) ?? [];
  if (!base) return [];
  const scale = binary ? `${prefix.toUpperCase()}i` : prefix.toUpperCase().replace('K', 'k');
  const oneCase = written === written.toLowerCase() || written === written.toUpperCase();
  const isByte = /^(?:B|[bB][yY]..)$/.test(base);
  const bases = base.length === 1 && oneCase ? ['B', 'bit'] : [isByte ? 'B' : 'bit'];
  // 'GBs' is a rate to some and a plural to others. The property's own units decide.
  const endings = rate ? ['/s'] : /s$/i.test(written) ? ['/s', ''] : [''];
  return endings.flatMap((ending) => bases.map((one) => scale + one + ending));
}
