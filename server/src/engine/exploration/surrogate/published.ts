// The published searches. Each fits a surface, predicts the whole space, and runs what seems to be on its front.
import { paretoFront } from '../../math/pareto';
import { shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { greatestLead, LEAD_WORK } from './adrs';
import { featuresOf, standardised, type Sample, type Surface } from './features';
import { evolveSurface } from './genetic-surface';
import { bestNetwork, bestShape, type HiddenLayers } from './neural-network';
import { corners, spaceFilling } from './start';
import type { RunSequence, SimulationStudy } from './study';

type Fit = (samples: Sample[], measure: number) => Surface;

/** A network needs one sample to train on and one to validate with. */
const FEWEST_SAMPLES = 2;

/** The share of the budget by which the neural search stops refining. */
const REFINING_SHARE = 0.75;

/** Work units for one surface at one setting. */
const PREDICTION_WORK = 300;

/**
 * Mozafari (2018), section 6.2.2: half of the budget on the start, up to a quarter on refining the network with its
 * predicted front, and the rest on the designs nearest to that front.
 */
export function* neuralSearch(study: SimulationStudy, random: () => number, meter: WorkMeter): RunSequence {
  const half = Math.ceil(study.budget / 2);
  const factorial = corners(study.problem, half, random, meter);
  yield* start(study, [...factorial, ...spaceFilling(study.problem, half, random, meter)], half, random);
  if (study.left === 0) return;
  const nearest = yield* refine(
    study,
    networks(random, meter),
    Math.ceil(REFINING_SHARE * study.budget),
    random,
    meter,
  );
  yield* study.run(nearest);
}

/** Palermo, Silvano and Zaccaria (2009), as Mozafari (2018) runs it. It stops once its network predicts nothing new. */
export function* respirSearch(study: SimulationStudy, random: () => number, meter: WorkMeter): RunSequence {
  const half = Math.ceil(study.budget / 2);
  const factorial = corners(study.problem, half, random, meter);
  yield* start(study, factorial, half, random);
  if (study.left > 0) yield* refine(study, networks(random, meter, 1), study.budget, random, meter);
}

/** Mozafari (2018), section 3.2.3: one formula from one sample. Half of the budget is kept to try its front. */
export function* geneticSearch(study: SimulationStudy, random: () => number, meter: WorkMeter): RunSequence {
  const half = Math.ceil(study.budget / 2);
  yield* start(study, spaceFilling(study.problem, half, random, meter), half, random);
  if (study.left === 0) return;
  yield* study.run(predict(study, (samples) => evolveSurface(samples, random, meter), random, meter).nearest);
}

export function* randomSearch(study: SimulationStudy, random: () => number): RunSequence {
  yield* study.run(shuffle([...study.problem.settings.keys()], random));
}

/** Makes the first runs. It ends with enough samples for a fit, or with no budget. */
function* start(study: SimulationStudy, settings: number[], limit: number, random: () => number): RunSequence {
  yield* study.run(settings, limit);
  yield* study.waitForAll();
  while (study.measured.size < FEWEST_SAMPLES && study.left > 0) {
    yield* study.run(shuffle(study.untried, random), study.spent + FEWEST_SAMPLES);
    yield* study.waitForAll();
  }
}

/** Fits neural networks. Their shape is chosen in the first round only. */
function networks(random: () => number, meter: WorkMeter, trainings?: number): Fit {
  const shapes: HiddenLayers[] = [];
  return (samples, measure) => {
    shapes[measure] ??= bestShape(samples, random, meter);
    return bestNetwork(shapes[measure], samples, random, meter, trainings);
  };
}

/** Runs predicted fronts until one has nothing new, or `limit` is spent. Returns the last prediction's `nearest`. */
function* refine(study: SimulationStudy, fit: Fit, limit: number, random: () => number, meter: WorkMeter) {
  for (;;) {
    const { onFront, nearest } = predict(study, fit, random, meter);
    if (onFront.length === 0 || study.spent >= limit) return nearest;
    yield* study.run(onFront, limit);
    yield* study.waitForAll();
    if (study.left === 0) return [];
  }
}

/**
 * The untried settings on the predicted front; and all untried ones, by their distance behind it. The front is in random
 * order, so that a budget that ends part of the way along it favours neither end.
 */
function predict(study: SimulationStudy, fit: Fit, random: () => number, meter: WorkMeter) {
  const { problem, measured } = study;
  const features = featuresOf(problem);
  const surfaces = problem.directions.map((_, measure): Surface => {
    const { targets, restore } = standardised([...measured.values()].map((values) => values[measure]));
    const samples = [...measured.keys()].map((setting, at) => ({ inputs: features[setting], target: targets[at] }));
    const surface = fit(samples, measure);
    return (inputs) => restore(surface(inputs));
  });
  const guesses = shuffle(study.untried, random).map((setting) => {
    meter.spend(PREDICTION_WORK * surfaces.length);
    const values = surfaces.map((surface) => surface(features[setting]));
    return { setting, points: problem.pointsOf(setting, values) };
  });
  const front = paretoFront([...study.front, ...guesses.flatMap(({ points }) => points)], (point) => point);
  const members = new Set(front);
  const onFront = guesses.filter(({ points }) => points.some((point) => members.has(point)));
  const ranked = guesses.map(({ setting, points }) => {
    meter.spend(LEAD_WORK * points.length * front.length);
    return { setting, lead: greatestLead(points, front) };
  });
  const settingsOf = (entries: { setting: number }[]) => entries.map(({ setting }) => setting);
  return { onFront: settingsOf(onFront), nearest: settingsOf([...onFront, ...ranked.sort((a, b) => b.lead - a.lead)]) };
}
