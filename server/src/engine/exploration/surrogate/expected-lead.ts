// The method `best`: run the setting that is expected to get furthest ahead of the front found so far.
import TinyQueue from 'tinyqueue';
import { sum, sumOf, upTo } from '../../math/numbers';
import { shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { greatestLead, lead, LEAD_WORK } from './adrs';
import { encoderOf, featuresOf, squaredDistance, standardised } from './features';
import { fitKernel, GaussianProcess } from './gaussian-process';
import { spaceFilling } from './start';
import { WAIT, type RunSequence, type SimulationStudy } from './study';

/** Surfaces are fitted again once the runs have grown by this share. */
const GROWTH = 0.1;
const FEWEST_SAMPLES = 3;

/** The space-filling start takes at most this share of the budget. */
const START_SHARE = 0.25;
/** The first fit waits for this share of the start, or for so many results to each run under way if that is fewer. */
const AWAITED_SHARE = 0.75;
const RESULTS_PER_RUNNING = 3;

// A fit takes the cube of its samples, so these bound a round's work, whatever the budget.
const MOST_SAMPLES = 300;
const MOST_KERNEL_SAMPLES = 100;
const MOST_CANDIDATES = 2000;
const MOST_PER_ROUND = 100;

/** Caches and bandwidth put kinks in a surface that a smooth kernel does not expect, so deviations are widened. */
const DOUBT = 2.5;
/**
 * A wrong surface misleads every run that starts before it is found out, so doubt grows by this with the ratio of runs under
 * way to results. That fades with the budget, since the last runs can teach no others.
 */
const DOUBT_OF_RUNNING = 10;

/** The expected lead is a sum over results that lie these standard deviations towards the better side. */
const QUADRATURE = { points: 9, first: 3.5, spacing: 0.7 };
const DEVIATIONS = upTo(QUADRATURE.points).map((step) => QUADRATURE.first - QUADRATURE.spacing * step);
const DENSITIES = DEVIATIONS.map((deviation) => Math.exp(-(deviation ** 2) / 2));
const WEIGHTS = DENSITIES.map((density) => density / sum(DENSITIES));

/** Work units for the designs of one setting, beside their comparisons with the front. */
const SETTING_WORK = 20;

/** A run's vote on another's success falls with this power of their squared distance, which is kept above 0. */
const VOTE_POWER = 3;
const LEAST_SQUARED_DISTANCE = 1e-6;
/** The power of the share of votes. It makes a failure nearby weigh more than a success. */
const CAUTION_POWER = 3;

/** Starts with settings that fill the space, and then runs the most promising. A slow run holds up no other. */
export function* expectedLeadSearch(
  study: SimulationStudy,
  random: () => number,
  meter: WorkMeter,
  jobs: number,
): RunSequence {
  const { problem } = study;
  const hints = problem.hints?.map(encoderOf(problem.hints));
  const inputs = featuresOf(problem).map((features, setting) => [...features, ...(hints?.[setting] ?? [])]);
  const axes = problem.named.length;
  const startSize = Math.max(FEWEST_SAMPLES, jobs, Math.min(Math.ceil(START_SHARE * study.budget), 2 * axes + 2));
  yield* study.run(spaceFilling(problem, startSize, random, meter), startSize);
  while (study.left > 0) {
    const count = Math.min(MOST_PER_ROUND, Math.ceil(GROWTH * study.spent));
    const awaited = Math.min(AWAITED_SHARE * startSize, RESULTS_PER_RUNNING * study.running.size);
    if (study.measured.size >= Math.max(FEWEST_SAMPLES, awaited))
      yield* study.run(mostPromising(study, inputs, random, meter), study.spent + count);
    else if (study.running.size > 0) yield WAIT;
    else yield* study.run(shuffle(study.untried, random), study.spent + jobs);
  }
}

/** The untried settings, best first. Each is taken to give a little less than predicted before the next is chosen. */
function* mostPromising(
  study: SimulationStudy,
  inputs: number[][],
  random: () => number,
  meter: WorkMeter,
): Generator<number> {
  const { problem, measured } = study;
  const front = study.front;
  const leadOf = (setting: number, values: readonly number[]) => {
    const points = problem.pointsOf(setting, values);
    meter.spend(SETTING_WORK + LEAD_WORK * points.length * front.length);
    return greatestLead(points, front);
  };
  const measuredLead = (setting: number) => leadOf(setting, measured.get(setting) ?? []);
  const sampled = shortlist([...measured.keys()], MOST_SAMPLES, measuredLead, random);
  const surfaces = problem.directions.map((direction, measure) => {
    const { targets, restore } = standardised(sampled.map((setting) => measured.get(setting)?.[measure] ?? 1));
    const samples = sampled.map((setting, index) => ({ inputs: inputs[setting], target: targets[index] }));
    const kernel = fitKernel(shuffle([...samples], random).slice(0, MOST_KERNEL_SAMPLES), meter);
    return { direction, restore, process: new GaussianProcess(kernel, samples, meter) };
  });
  const meansOf = (setting: number) => surfaces.map(({ process }) => process.mean(inputs[setting]));
  const predicted = (setting: number) => meansOf(setting).map((mean, measure) => surfaces[measure].restore(mean));
  const assumeResult = (setting: number) => {
    const cautious = surfaces.map(({ process, direction, restore }) => {
      const target = process.mean(inputs[setting]) - direction * process.deviation(inputs[setting]);
      // This lowers the scores of settings like it too, so that a round does not stake all on one guess.
      process.add({ inputs: inputs[setting], target });
      return restore(target);
    });
    for (const point of problem.pointsOf(setting, cautious)) if (lead(point, front) > 0) front.push(point);
  };
  [...study.running].slice(-MOST_SAMPLES).forEach(assumeResult);

  const remainingShare = Math.max(0, study.left - study.running.size) / study.budget;
  const doubt = DOUBT + DOUBT_OF_RUNNING * (study.running.size / measured.size) * remainingShare;
  const rate = (setting: number) => {
    const means = meansOf(setting);
    const steps = surfaces.map(({ process, direction }) => doubt * direction * process.deviation(inputs[setting]));
    let gain = 0;
    let bestLead = -1;
    for (const [index, deviations] of DEVIATIONS.entries()) {
      const results = surfaces.map(({ restore }, measure) => restore(means[measure] + deviations * steps[measure]));
      const ahead = leadOf(setting, results);
      bestLead = Math.max(bestLead, ahead);
      if (ahead <= 0) break;
      gain += WEIGHTS[index] * ahead;
    }
    // Settings that cannot be expected to gain are still ranked, by how near they might come.
    if (gain === 0) return { setting, score: bestLead };
    return { setting, score: gain * chanceOfSuccess(study, inputs, setting, meter) };
  };
  const candidates = shortlist(
    study.untried,
    MOST_CANDIDATES,
    (setting) => leadOf(setting, predicted(setting)),
    random,
  );
  const queue = new TinyQueue(candidates.map(rate), (a, b) => b.score - a.score);
  // A choice seldom raises the others' scores, so just the head of the queue has to be rated again.
  for (let head = queue.pop(); head; head = queue.pop()) {
    const rating = rate(head.setting);
    if (rating.score < (queue.peek()?.score ?? -Infinity)) queue.push(rating);
    else {
      yield head.setting;
      assumeResult(head.setting);
    }
  }
}

/** At most `count` of the settings: two thirds with the greatest leads, and the rest from anywhere. */
function shortlist(settings: number[], count: number, leadOf: (setting: number) => number, random: () => number) {
  shuffle(settings, random);
  if (settings.length <= count) return settings;
  const ranked = settings.map((setting) => ({ setting, lead: leadOf(setting) })).sort((a, b) => b.lead - a.lead);
  const leaders = ranked.splice(0, Math.floor((2 * count) / 3));
  return [...leaders, ...shuffle(ranked, random)].slice(0, count).map(({ setting }) => setting);
}

/**
 * The chance that a setting's run succeeds, by a vote of the runs near it. Simulators fail by region, as when large chips
 * run out of memory.
 */
function chanceOfSuccess(
  { measured, failed }: SimulationStudy,
  inputs: number[][],
  setting: number,
  meter: WorkMeter,
): number {
  if (failed.size === 0) return 1;
  meter.spend((measured.size + failed.size) * inputs[setting].length);
  const votes = (others: Iterable<number>) =>
    sumOf(
      [...others],
      (other) => (squaredDistance(inputs[setting], inputs[other]) + LEAST_SQUARED_DISTANCE) ** -VOTE_POWER,
    );
  const successes = votes(measured.keys());
  return (successes / (successes + votes(failed))) ** CAUTION_POWER;
}
