// The figures in what a simulator prints.
import { withoutComment } from '../../../formats/cells';
import { isCost, isPowerUnit, isUnit, powerSymbol, splitHeading } from '../../../formats/headings';
import { MEASURES, type Measure, type Measured } from '../../../formats/runs';
import { quote } from '../../../syntax/text';
import { convert, convertPerformance } from './convert';

/** The characters of a line that are read, so that a simulator that never ends its line cannot fill the memory. */
const LONGEST_LINE = 65_536;

/** One word alone on a line, or up to three before a colon, as in `total run time:`. Anything else is a message. */
const LABEL = /^[a-z_]{1,40}(( [a-z_()/]{1,40}){0,2} ?[:=])?$/i;

/** A measure's name, perhaps with its unit, and then its figure. */
const NAMED = new RegExp(`^((?:${MEASURES.join('|')})[^:=]{0,40}?)\\s*[:=]\\s*(.*)$`, 'i');
const QUANTITY = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(\S*)$/i;
/** Python's JSON has these bare. A string is matched too, so that they are not sought within it. */
const NOT_FINITE = /"(?:[^"\\]|\\.)*"?|NaN|-?Infinity/g;
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;

/** Reads a stream as it arrives, and keeps only its last line and the last word on each measure. */
export class Printout {
  lastLine = '';
  private unfinished = '';
  private lineBeforeLast = '';
  private readonly figures = new Map<string, string>();
  /** The figures under a name such as `power_mW`. The plain name and a bare number count before it. */
  private readonly figuresWithUnit = new Map<string, string>();

  add(text: string): void {
    const lines = (this.unfinished + text).split(/[\r\n]/);
    this.unfinished = (lines.pop() ?? '').slice(0, LONGEST_LINE);
    for (const line of lines) this.read(line.slice(0, LONGEST_LINE).replace(COLOUR, '').trim());
  }

  /** All that it gave; or, if one of those `needed` is missing or is no positive number, why. */
  measured(needed: readonly Measure[]): Measured | string {
    const measured: Measured = {};
    for (const measure of MEASURES) {
      const bare = measure === 'performance' ? this.bareNumber : undefined;
      const text = this.figures.get(measure) ?? bare ?? this.figuresWithUnit.get(measure);
      const value = text === undefined ? undefined : valueOf(measure, text);
      if (value !== undefined && value > 0 && value < Infinity) measured[measure] = value;
      else if (!needed.includes(measure)) continue;
      else if (text === undefined) return `it printed no line such as '${measure}: 12.5'`;
      else return `its ${measure} ${quote(text)} is not a number above 0, alone or with a unit of ${measure}`;
    }
    return measured;
  }

  /** A number alone on the last line, unless the line before calls it something else, as `cycles:` does. */
  private get bareNumber(): string | undefined {
    const label = LABEL.exec(this.lineBeforeLast)?.[0].replace(/\s*[:=]$/, '');
    const isOther = label !== undefined && isCost(splitHeading(label));
    return QUANTITY.exec(this.lastLine)?.[2] === '' && !isOther ? this.lastLine : undefined;
  }

  private note(key: string, figure: string): void {
    const { name, unit } = splitHeading(key);
    if (!MEASURES.some((measure) => measure === name)) return;
    if (key.toLowerCase() === name) this.figures.set(name, figure);
    else if (unit && isUnit(unit)) this.figuresWithUnit.set(name, withUnit(figure, unit));
  }

  private read(line: string): void {
    if (line === '') return;
    this.lineBeforeLast = this.lastLine;
    this.lastLine = line;
    const named = NAMED.exec(line);
    if (named) this.note(named[1], withoutComment([named[2]], () => false)[0]);
    if (line.startsWith('{')) this.readObject(line);
  }

  private readObject(line: string): void {
    try {
      const object = JSON.parse(
        line.replace(NOT_FINITE, (token) => (token[0] === '"' ? token : `"${token}"`)),
      ) as Record<string, unknown>;
      for (const [key, value] of Object.entries(object)) {
        const figure = typeof value === 'string' ? value : JSON.stringify(value);
        // A key in another case counts only where the plain one is absent.
        if (key === key.toLowerCase() || !(key.toLowerCase() in object))
          this.note(key, withUnit(figure, unitIn(object, key)));
      }
    } catch {
      // A mention that cannot be read must not let an earlier one stand for it.
      for (const measure of MEASURES)
        if (new RegExp(`["']${measure}["']\\s*:`).test(line)) this.figures.set(measure, line);
    }
  }
}

const withUnit = (figure: string, unit?: string) =>
  unit && QUANTITY.exec(figure)?.[2] === '' ? `${figure} ${unit}` : figure;

/**
 * A figure's unit, from a key such as `power_unit` or from a `unit` that suits a power. That of a performance is a label,
 * which scales nothing, so that new runs stay comparable with those in a table. It counts only if it shows a time.
 */
function unitIn(object: Record<string, unknown>, key: string): string | undefined {
  const unit = object[`${key}_unit`] ?? (key === 'power' ? object.unit : undefined);
  if (typeof unit !== 'string') return undefined;
  return (key === 'power' ? isPowerUnit(unit) : isCost({ name: key, unit })) ? unit : undefined;
}

function valueOf(measure: Measure, text: string): number | undefined {
  const [, amount, unit] = QUANTITY.exec(text) ?? [];
  if (amount === undefined) return undefined;
  return measure === 'power'
    ? convert(Number(amount), powerSymbol(unit || 'W'), 'W')
    : convertPerformance(Number(amount), unit);
}
