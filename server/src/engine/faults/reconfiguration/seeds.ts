// Starting maps: the virtual grid is laid over the physical one, and each position takes a core near where it falls.
import { sum, sumOf, upTo } from '../../math/numbers';
import { assign } from './assignment';
import type { VirtualGridCost } from './factors';
import { columnOf, rowOf } from './grid';

/** Along the rows and down the columns: where the virtual grid's centre lies, and how far apart its neighbours are. */
export type Overlay = { centre: number; pitch: number }[];

/** Whole units of cost in a squared hop. */
const COST_SCALE = 1024;

/** Gives each position a core, so that the squared offsets are least. */
export function overlaidMap(gridCost: VirtualGridCost, cores: number[], overlay: Overlay): number[] {
  const { physical, virtual, positions } = gridCost;
  const [across, down] = [columnOf, rowOf].map((along, axis) => {
    const { centre, pitch } = overlay[axis];
    const middle = along(virtual, positions - 1) / 2;
    return {
      real: cores.map((core) => along(physical.grid, core)),
      wanted: upTo(positions).map((position) => centre + pitch * (along(virtual, position) - middle)),
    };
  });
  // Whole costs keep rounding out of the solver's comparisons.
  const costs = upTo(positions).map((position) =>
    cores.map((_, core) => {
      const x = across.real[core] - across.wanted[position];
      const y = down.real[core] - down.wanted[position];
      return Math.round(COST_SCALE * (x * x + y * y));
    }),
  );
  return assign(costs, physical.meter).map((core) => cores[core]);
}

/** Stretched or squeezed to cover all the cores. */
export function coveringOverlay({ physical, virtual, positions }: VirtualGridCost, cores: number[]): Overlay {
  return [columnOf, rowOf].map((along) => {
    const real = cores.map((core) => along(physical.grid, core));
    const centre = sum(real) / real.length;
    // A line of n points has a variance of (n² − 1) / 12.
    const extent = Math.sqrt((12 * sumOf(real, (at) => (at - centre) ** 2)) / real.length + 1);
    return { centre, pitch: extent / (along(virtual, positions - 1) + 1) };
  });
}

/** Unstretched, at every place where it fits; those over the most cores first. */
export function windowOverlays({ physical, virtual, positions }: VirtualGridCost, cores: number[]): Overlay[] {
  const { grid, size, meter } = physical;
  const good = new Set(cores);
  const offsets = upTo(positions).map((at) => rowOf(virtual, at) * grid.columns + columnOf(virtual, at));
  const corners = upTo(size).filter(
    (at) => columnOf(grid, at) + virtual.columns <= grid.columns && rowOf(grid, at) + virtual.rows <= grid.rows,
  );
  meter.spend(10 * corners.length * positions);
  return corners
    .map((corner) => ({ corner, held: sumOf(offsets, (offset) => Number(good.has(corner + offset))) }))
    .sort((a, b) => b.held - a.held)
    .map(({ corner }) => [
      { centre: columnOf(grid, corner) + (virtual.columns - 1) / 2, pitch: 1 },
      { centre: rowOf(grid, corner) + (virtual.rows - 1) / 2, pitch: 1 },
    ]);
}

/** Up to half a hop off its centre, and anywhere from unstretched to its own pitch. */
export function jittered(overlay: Overlay, random: () => number): Overlay {
  const stretch = random();
  return overlay.map(({ centre, pitch }) => ({
    centre: centre + random() - 0.5,
    pitch: pitch < 1 ? pitch : 1 + stretch * (pitch - 1),
  }));
}
