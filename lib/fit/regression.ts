// Maximises Σ θ·z over the points, less ∫ exp(θ·z): the Poisson likelihood and Besag's pseudolikelihood.
import { combination, gram, invertPositive, solvePositive } from "../numeric/linear.ts";
import { dot, sum } from "../numeric/summaries.ts";
import { coded } from "../value/error.ts";

export interface Regression {
  readonly coefficients: number[];
  /** exp(θ·z) in each row. */
  readonly fitted: Float64Array;
  /** The inverse of the information. */
  readonly inverse: number[][];
  /** The largest value of the function. */
  readonly likelihood: number;
}

const MOST_STEPS = 60;

/** Newton's method with step halving. `totals` are the sums of the columns over the points. */
export function regress(
  action: string,
  columns: readonly Float64Array[],
  area: Float64Array,
  totals: readonly number[],
): Regression {
  const evaluate = (coefficients: number[]) => {
    const fitted = combination(columns, coefficients);
    const masses = new Float64Array(area.length);
    for (let row = 0; row < area.length; row++) {
      masses[row] = area[row] * (fitted[row] = Math.exp(fitted[row]));
    }
    return { coefficients, fitted, masses, likelihood: dot(coefficients, totals) - sum(masses) };
  };
  let state = evaluate(columns.map((_, k) => k === 0 ? Math.log(totals[0] / sum(area)) : 0));
  for (let step = 0; step < MOST_STEPS; step++) {
    const information = gram(columns, state.masses);
    const [change] = solvePositive(information, [totals.map((total, k) =>
      total - information[k][0]
    )]) ?? [];
    if (!change?.every(Number.isFinite)) break;
    // When the best fit lies at infinity, the likelihood levels off but the steps do not shrink.
    if (change.every((value) => Math.abs(value) < 1e-7)) {
      return { ...state, inverse: invertPositive(information)! };
    }
    const before = state;
    for (let share = 1; share > 1e-9; share /= 2) {
      state = evaluate(before.coefficients.map((value, k) => value + share * change[k]));
      if (state.likelihood >= before.likelihood - 1e-12 * Math.abs(before.likelihood)) break;
    }
  }
  throw coded(
    "no-convergence",
    new RangeError(
      `Cannot ${action}: the fit does not converge. That happens when all the points lie at one extreme of the covariates. Leave one out, or use covariateIntensity`,
    ),
  );
}
