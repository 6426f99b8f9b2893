// Finds the headers of blocks in text that the parser or the language could make no block of.
import { covers, type Span } from '../syntax/text';
import type { SyntaxTree } from '../syntax/tree';

/** A word before `{`, `extends` or the end of its line. It is a block's name, or the kind of one that has none. */
const HEADER_NAME =
  /(?<![\p{L}\w])(?<!(?:[:=.]|extends)[ \t]*)[\p{L}_][\p{L}\w]*(?=[ \t]*(?:[{:]?[ \t]*(?:\/\/.*)?$|\{|extends\b))/gmu;

/** Gives the first header of a name at or after an offset. Those in comments do not count, but in an unclosed one do. */
export function headerFinder({ text, comments }: SyntaxTree): (name: string, from: number) => Span | undefined {
  const offsets = new Map<string, number[]>();
  for (const { 0: name, index } of text.matchAll(HEADER_NAME)) {
    const known = offsets.get(name);
    if (known) known.push(index);
    else offsets.set(name, [index]);
  }
  return (name, from) => {
    const start = offsets.get(name)?.find((at) => at >= from && !comments.some((comment) => covers(comment, at)));
    return start === undefined ? undefined : { start, end: start + name.length };
  };
}
