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

/** A direction whose long waves may have been given less weight. */
export interface Damped {
  readonly direction: Direction;
  /** The rate at which its sum grows with an effect along the original direction. At most 1. */
  readonly sensitivity: number;
}

/** Long waves are damped if they are this much noisier than the rest, and the rest has this share. */
const NOISIER = 1.5;
const LEAST_REST = 0.1;

/**
 * The weight for the long waves of a slope. Wide clusters can drown the slope over the whole window
 * and leave it plain to see between nearby places. The best weight would be the inverse of the
 * excess; its root gains most of the power, and depends much less on the estimate.
 */
function longWeight({ longShare, longExcess }: Dispersion): number {
  return longShare < 1 - LEAST_REST && longExcess > NOISIER ? Math.sqrt(NOISIER / longExcess) : 1;
}

export function damped(background: Background, plain: Direction, weight: number): Damped {
  const long = weight < 1 && background.scales.longWavesOf(plain.parts);
  const direction = long &&
    directionOf(background, combination([plain.values, long], [1, weight - 1]));
  if (!direction) return { direction: plain, sensitivity: 1 };
  const [sensitivity] = innerProducts(
    [direction.values],
    multiply(plain.values, background.fit.weights),
  );
  return { direction, sensitivity };
}

/** The test of a slope. */
export interface SlopeScore extends Score {
  readonly weight: number;
  /** The variance of the slope's estimate, as a multiple of that for independent points. */
  readonly inflation: number;
}

export function scoreOfSlope(background: Background, plain: Direction): SlopeScore {
  const first = scoreAlong(background, plain);
  const weight = longWeight(first.dispersion);
  const { direction, sensitivity } = damped(background, plain, weight);
  const score = direction === plain ? first : scoreAlong(background, direction);
  return { ...score, weight, inflation: score.dispersion.value / sensitivity ** 2 };
}
