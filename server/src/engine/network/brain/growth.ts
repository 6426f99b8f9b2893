// The scale-free, small-world network of Ge et al., grown outwards from a small mesh in the middle of a square grid.
import { leastBy, sum, sumOf, upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { gridDistance, type Link } from '../topology/topology';

export interface Brain {
  /** Routers along each edge of the grid; at least `SEED_SIDE`. */
  side: number;
  /** The exponents of the power laws of degree and of link length. */
  gamma: number;
  beta: number;
  maxDegree: number;
  /** In steps of the grid. */
  maxLength: number;
  /** Whether a router's second link goes to the most hops away of equally good partners. The paper takes the first. */
  farthest: boolean;
}

export const SEED_SIDE = 4;

/** Links that each new router brings. */
const NEW_LINKS = 2;

/** By degree, the share of routers that should have it. The last entry is that of the highest degree that is used. */
export function degreeShares({ gamma, maxDegree }: Pick<Brain, 'gamma' | 'maxDegree'>): number[] {
  const below = (top: number) => upTo(top).slice(NEW_LINKS);
  let top = maxDegree;
  while (sumOf(below(top), (degree) => (2 * NEW_LINKS - degree) / degree ** gamma) < 0) top--;
  const scale = (top - 2 * NEW_LINKS) / sumOf(below(top), (degree) => (top - degree) / degree ** gamma);
  const shares = upTo(top).map((degree) => (degree < NEW_LINKS ? 0 : scale / degree ** gamma));
  return [...shares, 1 - sum(shares)];
}

/** By length, the share of links that should have it. The longest takes the share of all that are longer. */
function lengthShares({ side, beta, maxLength }: Brain): number[] {
  const weights = upTo(2 * side - 1).map((length) => (length > 0 ? length ** -beta : 0));
  const total = sum(weights);
  const shares = weights.slice(0, Math.min(maxLength, 2 * side - 2)).map((weight) => weight / total);
  return [...shares, 1 - sum(shares)];
}

/** Two links for each router, less eight. */
export function growBrain(brain: Brain, meter: WorkMeter): Link[] {
  const { side } = brain;
  const corner = (side - SEED_SIDE) >> 1;
  const beyondSeed = (at: number) => Math.max(0, corner - at, at - (corner + SEED_SIDE - 1));
  meter.spend(200 * side * side);
  const rings = upTo(side * side).map((router) =>
    Math.max(beyondSeed(router % side), beyondSeed(Math.floor(router / side))),
  );
  const order = upTo(side * side).sort((a, b) => rings[a] - rings[b]);
  const growth = new Growth(brain, meter);
  const seed = order.slice(0, SEED_SIDE ** 2);
  for (const a of seed) for (const b of seed) if (a < b && gridDistance(side, a, b) === 1) growth.join(a, b);
  seed.forEach((router) => growth.admit(router));
  for (const router of order.slice(seed.length)) {
    for (let link = 1; link <= NEW_LINKS; link++) growth.join(growth.partnerOf(router, link), router);
    growth.admit(router);
  }
  return growth.links;
}

class Growth {
  readonly links: Link[] = [];
  private readonly wantedDegrees: number[];
  private readonly wantedLengths: number[];
  /** How many of the admitted routers have each degree, and how many links each length. */
  private readonly degreeCounts: number[];
  private readonly lengthCounts: number[];
  private admittedCount = 0;
  private readonly admitted: Uint8Array;
  private readonly degree: Int32Array;
  /** A row of `wantedDegrees.length` for each router. */
  private readonly neighbours: Int32Array;
  private readonly seenBy: Int32Array;
  private readonly wantedBy: Int32Array;
  private readonly queue: Int32Array;
  private readonly hops: Int32Array;

  constructor(
    private readonly brain: Brain,
    private readonly meter: WorkMeter,
  ) {
    const routers = brain.side ** 2;
    this.wantedDegrees = degreeShares(brain);
    this.wantedLengths = lengthShares(brain);
    this.degreeCounts = this.wantedDegrees.map(() => 0);
    this.lengthCounts = upTo(2 * brain.side).map(() => 0);
    this.admitted = new Uint8Array(routers);
    this.degree = new Int32Array(routers);
    this.queue = new Int32Array(routers);
    this.hops = new Int32Array(routers);
    this.seenBy = new Int32Array(routers).fill(-1);
    this.wantedBy = new Int32Array(routers).fill(-1);
    this.neighbours = new Int32Array(routers * this.wantedDegrees.length);
  }

  admit(router: number): void {
    this.admitted[router] = 1;
    this.admittedCount++;
    this.degreeCounts[this.degree[router]]++;
  }

  join(from: number, to: number): void {
    const { degree, degreeCounts } = this;
    this.links.push({ from, to, twoWay: true });
    this.lengthCounts[gridDistance(this.brain.side, from, to)]++;
    for (const router of [from, to]) {
      this.neighbours[router * this.wantedDegrees.length + degree[router]] = from + to - router;
      degree[router]++;
      degreeCounts[degree[router] - 1] -= this.admitted[router];
      degreeCounts[degree[router]] += this.admitted[router];
    }
  }

  /** The router whose link to a new one best serves the law of degrees, and then that of lengths. */
  partnerOf(router: number, link: number): number {
    const { degreeCounts, wantedDegrees } = this;
    const surplus = (degree: number) =>
      degreeCounts[degree] - wantedDegrees[degree] * (this.admittedCount + link / NEW_LINKS);
    // The paper's D(i). Rounding must not decide a tie.
    const harms = upTo(wantedDegrees.length - 1).map((degree) => {
      const own = surplus(degree);
      const next = surplus(degree + 1);
      return Math.round(1e9 * (Math.abs(next + 1) + Math.abs(own - 1) - Math.abs(next) - Math.abs(own)));
    });
    // The length limit gives way only where every router within it is full.
    for (let reach = this.wantedLengths.length - 1; ; reach++) {
      const equals = this.bestWithin(router, reach, harms);
      if (equals.length === 0) continue;
      return link > 1 && this.brain.farthest && equals.length > 1 ? this.farthestOf(router, equals) : equals[0];
    }
  }

  private bestWithin(router: number, reach: number, harms: number[]): number[] {
    const { admitted, degree, wantedLengths, lengthCounts } = this;
    const { side } = this.brain;
    const x = router % side;
    const y = Math.floor(router / side);
    const taken = degree[router] > 0 ? this.neighbours[router * this.wantedDegrees.length] : -1;
    let equals: number[] = [];
    let leastHarm = Infinity;
    let bestDegree = 0;
    let mostLack = 0;
    for (let row = Math.max(0, y - reach); row <= Math.min(side - 1, y + reach); row++) {
      const across = reach - Math.abs(row - y);
      this.meter.spend(20 + 4 * Math.min(across, side));
      for (let column = Math.max(0, x - across); column <= Math.min(side - 1, x + across); column++) {
        const other = row * side + column;
        const own = degree[other];
        if (admitted[other] === 0 || other === taken || own >= harms.length || harms[own] > leastHarm) continue;
        const length = Math.abs(row - y) + Math.abs(column - x);
        const lack = (wantedLengths[length] ?? 0) - lengthCounts[length] / this.links.length;
        const order = harms[own] - leastHarm || own - bestDegree || mostLack - lack;
        if (order < 0) {
          equals = [];
          leastHarm = harms[own];
          bestDegree = own;
          mostLack = lack;
        }
        if (order <= 0) equals.push(other);
      }
    }
    return equals;
  }

  /** The first of those that are the most hops from `start`. */
  private farthestOf(start: number, candidates: number[]): number {
    const { neighbours, degree, seenBy, wantedBy, queue, hops } = this;
    const width = this.wantedDegrees.length;
    for (const router of candidates) wantedBy[router] = start;
    queue[0] = start;
    seenBy[start] = start;
    hops[start] = 0;
    let missing = candidates.length;
    let length = 1;
    for (let index = 0; missing > 0; index++) {
      const router = queue[index];
      for (let slot = router * width, end = slot + degree[router]; slot < end; slot++) {
        const next = neighbours[slot];
        if (seenBy[next] === start) continue;
        seenBy[next] = start;
        hops[next] = hops[router] + 1;
        queue[length++] = next;
        if (wantedBy[next] === start) missing--;
      }
    }
    this.meter.spend(6 * length);
    return leastBy(candidates, (router) => -hops[router]);
  }
}
