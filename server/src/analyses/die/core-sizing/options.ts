import { fitsArea } from '../../../engine/die/area';
import { leastBy } from '../../../engine/math/numbers';
import type { Hardening, Layout, Sizing } from '../../../engine/die/sizing/layout';
import { MOST_SPARES, type Sized } from '../../../engine/die/sizing/search';
import { showCount, showNumber } from '../../../language/display';
import type { Context, Outcome } from '../../analysis';
import { NO_HARDENING, oversizedOf, sizingOf, unitsOf, type CoreSizingBlock } from './schema';
import { layoutCostTask, layoutSearchTask, publishedTask, type Published } from './tasks';

/** One way to build the useful area. */
export interface Option extends Sized {
  label: string;
  hardening: Hardening;
  /** For what was searched: nothing of its kind costs less. */
  lowerBound?: number;
}

/** An option is absent where no wafer holds its die, or none works. */
export interface Options {
  block: CoreSizingBlock;
  sizing: Sizing;
  /** The block's answer, by its method. */
  chosen?: Option;
  best?: Option;
  plain?: Option;
  spared?: Option;
  rounded?: Option;
  units?: Option;
  oversized?: Option;
  own?: Option;
  published: Published;
  /** The reticle, where it limits the search. */
  largestDie?: number;
}

/** Undefined while any is computed. */
export function optionsOf(block: CoreSizingBlock, context: Context): Options | undefined {
  const sizing = sizingOf(block);
  let waiting = false;
  const valueOf = <T>(outcome: Outcome<T>) => {
    waiting ||= !outcome.done;
    return outcome.done ? outcome.value : undefined;
  };
  const price = (label: string, cores: number, spareCores: number): Option | undefined => {
    const layout = { cores, spareCores, spareUnits: 0 };
    const sized = valueOf(context.compute(layoutCostTask, { sizing, hardening: NO_HARDENING, layout }));
    return sized && { ...sized, label, hardening: NO_HARDENING };
  };

  const plain = price('Plain die', 1, 0);
  const bare = sizing.fewestCores === 1 ? plain : price('No spares', sizing.fewestCores, 0);
  const cores = block.get('cores');
  const own = cores === undefined ? undefined : price('As written', cores, block.get('spare_cores') ?? 0);
  const { share, units } = unitsOf(block);
  const redundancy = { share, replication: 1 + 1 / units };
  const published = valueOf(context.compute(publishedTask, { sizing, redundancy }));
  const { builtCores = Infinity, cores: needed = 0 } = published?.sparing ?? {};
  const spares = Math.max(0, Math.ceil(builtCores - needed - 1e-9));
  const rounded = spares <= MOST_SPARES.spareCores ? price('Closed form', needed, spares) : undefined;

  // The reticle binds only if the die without spares keeps to it.
  const reticle = block.get('process').get('reticle');
  const least = sizing.usefulArea + (sizing.fewestCores > 1 ? sizing.fewestCores * sizing.overhead : 0);
  const largestDie = least <= reticle ? reticle : undefined;
  const search = (label: string, hardening: Hardening, spared: boolean) => {
    const input = { sizing, hardening, spared, largestDie, effort: context.effort };
    const { best, lowerBound = 0 } = valueOf(context.compute(layoutSearchTask, input)) ?? {};
    return { option: best && { ...best, label, hardening, lowerBound }, lowerBound };
  };
  const { option: spared, lowerBound } = search('Spare cores', NO_HARDENING, true);
  const hardened = {
    units: search('Spare units', unitsOf(block), false).option,
    oversized: search('Oversized devices', oversizedOf(block), false).option,
  };
  if (waiting || !published) return undefined;

  const fits = (option?: Option): option is Option => !!option && fitsArea(option.area, largestDie ?? Infinity);
  const candidates = [bare, spared, rounded, own].filter(fits);
  const cheapest = candidates.length > 0 ? leastBy(candidates, ({ cost }) => cost) : undefined;
  const best = cheapest && { ...cheapest, lowerBound: Math.min(cheapest.cost, lowerBound) };
  // The bound says nothing of a die that is past the reticle.
  const closedForm = fits(rounded) ? { ...rounded, lowerBound: best?.lowerBound } : rounded;
  const chosen = block.get('method') === 'best' ? best : closedForm;
  return { block, sizing, chosen, best, plain, spared, rounded, ...hardened, own, published, largestDie };
}

export const isOptimal = ({ cost, lowerBound = 0 }: Option): boolean => cost <= lowerBound * (1 + 1e-9);

export const isPlain = ({ cores, spareCores }: Layout): boolean => cores + spareCores === 1;

/** Such as "34 + 3 cores". */
export function showLayout(layout: Layout): string {
  const { cores, spareCores, spareUnits } = layout;
  const counts = spareCores > 0 ? `${showNumber(cores)} + ${showNumber(spareCores)} cores` : showCount(cores, 'core');
  if (spareUnits > 0) return `${counts} with ${showCount(spareUnits, 'spare unit')}`;
  return counts;
}
