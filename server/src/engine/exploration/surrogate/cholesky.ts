/** The least square of a pivot, as a share of its diagonal entry and absolutely. */
const LEAST_RELATIVE_PIVOT = 1e-12;
const LEAST_PIVOT = 1e-300;

/** The factor L of a positive definite matrix A = L Lᵀ that grows a row at a time. */
export class GrowingCholesky {
  private readonly rows: Float64Array[] = [];

  /** Adds a row of A, given up to its diagonal. A pivot that rounding has eaten is kept just above 0. */
  extend(row: ArrayLike<number>): void {
    const size = this.rows.length;
    const added = new Float64Array(size + 1);
    added.set(this.forward(row));
    const remainder = row[size] - dot(added, added, size);
    added[size] = Math.sqrt(Math.max(remainder, LEAST_RELATIVE_PIVOT * row[size], LEAST_PIVOT));
    this.rows.push(added);
  }

  /** L⁻¹ b. */
  forward(right: ArrayLike<number>): Float64Array {
    const solution = new Float64Array(this.rows.length);
    for (let index = 0; index < solution.length; index++) {
      const row = this.rows[index];
      solution[index] = (right[index] - dot(row, solution, index)) / row[index];
    }
    return solution;
  }

  /** A⁻¹ b. */
  solve(right: ArrayLike<number>): Float64Array {
    const solution = this.forward(right);
    for (let index = solution.length - 1; index >= 0; index--) {
      const row = this.rows[index];
      solution[index] /= row[index];
      const value = solution[index];
      for (let earlier = 0; earlier < index; earlier++) solution[earlier] -= row[earlier] * value;
    }
    return solution;
  }
}

export function dot(a: Float64Array, b: Float64Array, length = a.length): number {
  let total = 0;
  for (let index = 0; index < length; index++) total += a[index] * b[index];
  return total;
}
