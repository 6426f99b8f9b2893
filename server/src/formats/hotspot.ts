// The input files of the HotSpot thermal simulator. It reads metres, watts and kelvin.
import type { Package } from '../engine/die/heat/package';

/** In mm, from the die's bottom left, and in W. */
export interface HotSpotUnit {
  name: string;
  width: number;
  height: number;
  left: number;
  bottom: number;
  power: number;
}

/** HotSpot reads lines of up to 65,536 characters, and the trace names every unit on one. */
const LONGEST_NAME = 24;

/** The `.flp`, the `.ptrace` with one sample, and a `.config` with the package. */
export function writeHotSpot(units: HotSpotUnit[], stack: Package): { flp: string; ptrace: string; config: string } {
  const names = distinct(units.map(({ name }) => name));
  const lines = (rows: (string | number)[][]) => rows.map((row) => `${row.join('\t')}\n`).join('');
  const rounded = (value: number) => Number(value.toPrecision(10));
  const metres = (length: number) => rounded(length / 1000);
  const placed = units.map(({ width, height, left, bottom }, index) => [
    names[index],
    ...[width, height, left, bottom].map(metres),
  ]);
  const layers = { chip: stack.die, interface: stack.interface, spreader: stack.spreader, sink: stack.sink };
  const settings = [
    ...Object.entries(layers).flatMap(([name, layer]) => [
      [`-t_${name}`, metres(layer.thickness)],
      [`-k_${name}`, rounded(1000 * layer.conductivity)],
      ...('side' in layer ? [[`-s_${name}`, metres(layer.side)]] : []),
    ]),
    ['-r_convec', rounded(stack.sinkResistance)],
    ['-ambient', rounded(stack.ambient)],
    ['-init_temp', rounded(stack.ambient)],
    // The block model suits only units that are near to square.
    ['-model_type', 'grid'],
  ];
  return {
    flp: `# name, width, height, left x, bottom y, in metres\n${lines(placed)}`,
    ptrace: lines([names, units.map(({ power }) => rounded(power))]),
    config: lines(settings),
  };
}

/** Short, in ASCII, and different even where case is ignored. A leading '_' would mark dead space. */
function distinct(names: string[]): string[] {
  const taken = new Set<string>();
  return names.map((name, index) => {
    const plain = name.replace(/\W/g, '_').replace(/^(?![a-z])/i, 'u');
    const short = plain.length > LONGEST_NAME ? `${plain.slice(0, 8)}_${plain.slice(9 - LONGEST_NAME)}` : plain;
    const own = taken.has(short.toLowerCase()) ? `${short}.${index}` : short;
    taken.add(own.toLowerCase());
    return own;
  });
}
