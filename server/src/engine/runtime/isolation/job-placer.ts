import { breadthFirstTree } from '../../math/graphs/breadth-first';
import { upTo } from '../../math/numbers';
import type { Floor } from './floor';
import type { Footprint } from './traffic';

export interface Lease {
  /** The cores that work. */
  size: number;
  /** The positions that no other job may have. */
  held: number[];
  footprint: Footprint;
}

type BoxSize = [width: number, height: number];

export interface JobRules {
  /** What each core sends to the others of its job together, as a share of a link. */
  traffic: number;
  /** A relaxed region fills at least this share of its box, unless no row or column of the box could go. */
  leastFill: number;
}

/** How many regions may fail on their links before a job waits. */
const TRIES = 16;

/**
 * Finds the first place for a job. Strictly, it holds a whole rectangle and shares no link. Relaxed, it holds only its
 * own cores, in any connected shape that fills most of its box, and shares links below the limit.
 */
export class JobPlacer {
  private readonly boxes = new Map<number, BoxSize[]>();
  /** For each corner of a position, the taken cores above and to the left of it. */
  private readonly counts: Int32Array;

  constructor(
    readonly floor: Floor,
    private readonly strict: boolean,
    private readonly rules: JobRules,
  ) {
    this.counts = new Int32Array((floor.site.columns + 1) * (floor.site.rows + 1));
  }

  find(size: number): Lease | undefined {
    const { floor, strict, counts } = this;
    const { columns, rows, limit } = floor.site;
    if (size > floor.free) return undefined;
    this.count();
    const stride = columns + 1;
    let tries = 0;
    for (const [width, height] of this.boxesFor(size)) {
      const mostTaken = strict ? 0 : width * height - size;
      floor.meter.spend(20 + 4 * (columns - width + 1) * (rows - height + 1));
      for (let y = 0; y + height <= rows; y++) {
        for (let x = 0; x + width <= columns; x++) {
          const top = y * stride + x;
          const bottom = (y + height) * stride + x;
          if (counts[bottom + width] - counts[bottom] - counts[top + width] + counts[top] > mostTaken) continue;
          const lease = this.leaseIn(y * columns + x, [width, height], size);
          if (!lease || lease.footprint.cut) continue;
          if (!floor.conflict(lease.footprint, strict ? 0 : limit)) return lease;
          if (++tries === TRIES) return undefined;
        }
      }
    }
    return undefined;
  }

  private count(): void {
    const { counts, floor } = this;
    const { columns, rows } = floor.site;
    floor.meter.spend(50 + 4 * columns * rows);
    for (let y = 0; y < rows; y++) {
      for (let x = 0, inRow = 0; x < columns; x++) {
        inRow += floor.taken[y * columns + x];
        counts[(y + 1) * (columns + 1) + x + 1] = counts[y * (columns + 1) + x + 1] + inRow;
      }
    }
  }

  /** The smallest first. They are at most twice as long as wide, or else as near to that as the grid allows. */
  private boxesFor(size: number): BoxSize[] {
    const known = this.boxes.get(size);
    if (known) return known;
    const { columns, rows } = this.floor.site;
    this.floor.meter.spend(30 * columns * rows);
    const area = ([width, height]: BoxSize) => width * height;
    const length = ([width, height]: BoxSize) => Math.max(width / height, height / width);
    const isTight = ([width, height]: BoxSize) => (width - 1) * height < size && width * (height - 1) < size;
    const all = upTo(columns * rows)
      .map((corner): BoxSize => [1 + (corner % columns), 1 + Math.floor(corner / columns)])
      .filter((box) => area(box) >= size);
    const longest = Math.max(2, Math.min(...all.filter(isTight).map(length)));
    const boxes = all
      .filter(
        (box) => length(box) <= longest && (isTight(box) || (!this.strict && this.rules.leastFill * area(box) <= size)),
      )
      .sort((a, b) => area(a) - area(b) || length(a) - length(b));
    this.boxes.set(size, boxes);
    return boxes;
  }

  /** The box's first free cores in row order, if they are connected. */
  private leaseIn(base: number, [width, height]: BoxSize, size: number): Lease | undefined {
    const { taken, site, tracer, meter } = this.floor;
    meter.spend(100 + 40 * width * height);
    const free = upTo(width * height)
      .map((cell) => base + Math.floor(cell / width) * site.columns + (cell % width))
      .filter((position) => taken[position] === 0);
    const cores = free.slice(0, size);
    if (free.length < width * height && !isConnected(cores, site.columns)) return undefined;
    const toEach = { rate: size > 1 ? this.rules.traffic / (size - 1) : 0, bursty: false };
    const routers = cores.map((position) => site.routers[position]);
    return {
      size,
      held: this.strict ? free : cores,
      footprint: tracer.footprint({ toEach, flows: [], memory: [] }, routers),
    };
  }
}

function isConnected(positions: number[], columns: number): boolean {
  const inside = new Set(positions);
  const neighboursOf = (at: number) => {
    const left = at % columns > 0 ? at - 1 : -1;
    const right = (at + 1) % columns > 0 ? at + 1 : -1;
    return [at - columns, at + columns, left, right].filter((next) => inside.has(next));
  };
  return breadthFirstTree(positions.slice(0, 1), neighboursOf).size === positions.length;
}
