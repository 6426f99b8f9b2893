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
  'avg average mean peak max min total required req sustained comm communication message msg transfer edge bit in of sent transferred',
);
/** Together they count traffic, as in `num_packets`, in a unit that only the app can give. */
const MESSAGE_WORDS = words('packet packets pkts flit flits message messages msg msgs transactions words');
const COUNT_WORDS = words('no nr num number length');
const OTHER_WORDS = words(
  'id idx index no nr num number name label class type kind priority prio qos vc port stage latency lat delay time ' +
    'deadline period jitter cycles hop hops distance length note notes comment description energy power error ' +
    'frequency freq clock ns us ms pct percent util utilization utilisation',
);

/** Of time, energy, power, frequency and length, and the per cent. */
const isOtherUnit = (unit: string) => isCost({ name: '', unit }) || /^([kmg]?hz|[nuµμm]m|hops?|%)$/i.test(unit);

/** Where a unit may begin and end within a heading. One that `per` follows is only part of a unit. */
const WORD_START = /(?<=^|[\s_,/:([-])\w|(?<=[a-z]{2})[A-Z]/g;
const WORD_END = /(?<=\w)(?=$|[\s_,)\]](?!\s*(per(?![a-z])|\/)))/gi;

export const isTraffic = ({ kind }: TrafficHeading): boolean => kind !== 'other' && kind !== 'unknown';

export function describeHeading(cell: string): TrafficHeading {
  const heading = plainHeading(cell);
  const { name, unit: written } = takeUnit(heading);
  const parts = name
    .replace(/(?<=[a-z])(?=[A-Z])/g, ' ')
    .toLowerCase()
    .replace(/band[ _-]width/, 'bandwidth')
    .split(/[^\p{L}\d#%]+/u)
    .filter(Boolean);
  const has = (list: Set<string>) => parts.some((word) => list.has(word));
  const lacksRate = written?.measure === 'size' && has(BANDWIDTH_WORDS);
  const unit = lacksRate ? withRate(written, readHeading(heading).unit !== undefined) : written;
  const isTrafficWord = (word: string) => [BANDWIDTH_WORDS, SIZE_WORDS, AMOUNT_WORDS].some((list) => list.has(word));
  const kindOf = (): TrafficHeading['kind'] => {
    if (unit?.measure) return unit.measure;
    if (has(MESSAGE_WORDS) && has(COUNT_WORDS)) return 'unknown';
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

/** Takes the unit from `BW (MB/s)`, `bandwidth in MB/s`, `bw_Mbps_avg`, `bwMBps` and `MB/s` alike. */
function takeUnit(cell: string): { name: string; unit?: FileUnit } {
  const bracketed = readHeading(cell).unit?.replace(/^in /, '') ?? '';
  const name = cell.replace(/\s*[([][^([]*[)\]]$/, '');
  const isRemark = (word: string) => QUALIFIERS.has(word.toLowerCase()) || PART_WORDS.has(word.toLowerCase());
  const notes = bracketed.split(/\s*[,;]\s*|\s+/).filter(Boolean);
  const written = isTrafficUnit(bracketed) ? bracketed : notes.filter((word) => !isRemark(word)).join(' ');
  const remarks = written === bracketed ? '' : notes.filter(isRemark).join(' ');
  if (written) return { name: `${name} ${remarks}`, unit: fileUnit(written) };

  for (const { index: start } of name.matchAll(WORD_START)) {
    for (const { index: end } of [...name.matchAll(WORD_END)].reverse()) {
      const part = name.slice(start, end);
      // A lone letter, as in `node_b`, is a unit only after a word for a size.
      const isLetter = part.length === 1 && !/(size|volume|payload).B$/i.test(name);
      if (!isLetter && isTrafficUnit(part))
        return { name: `${name.slice(0, start)} ${name.slice(end)} ${remarks}`, unit: fileUnit(part, true) };
    }
  }
  // A rate in other terms, such as `rate_flits_per_cycle`, must not pass for a bare number.
  const foreign = /(?<![a-z])[a-z]+(?:\/|[ _]per[ _])(?:s|sec|cycle|clk|[nuµm]s)$/i.exec(name);
  return foreign ? { name: name.slice(0, foreign.index), unit: fileUnit(foreign[0]) } : { name: `${name} ${remarks}` };
}

/** A bandwidth in `GB` is most often in GB/s, though it may be a size that is sent in each period. */
function withRate(size: FileUnit, isBracketed: boolean): FileUnit {
  const rate = `${size.symbol}/s`;
  return isBracketed
    ? { ...size, alternative: rate }
    : {
        ...size,
        symbol: rate,
        measure: 'bandwidth',
        alternative: size.alternative ? `${size.alternative}/s` : size.symbol,
      };
}
