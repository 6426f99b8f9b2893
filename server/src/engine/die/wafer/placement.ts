import type { WorkMeter } from '../../math/work';

export interface DieSides {
  width: number;
  height: number;
}

interface Placement {
  count: number;
  /** Where the centre of one die lies, from the wafer's centre. */
  offset: [number, number];
}

/**
 * The most dies that one grid puts wholly inside a circle. The scribe lane lies between dies only.
 *
 * It branches and bounds over boxes of offsets. Within one, most dies fit everywhere or nowhere, and only the rest
 * are handed down.
 */
export function placeDies(radius: number, { width, height }: DieSides, scribe: number, meter: WorkMeter): Placement {
  const pitchX = width + scribe;
  const pitchY = height + scribe;
  const reach = radius + TOLERANCE;
  let best: Placement = { count: 0, offset: [0, 0] };

  /**
   * The box reaches `half` of a pitch to each side. `centres` holds x and y in turn for the undecided dies; `certain`
   * more fit at every offset in the box.
   */
  function search(x: number, y: number, half: number, centres: number[], certain: number): void {
    meter.spend(30 + 3 * centres.length);
    const halfX = half * pitchX;
    const halfY = half * pitchY;
    const undecided: number[] = [];
    let fitHere = 0;
    for (let i = 0; i < centres.length; i += 2) {
      const cornerX = Math.abs(centres[i] + x) + width / 2;
      const cornerY = Math.abs(centres[i + 1] + y) + height / 2;
      if (inside(cornerX + halfX, cornerY + halfY)) certain++;
      else if (inside(Math.max(cornerX - halfX, width / 2), Math.max(cornerY - halfY, height / 2))) {
        undecided.push(centres[i], centres[i + 1]);
        if (inside(cornerX, cornerY)) fitHere++;
      }
    }
    if (certain + fitHere > best.count) best = { count: certain + fitHere, offset: [x, y] };
    if (Math.max(halfX, halfY) < TOLERANCE / 2) return;
    for (const [right, up] of QUARTERS) {
      if (certain + undecided.length / 2 <= best.count) return;
      // For square dies, swapping x and y gives the same count, so only one side of the diagonal is searched.
      if (width === height && x === y && up > right) continue;
      search(x + (right * halfX) / 2, y + (up * halfY) / 2, half / 2, undecided, certain);
    }
  }

  const inside = (x: number, y: number) => x * x + y * y <= reach * reach;
  const halfChord = (y: number) => (y < reach ? Math.sqrt(reach * reach - y * y) : -Infinity);

  // By symmetry, offsets from 0 to half a pitch are enough. In each row only the dies near the ends are in doubt.
  const centres: number[] = [];
  let certain = 0;
  const rows = Math.ceil(radius / pitchY) + 1;
  meter.spend(100 * rows);
  for (let row = -rows; row <= rows; row++) {
    const middle = Math.abs(row * pitchY + pitchY / 4) + height / 2;
    const sure = Math.max(-1, Math.floor((halfChord(middle + pitchY / 4) - width / 2) / pitchX) - 1);
    const possible = Math.ceil(halfChord(middle - pitchY / 4) / pitchX);
    certain += Math.max(0, 2 * sure + 1);
    for (let column = sure + 1; column <= possible; column++) {
      centres.push(column * pitchX, row * pitchY);
      if (column > 0) centres.push(-column * pitchX, row * pitchY);
    }
  }
  search(pitchX / 4, pitchY / 4, 1 / 4, centres, certain);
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
