// What a column's heading says of the figures below it.
import { readHeading } from './table';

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
const TRAILING_UNIT = new RegExp(`^(.{1,100}?)(?<!per)(?:[ _]in[ _]|[ _-]|, ?| / )(${ANY_UNIT})$`, 'iu');

const COST_NAME =
  /(^|_)(latency|delay|(run|exec|sim)?time|duration|elapsed|seconds|cycles|ticks|cpi|energy|slowdown)(_|$)/;

export interface Heading {
  /** In lower case, with `_` between words, and without its unit. */
  name: string;
  unit?: string;
}

/** Takes the unit from `Power (mW)`, `power_mW` and `Power in mW` alike. */
export function splitHeading(written: string): Heading {
  // The names of columns are often in one case throughout, and no die draws megawatts.
  const cased = /[a-z]/.test(written) ? written : written.replace(/(?<=[([])MW(?=[)\]])/, 'mW');
  const cell = cased.replace(/[（）［］]/g, (bracket) => bracket.normalize('NFKC'));
  const heading = readHeading(cell);
  const [, name, trailing] = TRAILING_UNIT.exec(cell.replace(/[([].*/s, '').trim()) ?? [];
  if (!trailing) return heading;
  const unit = trailing.replace(/^mw$/i, 'mW').replace(/(_per)?_s(ec)?$/i, '/s');
  return { name: readHeading(name).name, unit: heading.unit ?? unit };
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
