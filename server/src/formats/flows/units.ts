// Units of bandwidth and size, as files spell them.

export type Measure = 'bandwidth' | 'size';

export interface FileUnit {
  written: string;
  /** As a spec would write it. For a unit that is not known here, it is `written`. */
  symbol: string;
  /** Absent for a unit that is not known here. */
  measure?: Measure;
  /** The other reading, where the spelling does not tell bits from bytes. */
  alternative?: string;
}

const UNIT =
  /^(?<prefix>kilo|mega|giga|tera|[kmgt]i?)?[ _]?(?<base>bytes?|bits?|b)(?<rate>ps|(?: ?\/ ?|[ _]?per[ _]?|_)s(?:ec(?:ond)?)?)?$/i;

/** With `isName`, it is the end of a name such as `size_kb`, whose case says nothing. */
export function fileUnit(written: string, isName = false): FileUnit {
  const parts: Partial<Record<string, string>> | undefined = UNIT.exec(written)?.groups;
  if (!parts) return { written, symbol: written };
  const { prefix = '', base = '', rate } = parts;
  const scale =
    prefix.length === 2 ? `${prefix[0].toUpperCase()}i` : prefix.slice(0, 1).toUpperCase().replace('K', 'k');
  const inBits = `${scale}bit${rate ? '/s' : ''}`;
  const inBytes = `${scale}B${rate ? '/s' : ''}`;
  const unit = { written, measure: rate ? ('bandwidth' as const) : ('size' as const) };
  if (base.length > 1) return { ...unit, symbol: /^bit/i.test(base) ? inBits : inBytes };

  // Whoever writes `gb` or `GBPS` does not tell b from B by case. By custom, "bps" is bits and the rest is bytes.
  const hasLostCase =
    base === 'b' ? /^[mgt]/.test(prefix) || (isName && !rate && !/^[A-Z]/.test(prefix)) : rate === 'PS';
  if (!hasLostCase) return { ...unit, symbol: base === 'b' ? inBits : inBytes };
  if (rate?.toLowerCase() === 'ps') return { ...unit, symbol: inBits, alternative: inBytes };
  return { ...unit, symbol: inBytes, alternative: inBits };
}

export const isTrafficUnit = (text: string): boolean => UNIT.test(text);

/** The first unit of bandwidth in a line of prose. */
export function bandwidthUnitIn(text: string): FileUnit | undefined {
  const words = text.split(/[^\w/]+/).filter(isTrafficUnit);
  return words.map((word) => fileUnit(word)).find(({ measure }) => measure === 'bandwidth');
}
