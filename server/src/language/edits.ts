// Minimal edits that keep comments, indentation and line ends.
import { parse } from '../syntax/parser';
import { covers, indentationAt, insert, lineEnd, lineStart, newlineOf, replace, type Edit } from '../syntax/text';
import type { Body, PropertyItem, SyntaxTree } from '../syntax/tree';
import type { Block } from './model';

/** New values for properties, by key, as they would be written. */
export type PropertyTexts = Record<string, string>;

/**
 * Sets properties of a top-level block and of its parts. What is inherited is overridden in place, never edited
 * where it comes from.
 */
export function setProperties(owner: Block, changes: [Block, PropertyTexts][]): Edit[] {
  const { text } = owner.file.tree;
  const edits: Edit[] = [];
  const additions = new Map<Body, string[]>();
  const add = (body: Body, item: string) => additions.set(body, [...(additions.get(body) ?? []), item]);
  const overrides = new Map<Block, Override>();
  /** That of an inherited part, within those of the inherited parts around it. */
  const overrideOf = (block: Block): Override => {
    const known = overrides.get(block);
    if (known) return known;
    const override: Override = { block, items: [], inner: [] };
    overrides.set(block, override);
    if (block.parent && !block.parent.local) overrideOf(block.parent).inner.push(override);
    return override;
  };
  for (const [block, settings] of changes) {
    const entries = Object.entries(settings);
    if (!block.local && entries.length > 0) {
      overrideOf(block).items.push(...entries.map((entry) => entry.join(': ')));
      continue;
    }
    for (const [key, value] of entries) {
      const written = propertyIn(block.node.body, key)?.value;
      if (written) edits.push(replace(written, value));
      else add(block.node.body, `${key}: ${value}`);
    }
  }
  for (const override of overrides.values()) {
    const parent = override.block.parent ?? owner;
    if (parent.local) add(parent.node.body, overrideText(override));
  }
  return [...edits, ...[...additions].flatMap(([body, items]) => addItems(text, body, items))];
}

/** The text that changes an inherited part. */
interface Override {
  block: Block;
  items: string[];
  inner: Override[];
}

function overrideText({ block, items, inner }: Override): string {
  const header = [block.schema.kind, block.node.name?.text].filter(Boolean).join(' ');
  return `${header} { ${[...items, ...inner.map(overrideText)].join(', ')} }`;
}

/** Adds an item to a part of a top-level block. An inherited part is overridden in place. */
export function addToPart(owner: Block, part: Block, item: string): Edit[] {
  if (part.local) return addItems(owner.file.tree.text, part.node.body, [item]);
  return addToPart(owner, part.parent ?? owner, overrideText({ block: part, items: [item], inner: [] }));
}

/** Adds a line above the top-level item at an offset, and above the comments that belong to that item. */
export function addDeclaration({ text, items, comments }: SyntaxTree, offset: number, line: string): Edit {
  let start = items.findLast((item) => covers(item, offset))?.start ?? 0;
  const startsLine = (at: number) => text.slice(lineStart(text, at), at).trim() === '';
  for (const comment of comments.toReversed()) {
    if (comment.end > start) continue;
    if (!startsLine(comment.start) || !/^[ \t]*(?:\r\n|\r|\n)?[ \t]*$/.test(text.slice(comment.end, start))) break;
    start = comment.start;
  }
  const newline = newlineOf(text);
  return insert(start, line + newline + newline + indentationAt(text, start));
}

/** A name as it is written where a key stands. */
export function keyText(name: string): string {
  const { items, errors } = parse(`${name}: 1`);
  const plain = errors.length === 0 && items.length === 1 && items[0].type === 'property' && items[0].key.text === name;
  return plain ? name : stringText(name);
}

/** A string as it is written. */
export const stringText = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

export function propertyIn(body: Body, key: string): PropertyItem | undefined {
  return body.items.find((item): item is PropertyItem => item.type === 'property' && item.key.text === key);
}

/** Adds items in the body's own style: properties after its last property, anything else at its end. */
export function addItems(text: string, body: Body, items: string[]): Edit[] {
  const newline = newlineOf(text);
  const close = body.end - 1;
  const onlyProperties = items.every((item) => /^(\w+|".*"):/.test(item));
  const last = (onlyProperties && body.items.findLast(({ type }) => type === 'property')) || body.items.at(-1);
  const open = body.start + 1;
  if (!last) {
    if (text.slice(open, close).trim() === '' && lineEnd(text, open) >= close) {
      return [replace({ start: open, end: close }, ` ${items.join(', ')} `)];
    }
    if (text.slice(lineStart(text, close), close).trim() !== '') return [insert(close, ` ${items.join(', ')} `)];
    const outer = indentationAt(text, body.start);
    const indent = outer + (/^[ \t]+(?=\S)/m.exec(text)?.[0] ?? '  ');
    return [insert(lineStart(text, close), items.map((item) => indent + item + newline).join(''))];
  }
  // New lines go in only where the last item has its lines to itself, bar a comment.
  const rest = text.slice(last.end, lineEnd(text, last.end));
  const alone = /^\s*[,;]?\s*(\/\/.*|\/\*((?!\*\/).)*\*\/\s*)?$/.test(rest) && lineStart(text, last.start) > body.start;
  if (!alone) return [insert(last.end, items.map((item) => `, ${item}`).join(''))];
  const indent = indentationAt(text, last.start);
  const ending = /^[,;]?/.exec(rest)?.[0] ?? '';
  return [insert(lineEnd(text, last.end), items.map((item) => newline + indent + item + ending).join(''))];
}

/** Adds a block at the end of a body: an item a line, unless the body is on one line. */
export function addBlock(text: string, body: Body, header: string, items: string[]): Edit[] {
  const last = body.items.at(-1);
  if (!last || lineStart(text, last.start) <= body.start)
    return addItems(text, body, [`${header} { ${items.join(', ')} }`]);
  const indent = indentationAt(text, last.start);
  const step = indent.slice(indentationAt(text, body.start).length) || '  ';
  const lines = [`${header} {`, ...items.map((item) => indent + step + item), `${indent}}`];
  return addItems(text, body, [lines.join(newlineOf(text))]);
}
