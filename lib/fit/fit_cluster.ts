import type { Covariates, Design } from "../intensity/design.ts";
import { makeIntensity } from "../intensity/intensity.ts";
import { type LogLinearFit, makeFit, modelFrame, poissonFit } from "./log_linear_intensity.ts";
import { convolver } from "../numeric/convolve.ts";
import { sandwich } from "../numeric/linear.ts";
import { integral } from "../numeric/quadrature.ts";
import { dot, linspace, take } from "../numeric/summaries.ts";
import { defaultReach } from "../geometry/distances.ts";
import { stepX, stepY } from "../geometry/grid.ts";
import { checkPoints, type Pattern } from "../pattern/pattern.ts";
import { kOfFormula, type PairFormula, pairFormula } from "../simulate/pair_correlations.ts";
import type { Curve } from "../statistic/curve.ts";
import { kFunction } from "../statistic/k_function.ts";
import { checkOptions, oneOf, positive } from "../value/check.ts";
import {
  type Clustering,
  type ClusterModel,
  minimumContrast,
  processOf,
} from "./minimum_contrast.ts";

/** A log-linear intensity with clustered points. */
export interface ClusterFit extends LogLinearFit {
  /** The model and its parameters. */
  readonly interaction: Clustering;
  /** The inhomogeneous K function that it was fitted to. */
  readonly observed: Curve;
  /** The model's K at the same distances. */
  readonly fitted: Float64Array;
}

/** Options of {@linkcode fitCluster}. */
export interface FitClusterOptions {
  /** Default: "thomas". */
  readonly model?: ClusterModel;
  /** The largest distance in the contrast. Default: that of `kFunction`. */
  readonly maxDistance?: number;
}

const DOUBTS = {
  peak:
    "the fit of the clustering ran into its bound: the points are no more clustered than Poisson, whose standard errors these then are",
  "small scale":
    "the fit of the clustering ran into its bound: its scale is below what the K function resolves, so do not interpret its parameters",
  "large scale":
    "the fit of the clustering ran into its bound: its scale is beyond the distances used, so the standard errors are unreliable. A covariate may be missing",
};

/**
 * A cluster model in two steps (Waagepetersen 2007): the coefficients of the Poisson model, and then
 * the clustering by minimum contrast. The standard errors allow for that clustering.
 *
 * @example
 * ```ts
 * import { fitCluster, loadBci } from "../../mod.ts";
 * const { trees, elevation, gradient } = await loadBci();
 * fitCluster(trees, [elevation, gradient], { model: "thomas" }).standardErrors;
 * ```
 */
export function fitCluster(
  pattern: Pattern,
  covariates: Covariates = [],
  options: FitClusterOptions = {},
): ClusterFit {
  const action = "fit the cluster model";
  checkPoints(action, pattern, 5);
  checkOptions(action, options, {
    model: oneOf("thomas", "maternCluster", "lgcp"),
    maxDistance: positive,
  });
  const { model = "thomas", maxDistance = defaultReach(pattern.window, pattern.x.length) } =
    options;
  const frame = modelFrame(action, pattern, covariates);
  const { fit, regression } = poissonFit(frame);
  const { design, columns } = frame;
  // The estimator of spatstat's kppm, so that the two agree.
  const observed = kFunction(fit, {
    r: linspace(0, maxDistance, 257),
    correction: "ripley",
    renormalise: true,
  });
  const { clustering, limit } = minimumContrast(observed, model);
  const formula = pairFormula(processOf(clustering))!;
  const masses = columns.values.map((column) =>
    column.map((value, row) => value * regression.fitted[row] * design.area[row])
  );
  const { inverse } = regression;
  const covariance = sandwich(inverse, excessVariance(design, masses, formula)).map((row, i) =>
    row.map((value, j) => value + inverse[i][j])
  );
  return makeIntensity({
    ...makeFit(frame, regression, covariance, clustering, [limit ? DOUBTS[limit] : false]),
    interaction: clustering,
    observed,
    fitted: kOfFormula(formula, observed.r),
  });
}

/** ΣΣ m(u) m(v)ᵀ (g(u − v) − 1) over the cells, by one convolution for each column of masses. */
export function excessVariance(
  { cells, inside }: Design,
  masses: readonly Float64Array[],
  { g, scale }: PairFormula,
): number[][] {
  const dx = stepX(cells);
  const dy = stepY(cells);
  const farthest = Math.hypot(cells.nx * dx, cells.ny * dy);
  let reach = scale;
  while (reach < farthest && g(reach) - 1 > 1e-5 * (g(0) - 1)) reach *= 1.25;
  // Between two cells that are near beside their size, g must be averaged over the pairs of places in them.
  const triangle = (f: (t: number) => number, step: number) =>
    integral((t) => (1 - t) * (f(t) + f(-t)), 0, 1, Math.min(8, Math.ceil(step / scale)));
  const between = (i: number, j: number) =>
    i <= 2 && j <= 2
      ? triangle((s) => triangle((t) => g(Math.hypot((i + s) * dx, (j + t) * dy)) - 1, dy), dx)
      : g(Math.hypot(i * dx, j * dy)) - 1;
  const convolve = convolver(cells, Math.ceil(reach / dx), Math.ceil(reach / dy), between);
  const image = new Float64Array(cells.nx * cells.ny);
  return masses.map((column) => {
    inside.forEach((cell, row) => image[cell] = column[row]);
    const spread = take(convolve(image), inside);
    return masses.map((other) => dot(other, spread));
  });
}
