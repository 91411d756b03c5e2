// Functions of the covariate that the nuisance does not explain, and the test along each.
import type { RateFit } from "../../intensity/rate_fit.ts";
import { combination, innerProducts, multiply, solvePositive } from "../../numeric/linear.ts";
import { type Dispersion, dispersionOf, spectrumOf } from "./dispersion.ts";
import type { Parts, Scales } from "./scales.ts";
import { histogramOf, sumPValue } from "./tails.ts";

/** The nuisance columns under some fitted rate, and the residuals of that rate. */
export interface Background {
  readonly fit: Pick<RateFit, "columns" | "weights" | "information">;
  readonly scales: Scales;
  readonly residuals: Float64Array;
  readonly residualParts: Parts;
}

/** What is new in a column, scaled so that its sum over independent points has a variance of 1. */
export interface Direction {
  readonly values: Float64Array;
  readonly parts: Parts;
  /** The length that it had before it was scaled. */
  readonly length: number;
  /** How much of each earlier direction the column held. */
  readonly along: readonly number[];
}

/** A column of which less than this share of the variance is new has no direction. */
const LEAST_NEW = 1e-8;

/** Takes the nuisance and some earlier directions out of a column; undefined if nothing is left. */
export function directionOf(
  { fit: { columns, weights, information }, scales }: Background,
  column: Float64Array,
  earlier: readonly Direction[] = [],
  leastNew: number = LEAST_NEW,
): Direction | undefined {
  const all = [column, ...columns, ...earlier.map(({ values }) => values)];
  const [whole, ...products] = innerProducts(all, multiply(column, weights));
  const moments = products.slice(0, columns.length);
  const along = products.slice(columns.length);
  const [explained] = solvePositive(information, [moments])!;
  const values = combination(
    all,
    [1, ...[...explained, ...along].map((coefficient) => -coefficient)],
  );
  let squares = 0;
  for (let row = 0; row < values.length; row++) squares += weights[row] * values[row] * values[row];
  const variance = whole - moments[0] ** 2 / information[0][0];
  if (!(squares > Math.max(leastNew * variance, 1e-20 * whole))) return undefined;
  const length = Math.sqrt(squares);
  for (let row = 0; row < values.length; row++) values[row] /= length;
  return { values, parts: scales.partsOf(values, weights), length, along };
}

/** The score test along one direction. */
export interface Score {
  /** Positive if there are more points where the direction is high. */
  readonly sum: number;
  readonly pValue: number;
  readonly dispersion: Dispersion;
}

/** The variance comes from the residuals that are left once the direction's own effect is fitted. */
export function scoreAlong(background: Background, { values, parts }: Direction): Score {
  const { fit, scales, residuals, residualParts } = background;
  const [sum] = innerProducts([values], residuals);
  const left = combination([residualParts.coefficients, parts.coefficients], [1, -sum]);
  const dispersion = dispersionOf(spectrumOf(scales, left, [parts]), parts);
  return { sum, dispersion, pValue: sumPValue(histogramOf(values, fit.weights), sum, dispersion) };
}
