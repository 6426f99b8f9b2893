import { bisect } from '../numbers';

export interface QuadratureNode {
  point: number;
  weight: number;
}

/** The Gauss–Jacobi rule for ∫₀¹ x^power · f(x) dx, power > −1. Power 0 gives the Gauss–Legendre rule. */
export function gaussRule(size: number, power: number): QuadratureNode[] {
  // The three-term recurrence of the orthonormal polynomials, moved from −1..1 to 0..1.
  const diagonal = Array.from({ length: size }, (_, k) =>
    k === 0 ? (power + 1) / (power + 2) : (1 + power ** 2 / ((2 * k + power) * (2 * k + power + 2))) / 2,
  );
  const beside = Array.from({ length: size }, (_, k) =>
    k === 0 ? 0 : (k * (k + power)) / ((2 * k + power) * Math.sqrt((2 * k + power) ** 2 - 1)),
  );
  const nodes = ruleOf(diagonal, beside, 0, 1);
  return nodes.map(({ point, weight }) => ({ point, weight: weight / (power + 1) }));
}

/** The Gauss–Laguerre rule for a mean over the gamma distribution of this shape and of scale 1. */
export function gammaRule(size: number, shape: number): QuadratureNode[] {
  // It is found in standard deviations from the mean, which keeps its digits for a large shape.
  const deviation = Math.sqrt(shape);
  const diagonal = Array.from({ length: size }, (_, k) => (2 * k) / deviation);
  const beside = Array.from({ length: size }, (_, k) => (k === 0 ? 0 : Math.sqrt((k * (k - 1 + shape)) / shape)));
  // Gershgorin's bound on the eigenvalues.
  const reach = 1 + diagonal[size - 1] + 2 * beside[size - 1];
  const nodes = ruleOf(diagonal, beside, -reach, reach);
  return nodes.map(({ point, weight }) => ({ point: shape + deviation * point, weight }));
}

/** The rule for a recurrence of orthonormal polynomials, with nodes from `low` to `high` and weights that add up to 1. */
function ruleOf(diagonal: number[], beside: number[], low: number, high: number): QuadratureNode[] {
  const size = diagonal.length;
  // The nodes are the eigenvalues of its matrix (Golub and Welsch 1969), counted here by a Sturm sequence.
  const nodesBelow = (x: number) => {
    let count = 0;
    let pivot = 1;
    for (let k = 0; k < size; k++) {
      pivot = diagonal[k] - x - (beside[k] * beside[k]) / pivot;
      if (pivot < 0) count++;
    }
    return count;
  };

  return diagonal.map((_, index) => {
    const point = bisect(low, high, (x) => nodesBelow(x) <= index);
    let previous = 0;
    let current = 1;
    let squares = 1;
    for (let k = 1; k < size; k++) {
      const next = ((point - diagonal[k - 1]) * current - beside[k - 1] * previous) / beside[k];
      previous = current;
      current = next;
      squares += current * current;
    }
    return { point, weight: 1 / squares };
  });
}
