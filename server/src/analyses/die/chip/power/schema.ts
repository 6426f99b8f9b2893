import type { Package } from '../../../../engine/die/heat/package';
import {
  CONDUCTIVITY,
  divide,
  FREQUENCY,
  LENGTH,
  PLAIN,
  POWER,
  TEMPERATURE,
  THERMAL_RESISTANCE,
  TIME,
} from '../../../../language/dimension';
import { showNumber, showQuantity } from '../../../../language/display';
import { quantity } from '../../../../language/property-types';
import { defaulted, defineSchema, type BlockOf, type Variables } from '../../../../language/schema';
import { YEAR, ZERO_CELSIUS } from '../../../../language/units';
import { onlyWith, REQUIRE_DIGITS } from '../../../results';

const thickness = quantity(LENGTH, { from: 1e-4, to: 1000 });
const side = quantity(LENGTH, { from: 0.1, to: 1000 });
const conductivity = quantity(CONDUCTIVITY, { from: 1e-5, to: 100 });
const temperature = quantity(TEMPERATURE, { from: 200, to: 1000, units: ['degC', 'K'] });

/** That of HotSpot's examples: a desktop's copper cooler, with a fan. */
const USUAL: Package = {
  die: { thickness: 0.15, conductivity: 0.13 },
  interface: { thickness: 0.02, conductivity: 0.004 },
  spreader: { thickness: 1, conductivity: 0.4, side: 30 },
  sink: { thickness: 6.9, conductivity: 0.4, side: 60 },
  sinkResistance: 0.1,
  ambient: ZERO_CELSIUS + 45,
};
const USUAL_LIMIT = ZERO_CELSIUS + 105;

const inCelsius = (kelvin: number) => `${Math.round(kelvin - ZERO_CELSIUS)} degC`;
const inMillimetres = (length: number) => `${length} mm`;
const conducting = (layer: 'die' | 'interface' | 'spreader' | 'sink', description: string) =>
  defaulted(conductivity, showQuantity(USUAL[layer].conductivity, CONDUCTIVITY), description);

export const packageSchema = defineSchema({
  kind: 'package',
  part: true,
  description:
    "How a chip is cooled: a heat spreader and a sink. The defaults are a desktop's copper cooler, with a fan.",
  properties: {
    ambient: defaulted(temperature, inCelsius(USUAL.ambient), 'The temperature of the air at the sink.'),
    max_temperature: defaulted(temperature, inCelsius(USUAL_LIMIT), 'No point of the die should be hotter.'),
    sink_resistance: defaulted(
      quantity(THERMAL_RESISTANCE, { to: 10_000 }),
      `${USUAL.sinkResistance} K/W`,
      'From the far face of the sink to the air.',
    ),
    sink_side: defaulted(side, inMillimetres(USUAL.sink.side), "The side of the sink's square base."),
    sink_thickness: defaulted(thickness, inMillimetres(USUAL.sink.thickness), 'The thickness of that base.'),
    sink_conductivity: conducting('sink', "The sink's thermal conductivity."),
    spreader_side: defaulted(side, inMillimetres(USUAL.spreader.side), 'The side of the square heat spreader.'),
    spreader_thickness: defaulted(thickness, inMillimetres(USUAL.spreader.thickness), "The spreader's thickness."),
    spreader_conductivity: conducting('spreader', "The spreader's thermal conductivity."),
    interface_thickness: defaulted(
      thickness,
      inMillimetres(USUAL.interface.thickness),
      'The thickness of the paste or solder between the die and the spreader.',
    ),
    interface_conductivity: conducting('interface', 'The thermal conductivity of that layer.'),
    die_thickness: defaulted(thickness, inMillimetres(USUAL.die.thickness), "The die's thickness."),
    die_conductivity: conducting('die', "The die's thermal conductivity."),
  },
  validate(block) {
    const spreader = block.get('spreader_side');
    const sink = block.get('sink_side');
    if (spreader <= sink) return;
    block.refuse(
      block.sets('sink_side') ? 'sink_side' : 'spreader_side',
      'out-of-range',
      `The sink must cover the spreader, but 'sink_side' is ${showQuantity(sink, LENGTH)} and 'spreader_side' ${showQuantity(spreader, LENGTH)}.`,
    );
  },
});

export type PackageBlock = BlockOf<typeof packageSchema>;

export function packageOf(block: PackageBlock | undefined): Package {
  if (!block) return USUAL;
  const layer = (name: 'die' | 'interface' | 'spreader' | 'sink') => ({
    thickness: block.get(`${name}_thickness`),
    conductivity: block.get(`${name}_conductivity`),
  });
  return {
    die: layer('die'),
    interface: layer('interface'),
    spreader: { ...layer('spreader'), side: block.get('spreader_side') },
    sink: { ...layer('sink'), side: block.get('sink_side') },
    sinkResistance: block.get('sink_resistance'),
    ambient: block.get('ambient'),
  };
}

export const limitOf = (block: PackageBlock | undefined): number => block?.get('max_temperature') ?? USUAL_LIMIT;

export const POWER_RESULTS: Variables = onlyWith('power figures', {
  power: { dimension: POWER, description: 'The mean power of a working die.' },
  performance_per_watt: {
    dimension: divide(FREQUENCY, POWER),
    lenient: true,
    description: 'E[PPW]: the mean of performance over power.',
  },
  peak_temperature: {
    dimension: TEMPERATURE,
    description: 'The hottest point of the hottest working die.',
    show: (kelvin) =>
      `${showNumber(kelvin - ZERO_CELSIUS, REQUIRE_DIGITS)} °C (${showNumber(kelvin, REQUIRE_DIGITS)} K)`,
  },
  lifetime: { dimension: TIME, scale: YEAR, description: 'The mean time until a working die wears out.' },
  lifetime_performance: {
    dimension: PLAIN,
    scale: YEAR,
    description: 'E[LCP]: the mean of performance times lifetime. Compare it with such as 100 Gop/s * 10 years.',
  },
});
