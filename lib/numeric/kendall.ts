import { throwIfStopped } from "../value/stopping.ts";

/**
 * Kendall's τ (the mean of sgn · sgn over all pairs) in n log n steps, by Knight's merge sort.
 * `first` must be in increasing order. `second` and `spare`, of the same length, are overwritten.
 */
export function sortedKendall(
  first: Float64Array,
  second: Float64Array,
  spare: Float64Array,
): number {
  throwIfStopped();
  const n = first.length;
  const pairs = n * (n - 1) / 2;
  let tied = 0;
  for (let start = 0, end = 1; start < n; start = end++) {
    while (end < n && first[end] === first[start]) end++;
    if (end > start + 1) {
      tied += (end - start) * (end - start - 1) / 2 - tiedPairs(second.subarray(start, end).sort());
    }
  }
  let from = second;
  let to = spare;
  let swaps = 0;
  for (let run = 1; run < n; run *= 2) {
    for (let start = 0; start < n; start += 2 * run) {
      const middle = Math.min(n, start + run);
      const end = Math.min(n, middle + run);
      let i = start;
      let j = middle;
      let k = start;
      while (i < middle && j < end) {
        const overtakes = +(from[j] < from[i]);
        to[k++] = from[i + overtakes * (j - i)];
        swaps += overtakes * (middle - i);
        j += overtakes;
        i += 1 - overtakes;
      }
      while (i < middle) to[k++] = from[i++];
      while (j < end) to[k++] = from[j++];
    }
    const merged = to;
    to = from;
    from = merged;
  }
  return (pairs - tied - tiedPairs(from) - 2 * swaps) / pairs;
}

function tiedPairs(sorted: Float64Array): number {
  let total = 0;
  for (let i = 1, run = 0; i < sorted.length; i++) {
    run = sorted[i] === sorted[i - 1] ? run + 1 : 0;
    total += run;
  }
  return total;
}
