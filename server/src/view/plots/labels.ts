// Places for names that are too long for their nodes. All lengths are in pixels.

export interface Point {
  x: number;
  y: number;
}

/** A rectangle, by its centre and half its sides. */
interface Box extends Point {
  halfWidth: number;
  halfHeight: number;
}

/** The size of a letter of the 11 px font, with a little room. A report is drawn where no text can be measured. */
const LETTER = { width: 6.6, height: 13 };
/** The letters of a name that are shown. */
const LONGEST_NAME = 18;
/** The room between a node and a name beside it. */
const GAP = 2;
/** A link counts as a few small squares along it: their places as shares of its length, and half their side. */
const LINK_SQUARES = { at: [0.3, 0.5, 0.7], half: 4 };
/** What a place costs for each square pixel of a link or a name that it covers, and each pixel from its node. A node's costs 1. */
const COSTS = { link: 0.5, name: 4, distance: 0.1 };
/** The rounds of placing. Later ones let an early name give way to a later one. */
const ROUNDS = 3;

const DIRECTIONS = Array.from({ length: 16 }, (_, step) => ({
  x: Math.cos((step * Math.PI) / 8),
  y: Math.sin((step * Math.PI) / 8),
}));

const overlap = (a: Box, b: Box) =>
  Math.max(0, a.halfWidth + b.halfWidth - Math.abs(a.x - b.x)) *
  Math.max(0, a.halfHeight + b.halfHeight - Math.abs(a.y - b.y));

const coveredArea = (box: Box, others: Box[]) => others.reduce((area, other) => area + overlap(box, other), 0);

/** Puts each name on that side of its node where it covers the least of the nodes, the links and the other names. */
export function placeNames(
  named: (Point & { text: string })[],
  nodes: Point[],
  links: [Point, Point][],
  radius: number,
): (Box & { text: string })[] {
  const dots = (points: Point[], half: number) =>
    points.map(({ x, y }): Box => ({ x, y, halfWidth: half, halfHeight: half }));
  const along = links.flatMap(([a, b]) =>
    LINK_SQUARES.at.map((share) => ({ x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) })),
  );
  const nodeBoxes = dots(nodes, radius);
  const linkBoxes = dots(along, LINK_SQUARES.half);
  const choices = named.map(({ x, y, text: whole }) => {
    const text = whole.length > LONGEST_NAME ? `${whole.slice(0, LONGEST_NAME - 1)}…` : whole;
    const halfWidth = (LETTER.width * text.length) / 2;
    const halfHeight = LETTER.height / 2;
    return DIRECTIONS.map((direction) => {
      const reach = Math.min(
        (radius + halfWidth + GAP) / Math.abs(direction.x),
        (radius + halfHeight) / Math.abs(direction.y),
      );
      const box = { x: x + reach * direction.x, y: y + reach * direction.y, halfWidth, halfHeight, text };
      return {
        box,
        cost: coveredArea(box, nodeBoxes) + COSTS.link * coveredArea(box, linkBoxes) + COSTS.distance * reach,
      };
    });
  });
  const placed: (Box & { text: string })[] = [];
  for (let round = 0; round < ROUNDS; round++) {
    choices.forEach((own, index) => {
      const others = placed.filter((_, other) => other !== index);
      const costs = own.map(({ box, cost }) => cost + COSTS.name * coveredArea(box, others));
      placed[index] = own[costs.indexOf(Math.min(...costs))].box;
    });
  }
  return placed;
}
