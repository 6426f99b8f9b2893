// The edits that several analyses offer.
import type { Block } from '../language/block';
import type { Finding } from '../language/diagnostics';
import { setProperties, type PropertyTexts } from '../language/edits';
import { lookUp } from '../language/scope';
import { insert, lineEnd, lineStart, newlineOf, replace, type Edit, type Fix, type Span } from '../syntax/text';

/** Sets properties of a top-level block. */
export const settingFix = (block: Block, title: string, settings: PropertyTexts): Fix => ({
  title,
  edits: setProperties(block, [[block, settings]]),
});

/** Names for blocks that are made from this one, such as `name_core` and `name_chip`; numbered alike if one is taken. */
export function namesAfter(block: Block, endings: string[]): string[] {
  for (let copy = 1; ; copy++) {
    const names = endings.map((ending) => `${block.name}_${ending}${copy > 1 ? copy : ''}`);
    if (names.every((name) => lookUp(block.scope, name).length === 0)) return names;
  }
}

/** The lines of a new block, indented as the text is. */
export function blockLines(text: string, header: string, items: string[]): string[] {
  // The lines of a block comment are no guide.
  const indent = /^[ \t]+(?=[^\s*])/m.exec(text)?.[0] ?? '  ';
  return [`${header} {`, ...items.map((item) => indent + item), '}'];
}

/** Adds lines after a top-level block and a blank line. A comment at the end of the block's last line stays there. */
export function insertAfter({ file, node: { end } }: Block, lines: string[]): Edit {
  const { text } = file.tree;
  const rest = text.slice(end, lineEnd(text, end));
  const newline = newlineOf(text);
  const written = ['', '', ...lines].join(newline);
  if (/^\s*[,;]?\s*(\/\/.*)?$/.test(rest)) return insert(end + rest.length, written);
  return insert(end + (/^\s*[,;]/.exec(rest)?.[0].length ?? 0), written + newline);
}

/** Takes an item out with its separator, and with its lines if it has them to itself. Comments beside it stay. */
export function removeItem(text: string, item: Span): Edit {
  const start = lineStart(text, item.start);
  const end = lineEnd(text, item.end);
  const before = text.slice(start, item.start);
  const after = text.slice(item.end, end);
  const separator = /^\s*[,;]?\s*/.exec(after)?.[0] ?? '';
  if (before.trim() === '' && separator === after)
    return replace({ start, end: end + (text.startsWith('\r\n', end) ? 2 : 1) }, '');
  const earlier = /[,;]\s*$/.exec(before)?.[0];
  // The last item of a line goes with the separator before it.
  if (earlier && (separator.trim() === '' || separator === after))
    return replace({ start: item.start - earlier.length, end: item.end }, '');
  return replace({ start: item.start, end: item.end + separator.length }, '');
}

/** The comment that silences a finding on the item below it. */
export const allowComment = (code: Finding['code']): string => `// dielens: allow ${code}`;

/** The name, numbered if one of these has it. */
export function freeName(name: string, taken: readonly { name: string }[]): string {
  let free = name;
  for (let copy = 2; taken.some((other) => other.name === free); copy++) free = `${name}${copy}`;
  return free;
}
