// A surface that says how sure it is (Rasmussen and Williams, 2006): a linear trend, a Matérn 5/2 term and noise.
import { upTo } from '../../math/numbers';
import type { WorkMeter } from '../../math/work';
import { dot, GrowingCholesky } from './cholesky';
import { resilientDescent } from './descent';
import type { Sample } from './features';

/** The parameters of the covariance, for inputs from 0 to 1 and targets of variance 1. */
interface Kernel {
  /** For each input, one over the square of the distance within which the surface changes. */
  relevance: number[];
  /** The variances of the Matérn term and of the noise. */
  signal: number;
  noise: number;
}

/** The variance of the trend's height, and of each of its slopes. */
const TREND = 2;
const LEAST_NOISE = 1e-6;
const FITTING_STEPS = 25;
/** The first step of the fit, in the logarithm of each parameter. */
const FIRST_STEP = 0.3;

/** Work units for a covariance, beside those for each input. */
const COVARIANCE_WORK = 10;

/** Normal priors on the logarithms, which keep a fit to a few samples sensible. */
const PRIORS = {
  relevance: { mean: -1, variance: 4 },
  signal: { mean: -1, variance: 4 },
  noise: { mean: -6, variance: 9 },
};

export class GaussianProcess {
  private readonly inputs: (readonly number[])[] = [];
  private readonly targets: number[] = [];
  private readonly factor = new GrowingCholesky();
  private weights: Float64Array;

  constructor(
    private readonly kernel: Kernel,
    samples: readonly Sample[],
    private readonly meter: WorkMeter,
  ) {
    for (const sample of samples) this.enter(sample);
    this.weights = this.factor.solve(this.targets);
  }

  /** Adds a sample without fitting the kernel again. */
  add(sample: Sample): void {
    this.enter(sample);
    this.meter.spend(this.targets.length ** 2);
    this.weights = this.factor.solve(this.targets);
  }

  mean(inputs: readonly number[]): number {
    return dot(this.weights, this.covariances(inputs));
  }

  /** The standard deviation of a run's result, the noise included. */
  deviation(inputs: readonly number[]): number {
    const explained = this.factor.forward(this.covariances(inputs));
    this.meter.spend(explained.length ** 2 / 2);
    const variance = covariance(this.kernel, inputs, inputs) - dot(explained, explained);
    return Math.sqrt(Math.max(0, variance) + this.kernel.noise);
  }

  /** The slopes of −log p(targets) in the logarithms of each relevance, the signal and the noise. */
  slopes(): Float64Array {
    const { inputs, weights, kernel } = this;
    const width = kernel.relevance.length;
    const slopes = new Float64Array(width + 2);
    for (const [row, a] of inputs.entries()) {
      this.meter.spend(inputs.length * (inputs.length + 2 * width));
      const unit = new Float64Array(inputs.length);
      unit[row] = 1;
      const inverse = this.factor.solve(unit);
      for (let column = 0; column <= row; column++) {
        const b = inputs[column];
        // ½ tr((K⁻¹ − w wᵀ) ∂K), in which an entry off the diagonal stands twice.
        const share = (inverse[column] - weights[row] * weights[column]) * (column === row ? 0.5 : 1);
        const distance = scaledDistance(kernel, a, b);
        const decay = share * kernel.signal * Math.exp(-distance);
        for (let axis = 0; axis < width; axis++)
          slopes[axis] -= (5 / 6) * decay * (1 + distance) * kernel.relevance[axis] * (a[axis] - b[axis]) ** 2;
        slopes[width] += decay * (1 + distance + distance ** 2 / 3);
        if (column === row) slopes[width + 1] += share * kernel.noise;
      }
    }
    return slopes;
  }

  private enter({ inputs, target }: Sample): void {
    this.inputs.push(inputs);
    this.targets.push(target);
    const row = this.covariances(inputs);
    row[row.length - 1] += this.kernel.noise;
    this.meter.spend(row.length ** 2 / 2);
    this.factor.extend(row);
  }

  private covariances(inputs: readonly number[]): Float64Array {
    const count = this.inputs.length;
    this.meter.spend(count * (2 * inputs.length + COVARIANCE_WORK));
    const row = new Float64Array(count);
    for (let index = 0; index < count; index++) row[index] = covariance(this.kernel, inputs, this.inputs[index]);
    return row;
  }
}

/** The likeliest kernel, given the samples and the priors. */
export function fitKernel(samples: readonly Sample[], meter: WorkMeter): Kernel {
  const width = samples[0].inputs.length;
  const priors = [...upTo(width).map(() => PRIORS.relevance), PRIORS.signal, PRIORS.noise];
  const logarithms = Float64Array.from(priors, ({ mean }) => mean);
  const kernel = (): Kernel => ({
    relevance: [...logarithms.subarray(0, width)].map(Math.exp),
    signal: Math.exp(logarithms[width]),
    noise: Math.max(LEAST_NOISE, Math.exp(logarithms[width + 1])),
  });
  const descend = resilientDescent(logarithms, FIRST_STEP);
  for (let step = 0; step < FITTING_STEPS; step++) {
    const slopes = new GaussianProcess(kernel(), samples, meter).slopes();
    descend(slopes.map((slope, index) => slope + (logarithms[index] - priors[index].mean) / priors[index].variance));
  }
  return kernel();
}

function scaledDistance({ relevance }: Kernel, a: readonly number[], b: readonly number[]): number {
  let total = 0;
  for (let axis = 0; axis < a.length; axis++) total += relevance[axis] * (a[axis] - b[axis]) * (a[axis] - b[axis]);
  return Math.sqrt(5 * total);
}

function covariance(kernel: Kernel, a: readonly number[], b: readonly number[]): number {
  let trend = 1;
  for (let axis = 0; axis < a.length; axis++) trend += (a[axis] - 0.5) * (b[axis] - 0.5);
  const distance = scaledDistance(kernel, a, b);
  return TREND * trend + kernel.signal * (1 + distance + (distance * distance) / 3) * Math.exp(-distance);
}
