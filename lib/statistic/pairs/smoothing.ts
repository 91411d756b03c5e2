// Σ weight · κ(r − d) over pairs, exactly and in one step for each pair. Epanechnikov's kernel is a
// quadratic in d, so three moments of the pairs between each two ends of a kernel are all it needs.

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
  const height = 0.75 / half ** 3;
  const square = half * half;
  for (let k = 0, first = 0, end = 0; k < r.length; k++) {
    const distance = r[k];
    while (ends[first] < distance - half) first++;
    while (end < ends.length && ends[end] <= distance + half) end++;
    let total = 0;
    for (let bin = first + 1, at = 3 * bin; bin < end; bin++, at += 3) {
      const gap = ends[bin] - distance;
      total += (square - gap * gap) * moments[at] - 2 * gap * moments[at + 1] - moments[at + 2];
    }
    sums[k] = total * height;
  }
  return sums;
}
