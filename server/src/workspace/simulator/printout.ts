// The figures in what a simulator prints.
import { MEASURES, type Measure, type Measured } from '../../formats/runs';
import { quote } from '../../syntax/text';
import { convert, convertPerformance } from './convert';

/** A longer line is cut, so that a simulator that never ends its line cannot fill the memory. */
const LONGEST_LINE = 65_536;

const NAMED = new RegExp(`^(${MEASURES.join('|')})\\s*[:=]\\s*(.*)$`, 'i');
const QUANTITY = /^([-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)\s*(\S*)$/i;
/** Python's JSON has these bare. A string is matched too, so that they are not sought within it. */
const NOT_FINITE = /"(?:[^"\\]|\\.)*"?|NaN|-?Infinity/g;
// eslint-disable-next-line no-control-regex
const COLOUR = /\x1b\[[\d;]*m/g;

/** Reads a stream as it arrives, and keeps only its last line and the last word on each measure. */
export class Printout {
  lastLine = '';
  private unfinished = '';
  private readonly said = new Map<string, string>();

  add(text: string): void {
    const lines = (this.unfinished + text).split(/[\r\n]/);
    this.unfinished = (lines.pop() ?? '').slice(0, LONGEST_LINE);
    for (const line of lines) this.read(line.slice(0, LONGEST_LINE).replace(COLOUR, '').trim());
  }

  /** All that it gave; or, if one of those `needed` is missing or is no positive number, why. */
  measured(needed: readonly Measure[]): Measured | string {
    const measured: Measured = {};
    for (const measure of MEASURES) {
      const isBare = measure === 'performance' && QUANTITY.exec(this.lastLine)?.[2] === '';
      const text = this.said.get(measure) ?? (isBare ? this.lastLine : undefined);
      const value = text === undefined ? undefined : valueOf(measure, text);
      if (value !== undefined && value > 0 && value < Infinity) measured[measure] = value;
      else if (!needed.includes(measure)) continue;
      else if (text === undefined) return `it printed no line such as '${measure}: 12.5'`;
      else return `its ${measure} ${quote(text)} is not a number above 0, alone or with a unit of ${measure}`;
    }
    return measured;
  }

  private read(line: string): void {
    if (line === '') return;
    this.lastLine = line;
    const named = NAMED.exec(line);
    if (named) this.said.set(named[1].toLowerCase(), named[2]);
    if (line.startsWith('{')) this.readObject(line);
  }

  private readObject(line: string): void {
    try {
      const object = JSON.parse(
        line.replace(NOT_FINITE, (token) => (token[0] === '"' ? token : `"${token}"`)),
      ) as Record<string, unknown>;
      for (const measure of MEASURES.filter((one) => one in object)) {
        const value = object[measure];
        this.said.set(measure, typeof value === 'string' ? value : JSON.stringify(value));
      }
    } catch {
      // A mention that cannot be read must not let an earlier one stand for it.
      for (const measure of MEASURES)
        if (new RegExp(`["']${measure}["']\\s*:`).test(line)) this.said.set(measure, line);
    }
  }
}

function valueOf(measure: Measure, text: string): number | undefined {
  const [, amount, unit] = QUANTITY.exec(text) ?? [];
  if (amount === undefined) return undefined;
  return measure === 'power' ? convert(Number(amount), unit || 'W', 'W') : convertPerformance(Number(amount), unit);
}
