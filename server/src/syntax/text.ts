/** Offsets in UTF-16 units; `end` is not included. */
export interface Span {
  start: number;
  end: number;
}

export interface Edit extends Span {
  text: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
  /** Whether it needs no judgement, so that `dielens fix` applies it unasked. */
  preferred?: boolean;
  /** Whether its author has weighed what it does to the file's other blocks, and says so in the title. */
  weighsOthers?: boolean;
  /** Whether it changes other blocks in ways that nobody has weighed, so that the file must be checked after it. */
  changesOthers?: boolean;
  /** Fixes with one goal are each worked out as if the others were not applied, so they are applied in turn. */
  goal?: string;
  /** Text for the end of another file, which is created if need be. */
  append?: { uri: string; text: string };
}

export const spanOf = ({ start, end }: Span): Span => ({ start, end });

export const covers = (span: Span, offset: number): boolean => span.start <= offset && offset <= span.end;

export const replace = ({ start, end }: Span, text: string): Edit => ({ start, end, text });

export const insert = (offset: number, text: string): Edit => ({ start: offset, end: offset, text });

/** The text after some edits, which must not overlap. Insertions at one offset keep their order. */
export function applyEdits(text: string, edits: readonly Edit[]): string {
  let result = '';
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position);
}

const isLineEnd = (character: string) => character === '\n' || character === '\r';

export function lineStart(text: string, offset: number): number {
  while (offset > 0 && !isLineEnd(text[offset - 1])) offset--;
  return offset;
}

export function lineEnd(text: string, offset: number): number {
  while (offset < text.length && !isLineEnd(text[offset])) offset++;
  return offset;
}

export function indentationAt(text: string, offset: number): string {
  return /^\s*/.exec(text.slice(lineStart(text, offset), offset))?.[0] ?? '';
}

export const newlineOf = (text: string): string => /\r\n|\r|\n/.exec(text)?.[0] ?? '\n';

/** The most characters between the quotes of a message, and those that are kept of a longer text. */
const LONGEST_QUOTE = 60;
const SHORTENED_QUOTE = 57;

/** Users' text as it appears in a message: on one line, and not too long. */
export function quote(text: string): string {
  const line = text.replace(/\s+/g, ' ').replace(/\p{C}/gu, '\ufffd');
  return `'${line.length > LONGEST_QUOTE ? `${line.slice(0, SHORTENED_QUOTE).toWellFormed()}…` : line}'`;
}
