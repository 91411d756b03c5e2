// How large an effect is: its slope with an interval, and its response with a band.
import type { Term } from "../../intensity/design.ts";
import { fitRates, type RateFit } from "../../intensity/rate_fit.ts";
import { combination, innerProducts } from "../../numeric/linear.ts";
import { studentQuantile, studentTail } from "../../numeric/distributions.ts";
import { dot, extent, sum } from "../../numeric/summaries.ts";
import { backgroundOf, type NullFit } from "./any_shape.ts";
import { damped, type Direction, directionOf, scoreAlong, type SlopeScore } from "./directions.ts";
import { dispersionOf, mixParts, spectrumOf } from "./dispersion.ts";
import { type Basis, scaled } from "./shapes.ts";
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

/** The rate at each value of a covariate, over the mean rate, with the nuisance held fixed. */
export interface EffectCurve {
  /** Values of the covariate, from its 1st to its 99th percentile. */
  readonly at: Float64Array;
  /** The relative rate. */
  readonly value: Float64Array;
  /** The lower edge of a band that holds the whole curve at once. */
  readonly lower: Float64Array;
  /** Its upper edge. */
  readonly upper: Float64Array;
}

/** The fit to the nuisance and some more columns, and the directions that those columns add. */
function extend(action: string, nullFit: NullFit, added: readonly Float64Array[]) {
  const { sample, fit: { columns } } = nullFit;
  const fit: RateFit = fitRates(action, sample, [...columns, ...added], nullFit.fit);
  const count = fit.columns.filter((column) => columns.includes(column)).length;
  const background = backgroundOf(sample, fit, count);
  const directions: Direction[] = [];
  const used: { index: number; coefficient: number }[] = [];
  fit.columns.forEach((column, k) => {
    const direction = k >= count && directionOf(background, column, directions, 0);
    if (!direction) return;
    directions.push(direction);
    used.push({ index: added.indexOf(column), coefficient: fit.coefficients[k] });
  });
  const parts = directions.map((direction) => direction.parts);
  const spectrum = spectrumOf(background.scales, background.residualParts.coefficients, parts);
  return { directions, used, parts, spectrum };
}

/** The slope, in standard deviations of the covariate, at which the test's own sum is 0. */
function solveSlope(action: string, nullFit: NullFit, column: Float64Array, weight: number) {
  const { sample } = nullFit;
  let fit = fitRates(action, sample, [...nullFit.fit.columns, column], nullFit.fit);
  const columns = fit.columns.filter((other) => other !== column);
  let slope = fit.coefficients[columns.length] ?? 0;
  // The likelihood's slope is that for a weight of 1, and one more fit comes close enough from there.
  for (let step = weight < 1 ? 1 : 0;; step--) {
    const background = backgroundOf(sample, fit, columns.length);
    const plain = directionOf(background, column, [], 0)!;
    const { direction, sensitivity } = damped(background, plain, weight);
    const [left] = weight < 1 ? innerProducts([direction.values], background.residuals) : [0];
    const change = left / (sensitivity * plain.length);
    slope += change;
    if (step === 0) return { slope, background, direction, sensitivity, length: plain.length };
    const offset = combination([column], [slope]);
    fit = fitRates(action, { ...sample, offset }, columns, fit);
  }
}

/** `test` is the score test of a slope of 0. */
export function slopeOf(
  action: string,
  nullFit: NullFit,
  covariate: Term,
  { pValue, dispersion, weight, inflation }: SlopeScore,
  alpha: number,
): EffectSlope {
  const { column, spread } = scaled(covariate.values, nullFit.sample.exposure);
  const { slope, background, direction, sensitivity, length } = solveSlope(
    action,
    nullFit,
    column,
    weight,
  );
  const estimate = slope / spread;
  const { value, degrees } = scoreAlong(background, direction).dispersion;
  const perUnit = sensitivity * length * spread;
  // The variance is known at the estimate and at a slope of 0. Between them it is interpolated.
  const atEstimate = studentQuantile(1 - alpha / 2, degrees);
  const atZero = studentQuantile(1 - alpha / 2, dispersion.degrees) *
    Math.sqrt(inflation / value) * sensitivity;
  const criticalAt = (tilt: number) => {
    const towardsZero = Math.max(0, Math.min(1, -tilt / (estimate * perUnit) || 0));
    return atEstimate * (atZero / atEstimate) ** towardsZero;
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

/** A band for the whole of a curve, or else an interval for each value on its own. */
export function responseOf(
  action: string,
  nullFit: NullFit,
  covariate: Term,
  { at, evaluate }: Basis,
  alpha: number,
): EffectCurve {
  const { exposure } = nullFit.sample;
  const columns = evaluate(covariate.values);
  const { directions, used, parts, spectrum } = extend(action, nullFit, columns);
  const coefficients = used.map(({ coefficient }) => coefficient);
  const inCells = used.map(({ index }) => columns[index]);
  const shown = evaluate(at);
  const atValues = used.map(({ index }) => shown[index]);

  const rates = combination(inCells, coefficients);
  const [, highest] = extent(rates);
  for (let row = 0; row < rates.length; row++) {
    rates[row] = exposure[row] * Math.exp(rates[row] - highest);
  }
  const total = sum(rates);
  const means = inCells.map((column) => dot(column, rates) / total);
  const logMean = highest + Math.log(total / sum(exposure));
  const logRates = combination(atValues, coefficients).map((value) => value - logMean);

  // To first order, the error at each value is a sum of residuals along a mix of the directions.
  const errors = Array.from(at, (_, i) => {
    const mix: number[] = [];
    directions.forEach(({ along, length }, k) =>
      mix.push((atValues[k][i] - means[k] - dot(along, mix)) / length)
    );
    const length = Math.hypot(...mix) || 1e-300;
    const unit = mix.map((share) => share / length);
    const { value, degrees } = dispersionOf(spectrum, mixParts(parts, unit));
    return { unit, degrees, error: length * Math.sqrt(value) };
  });
  const path = covariate.labels ? 0 : pathLength(errors.map(({ unit }) => unit));
  const widths = errors.map(({ error, degrees }) => error * bandCritical(alpha, path, degrees));
  // Where points are few, limits that are symmetric in the logarithm reach too little far down, and
  // absurdly far up. The lower edge follows the deviance of a count to second order, and the upper
  // one stops at twice the score limit of a count.
  const down = (width: number) => width + width * width / 6;
  const up = (width: number) => Math.min(width, Math.LN2 + 2 * Math.asinh(width / 2));
  return {
    at,
    value: logRates.map(Math.exp),
    lower: logRates.map((value, i) => Math.exp(value - down(widths[i]))),
    upper: logRates.map((value, i) => Math.exp(value + up(widths[i]))),
  };
}

/** The length of a path through unit vectors, along the sphere. */
function pathLength(units: readonly number[][]): number {
  return sum(
    units.slice(1).map((unit, i) => Math.acos(Math.min(1, Math.abs(dot(unit, units[i]))))),
  );
}

/** The t that errors along a path of this length exceed with chance α, by Hotelling's tube formula. */
export function bandCritical(alpha: number, path: number, degrees: number): number {
  const chance = (t: number) =>
    2 * studentTail(t, degrees) + path / Math.PI * (1 + t * t / degrees) ** (-degrees / 2);
  let low = 0;
  let high = 4;
  while (chance(high) > alpha) high *= 2;
  for (let step = 0; step < 20; step++) {
    const middle = (low + high) / 2;
    if (chance(middle) > alpha) low = middle;
    else high = middle;
  }
  return high;
}
