// How extreme each of N curves is among them all (Myllymäki et al. 2017; Mrkvička et al. 2022).
import { ascending, deviation, mean } from "../../numeric/summaries.ts";

/**
 * Extreme rank length, continuous rank, area, and the largest or the summed squared deviation from
 * the mean in units of the standard deviation.
 */
export type Measure = "rankLength" | "continuousRank" | "area" | "studentisedMax" | "studentisedL2";

/** The values of all curves at one distance. */
export type Slice = Float64Array;

/** For each curve, a score that is the lower the more extreme the curve. */
export const MEASURES: Record<Measure, (slices: readonly Slice[]) => Float64Array> = {
  rankLength,
  continuousRank: (slices) => combined(slices.map(continuousRanks), Math.min),
  area(slices) {
    const ranks = slices.map(continuousRanks);
    const extreme = combined(ranks, Math.min).map(Math.ceil);
    return extreme.map((rank, i) =>
      rank - mean(ranks.map((slice) => Math.max(0, rank - slice[i])))
    );
  },
  studentisedMax: (slices) =>
    combined(slices.map((slice) => studentised(slice).map((z) => -Math.abs(z))), Math.min),
  studentisedL2: (slices) =>
    combined(slices.map((slice) => studentised(slice).map((z) => -z * z)), (a, b) => a + b),
};

function combined(
  [first, ...rest]: readonly Slice[],
  combine: (a: number, b: number) => number,
): Float64Array {
  const scores = first.slice();
  for (const slice of rest) {
    for (let i = 0; i < scores.length; i++) scores[i] = combine(scores[i], slice[i]);
  }
  return scores;
}

function studentised(slice: Slice): Slice {
  const centre = mean(slice);
  const spread = deviation(slice);
  return slice.map((value) => spread > 1e-12 * Math.abs(centre) ? (value - centre) / spread : 0);
}

/** Ranks each run of tied values by its first place in the order, and the one after its last. */
function ranked(
  slice: Slice,
  rankOf: (first: number, end: number, sorted: Slice) => number,
): Slice {
  const sorted = slice.toSorted();
  const order = ascending(slice, sorted);
  const ranks = new Float64Array(slice.length);
  for (let first = 0, end = 0; first < sorted.length; first = end) {
    while (sorted[end] === sorted[first]) end++;
    const rank = rankOf(first, end, sorted);
    for (let k = first; k < end; k++) ranks[order[k]] = rank;
  }
  return ranks;
}

/** Two-sided mid-ranks: 1 for the largest and for the smallest. */
function twoSidedRanks(slice: Slice): Slice {
  return ranked(
    slice,
    (first, end) => Math.min(first + end + 1, 2 * slice.length + 1 - first - end) / 2,
  );
}

/** The same, less a fraction that grows with the gap to the next value inwards. */
function continuousRanks(slice: Slice): Slice {
  const n = slice.length;
  return ranked(slice, (first, end, sorted) => {
    if (end > first + 1 || n < 3) return Math.min(first + end, 2 * n - first - end) / 2;
    const value = sorted[first];
    if (first === 0) return Math.exp(-(sorted[1] - value) / (sorted[n - 1] - sorted[1]));
    if (end === n) return Math.exp(-(value - sorted[n - 2]) / (sorted[n - 2] - sorted[0]));
    const rank = first + (value - sorted[first - 1]) / (sorted[end] - sorted[first - 1]);
    return Math.min(rank, n - rank);
  });
}

/** Each curve's ranks are sorted, and the curves are then ordered as words in a dictionary. */
function rankLength(slices: readonly Slice[]): Float64Array {
  const n = slices[0].length;
  const words = Array.from({ length: n }, () => new Int32Array(slices.length));
  slices.forEach((slice, k) => {
    const ranks = twoSidedRanks(slice);
    for (let i = 0; i < n; i++) words[i][k] = 2 * ranks[i];
  });
  for (const word of words) word.sort();
  const compare = (a: number, b: number) => {
    const k = words[a].findIndex((rank, at) => rank !== words[b][at]);
    return k < 0 ? 0 : words[a][k] - words[b][k];
  };
  const order = [...words.keys()].sort(compare);
  const scores = new Float64Array(n);
  order.forEach((curve, place) =>
    scores[curve] = place > 0 && compare(order[place - 1], curve) === 0
      ? scores[order[place - 1]]
      : place
  );
  return scores;
}
