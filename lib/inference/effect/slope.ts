// The log-linear part of an effect, with its interval.
import type { Term } from "../../intensity/design.ts";
import { fitRates, type RateFit } from "../../intensity/rate_fit.ts";
import { studentQuantile } from "../../numeric/distributions.ts";
import { combination, innerProducts, multiply } from "../../numeric/linear.ts";
import { sum } from "../../numeric/summaries.ts";
import { backgroundOf, type NullFit } from "./any_shape.ts";
import { damped, type SlopeScore } from "./slope_score.ts";
import { type Background, type Direction, directionOf, scoreAlong } from "./directions.ts";
import { scaled } from "./shapes.ts";
import { histogramOf, tiltLimits } from "./tails.ts";

/** The straight line that fits the logarithm of the rate best. */
export interface EffectSlope {
  /** The change in the logarithm of the rate for one unit of the covariate. */
  readonly estimate: number;
  /** The lower end of its confidence interval. */
  readonly lower: number;
  /** The upper end. */
  readonly upper: number;
  /** Of the hypothesis that the slope is 0. It is at most α exactly if the interval leaves out 0. */
  readonly pValue: number;
  /** The covariate's standard deviation over the window or the baseline: a natural step for it. */
  readonly deviation: number;
}

/** A slope, and the sum of residuals that tests it. */
interface Solution {
  readonly slope: number;
  readonly background: Background;
  readonly direction: Direction;
  /** The share of the sum that follows the covariate, and how fast the sum falls as the slope rises. */
  readonly sensitivity: number;
  readonly perSlope: number;
}

/** A step of less than this, for one standard deviation of the covariate, needs no second fit. */
const SMALL_STEP = 0.03;

/** The slope along a column at which the test's own sum is 0. */
function solveSlope(
  action: string,
  nullFit: NullFit,
  column: Float64Array,
  weight: number,
): Solution {
  const { sample } = nullFit;
  const likeliest = fitRates(action, sample, [...nullFit.fit.columns, column], nullFit.fit);
  const nuisance = likeliest.columns.filter((other) => other !== column);
  const around = (fit: RateFit, slope: number): Solution => {
    const background = backgroundOf(sample, fit, nuisance.length);
    const plain = directionOf(background, column, [], 0)!;
    const { direction, sensitivity } = damped(background, plain, weight);
    return { slope, background, direction, sensitivity, perSlope: sensitivity * plain.length };
  };
  const newtonStep = ({ slope, background, direction, perSlope }: Solution) =>
    slope + innerProducts([direction.values], background.residuals)[0] / perSlope;
  const first = around(likeliest, likeliest.coefficients[nuisance.length] ?? 0);
  if (weight === 1) return first;
  // With damping the solution lies near the likeliest slope, and two steps come close enough.
  const slope = newtonStep(first);
  if (Math.abs(slope - first.slope) < SMALL_STEP) return { ...first, slope };
  const offset = combination([column], [slope]);
  const second = around(fitRates(action, { ...sample, offset }, nuisance, likeliest), slope);
  return { ...second, slope: newtonStep(second) };
}

/**
 * The rate at which the logarithm of the clusters' part of the dispersion grows with a tilt along a
 * direction c. That part is Σ μ²c² / Σ μc² if clusters grow with the rate μ, and constant if they
 * only become more frequent. This is halfway between the two.
 */
function clusterGrowth(direction: Float64Array, weights: Float64Array): number {
  const masses = multiply(direction, weights);
  const [skew] = innerProducts([multiply(direction, direction)], masses);
  const [squares, cubes, drift] = innerProducts(
    [masses, multiply(direction, masses), weights],
    masses,
  );
  return (cubes - drift / sum(weights)) / squares - skew / 2;
}

/** The estimate and its interval, given the test of a slope of 0. */
export function slopeOf(
  action: string,
  nullFit: NullFit,
  covariate: Term,
  { pValue, dispersion, weight, inflation }: SlopeScore,
  alpha: number,
): EffectSlope {
  const { column, spread } = scaled(covariate.values, nullFit.sample.exposure);
  const { slope, background, direction, sensitivity, perSlope } = solveSlope(
    action,
    nullFit,
    column,
    weight,
  );
  const estimate = slope / spread;
  const { value, degrees } = scoreAlong(background, direction).dispersion;
  const perUnit = perSlope * spread;
  // The variance is known at the estimate and at a slope of 0. Between them it is interpolated.
  const atEstimate = studentQuantile(1 - alpha / 2, degrees);
  const atZero = studentQuantile(1 - alpha / 2, dispersion.degrees) *
    Math.sqrt(inflation / value) * sensitivity;
  const growth = clusterGrowth(direction.values, background.fit.weights);
  const criticalAt = (tilt: number) => {
    const towardsZero = Math.max(0, Math.min(1, -tilt / (estimate * perUnit) || 0));
    const grown = 1 + Math.max(0, 1 - 1 / value) * Math.max(0, Math.expm1(growth * tilt));
    return (atEstimate * Math.sqrt(grown)) ** (1 - towardsZero) * atZero ** towardsZero;
  };
  const ends = tiltLimits(histogramOf(direction.values, background.fit.weights), value, criticalAt)
    .map((tilt) => estimate + tilt / perUnit);
  // That is still an approximation. Where it and the test disagree about 0, the test is right, and
  // the end that faces 0 is the one that its p-value implies.
  if ((pValue <= alpha) !== (ends[0] > 0 || ends[1] < 0)) {
    const reach = studentQuantile(alpha / 2, dispersion.degrees) /
      studentQuantile(Math.min(pValue, 0.999) / 2, dispersion.degrees);
    ends[estimate > 0 ? 0 : 1] = estimate * (1 - reach);
  }
  return { estimate, lower: ends[0], upper: ends[1], pValue, deviation: spread };
}
