// Steady conduction through a stack of centred square slabs, in cosine modes. Lengths are in mm, conductivities in
// W/(mm·K), and an impedance is a rise in K for each W/mm².
import { LRUCache } from 'lru-cache';
import { upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { sandwich } from './matrices';

interface Layer {
  thickness: number;
  conductivity: number;
}

/** All heat leaves through the far face of the sink. No slab is smaller than the one before it. */
export interface Package {
  die: Layer;
  /** Between the die and the spreader, and as large as the die. */
  interface: Layer;
  spreader: Layer & { side: number };
  sink: Layer & { side: number };
  /** From the sink's far face to the air, in K/W. */
  sinkResistance: number;
  ambient: number;
}

/** How the face of a slab, with all that lies behind it, answers a flow of heat. */
export interface Face {
  side: number;
  /** For a mode of this wave number, if nothing behind the face were wider than it. */
  impedance(wave: number): number;
  /**
   * What the wider slabs add, which couples the longest modes. Even and odd modes do not mix, so there is a matrix for
   * each of `PARITIES`, whose rows and columns are `coupledModes`. None for the sink.
   */
  couplings: Float64Array[];
}

export const PARITIES = [
  [0, 0],
  [0, 1],
  [1, 0],
  [1, 1],
] as const;

/** Along one axis, of each parity. */
const COUPLED = 4;
const SIZE = COUPLED * COUPLED;

/** The numbers of half waves along x and y. */
export const coupledModes = ([x, y]: readonly number[]): number[][] =>
  upTo(SIZE).map((mode) => [2 * Math.floor(mode / COUPLED) + x, 2 * (mode % COUPLED) + y]);

// The designs of one exploration differ in their die, and share the rest.
const spreaders = new LRUCache<string, Face>({ max: 8 });

/** The face of the die on which its heat is made. */
export function activeFace(stack: Package, side: number, meter: WorkMeter): Face {
  const { spreader, sink, sinkResistance } = stack;
  meter.spend(4e5 + 12_000 * (sink.side / spreader.side + spreader.side / side));
  const key = JSON.stringify([spreader, sink, sinkResistance]);
  const impedance = (wave: number) => through(sink, wave, sinkResistance * sink.side ** 2);
  const beneath =
    spreaders.get(key) ?? laidOn({ side: sink.side, impedance, couplings: [] }, spreader.side, [spreader]);
  spreaders.set(key, beneath);
  return laidOn(beneath, side, [stack.interface, stack.die]);
}

/** A layer acts on one mode as a length of transmission line does. */
function lineOf({ thickness, conductivity }: Layer, wave: number) {
  const tanh = Math.tanh(wave * thickness);
  return {
    series: wave === 0 ? thickness / conductivity : tanh / (conductivity * wave),
    shunt: conductivity * wave * tanh,
  };
}

function through(layer: Layer, wave: number, behind: number): number {
  const { series, shunt } = lineOf(layer, wave);
  return (behind + series) / (1 + shunt * behind);
}

/** The face of `layers`, the nearest to `base` first, when they lie on it. */
function laidOn(base: Face, side: number, layers: Layer[]): Face {
  const impedance = (wave: number) => {
    let behind = base.impedance(wave);
    for (const layer of layers) behind = through(layer, wave, behind);
    return behind;
  };
  const axes = [0, 1].map((parity) => axisOf(parity, side, base.side));
  const couplings = PARITIES.map((parities, index) => {
    const matrix = seenFrom(base, base.couplings.at(index), axes[parities[0]], axes[parities[1]]);
    const waves = coupledModes(parities).map(([x, y]) => (Math.PI * Math.hypot(x, y)) / side);
    for (const layer of layers) passThrough(layer, waves, matrix);
    waves.forEach((wave, mode) => (matrix[mode * SIZE + mode] -= impedance(wave)));
    return matrix;
  });
  return { side, impedance, couplings };
}

/** How the coupled modes of a slab overlap the modes of the wider one behind it, along one axis. */
interface Axis {
  /** By the narrow slab's mode, then by the wide one's coupled mode. */
  overlaps: number[];
  /** Of some of the wide slab's modes. The impedance is interpolated between them, so a tiny die costs little more. */
  waves: number[];
  /** For each of `waves`, its weight in each pair of the narrow slab's modes. */
  weights: Float64Array;
}

function axisOf(parity: number, narrow: number, wide: number): Axis {
  const ratio = narrow / wide;
  const sinc = (halfWaves: number) =>
    halfWaves === 0 ? 1 : Math.sin((Math.PI * halfWaves) / 2) / ((Math.PI * halfWaves) / 2);
  const overlap = (own: number, other: number) => {
    const m = 2 * own + parity;
    const p = 2 * other + parity;
    const scale = Math.sqrt(ratio * (m === 0 ? 1 : 2) * (p === 0 ? 1 : 2)) / 2;
    return ((own + other) % 2 ? -scale : scale) * (sinc(m - p * ratio) + (parity ? -1 : 1) * sinc(m + p * ratio));
  };
  const nodes = [0];
  for (let node = 0; node < (4 * COUPLED) / ratio;) nodes.push((node = Math.max(node + 1, Math.floor(1.12 * node))));

  const weights = new Float64Array(nodes.length * SIZE);
  const modes = upTo(COUPLED);
  for (let node = 0; node + 1 < nodes.length; node++) {
    for (let other = nodes[node]; other < nodes[node + 1]; other++) {
      const along = (other - nodes[node]) / (nodes[node + 1] - nodes[node]);
      const column = modes.map((own) => overlap(own, other));
      for (let pair = 0; pair < SIZE; pair++) {
        const product = column[Math.floor(pair / COUPLED)] * column[pair % COUPLED];
        weights[node * SIZE + pair] += (1 - along) * product;
        weights[(node + 1) * SIZE + pair] += along * product;
      }
    }
  }
  return {
    overlaps: modes.flatMap((own) => modes.map((other) => overlap(own, other))),
    waves: nodes.map((node) => (Math.PI * (2 * node + parity)) / wide),
    weights,
  };
}

/** For each entry of a matrix of modes, the pair of modes that it joins along x, and along y. */
const [X_PAIRS, Y_PAIRS] = [(mode: number) => Math.floor(mode / COUPLED), (mode: number) => mode % COUPLED].map(
  (along) => Uint8Array.from(upTo(SIZE * SIZE), (at) => along(Math.floor(at / SIZE)) * COUPLED + along(at % SIZE)),
);

/** The impedance matrix of `base` for heat that enters only under a narrower slab (Galerkin's projection). */
function seenFrom(base: Face, coupling: Float64Array | undefined, x: Axis, y: Axis): Float64Array {
  const matrix = new Float64Array(SIZE * SIZE);
  const overY = new Float64Array(SIZE);
  for (let xNode = 0; xNode < x.waves.length; xNode++) {
    overY.fill(0);
    for (let yNode = 0; yNode < y.waves.length; yNode++) {
      const impedance = base.impedance(Math.sqrt(x.waves[xNode] ** 2 + y.waves[yNode] ** 2));
      for (let pair = 0; pair < SIZE; pair++) overY[pair] += impedance * y.weights[yNode * SIZE + pair];
    }
    for (let at = 0; at < matrix.length; at++) matrix[at] += x.weights[xNode * SIZE + X_PAIRS[at]] * overY[Y_PAIRS[at]];
  }
  if (!coupling) return matrix;
  const overlaps = matrix.map((_, at) => x.overlaps[X_PAIRS[at]] * y.overlaps[Y_PAIRS[at]]);
  const coupled = sandwich(overlaps, coupling, SIZE);
  return matrix.map((value, at) => value + coupled[at]);
}

/** `through` for a matrix Z, in place: series + sech · (1 + Z · shunt)⁻¹ Z · sech. */
function passThrough(layer: Layer, waves: number[], matrix: Float64Array): void {
  const lines = waves.map((wave) => lineOf(layer, wave));
  // Each shunt is an update of rank one (Sherman and Morrison 1950).
  lines.forEach(({ shunt }, mode) => {
    const own = matrix.slice(mode * SIZE, (mode + 1) * SIZE);
    const factor = shunt / (1 + shunt * own[mode]);
    for (let row = 0; row < SIZE; row++) {
      for (let column = 0; column < SIZE; column++) matrix[row * SIZE + column] -= factor * own[row] * own[column];
    }
  });
  const sech = waves.map((wave) => 1 / Math.cosh(wave * layer.thickness));
  for (let row = 0; row < SIZE; row++) {
    for (let column = 0; column < SIZE; column++) matrix[row * SIZE + column] *= sech[row] * sech[column];
    matrix[row * SIZE + row] += lines[row].series;
  }
}
