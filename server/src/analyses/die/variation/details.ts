import { costOfSelection } from '../../../engine/die/cost';
import { periodFor, periodRange, slowHazard, type Delay } from '../../../engine/die/variation/delay';
import { SMALLEST_SPEED_YIELD } from '../../../engine/die/variation/timed-yield';
import { upTo } from '../../../engine/math/numbers';
import { showChange, showFixed, showMoney, showNumber, showPercent } from '../../../language/display';
import { spanOf } from '../../../syntax/text';
import type { Context, Section } from '../../analysis';
import type { Figure } from '../../figure';
import type { Circuit } from './circuits';
import { clockCurveTask } from './tasks';
import { atTarget, routerLatency, showClock, showDelay, type Timing } from './timing';

const labelOf = ({ name, inRouter }: Circuit) => (inRouter ? `router ${name}` : name);

export const showSpread = ({ nominal, mean, deviation }: Delay): string =>
  `${showDelay(mean)} (${showChange(nominal, mean)}), σ ${showDelay(deviation)}`;

export function variationDetails(timing: Timing): Section[] {
  const { block, circuits, router, chip, target } = timing;
  const rows = circuits.map((circuit) => [
    labelOf(circuit),
    showNumber(circuit.paths.count),
    showDelay(circuit.delay.nominal),
    showDelay(circuit.delay.mean),
    showDelay(circuit.delay.deviation),
    ...(target ? [showPercent(Math.exp(-slowHazard([circuit.paths], 1 / target.clock)) - SMALLEST_SPEED_YIELD)] : []),
  ]);
  const columns = ['Circuit', 'Paths', 'Nominal', 'Mean', 'σ', ...(target ? ['In time'] : [])];
  const now = atTarget(timing);
  const lines = [
    `Without variation: ${showClock(timing.nominalClock)}. Half of the working dies reach ${showClock(timing.medianClock)}, and ${showNumber(100 * block.get('required_share'), 6)} % reach ${showClock(timing.safeClock)}.`,
    ...(router ? [`A router's cycle takes ${showSpread(router)}; a hop ${showSpread(routerLatency(timing))}.`] : []),
    ...(chip && target && now
      ? [
          `With no target, ${chip.block.name} yields ${showPercent(chip.figures.yield)}, for ${showMoney(chip.figures.cost)}. At ${showClock(target.clock)} it yields ${showPercent(now.yield)}${now.cost ? `, for ${showMoney(now.cost)}` : ''}. Spares replace slow parts as they do dead ones.`,
        ]
      : []),
    ...(chip?.figures.network ? ["Faults in the chip's network are sampled, as they are for its own yield."] : []),
    'Modelled: gate delays are normal, and paths are independent. Variation from die to die is left out.',
  ];
  return [{ title: 'The slowest path of each circuit', table: { columns, rows }, lines }];
}

/** A circuit is drawn if its mean delay is `near` that of the slowest, so that the curves that matter stay apart. */
const DRAWN = { circuits: 7, points: 13, near: 0.8 };

export async function variationFigures(timing: Timing, context: Context): Promise<Figure[]> {
  const { block, chip, timed, target, circuits } = timing;
  const curve = (await context.wait(clockCurveTask, timed)) ?? [];
  const points = curve.map(([clock, share]) => ({
    x: clock / 1e9,
    y: 100 * share,
    tip: `${showPercent(share)} reach ${showFixed(clock / 1e9, 4)} GHz${chip && share > 0 ? `, at ${showMoney(costOfSelection(chip.figures.cost, share))} each` : ''}`,
  }));
  const clocks: Figure = {
    type: 'lines',
    title: 'Dies that reach a clock',
    caption: `Without variation, all would reach ${showClock(timing.nominalClock)}.`,
    x: { label: 'Clock (GHz)' },
    y: { label: 'Working dies (%)' },
    series: [{ name: chip ? chip.block.name : 'all circuits on one clock', points }],
    rule: target && { axis: 'x', at: target.clock / 1e9, label: 'target' },
  };

  const slowest = circuits
    .filter(({ delay }) => delay.mean + 3 * delay.deviation >= DRAWN.near * timing.slowest.mean)
    .sort((a, b) => b.delay.mean - a.delay.mean)
    .slice(0, DRAWN.circuits);
  const series = slowest.map((circuit) => {
    const inTime = (period: number) => Math.exp(-slowHazard([circuit.paths], period));
    const [from, to] = [0.002, 0.998].map((share) => periodFor(inTime, share, periodRange([circuit.paths])));
    const periods = upTo(DRAWN.points).map((step) => from + ((to - from) * step) / (DRAWN.points - 1));
    return {
      name: labelOf(circuit),
      points: periods.map((period) => ({
        x: period * 1e12,
        y: 100 * inTime(period),
        tip: `${labelOf(circuit)}: ${showPercent(inTime(period))} within ${showDelay(period)}`,
        action: circuit.block.file === block.file ? { reveal: spanOf(circuit.block.place.span) } : undefined,
      })),
    };
  });
  const delays: Figure = {
    type: 'lines',
    title: 'Delay of the slowest circuits',
    caption: 'The chance that all paths of one copy are done. The curve furthest right sets the clock.',
    x: { label: 'Delay (ps)' },
    y: { label: 'Done in time (%)' },
    series,
    rule: target && { axis: 'x', at: 1e12 / target.clock, label: 'target' },
  };
  return points.length > 0 ? [clocks, delays] : [delays];
}
