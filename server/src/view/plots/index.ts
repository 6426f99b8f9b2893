/// <reference lib="dom" />
// The one renderer of figures, for the panel and for reports. All text goes in as text, never as markup.
import type { Figure } from '../../analyses/figure';
import { drawBars } from './bars';
import type { Canvas, Drawing } from './common';
import { drawLines } from './lines';
import { drawNetwork } from './network';
import { drawTiles } from './tiles';
import { drawTimeline } from './timeline';

export type { Canvas };

export function drawFigure(figure: Figure, canvas: Canvas): Element {
  const { document } = canvas;
  const element = document.createElement('figure');
  const add = (tag: string, text: string) => (element.appendChild(document.createElement(tag)).textContent = text);
  add('h3', figure.title);
  const { plot, legend = [] } = drawBody(figure, canvas);
  if (legend.length > 0) element.appendChild(document.createElement('div')).append(...legend);
  plot.setAttribute('role', 'group');
  plot.setAttribute('aria-label', figure.title);
  element.append(plot);
  if (figure.caption) add('figcaption', figure.caption);
  // The page's own sheet does the styling, as its security policy allows no other.
  for (const style of element.querySelectorAll('style')) style.remove();
  return element;
}

function drawBody(figure: Figure, canvas: Canvas): Drawing {
  switch (figure.type) {
    case 'tiles':
      return drawTiles(figure, canvas);
    case 'bars':
      return drawBars(figure, canvas);
    case 'timeline':
      return drawTimeline(figure, canvas);
    case 'lines':
      return drawLines(figure, canvas);
    case 'network':
      return drawNetwork(figure, canvas);
  }
}
