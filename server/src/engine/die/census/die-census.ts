// Which of some conditions each working die meets. Parts are taken one after another. Once a counter is complete, its
// value is written into the conditions and forgotten, so that an `and` of thresholds keeps only pass or fail.
import type { Die } from '../design';
import { partiallyEvaluate, sizeOf, type Formula } from '../../math/formula/formula';
import { casesOf } from '../network-yield/cases';
import { sumOf } from '../../math/numbers';
import { addOutcomes } from '../../math/probability/joint';
import { Tally, TALLY_WORK } from '../../math/probability/tally';
import { MemoryLimitReached, type WorkMeter } from '../../math/work';
import { survivalOfAll } from '../yield/die-yield';
import type { Counter } from './counts';
import { withCounters } from './linear-forms';
import { censusFor, readsWithin } from './part-census';

export interface DieCensus {
  /** Each set of conditions that some dies meet, by their numbers. */
  verdicts: number[][];
  /** An outcome is the number of a verdict, and then the kept counters. Chances are of all dies, before wafer yield. */
  outcomes: Tally;
}

/** `kept` are counters whose values are wanted too. Terms that hold less than `cutoff` of all dies are dropped. */
export function censusOf(whole: Die, asked: Formula[], kept: Counter[], cutoff: number, meter: WorkMeter): DieCensus {
  const { counters: read, conditions } = withCounters(asked);
  // A key is the number of what is left of the conditions, then the kept counters, then those that they read.
  const counters = [[], ...kept, ...read];
  const firstRead = 1 + kept.length;
  meter.spend(10 * whole.parts.length * sumOf(counters, ({ length }) => length));
  const counted = [...whole.parts.keys()].filter((index) =>
    counters.some((own) => readsWithin(own, whole.parts[index])),
  );
  const lastSteps = read.map((counter) => counted.findLastIndex((index) => readsWithin(counter, whole.parts[index])));
  const remainders = new Remainders(conditions, meter);
  const steps = counted.map((index, step) => ({
    index,
    census: censusFor(whole.parts[index], counters, meter),
    close: remainders.closing(
      [...read.keys()].filter((counter) => lastSteps[counter] === step),
      firstRead,
    ),
  }));

  const total = new Tally(counters.length);
  for (const { condition, die } of casesOf(whole, meter)) {
    const others = die.parts.filter((_, index) => !counted.includes(index));
    const weight = survivalOfAll(others, condition, meter, condition.weight);
    if (weight <= cutoff) continue;
    let dies = Tally.of(
      counters.map(() => 0),
      weight,
    );
    steps.forEach(({ index, census }, step) => {
      const own = census(die.parts[index], condition, cutoff / weight);
      if (step === 0) dies = own.scaled(weight);
      else dies = addOutcomes(steps[step - 1].close(dies), own.ranked(), { cutoff, limit: Infinity, meter });
      meter.spend(dies.size * counters.length);
    });
    total.addAll(dies, 1);
    meter.spend(dies.size * TALLY_WORK);
  }

  const outcomes = new Tally(firstRead);
  const verdicts: number[][] = [];
  const numbers = new Map<number, number>();
  (steps.at(-1)?.close(total) ?? total).forEach((key, chance) => {
    const number = numbers.get(key[0]) ?? verdicts.push(remainders.met(key[0])) - 1;
    numbers.set(key[0], number);
    outcomes.add([number, ...key.slice(1)], chance);
  });
  return { verdicts, outcomes };
}

/** Of the text that tells remainders apart, which is a measure of their memory. */
const MOST_CHARACTERS = 20_000_000;

/** What is left of the conditions once some counters are known. Each different remainder has a number. */
class Remainders {
  private readonly all: Formula[][] = [];
  private readonly numbers = new Map<string, number>();
  private characters = 0;

  constructor(
    conditions: Formula[],
    private readonly meter: WorkMeter,
  ) {
    this.numberOf(conditions);
  }

  /** The conditions that are met, once all counters are known. */
  met(number: number): number[] {
    return [...this.all[number].keys()].filter((condition) => this.all[number][condition] === 1);
  }

  /** Writes these counters into each outcome's remainder, and sets them to 0. In a key, counters start at `offset`. */
  closing(counters: number[], offset: number): (dies: Tally) => Tally {
    if (counters.length === 0) return (dies) => dies;
    const questions = new Tally(1 + counters.length);
    const answers: number[] = [];
    return (dies) => {
      const closed = new Tally(dies.width);
      dies.forEach((key, chance) => {
        const values = counters.map((counter) => key[offset + counter]);
        key[0] = answers[questions.add([key[0], ...values], 0)] ??= this.next(key[0], counters, values);
        for (const counter of counters) key[offset + counter] = 0;
        closed.add(key, chance);
      });
      this.meter.spend(dies.size * (2 * TALLY_WORK + dies.width));
      return closed;
    };
  }

  private next(number: number, counters: number[], values: number[]): number {
    const valueOf = (variable: string): number | undefined => values[counters.indexOf(Number(variable))];
    this.meter.spend(100 + 30 * sumOf(this.all[number], sizeOf));
    return this.numberOf(this.all[number].map((condition) => partiallyEvaluate(condition, valueOf)));
  }

  private numberOf(conditions: Formula[]): number {
    const text = JSON.stringify(conditions);
    const known = this.numbers.get(text);
    if (known !== undefined) return known;
    this.characters += text.length;
    if (this.characters > MOST_CHARACTERS) throw new MemoryLimitReached();
    this.numbers.set(text, this.all.length);
    return this.all.push(conditions) - 1;
  }
}
