// The test of a slope, which wide clusters and a steep response would both weaken if left alone.
import { combination, innerProducts, multiply } from "../../numeric/linear.ts";
import { extent } from "../../numeric/summaries.ts";
import {
  type Background,
  type Direction,
  directionOf,
  type Score,
  scoreAlong,
} from "./directions.ts";
import { type Dispersion, dispersionOf, spectrumOf } from "./dispersion.ts";
import { fitTilt, histogramOf, sumPValue } from "./tails.ts";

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

/** The direction with its long waves multiplied by `weight`. */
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
  /** The weight of the long waves. */
  readonly weight: number;
  /** The variance of the slope's estimate, as a multiple of that for independent points. */
  readonly inflation: number;
}

export function scoreOfSlope(background: Background, plain: Direction): SlopeScore {
  const first = scoreAlong(background, plain);
  const steep = scoreIfSteep(background, plain, first);
  if (steep) return { ...steep, weight: 1, inflation: steep.dispersion.value };
  const weight = longWeight(first.dispersion);
  const { direction, sensitivity } = damped(background, plain, weight);
  const score = direction === plain ? first : scoreAlong(background, direction);
  return { ...score, weight, inflation: score.dispersion.value / sensitivity ** 2 };
}

/** Clusters may mimic a curve by chance, so the variance beyond a steep slope counts this many times. */
const CAUTION = 3;

/**
 * A steep slope bends the rate, and a straight line leaves that bend in the residuals, where it
 * passes for clustering. This is the test without the bend, if that makes up most of the variance.
 */
function scoreIfSteep(background: Background, plain: Direction, first: Score): Score | undefined {
  const { sum } = first;
  if (first.dispersion.value < CAUTION || first.pValue > 0.5) return undefined;
  const { fit: { weights, information }, scales, residualParts } = background;
  const histogram = histogramOf(plain.values, weights);
  const { tilt } = fitTilt(histogram, sum);
  const edge = extent(plain.values)[+(tilt > 0)];
  const rates = plain.values.map((value) => Math.exp(tilt * (value - edge)));
  const bend = directionOf(background, rates, [plain]);
  if (!bend) return undefined;
  const meanRate = innerProducts([rates], weights)[0] / information[0][0];
  const left = combination(
    [residualParts.coefficients, plain.parts.coefficients, bend.parts.coefficients],
    [1, -sum, -bend.length / meanRate],
  );
  const beyond = dispersionOf(spectrumOf(scales, left, [plain.parts]), plain.parts);
  const dispersion = { ...beyond, value: CAUTION * beyond.value };
  if (!(dispersion.value < first.dispersion.value)) return undefined;
  return { sum, dispersion, pValue: sumPValue(histogram, sum, dispersion) };
}
