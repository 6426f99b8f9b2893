// Where to draw the routers of a network that has no coordinates.
import { forceLink, forceManyBody, forceSimulation, forceX, forceY } from 'd3-force';
import { leastBy, sumOf, upTo } from '../../../engine/math/numbers';
import type { WorkMeter } from '../../../engine/math/work';

type Ends = { from: number; to: number };
type DrawingPoint = { x: number; y: number };

const LINK_LENGTH = 30;
/** The angle of d3's own starting spiral. */
const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** Forces can settle in a tangle, so a small network gets several starts. Neighbours end about 1 apart. */
export function forceLayout(routers: number, links: readonly Ends[], meter: WorkMeter): number[][] {
  const starts = routers <= 48 && links.length <= 100 ? 8 : 1;
  const layouts = upTo(starts).map((start) => settle(routers, links, GOLDEN_ANGLE + 0.7 * start, meter));
  const best = starts > 1 ? leastBy(layouts, (points) => crossings(points, links)) : layouts[0];
  return best.map(({ x, y }) => [x / 36, y / 36]);
}

function settle(routers: number, links: readonly Ends[], angle: number, meter: WorkMeter): DrawingPoint[] {
  const points = upTo(routers).map((router) => {
    const radius = 10 * Math.sqrt(router + 0.5);
    return { x: radius * Math.cos(router * angle), y: radius * Math.sin(router * angle) };
  });
  const springs = forceLink(links.map(({ from, to }) => ({ source: from, target: to })));
  const simulation = forceSimulation(points)
    .stop()
    .force('links', springs.distance(LINK_LENGTH).iterations(2))
    .force('charge', forceManyBody().strength(-60))
    .force('x', forceX().strength(0.01))
    .force('y', forceY().strength(0.01));
  for (let tick = 0; tick < 300; tick++) meter.spend(2000 * (simulation.tick().nodes().length + links.length / 10));
  return points;
}

function crossings(points: DrawingPoint[], links: readonly Ends[]): number {
  const side = ({ from, to }: Ends, router: number) => {
    const a = points[from];
    const b = points[to];
    const c = points[router];
    return router === from || router === to ? 0 : (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
  };
  const parts = (line: Ends, other: Ends) => side(line, other.from) * side(line, other.to) < 0;
  return sumOf(links, (one) => links.filter((other) => parts(one, other) && parts(other, one)).length);
}
