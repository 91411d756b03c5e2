// Σ weight · κ(r − d) over pairs, exactly and in one step for each pair. Epanechnikov's kernel is a
// quadratic in d, so three moments of the pairs between each two ends of a kernel are all it needs.
import { lowerBound } from "../../numeric/summaries.ts";

/** The limits of the bins: both ends of the kernel about each distance, in increasing order. */
export function kernelEnds(r: Float64Array, half: number): Float64Array {
  return new Float64Array(2 * r.length).map((_, k) => r[k >> 1] + (k % 2 ? half : -half)).sort();
}

/** The kernel sums at each distance, from the moments that `binPairs` gives for those limits. */
export function smoothMoments(
  moments: Float64Array,
  ends: Float64Array,
  r: Float64Array,
  half: number,
): Float64Array {
  const sums = new Float64Array(r.length);
  for (let k = 0, first = lowerBound(ends, r[0] - half); k < r.length; k++) {
    const distance = r[k];
    while (ends[first] < distance - half) first++;
    let total = 0;
    for (let bin = first + 1; bin < ends.length && ends[bin] <= distance + half; bin++) {
      const gap = ends[bin] - distance;
      total += (half * half - gap * gap) * moments[3 * bin] - 2 * gap * moments[3 * bin + 1] -
        moments[3 * bin + 2];
    }
    sums[k] = total * 0.75 / half ** 3;
  }
  return sums;
}
