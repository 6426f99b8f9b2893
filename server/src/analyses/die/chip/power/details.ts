import { MECHANISMS } from '../../../../engine/die/lifetime/wear';
import { largest, sum, sumOf } from '../../../../engine/math/numbers';
import type { Draw } from '../../../../engine/die/power/components';
import { totalOf } from '../../../../engine/die/power/operation';
import type { PoweredDie } from '../../../../engine/die/power/power-model';
import { THERMAL_RESISTANCE } from '../../../../language/dimension';
import {
  showArea,
  showCelsius,
  showCount,
  showFixed,
  showNumber,
  showPercent,
  showPower,
  showQuantity,
} from '../../../../language/display';
import type { Section } from '../../../analysis';
import type { Chip } from '../chip';
import { showError } from '../performance-report';
import { unitOf } from '../workloads';
import { consumersOf, isMeasured, measuresPower, packageIn } from './plan';
import type { HottestDie, PowerSummary } from './tasks';
import { componentName, describeHottest, showLife, showLifetimePerformance, showPerWatt } from './words';

const MOST_ROWS = 10;

export function powerDetails(chip: Chip, powered: PoweredDie, summary: PowerSummary): Section[] {
  const { power, perWatt, singlePerWatt, classes, coverage, hottest } = summary;
  if (power === undefined) return [];
  const unit = unitOf(chip.workloads);
  const source = chip.workloads.every(measuresPower) ? 'measured' : isMeasured(chip) ? 'measured in part' : 'modelled';
  const noc = chip.block.get('noc');
  const lines = [
    classes === undefined
      ? 'Every working die draws alike.'
      : `Summed over ${showCount(classes, 'class', 'classes')} of working die.`,
    chip.workloads.length > 1 && 'Figures are geometric means over the workloads, but for the peak.',
    coverage < 1 && `The measurements cover ${showPercent(coverage)} of the working dies, and the means are of those.`,
    classes !== undefined &&
      singlePerWatt !== undefined &&
      `Ê_s, the likeliest class alone: ${showPerWatt(singlePerWatt, unit)}${showError(singlePerWatt, perWatt)}.`,
    source !== 'measured' && `${activityWords(chip, powered)} What does not run is gated off.`,
    source !== 'measured' &&
      noc &&
      !summary.traffic &&
      "The network carries nothing: set the workload's 'traffic_per_operation'.",
    summary.traffic &&
      !(noc?.sets('router_energy') && noc.sets('link_energy')) &&
      "The network's energy is from placeholders: set its 'router_energy' and 'link_energy'.",
  ].filter((line) => typeof line === 'string');
  const title = `Power ${showPower(power)}${perWatt === undefined ? '' : ` · E[PPW] ${showPerWatt(perWatt, unit)}`} · ${source}`;
  return [{ title, lines: [lines.join(' ')] }, ...(hottest ? heatDetails(chip, powered, summary) : [])];
}

function activityWords({ cores }: Chip, { sources, usages }: PoweredDie): string {
  const words = sources.map(({ source }, index) => {
    const { activity } = usages[index];
    if (activity !== undefined) return `${showPercent(activity)} as written`;
    return source.type === 'model' && cores.size > 0
      ? 'from the analytical model'
      : "100 %, as no workload gives an 'activity'";
  });
  return `Activity: ${[...new Set(words)].join('; ')}.`;
}

export function heatDetails(
  chip: Chip,
  { stack, rating }: PoweredDie,
  { hottest, life, classes }: PowerSummary,
): Section[] {
  if (!hottest) return [];
  const unit = unitOf(chip.workloads);
  const die = describeHottest(chip, hottest);
  const byArea = consumersOf(chip).some(({ given }) => given) ? 'as the model has it' : 'by area';
  const heat = {
    title: `Peak ${showCelsius(hottest.peak)} at ${componentName(chip, hottest.components[hottest.at])} · modelled`,
    table: componentTable(chip, hottest),
    lines: [
      `The hottest die${die && ` (${die})`}, on an automatic floorplan in cells of ${showFixed(hottest.cell, 2)} mm. ` +
        `${packageIn(chip) ? 'The' : "There is no 'package', so the default"} sink has ${showQuantity(stack.sinkResistance, THERMAL_RESISTANCE)} to air at ${showCelsius(stack.ambient)}.` +
        (measuresPower(chip.workloads[hottest.run]) ? ` Its measured power is shared out ${byArea}.` : ''),
    ],
  };
  if (!life) return [heat];

  const { lifetime, lifetimePerformance: expected, singleLifetimePerformance: single, causes } = life;
  const { scope } = rating;
  const rated = scope === 'die' ? 'the die without its spares' : scope === 'part' ? 'each part' : showArea(scope);
  const wear = MECHANISMS.map((mechanism, index) => `${mechanism} ${showNumber(Math.round(100 * causes[index]))} %`);
  const lines = [
    `The mean time until too few parts are left. Wear: ${wear.join(', ')}. Each is rated ${showLife(rating.life)} at ${showCelsius(rating.temperature)} for ${rated}, so compare designs by it rather than promise it.`,
    ...(single === undefined || classes === undefined
      ? []
      : [`Ê_s, the likeliest class alone: ${showLifetimePerformance(single, unit)}${showError(single, expected)}.`]),
  ];
  const product = expected === undefined ? '' : ` · E[LCP] ${showLifetimePerformance(expected, unit)}`;
  return [heat, { title: `Life ${showLife(lifetime)}${product} · modelled`, lines }];
}

/** Those that draw most, in the order of the chip. A measurement does not tell static power from dynamic. */
function componentTable(chip: Chip, { components, peak, run }: HottestDie): Section['table'] {
  const kinds: Record<string, (draw: Draw) => number> = measuresPower(chip.workloads[run])
    ? { Power: totalOf }
    : { Static: (draw) => draw.static, Dynamic: (draw) => draw.dynamic };
  const shown = new Set(components.toSorted((a, b) => totalOf(b.drawn) - totalOf(a.drawn)).slice(0, MOST_ROWS));
  const row = (name: string, some: typeof components, temperature: number) => {
    const powers = Object.values(kinds).map((kind) => sumOf(some, ({ drawn }) => kind(drawn)));
    const density = sum(powers) / sumOf(some, ({ area }) => area);
    return [
      name,
      ...powers.map((power) => (power > 0 ? showPower(power) : '–')),
      density > 0 && density < Infinity ? showFixed(density, 2) : '–',
      showCelsius(temperature),
    ];
  };
  const rest = components.filter((one) => !shown.has(one));
  return {
    columns: ['Part', ...Object.keys(kinds), 'W/mm²', 'Temperature'],
    rows: [
      ...components.flatMap((one) => (shown.has(one) ? [row(componentName(chip, one), [one], one.temperature)] : [])),
      ...(rest.length > 0 ? [row(`${rest.length} more`, rest, largest(rest.map((one) => one.temperature)))] : []),
      row('Whole die, and its peak', components, peak),
    ],
  };
}
