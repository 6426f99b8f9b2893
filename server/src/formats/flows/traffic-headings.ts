// Whether a column's heading speaks of traffic, and in what unit.
import { isCost, plainHeading, readHeading } from '../headings';
import { fileUnit, isTrafficUnit, type FileUnit } from './units';

export interface TrafficHeading {
  /** `amount` is a word such as `weight`, which may be either. `other` is known to be no traffic. */
  kind: 'bandwidth' | 'size' | 'amount' | 'other' | 'unknown';
  /** Whether it has no word that could change its sense, as `buffer` does in `buffer_size`. */
  isPlain: boolean;
  /** Whether the word for traffic comes first, as in `bandwidth_peak`. */
  isLeading: boolean;
  /** Whether it names one of several parts of the traffic, such as the reads. */
  isPart: boolean;
  unit?: FileUnit;
}

const words = (list: string) => new Set(list.split(' '));

const BANDWIDTH_WORDS = words('bandwidth bandwidths bw throughput bitrate datarate');
const SIZE_WORDS = words('size volume vol payload');
const AMOUNT_WORDS = words('rate weight traffic demand flow load value amount data quantity');
const PART_WORDS = words(
  'read reads rd write writes wr tx rx up down uplink downlink forward reverse request response',
);
const QUALIFIERS = words(
  'avg average mean peak max min total required req sustained comm communication message msg transfer edge bit in of',
);
const OTHER_WORDS = words(
  'id idx index no nr num number name label class type kind priority prio qos vc port stage latency lat delay time ' +
    'deadline period jitter cycles hop hops distance length note notes comment description energy power error ' +
    'frequency freq clock ns us ms pct percent util utilization utilisation',
);

/** Of time, energy, power, frequency and length, and the per cent. */
const isOtherUnit = (unit: string) => isCost({ name: '', unit }) || /^([kmg]?hz|[nuµμm]m|hops?|%)$/i.test(unit);

/** Where a word may begin, so that a unit may be all that follows. */
const WORD_START = /(?<=^|[\s_,/:-])\w|(?<=[a-z]{2})[A-Z]/g;

export const isTraffic = ({ kind }: TrafficHeading): boolean => kind !== 'other' && kind !== 'unknown';

export function describeHeading(cell: string): TrafficHeading {
  const { name, unit } = takeUnit(plainHeading(cell));
  const parts = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/band[ _-]width/, 'bandwidth')
    .split(/[^\p{L}\d#%]+/u)
    .filter(Boolean);
  const has = (list: Set<string>) => parts.some((word) => list.has(word));
  const isTrafficWord = (word: string) => [BANDWIDTH_WORDS, SIZE_WORDS, AMOUNT_WORDS].some((list) => list.has(word));
  const kindOf = (): TrafficHeading['kind'] => {
    if (unit?.measure) return unit.measure;
    if (has(OTHER_WORDS) || /[#%]/.test(name) || (unit && isOtherUnit(unit.written))) return 'other';
    if (has(BANDWIDTH_WORDS)) return 'bandwidth';
    if (has(SIZE_WORDS)) return 'size';
    return has(AMOUNT_WORDS) ? 'amount' : 'unknown';
  };
  return {
    kind: kindOf(),
    isPlain: unit?.measure === 'bandwidth' || parts.every((word) => isTrafficWord(word) || QUALIFIERS.has(word)),
    isLeading: isTrafficWord(parts[0]),
    isPart: has(PART_WORDS),
    unit,
  };
}

/** Takes the unit from `BW (MB/s)`, `bandwidth in MB/s`, `bw_Mbps`, `bwMBps` and `MB/s` alike. */
function takeUnit(cell: string): { name: string; unit?: FileUnit } {
  const bracketed = readHeading(cell).unit?.replace(/^in /, '');
  const name = cell.replace(/\s*[([][^([]*[)\]]$/, '');
  if (bracketed && isTrafficUnit(bracketed)) return { name, unit: fileUnit(bracketed) };
  const remark = bracketed?.toLowerCase() ?? '';
  const isRemark = QUALIFIERS.has(remark) || PART_WORDS.has(remark);
  if (bracketed && !isRemark) return { name, unit: fileUnit(bracketed) };
  for (const { index } of name.matchAll(WORD_START)) {
    const ending = name.slice(index);
    // A lone letter, as in `node_b`, is a unit only after a word for a size.
    const isLetter = ending.length === 1 && !/(size|volume|payload).B$/i.test(name);
    if (isTrafficUnit(ending) && !isLetter)
      return { name: `${name.slice(0, index)} ${remark}`, unit: fileUnit(ending, true) };
  }
  // A rate in other terms, such as `rate_flits_per_cycle`, must not pass for a bare number.
  const foreign = /(?<![a-z])[a-z]+(?:\/|[ _]per[ _])(?:s|sec|cycle|clk|[nuµm]s)$/i.exec(name);
  return foreign ? { name: name.slice(0, foreign.index), unit: fileUnit(foreign[0]) } : { name: `${name} ${remark}` };
}
