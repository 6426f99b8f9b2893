// Places for names that are too long for their nodes. All lengths are in pixels.

export interface Point {
  x: number;
  y: number;
}

/** By its centre and half its sides. */
interface Box extends Point {
  across: number;
  down: number;
}

/** Of the 11 px font, with a little room. A report is drawn where no text can be measured. */
const LETTER = 6.6;
const LINE = 13;
const LONGEST = 18;
const DIRECTIONS = Array.from({ length: 16 }, (_, step) => ({
  x: Math.cos((step * Math.PI) / 8),
  y: Math.sin((step * Math.PI) / 8),
}));

const overlap = (a: Box, b: Box) =>
  Math.max(0, a.across + b.across - Math.abs(a.x - b.x)) * Math.max(0, a.down + b.down - Math.abs(a.y - b.y));

const covered = (box: Box, others: Box[]) => others.reduce((area, other) => area + overlap(box, other), 0);

/** Each name goes to that side of its node where it covers the least of the nodes, the links and the other names. */
export function placeNames(
  named: (Point & { text: string })[],
  nodes: Point[],
  links: [Point, Point][],
  radius: number,
): (Box & { text: string })[] {
  const dots = (points: Point[], half: number) => points.map(({ x, y }): Box => ({ x, y, across: half, down: half }));
  const along = links.flatMap(([a, b]) =>
    [0.3, 0.5, 0.7].map((share) => ({ x: a.x + share * (b.x - a.x), y: a.y + share * (b.y - a.y) })),
  );
  const solid = dots(nodes, radius);
  const lines = dots(along, 4);
  const choices = named.map(({ x, y, text: whole }) => {
    const text = whole.length > LONGEST ? `${whole.slice(0, LONGEST - 1)}…` : whole;
    const across = (LETTER * text.length) / 2;
    const down = LINE / 2;
    return DIRECTIONS.map((direction) => {
      const reach = Math.min((radius + across + 2) / Math.abs(direction.x), (radius + down) / Math.abs(direction.y));
      const box = { x: x + reach * direction.x, y: y + reach * direction.y, across, down, text };
      return { box, cost: covered(box, solid) + covered(box, lines) / 2 + reach / 10 };
    });
  });
  // Later rounds let an early name give way to a later one.
  const placed: (Box & { text: string })[] = [];
  for (let round = 0; round < 3; round++) {
    choices.forEach((own, index) => {
      const others = placed.filter((_, other) => other !== index);
      const costs = own.map(({ box, cost }) => cost + 4 * covered(box, others));
      placed[index] = own[costs.indexOf(Math.min(...costs))].box;
    });
  }
  return placed;
}
