// Finds the headers of blocks in text that the parser or the language could make no block of.
import { covers } from '../syntax/text';
import type { Name, SyntaxTree } from '../syntax/tree';

/** A word before `{`, `extends` or the end of its line. It is a block's name, or the kind of one that has none. */
const HEADER_NAME =
  /(?=[\p{L}_])(?<![\p{L}\w])(?<!(?:[:=.]|extends)[ \t]*)[\p{L}_][\p{L}\w]*(?=[ \t]*(?:[{:]?[ \t]*(?:\/\/.*)?$|\{|extends\b))/gmu;

/** Gives the first header of a name at or after an offset. Those in comments do not count, but in one left open do. */
export function headerFinder({ text, comments }: SyntaxTree): (name: string, from: number) => Name | undefined {
  // A comment that was left open runs to the end of the file, or to the end of the next comment.
  const meant = comments.filter(({ start, end }) => !/^\/\*[^]*\/\*/.test(text.slice(start, end)));
  const offsets = new Map<string, number[]>();
  for (const { 0: name, index } of text.matchAll(HEADER_NAME)) {
    const known = offsets.get(name);
    if (known) known.push(index);
    else offsets.set(name, [index]);
  }
  return (name, from) => {
    const start = offsets.get(name)?.find((at) => at >= from && !meant.some((comment) => covers(comment, at)));
    return start === undefined ? undefined : { text: name, start, end: start + name.length };
  };
}
