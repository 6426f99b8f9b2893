// A workbook is a ZIP archive of XML parts (ECMA-376, part 2).
import { decode } from '../encoding';
import { xmlLibrary, zipLibrary } from './libraries';
import { damaged, WorkbookError } from './workbook-error';

/** In bytes, for all the parts that are read. That much holds about 800,000 cells. */
const UNPACKED_LIMIT = 32 * 2 ** 20;

/** Deflate expands about a thousandfold at most, so one chunk cannot go far past the limit. */
const CHUNK_BYTES = 16 * 2 ** 10;

const tooLarge = () =>
  new WorkbookError(
    `it unpacks to more than ${UNPACKED_LIMIT / 2 ** 20} MiB; save the table in a workbook of its own`,
    'too large',
  );

/** Part names do not tell case apart. */
const keyOf = (name: string) => name.replaceAll('\\', '/').replace(/^\//, '').toLowerCase();

export class Archive {
  /** The unpacked size of each part, as the archive's directory states it. */
  private readonly sizes = new Map<string, number>();
  private unpackedBytes = 0;

  constructor(private readonly bytes: Buffer) {
    const { unzipSync } = zipLibrary();
    guarded(() =>
      unzipSync(bytes, {
        filter: ({ name, originalSize }) => {
          this.sizes.set(keyOf(name), originalSize);
          return false;
        },
      }),
    );
  }

  has(name: string): boolean {
    return this.sizes.has(keyOf(name));
  }

  /** The text of each part. The directory may be wrong about sizes, so bytes are also counted as they come. */
  unpack(names: string[]): string[] {
    const parts = new Map(names.map((name): [string, Uint8Array[]] => [keyOf(name), []]));
    const stated = [...parts.keys()].reduce((sum, key) => sum + (this.sizes.get(key) ?? 0), 0);
    if (this.unpackedBytes + stated > UNPACKED_LIMIT) throw tooLarge();

    const { Unzip, UnzipInflate } = zipLibrary();
    const stream = new Unzip((file) => {
      const chunks = parts.get(keyOf(file.name));
      if (!chunks) return;
      file.ondata = (error, chunk) => {
        if (error) throw error;
        this.unpackedBytes += chunk.length;
        if (this.unpackedBytes > UNPACKED_LIMIT) throw tooLarge();
        chunks.push(chunk);
      };
      file.start();
    });
    stream.register(UnzipInflate);
    const { bytes } = this;
    for (let start = 0; start < bytes.length; start += CHUNK_BYTES)
      guarded(() => stream.push(bytes.subarray(start, start + CHUNK_BYTES), start + CHUNK_BYTES >= bytes.length));

    return names.map((name) => {
      const part = Buffer.concat(parts.get(keyOf(name)) ?? []);
      const text = part.length === this.sizes.get(keyOf(name)) ? decode(part)?.text : undefined;
      if (text === undefined) throw damaged();
      return text;
    });
  }
}

function guarded(step: () => unknown): void {
  try {
    step();
  } catch (error) {
    throw error instanceof WorkbookError ? error : damaged();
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
