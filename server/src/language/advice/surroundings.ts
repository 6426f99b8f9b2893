import { covers, lineEnd, lineStart, quote, replace, type Fix, type Span } from '../../syntax/text';
import { bodyOf, type Body, type Item } from '../../syntax/tree';
import type { Finding } from '../diagnostics';
import type { Session } from '../model';
import { entryOf, partSchemaOf, type PropertyType, type Schema } from '../schema';
import type { SourceFile } from '../source';
import type { Synonyms } from '../synonyms';

/** What all advice on one file shares. */
export interface FileContext {
  session: Session;
  file: SourceFile;
  text: string;
  synonyms: Synonyms;
  /** The names of the top-level blocks of a kind that the file sees. */
  namesOf(kind: string): string[];
}

/** Where an error stands. */
export interface Surroundings extends FileContext {
  finding: Finding;
  /** The innermost item, as far as it could be read. */
  item?: Item;
  /** The schema of the block that holds the item. */
  schema?: Schema;
  body?: Body;
  /** The type of the value that the error is in, if it is in one. */
  wanted?: PropertyType<unknown>;
  /** The text of that value, whether or not it could be read. */
  value?: Span;
}

/** What replaces parts of a finding. */
export type FindingAdvice = Partial<Pick<Finding, 'span' | 'message'>> & { fixes: Fix[] };

/** The characters that are looked at to each side of an error. A line may be megabytes long, and nothing that is mended here is. */
const REACH = 160;

export function surroundingsOf(finding: Finding, context: FileContext): Surroundings {
  const { start } = finding.span;
  const found: Surroundings = { ...context, finding };
  let { items } = context.file.tree;
  for (;;) {
    found.item = items.findLast((item) => covers(item, start));
    const { item, schema } = found;
    const body = item && bodyOf(item);
    if (!item || !body || start <= body.start || start >= body.end) break;
    if (item.type !== 'block') found.schema = schema?.edges?.options;
    else found.schema = schema ? partSchemaOf(schema, item.kind.text) : context.session.kinds.get(item.kind.text);
    found.body = body;
    items = body.items;
  }
  const { item, schema, text } = found;
  if (item?.type === 'edge' && start > item.to.end) found.wanted = schema?.edges?.value;
  if (item?.type !== 'property' || start <= item.key.end) return found;
  found.wanted = entryOf(schema?.properties, item.key.text)?.type ?? schema?.entries;
  const unread = /^\s*:\s*(.*?)\s*(?:[,;}#]|\/[/*]|$)/d.exec(text.slice(item.key.end, nearby(text, item.key).end));
  const [from, to] = unread?.indices?.[1] ?? [0, 0];
  found.value = item.value ?? { start: item.key.end + from, end: item.key.end + to };
  return found;
}

function nearby(text: string, { start }: Span): Span {
  const from = Math.max(0, start - REACH);
  const around = text.slice(from, start + REACH);
  return { start: from + lineStart(around, start - from), end: from + lineEnd(around, start - from) };
}

/** The first match of a global pattern, on the span's line, that overlaps the span. */
export function matchAt(text: string, span: Span, pattern: RegExp): { span: Span; groups: string[] } | undefined {
  const line = nearby(text, span);
  for (const match of text.slice(line.start, line.end).matchAll(pattern)) {
    const start = line.start + match.index;
    const end = start + match[0].length;
    if (start < span.end && span.start < end) return { span: { start, end }, groups: [...match] };
  }
  return undefined;
}

export function changeTo(span: Span, text: string, preferred: boolean): Fix {
  return { title: text === '' ? 'Remove it' : `Change to ${quote(text)}`, edits: [replace(span, text)], preferred };
}
