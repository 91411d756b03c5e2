// Every Monte Carlo p-value in Stipple is counted here. The observed value always comes first and
// counts as one of the replicates, so no p-value is 0.
import { extent, lowerBound } from "../../numeric/summaries.ts";
import { oneOf, type Rule } from "../../value/check.ts";
import { counted } from "../../value/format.ts";
import { type Warning, warning } from "../../value/warning.ts";

/** Which tail counts against the null hypothesis. */
export type Alternative = "two-sided" | "greater" | "less";

export const anAlternative: Rule = oneOf("two-sided", "greater", "less");

/** The share of the scores that are at least as extreme as one. Lower scores are more extreme. */
export function shareAsExtreme(scores: Float64Array, score: number): number {
  let asExtreme = 0;
  for (let k = 0; k < scores.length; k++) asExtreme += +(scores[k] <= score);
  return asExtreme / scores.length;
}

/** That share for each of the scores in turn. */
export function sharesAsExtreme(scores: Float64Array): Float64Array {
  const descending = scores.map((score) => -score).sort();
  return scores.map((score) => (scores.length - lowerBound(descending, -score)) / scores.length);
}

/** The p-value of the first of some numbers. A two-sided one is twice that of the nearer tail. */
export function rankPValue(values: Float64Array, alternative: Alternative): number {
  // Values that tie exactly, as along a ridge of a covariate, differ after an FFT by its rounding.
  const [low, high] = extent(values);
  const slack = 1e-10 * Math.max(high, -low);
  let below = 0;
  let above = 0;
  for (let k = 0; k < values.length; k++) {
    if (values[k] <= values[0] + slack) below++;
    if (values[k] >= values[0] - slack) above++;
  }
  const asExtreme = { less: below, greater: above, "two-sided": 2 * Math.min(below, above) };
  return Math.min(1, asExtreme[alternative] / values.length);
}

/** A warning if there are too few replicates, called by `noun`, for any p-value to reach the level. */
export function unreachableLevel(alpha: number, replicates: number, noun: string): Warning | false {
  return alpha * (replicates + 1) < 1 && warning(
    "few-replicates",
    `with ${counted(replicates, noun)} no p-value can reach ${alpha}. ` +
      `Use at least ${Math.ceil(1 / alpha) - 1}`,
  );
}
