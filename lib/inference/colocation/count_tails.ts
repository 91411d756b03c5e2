// A test and an interval for a count of close pairs, from its moments. Adjusting for hundreds of
// pairs leans on the far tails, where a count is nothing like Gaussian. So each tail comes from a
// Pearson type III curve, with the skewness that makes that tail the heavier.
import { chiSquaredTail, normalCdf } from "../../numeric/distributions.ts";

/** A count, and what is known of its distribution. */
export interface Count {
  readonly observed: number;
  readonly expected: number;
  /** Its variance if its mean were `ratio` times the expected. */
  variance(ratio: number): number;
  /** The skewness that it has as a quadratic form, however many the pairs. */
  readonly skewness: number;
  /** The least and the most that its mean can be with no interaction, as ratios to the expected. */
  readonly allowed: readonly [number, number];
}

/** The two-sided p-value, against any mean that is allowed. */
export function countPValue(count: Count): number {
  const [least, most] = count.allowed;
  const tail = Math.min(chanceOfMore(count, most), chanceOfFewer(count, least));
  return Math.min(1, 2 * Math.max(Number.MIN_VALUE, tail));
}

/** The factors on the allowed means that the test would not reject at the level alpha. */
export function countInterval(count: Count, alpha: number): [number, number] {
  const start = Math.max(count.observed, 0.5) / count.expected;
  const lower = count.observed === 0
    ? 0
    : lastKept(start, 1 / 2, (ratio) => chanceOfMore(count, ratio) > alpha / 2);
  const upper = lastKept(start, 2, (ratio) => chanceOfFewer(count, ratio) > alpha / 2);
  const [least, most] = count.allowed;
  return [lower / most, upper / least];
}

/** Steps from `start` by the factor while ratios are kept, and then halves the last step. */
function lastKept(start: number, factor: number, isKept: (ratio: number) => boolean): number {
  let ratio = start;
  for (let k = 0; k < 60 && isKept(ratio * factor); k++) ratio *= factor;
  for (let k = 0, step = Math.sqrt(factor); k < 20; k++, step = Math.sqrt(step)) {
    if (isKept(ratio * step)) ratio *= step;
  }
  return ratio;
}

/** Pairs come in bunches, so the upper tail is at least that of a gamma distribution. */
function chanceOfMore({ observed, expected, variance, skewness }: Count, ratio: number): number {
  if (observed === 0) return 1;
  const mean = ratio * expected;
  const deviation = Math.sqrt(variance(ratio));
  return pearsonTail(
    (observed - 0.5 - mean) / deviation,
    2 * deviation / mean + Math.max(0, skewness),
  );
}

/** The lower tail is that of a scaled Poisson distribution, which has half the gamma's skewness. */
function chanceOfFewer({ observed, expected, variance, skewness }: Count, ratio: number): number {
  const mean = ratio * expected;
  const deviation = Math.sqrt(variance(ratio));
  return pearsonTail(
    (mean - observed - 0.5) / deviation,
    -deviation / mean - Math.min(0, skewness),
  );
}

/** P(T > t), where T is a gamma variable with the mean 0, the variance 1 and the given skewness. */
function pearsonTail(t: number, skewness: number): number {
  if (Math.abs(skewness) < 1e-6) return normalCdf(-t);
  const scaled = 1 + skewness * t / 2;
  if (scaled <= 0) return skewness > 0 ? 1 : 0;
  const shape = 4 / skewness ** 2;
  // Wilson and Hilferty's cube root is as good as exact here, and far quicker.
  if (shape > 100) return normalCdf(-6 / skewness * (Math.cbrt(scaled) - 1) - skewness / 6);
  const above = chiSquaredTail(2 * shape * scaled, 2 * shape);
  return skewness > 0 ? above : 1 - above;
}
