// Maximises Σ θ·z over the points, less ∫ exp(θ·z): the Poisson likelihood and Besag's pseudolikelihood.
import {
  combination,
  gram,
  independentColumns,
  invertPositive,
  sandwich,
  solvePositive,
} from "../numeric/linear.ts";
import { dot, sum } from "../numeric/summaries.ts";
import { listed } from "../value/format.ts";
import { standardised } from "../intensity/basis.ts";
import { axesOf, type Design } from "../intensity/design.ts";

/** The columns of a log-linear model over the cells of a design, centred and scaled. */
export interface Columns {
  /** The intercept comes first. */
  readonly values: readonly Float64Array[];
  readonly names: readonly string[];
  /** The covariate that each belongs to; "" for the intercept. */
  readonly owners: readonly string[];
  /** Takes coefficients of these columns to coefficients of the covariates in their own units. */
  readonly toUnits: number[][];
}

/** A number is one column, a direction two, and a categorical covariate one for each class but its first. */
export function columnsOf(action: string, { terms, area }: Design, counts: Float64Array): Columns {
  const raw = terms.flatMap((term) => {
    const { name: owner, labels, values, period } = term;
    if (period) {
      return axesOf(term).map((axis, k) => ({
        owner,
        name: `${owner}: ${k ? "sine" : "cosine"}`,
        values: axis.map((value) => 2 * Math.PI * value / period),
      }));
    }
    if (!labels) return [{ owner, name: owner, values }];
    const classes = [...new Set(values)].sort((a, b) => a - b).map((code) => ({
      owner,
      name: `${owner}: ${labels[code]}`,
      values: values.map((value) => +(value === code)),
    }));
    const empty = classes.filter(({ values }) => dot(values, counts) === 0).map(({ name }) => name);
    if (empty.length > 0) {
      throw new RangeError(
        `Cannot ${action}: there are no points in the class ${listed(empty)}, whose ` +
          "coefficient would be −∞. Merge it with another, by combineFields",
      );
    }
    return classes.slice(1);
  });
  if (raw.length >= sum(counts)) {
    throw new RangeError(
      `Cannot ${action}: ${sum(counts)} points cannot support ${raw.length + 1} ` +
        "coefficients. Use fewer covariates",
    );
  }
  const scaled = raw.map(({ values }) => standardised(values, area));
  const values = [area.map(() => 1), ...scaled.map((column) => column.values)];
  const names = ["intercept", ...raw.map(({ name }) => name)];
  const kept = independentColumns(gram(values, area), 1e-10);
  const lost = names.filter((_, k) => !kept.includes(k));
  if (lost.length > 0) {
    throw new RangeError(
      `Cannot ${action}: ${listed(lost)} is collinear with the covariates before it. Leave it out`,
    );
  }
  const toUnits = [
    [1, ...scaled.map(({ centre, spread }) => -centre / spread)],
    ...scaled.map(({ spread }, k) => values.map((_, j) => j === k + 1 ? 1 / spread : 0)),
  ];
  return { values, names, owners: ["", ...raw.map(({ owner }) => owner)], toUnits };
}

export interface Regression {
  readonly coefficients: number[];
  /** exp(θ·z) in each row. */
  readonly fitted: Float64Array;
  /** The inverse of the information. */
  readonly inverse: number[][];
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
  throw new RangeError(
    `Cannot ${action}: the fit does not converge. That happens when all the points lie at one extreme of the covariates. Leave one out, or use covariateIntensity`,
  );
}

/** Estimates and their covariance, in the covariates' own units. */
export function inUnits(
  { toUnits }: Columns,
  coefficients: readonly number[],
  covariance: number[][],
): { coefficients: Float64Array; standardErrors: Float64Array; covariance: number[][] } {
  const converted = sandwich(toUnits, covariance);
  return {
    coefficients: Float64Array.from(toUnits, (row) => dot(row, coefficients)),
    standardErrors: Float64Array.from(converted, (row, k) => Math.sqrt(row[k])),
    covariance: converted,
  };
}
