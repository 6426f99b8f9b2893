// The response surface of Mozafari (2018), section 6.2.2: a feed-forward network of sigmoid units, and how one is chosen.
import { leastBy, sum, sumOf, upTo } from '../../math/numbers';
import { shuffle } from '../../math/random';
import type { WorkMeter } from '../../math/work';
import { resilientDescent } from './descent';
import type { Sample, Surface } from './features';

/** The number of units in each hidden layer. */
export type HiddenLayers = number[];

interface TrainedNetwork {
  surface: Surface;
  /** The least mean squared error on the validation set, which is that of the weights kept. */
  error: number;
  /** The correlation of the errors on the training and validation sets, over the epochs. */
  correlation: number;
}

/** The shapes that are tried. Mozafari tries up to 10 layers of 6 to 24 units, and names 2 of 12 as a winner. */
const SHAPES: HiddenLayers[] = [[6], [12], [24], [6, 6], [12, 12], [6, 6, 6]];
const FOLDS = 5;
const TRAININGS = 25;
const EPOCHS = 150;
/** The first step of the descent, in each weight. */
const FIRST_STEP = 0.05;
/** Mozafari trains on 75 % and validates on 15 %. The last 10 % only report an error, so here they validate too. */
const TRAINING_SHARE = 0.75;

/** The shape with the least error under five-fold cross-validation. It needs two samples. */
export function bestShape(samples: readonly Sample[], random: () => number, meter: WorkMeter): HiddenLayers {
  const mixed = shuffle([...samples], random);
  const folds = Math.min(FOLDS, samples.length);
  return leastBy(SHAPES, (shape) =>
    sumOf(upTo(folds), (fold) => {
      const part = (held: boolean) => mixed.filter((_, index) => (index % folds === fold) === held);
      return train(shape, part(false), part(true), random, meter).error;
    }),
  );
}

/** Trains from several random weights on one split of the samples, and keeps one network. */
export function bestNetwork(
  shape: HiddenLayers,
  samples: readonly Sample[],
  random: () => number,
  meter: WorkMeter,
  trainings = TRAININGS,
): Surface {
  const validation = shuffle([...samples], random);
  const training = validation.splice(0, Math.floor(TRAINING_SHARE * samples.length));
  return selectNetwork(upTo(trainings).map(() => train(shape, training, validation, random, meter))).surface;
}

/** The network with the least error, of the third whose training and validation errors correlate best. */
export function selectNetwork(networks: readonly TrainedNetwork[]): TrainedNetwork {
  const steadiest = networks.toSorted((a, b) => b.correlation - a.correlation).slice(0, Math.ceil(networks.length / 3));
  return leastBy(steadiest, ({ error }) => error);
}

export function train(
  shape: HiddenLayers,
  training: readonly Sample[],
  validation: readonly Sample[],
  random: () => number,
  meter: WorkMeter,
): TrainedNetwork {
  const network = new NeuralNetwork([training[0].inputs.length, ...shape, 1], random);
  const { weights } = network;
  const descend = resilientDescent(weights, FIRST_STEP);
  const slopes = new Float64Array(weights.length);
  const trainingErrors: number[] = [];
  const validationErrors: number[] = [];
  let best = { error: Infinity, weights: weights.slice() };
  for (let epoch = 0; epoch < EPOCHS; epoch++) {
    meter.spend(weights.length * (3 * training.length + validation.length));
    slopes.fill(0);
    trainingErrors.push(sumOf(training, (sample) => network.backPropagate(sample, slopes)));
    const error = sumOf(validation, ({ inputs, target }) => (network.output(inputs) - target) ** 2) / validation.length;
    validationErrors.push(error);
    if (error < best.error) best = { error, weights: weights.slice() };
    descend(slopes);
  }
  weights.set(best.weights);
  return {
    surface: (inputs) => network.output(inputs),
    error: best.error,
    correlation: correlation(trainingErrors, validationErrors),
  };
}

export class NeuralNetwork {
  /** Layer by layer and unit by unit: a bias, then a weight for each unit of the layer before. */
  readonly weights: Float64Array;
  private readonly values: Float64Array[];
  private readonly errors: Float64Array[];

  /** `sizes` go from the inputs to the one output, which is linear. */
  constructor(sizes: number[], random: () => number) {
    const count = sumOf(sizes.slice(1), (size, before) => size * (sizes[before] + 1));
    this.weights = Float64Array.from({ length: count }, () => 2 * random() - 1);
    this.values = sizes.map((size) => new Float64Array(size));
    this.errors = sizes.map((size) => new Float64Array(size));
  }

  output(inputs: readonly number[]): number {
    const { weights, values } = this;
    for (let unit = 0; unit < inputs.length; unit++) values[0][unit] = 2 * inputs[unit] - 1;
    let at = 0;
    for (let layer = 1; layer < values.length; layer++) {
      const before = values[layer - 1];
      const own = values[layer];
      for (let unit = 0; unit < own.length; unit++) {
        let total = weights[at++];
        for (let from = 0; from < before.length; from++) total += weights[at++] * before[from];
        own[unit] = layer === values.length - 1 ? total : 1 / (1 + Math.exp(-total));
      }
    }
    return values[values.length - 1][0];
  }

  /** Adds the slopes of half the sample's squared error to `slopes`, and returns the squared error. */
  backPropagate({ inputs, target }: Sample, slopes: Float64Array): number {
    const { weights, values, errors } = this;
    const miss = this.output(inputs) - target;
    errors[errors.length - 1][0] = miss;
    let at = weights.length;
    for (let layer = values.length - 1; layer > 0; layer--) {
      const before = values[layer - 1];
      const passed = errors[layer - 1];
      for (let from = 0; from < passed.length; from++) passed[from] = 0;
      for (let unit = values[layer].length - 1; unit >= 0; unit--) {
        const error = errors[layer][unit];
        for (let from = before.length - 1; from >= 0; from--) {
          at--;
          slopes[at] += error * before[from];
          passed[from] += error * weights[at];
        }
        at--;
        slopes[at] += error;
      }
      for (let from = 0; from < passed.length; from++) passed[from] *= before[from] * (1 - before[from]);
    }
    return miss ** 2;
  }
}

/** Pearson's correlation, or 0 if either series never changes. */
function correlation(first: number[], second: number[]): number {
  const a = centred(first);
  const b = centred(second);
  const product = (x: number[], y: number[]) => sumOf(x, (value, index) => value * y[index]);
  return product(a, b) / Math.sqrt(product(a, a) * product(b, b)) || 0;
}

function centred(values: number[]): number[] {
  const mean = sum(values) / values.length;
  return values.map((value) => value - mean);
}
