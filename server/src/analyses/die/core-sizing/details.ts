import { leastBy } from '../../../engine/math/numbers';
import {
  showArea,
  showChange,
  showCount,
  showFixed,
  showMoney,
  showNumber,
  showPercent,
} from '../../../language/display';
import type { Context, Section } from '../../analysis';
import type { Figure } from '../../figure';
import { showDefects } from '../process';
import { insertEdits } from './insertion';
import { isOptimal, showLayout, type Option, type Options } from './options';
import { oversizedOf, unitsOf } from './schema';
import { sizeCurveTask } from './tasks';

function listed({ plain, best, spared, rounded, units, oversized, own }: Options): Option[] {
  const bare = best?.spareCores === 0 && best.cores > 1 ? best : undefined;
  return [plain, bare, spared, rounded, units, oversized, own].filter((option) => option !== undefined);
}

export function sizingDetails(options: Options, chosen: Option): Section[] {
  const { block, sizing, largestDie } = options;
  const rows = listed(options).map((option) => [
    option.label,
    showLayout(option),
    showArea(option.area),
    showPercent(option.yield),
    `${showMoney(option.cost)}${option.lowerBound === undefined || isOptimal(option) ? '' : ', best found'}`,
    showChange(chosen.cost, option.cost),
  ]);
  const units = unitsOf(block);
  const oversized = oversizedOf(block);
  const lines = [
    `Yields are exact, with whole spares, at ${showDefects(sizing.defects)}.`,
    ...(chosen.lowerBound === undefined
      ? []
      : [
          `${largestDie ? 'Within the reticle, no' : 'No'} size of core costs less than ${showMoney(chosen.lowerBound)}.`,
        ]),
    `Spare units repair ${showPercent(units.share)} of a core, which consists of ${showCount(units.units, 'unit')}.`,
    `Oversizing enlarges ${showPercent(oversized.share)} of a core ${showNumber(oversized.factor)} times. That leaves its critical area as it was, so it can pay only through less variation.`,
  ];
  return [
    {
      title: `${showArea(sizing.usefulArea)} of useful area`,
      table: { columns: ['Design', 'Cores', 'Area', 'Yield', 'Cost', 'Change'], rows },
      lines,
    },
    { title: 'As published (Markovskiy, 2009)', lines: publishedLines(options) },
  ];
}

function publishedLines({ published: { plain, sparing, redundancy, oversizing } }: Options): string[] {
  const or = (value: number | undefined, show: (value: number) => string) => (value === undefined ? '–' : show(value));
  const costs = ({ cost, correctedCost }: typeof plain) =>
    `${or(cost, showMoney)} by its count of dies, ${or(correctedCost, showMoney)} by the usual one`;
  return [
    `Plain die: ${costs(plain)}.`,
    `Sparing: ${showNumber(sparing.cores)} of ${or(sparing.builtCores, (built) => showNumber(built, 4))} cores on ${or(sparing.area, showArea)}, if every die worked: ${costs(sparing)}.`,
    `Redundancy: ${or(redundancy.area, showArea)}, or ${or(redundancy.correctedArea, showArea)} corrected. Protecting all of a core pays below a factor of ${or(redundancy.breakEven, (factor) => showFixed(factor, 4))}.`,
    `Oversizing: devices × clock is highest at a factor of ${showNumber(oversizing.factor)}.`,
  ];
}

export async function sizingFigures(options: Options, context: Context): Promise<Figure[]> {
  const { sizing, plain, spared, own } = options;
  const tip = (option: Option) =>
    `${showLayout(option)}: ${showArea(option.area)}, yield ${showPercent(option.yield)}, ${showMoney(option.cost)}`;
  const cheapest = leastBy(listed(options), ({ cost }) => cost).cost;
  // A hopeless design would flatten every other bar.
  const bars = listed(options).map((option) => ({
    label: option.label,
    value: Math.min(option.cost, 5 * cheapest),
    text: `${showMoney(option.cost)}, ${option.cores} + ${option.spareCores}${option.cost > 5 * cheapest ? ', off scale' : ''}`,
    tip: tip(option),
    action: { edits: insertEdits(options, option) },
  }));
  const comparison: Figure = {
    type: 'bars',
    title: 'Cost of a good die',
    caption: 'Each with its working + spare cores. A click writes the design as a core and a chip.',
    bars,
  };
  if (!spared) return [comparison];

  const curve = await context.wait(sizeCurveTask, { sizing, around: spared.cores });
  const pointOf = (option: Option, label?: string) => ({
    x: option.cores,
    y: option.cost,
    label,
    tip: tip(option),
    action: { edits: insertEdits(options, option) },
  });
  const points = curve
    .filter(({ cost }) => cost <= 2 * spared.cost)
    .map((sized) =>
      pointOf(
        { ...spared, ...sized },
        sized.cores === spared.cores ? `${sized.cores} + ${sized.spareCores}` : undefined,
      ),
    );
  const sizes: Figure = {
    type: 'lines',
    title: 'Cost against the number of cores',
    caption: 'Few cores make each spare dear, and many add overhead.',
    x: { label: 'Cores that must work', log: true },
    y: { label: 'Cost of a good die (USD)' },
    series: [
      { name: 'with the cheapest spares', points },
      ...(own && own.cost <= 2 * spared.cost ? [{ name: 'as written', scattered: true, points: [pointOf(own)] }] : []),
    ],
    rule: plain && plain.cost <= 2 * spared.cost ? { axis: 'y', at: plain.cost, label: 'plain die' } : undefined,
  };
  return [comparison, sizes];
}
