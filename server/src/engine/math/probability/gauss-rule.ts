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

  // The nodes are that matrix's eigenvalues (Golub and Welsch 1969), counted here by a Sturm sequence.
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
    const point = bisect(0, 1, (x) => nodesBelow(x) <= index);
    let previous = 0;
    let current = 1;
    let squares = 1;
    for (let k = 1; k < size; k++) {
      [previous, current] = [current, ((point - diagonal[k - 1]) * current - beside[k - 1] * previous) / beside[k]];
      squares += current * current;
    }
    return { point, weight: 1 / ((power + 1) * squares) };
  });
}
