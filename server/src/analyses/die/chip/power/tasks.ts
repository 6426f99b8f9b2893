import type { Heat } from '../../../../engine/die/heat/heat';
import type { Tile } from '../../../../engine/die/heat/pieces';
import type { LifeFigures } from '../../../../engine/die/lifetime/expectation';
import type { DieClass } from '../../../../engine/die/performance/die-class';
import type { Component, Draw } from '../../../../engine/die/power/components';
import type { Operation, PowerFigures } from '../../../../engine/die/power/operation';
import { PowerModel, type PoweredDie, type PowerResults } from '../../../../engine/die/power/power-model';
import { largest, sumOf, upTo } from '../../../../engine/math/numbers';
import type { Task } from '../../../analysis';

export interface PowerSummary extends PowerFigures {
  /** Undefined if all dies draw alike. */
  classes?: number;
  /** Whether the network carries anything. */
  traffic: boolean;
  hottest?: HottestDie;
  /** For dies that are sorted: the figures of each bin that has some. */
  bins?: (PowerResults | undefined)[];
  life?: LifeFigures & { causes: number[] };
}

export interface HottestDie {
  /** Its workload. */
  run: number;
  /** Where dies are sorted, the bin that takes it. */
  bin?: number;
  key: DieClass;
  power: number;
  peak: number;
  /** The component at the peak. */
  at: number;
  /** The side of a cell, in mm. */
  cell: number;
  /** Each with what it draws, and the mean temperature of its warmest tile. */
  components: (Component & { drawn: Draw; temperature: number })[];
}

/** Undefined if the classes are too many. */
export const powerTask: Task<PoweredDie, PowerSummary | undefined> = {
  name: 'chip power',
  run(powered, meter) {
    const model = new PowerModel(powered, meter);
    const { operations, figures: power, hottest, life } = model;
    if (!operations || !power) return undefined;
    const classesIn = (run: number) => sumOf(operations, ({ runs }) => runs[run].classes.length);
    return {
      ...power,
      classes: operations[0].alike ? undefined : largest([...powered.sources.keys()].map(classesIn)),
      traffic: operations.some(hasTraffic),
      hottest: hottest && hottestOf(hottest.operation, hottest.heat),
      bins: powered.sorting?.bins.map((_, bin) => plainResults(model.inBin(bin))),
      life: life && { ...lifeFigures(life), causes: life.causes },
    };
  },
};

function hasTraffic({ runs, components }: Operation): boolean {
  const network = components.findIndex(({ kind }) => kind === 'network');
  return network >= 0 && runs.some((run) => !run.measured && run.drawsOf(run.classes[0])[network].dynamic > 0);
}

/** Without the functions of a life, which cannot leave a worker. */
const lifeFigures = ({ lifetime, lifetimePerformance, singleLifetimePerformance }: LifeFigures): LifeFigures => ({
  lifetime,
  lifetimePerformance,
  singleLifetimePerformance,
});

const plainResults = (results?: PowerResults): PowerResults | undefined =>
  results && { ...results, life: results.life && lifeFigures(results.life) };

function hottestOf({ components, runs, bin }: Operation, { tiles, side, size, hottest }: Heat): HottestDie {
  const { run, running, temperatures } = hottest;
  const draws = runs[run].drawsOf(running);
  const own = components.map((component, index) => ({ ...component, drawn: draws[index], temperature: 0 }));
  tiles.forEach(({ contents }, tile) => {
    for (const { component } of contents) {
      own[component].temperature = Math.max(own[component].temperature, temperatures.means[tile]);
    }
  });
  return {
    run,
    bin,
    key: running.key,
    power: running.power,
    peak: temperatures.peak,
    at: tiles[temperatures.hottest].contents[0].component,
    cell: side / size,
    components: own,
  };
}

/** The hottest die, for pictures and files. */
export interface DieMap {
  /** In mm. */
  side: number;
  components: Component[];
  tiles: (Tile & { power: number; temperature: number })[];
  /** Rows of temperatures, from the top. */
  cells: number[][];
}

export const mapTask: Task<PoweredDie, DieMap | undefined> = {
  name: 'heat map',
  run(powered, meter) {
    const { operation, heat } = new PowerModel(powered, meter).hottest ?? {};
    if (!operation || !heat) return undefined;
    const { tiles, side, size, hottest } = heat;
    const { cells, means } = hottest.temperatures;
    return {
      side,
      components: operation.components,
      tiles: tiles.map((tile, index) => ({ ...tile, power: hottest.powers[index], temperature: means[index] })),
      cells: upTo(size).map((row) => [...cells.subarray(row * size, (row + 1) * size)]),
    };
  },
};

const CURVE = { points: 30, lives: 2.5 };

/** For each workload, the share of working dies that still work, at ages in seconds. */
export const survivalTask: Task<PoweredDie, { age: number; share: number }[][]> = {
  name: 'survival curve',
  run(powered, meter) {
    const { life } = new PowerModel(powered, meter);
    const ages = upTo(CURVE.points + 1).map((step) => (step / CURVE.points) * CURVE.lives * (life?.lifetime ?? 0));
    return life?.survivals.map((survival) => ages.map((age) => ({ age, share: survival(age) }))) ?? [];
  },
};

/** For a die that is above `limit`: its peak with a perfect sink, and a round resistance that keeps it under, if any does. */
export const coolingTask: Task<
  PoweredDie & { limit: number },
  { ideal: number; enough?: { resistance: number; peak: number } }
> = {
  name: 'cooling needed',
  run(powered, meter) {
    const { stack, limit } = powered;
    const model = new PowerModel(powered, meter);
    const peakAt = (sinkResistance: number) => model.peakIn({ ...stack, sinkResistance }) ?? Infinity;
    const ideal = peakAt(0);
    // The peak is nearly linear in the resistance, so a secant soon falls under the limit.
    let resistance = stack.sinkResistance;
    let peak = peakAt(stack.sinkResistance);
    for (let step = 0; step < 20 && ideal < limit && peak < Infinity; step++) {
      const exact = (resistance * (limit - ideal)) / (peak - ideal);
      const digit = 10 ** (Math.floor(Math.log10(exact)) - 1);
      resistance = Number((Math.floor(exact / digit) * digit).toPrecision(2));
      peak = peakAt(resistance);
      if (peak <= limit) return { ideal, enough: { resistance, peak } };
    }
    return { ideal };
  },
};
