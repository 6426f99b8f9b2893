import { LRUCache } from 'lru-cache';
import { indexOfLargest } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { sandwich } from './matrices';
import { activeFace, coupledModes, PARITIES, type Face, type Package } from './package';

/** In a square from (0, 0) at the top left to (1, 1). */
export interface Region {
  x0: number;
  y0: number;
  x1: number;
  y1: number;
}

/** In K. */
export interface Temperatures {
  /** Row by row from the top. */
  cells: Float64Array;
  /** By region. */
  means: number[];
  peak: number;
  /** The region that is hottest on average among those that touch the hottest cell. */
  hottest: number;
}

/**
 * The steady temperatures of a square die on a grid of `size` × `size` cells, an even number. The cosine transform turns conduction
 * between the cells into one equation for each mode, so nothing is iterated.
 */
export class ThermalGrid {
  private readonly face: Face;
  private readonly impedances: Float64Array;

  constructor(
    private readonly stack: Package,
    side: number,
    readonly size: number,
    private readonly meter: WorkMeter,
  ) {
    this.face = activeFace(stack, side, meter);
    meter.spend(60 * size * size);
    this.impedances = new Float64Array(size * size);
    // The wave numbers of the grid's own differences, under which a sharp edge does not ring.
    const wave = (mode: number) => ((2 * size) / side) * Math.sin((Math.PI * mode) / (2 * size));
    for (let y = 0; y < size; y++) {
      for (let x = 0; x <= y; x++) {
        const impedance = this.face.impedance(Math.sqrt(wave(x) ** 2 + wave(y) ** 2));
        this.impedances[y * size + x] = this.impedances[x * size + y] = impedance;
      }
    }
  }

  /** Each region gives off its power, in W, evenly. */
  solve(regions: readonly Region[], powers: readonly number[]): Temperatures {
    const { size, face, impedances } = this;
    this.meter.spend(2 * size ** 3 + 20 * size * size + 100 * regions.length);
    const flux = new Float64Array(size * size);
    regions.forEach((region, index) => {
      const all = powers[index] * (size / face.side) ** 2;
      this.overCells(region, (cell, share) => (flux[cell] += share * all));
    });

    const { forward, backward } = transforms.memo(size);
    const modes = sandwich(forward, flux, size);
    const rises = modes.map((amplitude, mode) => amplitude * impedances[mode]);
    COUPLED_MODES.forEach((coupled, parity) => {
      const at = coupled.map(([x, y]) => y * size + x);
      at.forEach((to, row) => {
        at.forEach((from, column) => (rises[to] += face.couplings[parity][row * at.length + column] * modes[from]));
      });
    });
    const cells = sandwich(backward, rises, size).map((rise) => this.stack.ambient + rise);

    const peakCell = indexOfLargest(cells);
    let hottest = 0;
    let highest = -Infinity;
    const means = regions.map((region, index) => {
      let mean = 0;
      let touches = false;
      this.overCells(region, (cell, share) => {
        mean += share * cells[cell];
        touches ||= cell === peakCell;
      });
      if (touches && mean > highest) {
        hottest = index;
        highest = mean;
      }
      return mean;
    });
    return { cells, means, peak: cells[peakCell], hottest };
  }

  /** Visits the cells under a region, each with its share of the region. */
  private overCells({ x0, y0, x1, y1 }: Region, visit: (cell: number, share: number) => void): void {
    const { size } = this;
    const columns = spanOf(x0 * size, x1 * size, size);
    const rows = spanOf(y0 * size, y1 * size, size);
    for (let row = 0; row < rows.shares.length; row++) {
      for (let column = 0; column < columns.shares.length; column++) {
        visit((rows.first + row) * size + columns.first + column, rows.shares[row] * columns.shares[column]);
      }
    }
  }
}

/** A span too thin to measure still lies in one cell, so no power is lost. */
function spanOf(from: number, to: number, size: number): { first: number; shares: number[] } {
  const first = Math.min(size - 1, Math.floor(from));
  const end = Math.min(size, to);
  if (end <= first + 1) return { first, shares: [1] };
  const shares = [];
  for (let cell = first; cell < end; cell++)
    shares.push((Math.min(end, cell + 1) - Math.max(from, cell)) / (end - from));
  return { first, shares };
}

const COUPLED_MODES = PARITIES.map(coupledModes);

const transforms = new LRUCache<number, { forward: Float64Array; backward: Float64Array }>({
  max: 16,
  memoMethod(size) {
    const basis = (mode: number, cell: number) =>
      Math.sqrt((mode === 0 ? 1 : 2) / size) * Math.cos((Math.PI * mode * (cell + 0.5)) / size);
    const matrix = (entry: typeof basis) =>
      new Float64Array(size * size).map((_, at) => entry(Math.floor(at / size), at % size));
    return { forward: matrix(basis), backward: matrix((cell, mode) => basis(mode, cell)) };
  },
});
