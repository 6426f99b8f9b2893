/// <reference lib="dom" />
import type { Section } from '../analyses/analysis';
import type { BlockView } from '../editor/design-view';
import { drawFigure, type Canvas } from './plots';

/** The style sheet. Its colours are VS Code's where the page is in its panel, and the system's elsewhere. */
export const STYLE = `
:root { color-scheme: light dark; --background: var(--vscode-editor-background, Canvas); --faint: var(--vscode-descriptionForeground, GrayText); }
body.vscode-light, body.vscode-high-contrast-light { color-scheme: light; }
body { background: var(--background); color: var(--vscode-editor-foreground, CanvasText); font: var(--vscode-font-size, 14px)/1.45 var(--vscode-font-family, system-ui, sans-serif); margin: 0; padding: 4px 20px 20px; }
h2 { margin: 14px 0 4px; } h3 { font-size: 1em; margin: 14px 0 4px; } p { margin: 2px 0; }
.figures { display: flex; flex-wrap: wrap; gap: 0 28px; }
figure { margin: 0; max-width: 100%; width: min-content; min-width: min(300px, 100%); }
figcaption, .faint { color: var(--faint); }
svg { display: block; font-size: 11px; font-family: inherit; overflow: visible; } svg text { white-space: pre; }
@media (max-width: 700px) { figure { width: auto; } svg { max-width: 100%; height: auto; } }
.key { display: inline-flex; align-items: center; gap: 3px; margin-right: 12px; white-space: nowrap; }
a, a:hover { color: inherit; } a:hover { opacity: 0.7; } a:focus-visible { outline: 2px solid var(--vscode-focusBorder, Highlight); outline-offset: 1px; }
table { border-collapse: collapse; margin: 6px 0; font-variant-numeric: tabular-nums; }
th, td { padding: 2px 0 2px 16px; text-align: right; } th { border-bottom: 1px solid var(--faint); } tr > :first-child { padding-left: 0; text-align: left; }
.stale .figures { opacity: 0.5; }
`;

export function drawBlock({ title, headlines, findings, figures, sections }: BlockView, canvas: Canvas): HTMLElement {
  const { document } = canvas;
  const article = document.createElement('article');
  addText(article, 'h2', title);
  for (const line of headlines) addText(article, 'p', line);
  for (const line of findings) addText(article, 'p', line).className = 'faint';
  const gallery = addText(article, 'div', '');
  gallery.className = 'figures';
  for (const figure of figures) gallery.append(drawFigure(figure, canvas));
  for (const section of sections) drawSection(article, section);

  // Plot makes a link of every mark. Marks without an action lose it, and those that share one get one tab stop.
  const seen = new Set<string>();
  for (const link of article.querySelectorAll('a')) {
    const target = link.getAttribute('href') ?? link.getAttribute('xlink:href') ?? '';
    if (target === '') link.replaceWith(...link.childNodes);
    else if (seen.has(target)) link.setAttribute('tabindex', '-1');
    seen.add(target);
  }
  return article;
}

export function addText(parent: Element, tag: string, text: string): HTMLElement {
  const element = parent.appendChild(parent.ownerDocument.createElement(tag));
  element.textContent = text;
  return element;
}

function drawSection(parent: Element, { title, table, lines = [] }: Section): void {
  if (title) addText(parent, 'h3', title);
  if (table) {
    const element = addText(parent, 'table', '');
    [table.columns, ...table.rows].forEach((cells, index) => {
      const row = addText(element, 'tr', '');
      for (const cell of cells) addText(row, index === 0 ? 'th' : 'td', cell);
    });
  }
  for (const line of lines) addText(parent, 'p', line);
}
