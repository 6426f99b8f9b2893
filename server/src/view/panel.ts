/// <reference lib="dom" />
// The script of the design view's panel.
import type { BlockView } from '../editor/design-view';
import { addText, drawBlock, STYLE } from './page';

declare function acquireVsCodeApi(): { postMessage(message: unknown): void };

const host = acquireVsCodeApi();
const main = addText(document.body, 'main', '');
const status = addText(main, 'p', '');
status.className = 'faint';
status.setAttribute('role', 'status');

const sheet = new CSSStyleSheet();
sheet.replaceSync(STYLE);
document.adoptedStyleSheets = [sheet];

/** The view on show. `key` says which text the view was made from, and comes back with each action. */
let shown: { view: BlockView; key: string } | undefined;
let article: HTMLElement | undefined;

window.addEventListener('message', ({ data }: MessageEvent<{ view?: BlockView; key: string; notice?: string }>) => {
  const { view, key, notice = '' } = data;
  status.textContent = notice;
  main.classList.toggle('stale', !view);
  if (!view) return;
  const unchanged = JSON.stringify(view) === JSON.stringify(shown?.view);
  shown = { view, key };
  if (unchanged) return;

  const focused = links().findIndex((link) => link === document.activeElement);
  article?.remove();
  article = main.appendChild(
    drawBlock(view, { document, linkTo: (action) => `#${encodeURIComponent(JSON.stringify(action))}` }),
  );
  if (focused >= 0) links().at(focused)?.focus();
});

const links = () => [...main.querySelectorAll('a')];

// Enter on a link is a click too.
main.addEventListener('click', (event) => {
  const link = (event.target as Element).closest('a');
  const target = link?.getAttribute('href') ?? link?.getAttribute('xlink:href');
  if (!target || !shown) return;
  event.preventDefault();
  event.stopPropagation();
  host.postMessage({ key: shown.key, action: JSON.parse(decodeURIComponent(target.slice(1))) as unknown });
});

host.postMessage({});
