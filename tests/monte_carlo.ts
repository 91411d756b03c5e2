import { deviation, mean } from "../lib/numeric/summaries.ts";
import { assert, assertAlmostEquals } from "./assert.ts";

export const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/**
 * Asserts that the values average to `expected`, to within 3.5 standard errors, and that there are
 * enough of them for an error of 5% of `size` to fail.
 */
export function assertMean(values, expected, size = Math.abs(expected)) {
  const error = deviation(values) / Math.sqrt(values.length);
  assert(
    error <= 0.01 * size,
    `too few replicates: the standard error is ${error / size} of the value`,
  );
  assertAlmostEquals(mean(values), expected, 3.5 * error + 1e-9 * size);
}

export function rejected(pValues, alpha = 0.05) {
  return pValues.filter((p) => p <= alpha).length / pValues.length;
}
