import { gaussTransform } from "../../numeric/gauss/gauss_transform.ts";
import { mean } from "../../numeric/summaries.ts";
import type { Points } from "../../geometry/points.ts";
import type { Growth } from "./subject.ts";

/** A statistic less its mean over the shifts, and scaled by the number of points that each used. */
export function byCounts(values: Float64Array, counts: Float64Array, growth: Growth): Float64Array {
  const centre = mean(values);
  const out = new Float64Array(values.length);
  if (growth === "sum") {
    for (let k = 0; k < out.length; k++) out[k] = (values[k] - centre) / Math.sqrt(counts[k]);
  } else for (let k = 0; k < out.length; k++) out[k] = (values[k] - centre) * Math.sqrt(counts[k]);
  return out;
}

/**
 * Such scores, scaled further by a kernel regression of their squares on the shift (Mrkvička et al.
 * 2021). The counts must come out first: the regression alone flattens the peak that a sum's
 * variance has at no shift, and then rejects twice as often as it should.
 */
export function byRegression(values: Float64Array, { x, y }: Points, radius: number): Float64Array {
  const sources = [x, y];
  const bandwidth = radius / 2;
  const weights = [values.map((value) => value ** 2), values.map(() => 1)];
  const [squares, total] = gaussTransform({
    sources,
    targets: sources,
    weights,
    bandwidths: [bandwidth, bandwidth],
  });
  return values.map((value, k) => squares[k] > 0 ? value / Math.sqrt(squares[k] / total[k]) : 0);
}
