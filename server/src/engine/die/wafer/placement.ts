import type { WorkMeter } from '../../math/work';

interface Placement {
  count: number;
  /** Where the centre of one die lies, from the wafer's centre. */
  offset: [number, number];
}

/**
 * The most square dies that one grid puts wholly inside a circle. The scribe lane lies between dies only.
 *
 * It branches and bounds over squares of offsets. Within one, most dies fit everywhere or nowhere, and only the rest
 * are handed down.
 */
export function placeDies(radius: number, side: number, scribe: number, meter: WorkMeter): Placement {
  const pitch = side + scribe;
  const reach = radius + TOLERANCE;
  let best: Placement = { count: 0, offset: [0, 0] };

  /** `centres` holds x and y in turn for the undecided dies; `certain` more fit at every offset in the square. */
  function search(x: number, y: number, half: number, centres: number[], certain: number): void {
    meter.spend(30 + 3 * centres.length);
    const undecided: number[] = [];
    let fitHere = 0;
    for (let i = 0; i < centres.length; i += 2) {
      const cornerX = Math.abs(centres[i] + x) + side / 2;
      const cornerY = Math.abs(centres[i + 1] + y) + side / 2;
      if (inside(cornerX + half, cornerY + half)) certain++;
      else if (inside(Math.max(cornerX - half, side / 2), Math.max(cornerY - half, side / 2))) {
        undecided.push(centres[i], centres[i + 1]);
        if (inside(cornerX, cornerY)) fitHere++;
      }
    }
    if (certain + fitHere > best.count) best = { count: certain + fitHere, offset: [x, y] };
    if (half < TOLERANCE / 2) return;
    for (const [right, up] of QUARTERS) {
      if (certain + undecided.length / 2 <= best.count) return;
      // Swapping x and y gives the same count, so only one side of the diagonal is searched.
      if (x === y && up > right) continue;
      search(x + (right * half) / 2, y + (up * half) / 2, half / 2, undecided, certain);
    }
  }

  const inside = (x: number, y: number) => x * x + y * y <= reach * reach;
  const halfChord = (y: number) => (y < reach ? Math.sqrt(reach * reach - y * y) : -Infinity);

  // By symmetry, offsets from 0 to half a pitch are enough. In each row only the dies near the ends are in doubt.
  const centres: number[] = [];
  let certain = 0;
  const rows = Math.ceil(radius / pitch) + 1;
  meter.spend(100 * rows);
  for (let row = -rows; row <= rows; row++) {
    const middle = Math.abs(row * pitch + pitch / 4) + side / 2;
    const sure = Math.max(-1, Math.floor((halfChord(middle + pitch / 4) - side / 2) / pitch) - 1);
    const possible = Math.ceil(halfChord(middle - pitch / 4) / pitch);
    certain += Math.max(0, 2 * sure + 1);
    for (let column = sure + 1; column <= possible; column++) {
      centres.push(column * pitch, row * pitch);
      if (column > 0) centres.push(-column * pitch, row * pitch);
    }
  }
  search(pitch / 4, pitch / 4, pitch / 4, centres, certain);
  return best;
}

/** A nanometre, so that a die whose corner lies exactly on the circle counts. */
const TOLERANCE = 1e-6;

const QUARTERS = [
  [-1, -1],
  [1, 1],
  [1, -1],
  [-1, 1],
] as const;
