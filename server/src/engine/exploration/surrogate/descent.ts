/** The factors by which a step grows and shrinks. */
const GROWTH = 1.2;
const SHRINKAGE = 0.5;

const LONGEST_STEP = 1;

/**
 * Gradient descent in which each parameter has a step of its own, which grows while its slope keeps its sign
 * (Riedmiller and Braun, 1993). It needs no learning rate. Each call of the result moves `parameters` once.
 */
export function resilientDescent(parameters: Float64Array, firstStep: number): (slopes: Float64Array) => void {
  const steps = new Float64Array(parameters.length).fill(firstStep);
  const signs = new Float64Array(parameters.length);
  return (slopes) => {
    for (let index = 0; index < parameters.length; index++) {
      const sign = Math.sign(slopes[index]) || 0;
      const agreement = sign * signs[index];
      if (agreement !== 0) steps[index] = Math.min(LONGEST_STEP, steps[index] * (agreement > 0 ? GROWTH : SHRINKAGE));
      signs[index] = agreement < 0 ? 0 : sign;
      parameters[index] -= signs[index] * steps[index];
    }
  };
}
