// What a column's heading says of the figures below it.

/** No more of a cell is read as a heading, since the patterns are slow on a long text. */
const LONGEST_HEADING = 200;

const POWER_UNIT = '[pnuµμmk]?w|(?:milli|kilo)?watts?';
const TIME_UNIT =
  '[pnuµμm]?s|[nuµμm]?secs?|(?:nano|micro|milli)?seconds?|mins?|minutes?|h|hrs?|hours?|[kmg]?cycles?|ticks?';
const ENERGY_UNIT = '[pnuµμmk]?j|joules?';
const RATE_UNIT = '[kmgtp]?(?:ops|flops|ips|hz|bps|fps)|ipc|[a-z]+(?:/|_per_)s(?:ec)?|[kmgtp]?(?:op|b|bit)_s';
const ANY_UNIT = [POWER_UNIT, TIME_UNIT, ENERGY_UNIT, RATE_UNIT].join('|');

const whole = (pattern: string) => new RegExp(`^(?:${pattern})$`, 'iu');

const UNIT = whole(ANY_UNIT);
const POWER = whole(POWER_UNIT);
/** A time or an energy, perhaps for each item, as in `ms/frame`. Less of it is better. */
const COST = whole(`(?:${TIME_UNIT}|${ENERGY_UNIT})(?:\\s*(?:/|per )(?!\\s*(?:${TIME_UNIT})$).+)?|cpi`);

/** After `per`, a unit is part of the name, as in `performance_per_watt`. */
const TRAILING_UNIT = new RegExp(
  `^(.{1,100}?)(?<!per)(?:[ _]in[ _]|[ _-]|, ?| / |(?<=power)/?(?=m?w))(${ANY_UNIT})([ _](?:avg|mean|peak|max|total))?$`,
  'iu',
);

const COST_NAME =
  /(^|_)(latency|delay|(run|exec|sim)?time|duration|elapsed|seconds|cycles|ticks|cpi|energy|slowdown)(_|$)/;

export interface Heading {
  /** In lower case, with `_` between words, and without its unit. */
  name: string;
  unit?: string;
}

/** With plain brackets, and without the mark of a footnote. */
export const plainHeading = (cell: string): string =>
  cell
    .slice(0, LONGEST_HEADING)
    .replace(/[（）［］]/g, (bracket) => bracket.normalize('NFKC'))
    .replace(/(?<=\S)\s*[*†‡]+$/, '');

/** A header cell as a name. Only a unit in brackets comes apart. */
export function readHeading(cell: string): Heading {
  const [, name, unit] = /^(.*?)\s*(?:[([]([^)\]]*)[)\]])?$/s.exec(plainHeading(cell)) ?? [];
  return {
    name: name
      .normalize()
      .toLowerCase()
      .replace(/[\s_-]+/g, '_'),
    unit: unit?.trim() || undefined,
  };
}

/** The columns that a spec means by `wanted`: by their heading as written; else without regard to case, or to its unit. */
export function columnsCalled<T>(wanted: string, columns: T[], headingOf: (column: T) => string): T[] {
  const folded = (text: string) => text.normalize().trim().replace(/\s+/g, ' ').toLowerCase();
  const { name, unit } = readHeading(wanted);
  const tests = [
    (heading: string) => heading === wanted,
    (heading: string) => folded(heading) === folded(wanted),
    (heading: string) => !unit && readHeading(heading).name === name,
    (heading: string) => !unit && splitHeading(heading).name === name,
  ];
  const matches = tests.map((test) => columns.filter((column) => test(headingOf(column))));
  return matches.find(({ length }) => length > 0) ?? [];
}

/** Takes the unit from `Power (mW)`, `power_mW` and `Power in mW` alike. */
export function splitHeading(written: string): Heading {
  // The names of columns are often in one case throughout, and no die draws megawatts.
  const plain = plainHeading(written);
  const cell = /[a-z]/.test(plain) ? plain : plain.replace(/(?<=[([])MW(?=[)\]])/, 'mW');
  const heading = readHeading(cell);
  const [, name, trailing, qualifier = ''] = TRAILING_UNIT.exec(cell.replace(/[([].*/s, '').trim()) ?? [];
  if (!trailing) return heading;
  const unit = trailing.replace(/^mw$/i, 'mW').replace(/(_per)?_s(ec)?$/i, '/s');
  return { name: readHeading(name + qualifier).name, unit: heading.unit ?? unit };
}

export const isUnit = (text: string): boolean => UNIT.test(text) || COST.test(text);

export const isPowerUnit = (unit = ''): boolean => POWER.test(unit);

/** `Watts`, `w` and `milliwatts` by their symbols. Any other unit stays as it is. */
export const powerSymbol = (unit: string): string =>
  isPowerUnit(unit)
    ? unit
        .replace(/^milli/i, 'm')
        .replace(/^k(ilo)?/i, 'k')
        .replace(/^[Uµμ]/, 'u')
        .replace(/w(atts?)?$/i, 'W')
    : unit;

/** Whether less of it is better, so that it cannot be a performance. A unit outweighs the name. */
export const isCost = ({ name, unit }: Heading): boolean =>
  unit ? COST.test(unit) || isPowerUnit(unit) : COST_NAME.test(name) && !/(^|_)per_/.test(name);
