// The package as boxes in three dimensions, solved by conjugate gradients. It shares nothing with the engine's modes.

/** HotSpot's example package, in mm and W/(mm·K). */
export const stack = (more) => ({
  die: { thickness: 0.15, conductivity: 0.13 },
  interface: { thickness: 0.02, conductivity: 0.004 },
  spreader: { thickness: 1, conductivity: 0.4, side: 30 },
  sink: { thickness: 6.9, conductivity: 0.4, side: 60 },
  sinkResistance: 0.1,
  ambient: 318.15,
  ...more,
});

/** Steps that grow from about `first`, and add up to `length`. */
function graded(length, first, growth) {
  const steps = [];
  let total = 0;
  for (let step = first; total < length - 1e-9; step *= growth) total += steps[steps.push(step) - 1];
  return steps.map((step) => (step * length) / total);
}

/** `powers` are in W for each of the die's size × size cells. Gives their rises, and the heat that reaches the air. */
export function finiteVolumes(slabs, side, size, powers, growth = 1.4) {
  const cell = side / size;
  const inner = graded((slabs.spreader.side - side) / 2, cell / 2, growth);
  const margin = [
    ...inner,
    ...graded((slabs.sink.side - slabs.spreader.side) / 2, Math.min(1, inner.at(-1) ?? cell), growth),
  ];
  const widths = [...margin.toReversed(), ...Array(size).fill(cell), ...margin];
  const sliced = ({ thickness, conductivity }, first, skip) =>
    graded(thickness, first, growth).map((height) => ({ height, conductivity, skip }));
  const levels = [
    ...sliced(slabs.die, slabs.die.thickness / 3, margin.length),
    ...sliced(slabs.interface, slabs.interface.thickness, margin.length),
    ...sliced(slabs.spreader, cell / 3, margin.length - inner.length),
    ...sliced(slabs.sink, Math.min(0.5, 2 * cell), 0),
  ];
  const n = widths.length;
  const count = n * n * levels.length;
  const [diagonal, toAir, heat] = [0, 0, 0].map(() => new Float64Array(count));
  const links = [];
  const link = (a, b, conductance) => {
    links.push(a, b, conductance);
    diagonal[a] += conductance;
    diagonal[b] += conductance;
  };
  const half = ({ height, conductivity }) => height / 2 / conductivity;
  levels.forEach((level, z) => {
    const { height, conductivity, skip } = level;
    for (let y = skip; y < n - skip; y++) {
      for (let x = skip; x < n - skip; x++) {
        const at = (z * n + y) * n + x;
        const area = widths[x] * widths[y];
        if (x + 1 < n - skip) link(at, at + 1, (2 * conductivity * height * widths[y]) / (widths[x] + widths[x + 1]));
        if (y + 1 < n - skip) link(at, at + n, (2 * conductivity * height * widths[x]) / (widths[y] + widths[y + 1]));
        if (z + 1 < levels.length) link(at, at + n * n, area / (half(level) + half(levels[z + 1])));
        else diagonal[at] += toAir[at] = area / (half(level) + slabs.sinkResistance * slabs.sink.side ** 2);
      }
    }
  });
  const onDie = powers.map(
    (_, index) => (margin.length + Math.floor(index / size)) * n + margin.length + (index % size),
  );
  onDie.forEach((at, index) => (heat[at] = powers[index]));

  const dot = (a, b) => {
    let total = 0;
    for (let i = 0; i < count; i++) total += a[i] * b[i];
    return total;
  };
  const [rise, direction, scaled, image] = [0, 0, 0, 0].map(() => new Float64Array(count));
  for (let last = Infinity, first; ;) {
    for (let i = 0; i < count; i++) scaled[i] = heat[i] / (diagonal[i] || 1);
    const error = dot(heat, scaled);
    if (error <= 1e-14 * (first ??= error)) break;
    for (let i = 0; i < count; i++) image[i] = diagonal[i] * (direction[i] = scaled[i] + (error / last) * direction[i]);
    for (let i = 0; i < links.length; i += 3) {
      image[links[i]] -= links[i + 2] * direction[links[i + 1]];
      image[links[i + 1]] -= links[i + 2] * direction[links[i]];
    }
    const step = error / dot(direction, image);
    for (let i = 0; i < count; i++) {
      rise[i] += step * direction[i];
      heat[i] -= step * image[i];
    }
    last = error;
  }
  return {
    rises: onDie.map((at, index) => rise[at] + (powers[index] / cell ** 2) * half(levels[0])),
    leaving: dot(rise, toAir),
  };
}

/** The cells of a grid as regions of the unit square, row by row. */
export const cellsOf = (size) =>
  Array.from({ length: size * size }, (_, cell) => {
    const x = cell % size;
    const y = Math.floor(cell / size);
    return { x0: x / size, y0: y / size, x1: (x + 1) / size, y1: (y + 1) / size };
  });
