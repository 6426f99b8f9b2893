// The power of a design's working dies, class by class.
import type { Die } from '../design';
import { coreSetsOf } from '../parts';
import { sumOf } from '../../math/numbers';
import { nominalClass, type DieClass } from '../performance/die-class';
import {
  constantPerformance,
  geometricMean,
  isValid,
  overClasses,
  valuesOf,
  type WeightedSource,
} from '../performance/expectation';
import { workPerClass, type Source } from '../performance/sources';
import type { Outcome } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import { componentsOf, type Component, type Draw, type Draws } from './components';
import { activityOf, byteEnergyOf, drawOf, unitsOn, type Usage } from './draw';

interface PowerQuestion {
  die: Die;
  draws: Draws;
  sources: WeightedSource[];
  /** One for each source. */
  usages: Usage[];
}

export interface Operation {
  die: Die;
  components: Component[];
  sources: WeightedSource[];
  /** One for each source. */
  runs: Run[];
  /** Whether no classes had to be told apart. */
  alike: boolean;
}

/** One workload on all dies. */
export interface Run {
  measured: boolean;
  /** The share of working dies that no missing measurement leaves out. */
  coverage: number;
  /** Those whose power is known, the likeliest first. */
  classes: RunningClass[];
  /** The likeliest class of all, if it is among them. */
  likeliest?: RunningClass;
  /** By component. A measured power is shared out as the model has it, or by area if the model has none. */
  drawsOf(running: RunningClass): Draw[];
}

export interface RunningClass extends Outcome {
  power: number;
  performance?: number;
}

/** Undefined if the classes are too many for `workLimit`. Some dies must work. */
export function operationOf(question: PowerQuestion, workLimit: number, meter: WorkMeter): Operation | undefined {
  const { die, draws, sources, usages } = question;
  const coreSets = coreSetsOf(die);
  const components = componentsOf(die, draws);
  let known: number | undefined;
  const byteEnergy = () => (known ??= draws.network ? byteEnergyOf(draws.network, meter) : 0);

  const runOf = (source: Source, usage: Usage, all: Outcome[]): Run => {
    meter.spend(all.length * (2 * workPerClass(source, coreSets) + 40 * components.length));
    const modelled = (key: DieClass) => {
      const activity = activityOf(source, usage, coreSets, key);
      const energy = activity.traffic > 0 ? byteEnergy() : 0;
      return components.map((component) => drawOf(component, unitsOn(component, coreSets, key), activity, energy));
    };
    const rows = source.type === 'measured' && coreSets.length > 0 ? source.rows : [];
    const measured = new Map(rows.flatMap(({ dieClass, power }) => (power ? [[dieClass.join(), power]] : [])));
    const values = coreSets.length > 0 ? valuesOf(source, coreSets, all) : [];
    const sound = values.every((value) => value === undefined || isValid(value));
    const classes = all.flatMap(({ key, chance }, rank): RunningClass[] => {
      const power = measured.size > 0 ? measured.get(key.join()) : sumOf(modelled(key), totalOf);
      return power === undefined ? [] : [{ key, chance, power, performance: sound ? values[rank] : undefined }];
    });
    const drawsOf = ({ key, power }: RunningClass) => {
      const own = modelled(key);
      if (measured.size === 0) return own;
      const byArea = (one: Component) => ({ static: 0, dynamic: (one.area * unitsOn(one, coreSets, key)) / one.units });
      const shape = sumOf(own, totalOf) > 0 ? own : components.map(byArea);
      const scale = power / sumOf(shape, totalOf);
      return shape.map((draw) => ({ static: scale * draw.static, dynamic: scale * draw.dynamic }));
    };
    const likeliest = classes.at(0)?.key === all[0].key ? classes[0] : undefined;
    const whole = classes.filter(({ performance }) => performance !== undefined);
    const coverage =
      source.type === 'measured' && whole.length < values.length ? sumOf(whole, ({ chance }) => chance) : 1;
    return { measured: measured.size > 0, coverage, classes, likeliest, drawsOf };
  };
  const over = (classes: Outcome[], alike: boolean): Operation => {
    const runs = sources.map(({ source }, index) => runOf(source, usages[index], classes));
    return { die, components, sources, runs, alike };
  };

  // A cold spare draws what the part that it replaces would have drawn.
  const cold = coreSets.every(({ mode, repairSlowdown }) => mode === 'cold' && repairSlowdown === 0);
  if (coreSets.length === 0 || (cold && constantPerformance(coreSets, sources))) {
    const key = nominalClass(coreSets);
    return meter.attempt(workLimit, () => over([{ key, chance: 1 }], true));
  }
  return overClasses(die, workLimit, meter, ({ classes }) => over(classes, false));
}

export const totalOf = (draw: Draw): number => draw.static + draw.dynamic;

/** Over the classes for which `value` is known; undefined if there are none. */
export function meanOf<T extends Outcome>(classes: T[], value: (one: T) => number | undefined): number | undefined {
  let [total, covered] = [0, 0];
  for (const one of classes) {
    const own = value(one);
    if (own === undefined) continue;
    total += one.chance * own;
    covered += one.chance;
  }
  return covered > 0 && Number.isFinite(total) ? total / covered : undefined;
}

/** Over several workloads, each figure is the weighted geometric mean of theirs. */
export interface PowerFigures {
  /** The mean of a working die. */
  power?: number;
  /** E[PPW]. */
  perWatt?: number;
  /** Ê_s[PPW]: that of the likeliest class. */
  singlePerWatt?: number;
  /** The least share of working dies that any of these rests on. */
  coverage: number;
}

export function powerFigures({ runs, sources }: Operation): PowerFigures {
  const perWatt = (one?: RunningClass) =>
    one?.performance === undefined || one.power === 0 ? undefined : one.performance / one.power;
  const mean = (figure: (run: Run) => number | undefined) => geometricMean(runs.map(figure), sources);
  return {
    power: mean(({ classes }) => meanOf(classes, ({ power }) => power)),
    perWatt: mean(({ classes }) => meanOf(classes, perWatt)),
    singlePerWatt: mean(({ likeliest }) => perWatt(likeliest)),
    coverage: Math.min(...runs.map(({ coverage }) => coverage)),
  };
}
