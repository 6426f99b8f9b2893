// A workbook is a ZIP archive of XML parts (ECMA-376, part 2).
import type { IZipEntry } from 'adm-zip';
import { decode } from '../encoding';
import { xmlLibrary, zipLibrary } from '../libraries';
import { damaged, WorkbookError } from './workbook-error';

/** In bytes, for all the parts that are read. That much holds about 800,000 cells. */
const UNPACKED_LIMIT = 32 * 2 ** 20;

/** Part names do not tell case apart. With no slash in them, the library makes no entry for each folder on their way. */
const keyOf = (name: string) => name.replaceAll('/', '\\').replace(/^\\/, '').toLowerCase();

const NAME_DECODER = {
  decode: (name: Uint8Array) => keyOf(Buffer.from(name).toString()),
  encode: (name: string) => Buffer.from(name),
};

export class Archive {
  private readonly entries: Map<string, IZipEntry>;
  private unpackedBytes = 0;

  constructor(bytes: Uint8Array) {
    const Zip = zipLibrary();
    const entries = orDamaged(() => new Zip(Buffer.from(bytes), { decoder: NAME_DECODER }).getEntries());
    this.entries = new Map(entries.map((entry) => [entry.entryName, entry]));
  }

  has(name: string): boolean {
    return this.entries.has(keyOf(name));
  }

  /** The text of a part. The library verifies its checksum, and unpacks no more than the size that the archive states. */
  unpack(name: string): string {
    const entry = this.entries.get(keyOf(name));
    if (!entry) throw damaged();
    this.unpackedBytes += entry.header.size;
    if (this.unpackedBytes > UNPACKED_LIMIT)
      throw new WorkbookError(
        `it unpacks to more than ${UNPACKED_LIMIT / 2 ** 20} MiB; save the table in a workbook of its own`,
        'too large',
      );
    const bytes = orDamaged(() => entry.getData());
    const text = bytes.length === entry.header.size ? decode(bytes)?.text : undefined;
    if (text === undefined) throw damaged();
    return text;
  }
}

function orDamaged<T>(step: () => T): T {
  try {
    return step();
  } catch {
    throw damaged();
  }
}

export type Attributes = Partial<Record<string, string>>;

interface XmlVisitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

const withoutPrefix = (name: string) => name.slice(name.indexOf(':') + 1);

/** Names come without their namespace's prefix, which each writer chooses for itself. */
export function walkXml(xml: string, visitor: XmlVisitor): void {
  const { Parser } = xmlLibrary();
  const parser = new Parser();
  parser.on('openTag', (name, written, unescape) =>
    visitor.open(withoutPrefix(name), () => {
      const attributes: Attributes = {};
      for (const [key, value] of Object.entries(written())) attributes[withoutPrefix(key)] = unescape(value);
      return attributes;
    }),
  );
  parser.on('closeTag', (name) => visitor.close?.(withoutPrefix(name)));
  parser.on('text', (text, unescape) => visitor.text?.(unescape(text)));
  parser.on('cdata', (text) => visitor.text?.(text));
  parser.on('error', () => {
    throw damaged();
  });
  parser.parse(xml);
}

/** The attributes of each element of one name. */
export function elementsOf(xml: string, wanted: string): Attributes[] {
  const elements: Attributes[] = [];
  walkXml(xml, {
    open(name, attributes) {
      if (name === wanted) elements.push(attributes());
    },
  });
  return elements;
}

/** An `xsd:boolean`. */
export const isTrue = (value: string | undefined): boolean => value === '1' || value === 'true';
