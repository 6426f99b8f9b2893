/// <reference lib="dom" />
import { parseHTML } from 'linkedom';
import type { BlockView } from '../editor/design-view';
import { addText, drawBlock, STYLE } from './page';

const SKELETON = `<!doctype html><html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width"><style>${STYLE}</style></head><body></body></html>`;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** A page that needs no other file, and runs no script. */
export function reportPage(name: string, problems: string[], views: BlockView[]): string {
  const { document } = parseHTML(SKELETON);
  addText(document.body, 'h1', name);
  for (const problem of problems) addText(document.body, 'p', problem);
  for (const view of views) document.body.append(drawBlock(view, { document }));

  // The serialiser leaves the text of titles as it is, and angle brackets in attributes.
  const escape = (text: string) => text.replace(/[&<>"]/g, (sign) => ENTITIES[sign]);
  const serialise = (node: Node): string => {
    if (node.nodeType === node.TEXT_NODE) return escape(node.textContent ?? '');
    const { localName, attributes, childNodes } = node as Element;
    const written = [...attributes].map(({ name: key, value }) => ` ${key}="${escape(value)}"`);
    return `<${localName}${written.join('')}>${[...childNodes].map(serialise).join('')}</${localName}>`;
  };
  return SKELETON.replace(
    '</head><body></body>',
    () => `<title>${escape(name)}</title></head>${serialise(document.body)}`,
  );
}
