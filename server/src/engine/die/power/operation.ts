// The power of a design's working dies, class by class.
import { leastBy, sumOf } from '../../math/numbers';
import type { Outcome } from '../../math/probability/tally';
import type { WorkMeter } from '../../math/work';
import type { Sorting } from '../bins/shares';
import type { ByPart, Die } from '../design';
import { flatCoreSets, flatten, type FlatDie } from '../flat-die';
import { coreSetsOf } from '../parts';
import { coreFields, nominalClass, type DieClass } from '../performance/die-class';
import { geometricMean, isValid, uniformPerformance, valuesOf, type WeightedSource } from '../performance/expectation';
import type { Grade } from '../performance/grades';
import { overGrades } from '../performance/populations';
import { sourceOn, workPerClass, type Source } from '../performance/sources';
import { componentsOf, type Component, type Draw, type Draws } from './components';
import { activityOf, byteEnergyOf, drawOf, unitsOn, type Usage } from './draw';

interface PowerQuestion {
  die: Die;
  draws: Draws;
  sources: WeightedSource[];
  /** One for each source. */
  usages: Usage[];
  sorting?: Sorting;
}

/** The dies of one grade at work. */
export interface Operation {
  die: Die;
  /** With the counts that run in this grade. */
  flat: FlatDie;
  bin?: number;
  enabled: ByPart<number>;
  /** Of the working dies. */
  share: number;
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

/** One for each grade. Undefined if the classes are too many for `workLimit`. Some dies must work. */
export function operationsOf(question: PowerQuestion, workLimit: number, meter: WorkMeter): Operation[] | undefined {
  const { die, draws, sorting } = question;
  let known: number | undefined;
  const byteEnergy = () => (known ??= draws.network ? byteEnergyOf(draws.network, meter) : 0);
  if (!sorting && drawsAlike(question)) {
    const grade = { enabled: {}, share: 1, classes: [{ key: nominalClass(flatCoreSets(die)), chance: 1 }] };
    return meter.attempt(workLimit, () => [{ ...operationOf(question, grade, byteEnergy, meter), alike: true }]);
  }
  return overGrades(question, workLimit, meter, ({ grades }) =>
    grades.map((grade) => operationOf(question, grade, byteEnergy, meter)),
  );
}

/** Whether all working dies draw alike. A cold spare draws what the part that it replaces would have drawn. */
export function drawsAlike({ die, sources }: Pick<PowerQuestion, 'die' | 'sources'>): boolean {
  const coreSets = coreSetsOf(die);
  const cold = coreSets.every(({ mode, repairSlowdown }) => mode === 'cold' && repairSlowdown === 0);
  return coreSets.length === 0 || (cold && uniformPerformance({ die, sources }) !== undefined);
}

function operationOf(question: PowerQuestion, grade: Grade, byteEnergy: () => number, meter: WorkMeter): Operation {
  const { die, draws, sources, usages } = question;
  const { bin, enabled, share } = grade;
  const flat = flatten(die, enabled);
  const coreSets = coreSetsOf(flat);
  const components = componentsOf(flat, draws);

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
    const areValid = values.every((value) => value === undefined || isValid(value));
    const classes = all.flatMap(({ key, chance }, rank): RunningClass[] => {
      const power =
        measured.size > 0 ? measured.get(coreFields(key, coreSets.length).join()) : sumOf(modelled(key), totalOf);
      return power === undefined ? [] : [{ key, chance, power, performance: areValid ? values[rank] : undefined }];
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
  const runs = sources.map(({ source }, index) => runOf(sourceOn(source, flat), usages[index], grade.classes));
  return { die, flat, bin, enabled, share, components, sources, runs, alike: false };
}

export const totalOf = (draw: Draw): number => draw.static + draw.dynamic;

/** Over the classes for which `value` is known; undefined if there are none. */
export function meanOf<T extends Outcome>(classes: T[], value: (one: T) => number | undefined): number | undefined {
  let total = 0;
  let covered = 0;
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

/** Over all dies of these grades. */
export function powerFigures(operations: Operation[]): PowerFigures {
  const [{ sources }] = operations;
  const total = sumOf(operations, ({ share }) => share);
  const perWatt = (one?: RunningClass) =>
    one?.performance === undefined || one.power === 0 ? undefined : one.performance / one.power;
  const classesIn = (run: number) =>
    operations.flatMap(({ runs, share }) =>
      runs[run].classes.map((one) => ({ ...one, chance: (one.chance * share) / total })),
    );
  const byRun = [...sources.keys()].map(classesIn);
  const likeliest = leastBy(operations, ({ share, runs }) => -share * (runs[0].likeliest?.chance ?? 0));
  const mean = (figure: (run: number) => number | undefined) => geometricMean([...sources.keys()].map(figure), sources);
  const coverageOf = (run: number) =>
    1 - sumOf(operations, ({ runs, share }) => share * (1 - runs[run].coverage)) / total;
  return {
    power: mean((run) => meanOf(byRun[run], ({ power }) => power)),
    perWatt: mean((run) => meanOf(byRun[run], perWatt)),
    singlePerWatt: mean((run) => perWatt(likeliest.runs[run].likeliest)),
    coverage: Math.min(...[...sources.keys()].map(coverageOf)),
  };
}
