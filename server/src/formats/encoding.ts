import iconv from 'iconv-lite';

export interface Encoding {
  /** `workbook` is for the text of a sheet, which has no way back into its file. */
  name: 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252' | 'workbook';
  byteOrderMark: boolean;
}

export const UTF_8: Encoding = { name: 'utf-8', byteOrderMark: false };

export const WORKBOOK: Encoding = { name: 'workbook', byteOrderMark: false };

export const NEVER_WRITTEN = 'an Excel workbook is read, but never written; use a CSV file';

/** The one way in which specs and tables become text. Undefined for bytes that are not text. */
export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } | undefined {
  const encoding = detect(bytes);
  const text = encoding.name === 'utf-8' ? new TextDecoder().decode(bytes) : iconv.decode(bytes, encoding.name);
  return text.includes('\0') ? undefined : { text, encoding };
}

/** Throws for a workbook. */
export function encode(text: string, { name, byteOrderMark }: Encoding): Uint8Array {
  if (name === 'workbook') throw new Error(NEVER_WRITTEN);
  return iconv.encode(text, name, { addBOM: byteOrderMark });
}

export const startsWithBytes = (bytes: Uint8Array, start: Uint8Array): boolean =>
  start.every((byte, index) => byte === bytes[index]);

/** The first `count` bytes, in hexadecimal. */
export const hexStartOf = (bytes: Uint8Array, count: number): string =>
  Array.from(bytes.subarray(0, count), (byte) => byte.toString(16).padStart(2, '0')).join('');

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function detect(bytes: Uint8Array): Encoding {
  const start = hexStartOf(bytes, 3);
  if (start === 'efbbbf') return { name: 'utf-8', byteOrderMark: true };
  if (start.startsWith('fffe')) return { name: 'utf-16le', byteOrderMark: true };
  if (start.startsWith('feff')) return { name: 'utf-16be', byteOrderMark: true };
  // Text that is mostly ASCII has a zero in every other byte as UTF-16, and none otherwise.
  const sample = bytes.subarray(0, 400);
  const zeros = (parity: number) => sample.filter((byte, index) => byte === 0 && index % 2 === parity).length;
  if (zeros(1) > sample.length / 4) return { name: 'utf-16le', byteOrderMark: false };
  if (zeros(0) > sample.length / 4) return { name: 'utf-16be', byteOrderMark: false };
  return isUtf8(bytes) ? UTF_8 : { name: 'windows-1252', byteOrderMark: false };
}
