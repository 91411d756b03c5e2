// Every curve of marks or labels is made of sums, over pairs of points, of a number at one point
// times a number at the other. The pairs are found once and stored, since they serve every sum and
// every shuffle of the marks. Where they are too many for that, each sum searches for them again.
import { binPairs } from "../pairs/bin_pairs.ts";
import { accumulate, binOf, binsOf } from "../pairs/bins.ts";
import { kernelEnds, smoothMoments } from "../pairs/smoothing.ts";
import { eachWeightedPair, gammaEdge, noEdge } from "../pairs/weighted_pairs.ts";
import type { Weighting } from "../pairs/weighting.ts";
import { limitsOf } from "../k_function.ts";

/** At each distance, Σ e · (u(x) v(y) + u(y) v(x)) / 2 over the pairs {x, y}, with the edge weight e. */
export type ProductSums = (u: Float64Array, v: Float64Array) => Float64Array;

/** The pairs that count at each distance: those near it if there is a bandwidth, and else those within it. */
export interface PairRange {
  readonly r: Float64Array;
  readonly bandwidth?: number;
}

function binningOf({ patterns }: Weighting, { r, bandwidth }: PairRange): {
  limits: Float64Array;
  finish(totals: Float64Array): Float64Array;
} {
  if (!bandwidth) return { limits: limitsOf(patterns[0].window, r), finish: accumulate };
  const limits = kernelEnds(r, bandwidth);
  return { limits, finish: (moments) => smoothMoments(moments, limits, r, bandwidth) };
}

/** Sums that search for the pairs each time, in memory that grows only with the number of points. */
export function searchedSums(weighting: Weighting, range: PairRange): ProductSums {
  const { limits, finish } = binningOf(weighting, range);
  const edge = gammaEdge(weighting, limits.at(-1)!);
  const moments = Boolean(range.bandwidth);
  const oneWay = (u: Float64Array, v: Float64Array) =>
    binPairs({ ...weighting, local: [u, v] }, limits, edge, { moments });
  return (u, v) => {
    const forth = oneWay(u, v);
    const back = u === v ? forth : oneWay(v, u);
    return finish(forth.map((total, bin) => (total + back[bin]) / 2));
  };
}

/** Pairs in the order of their bins. */
interface StoredPairs {
  /** Where each bin's pairs start, and then their number. */
  readonly starts: Int32Array;
  readonly first: Int32Array;
  readonly second: Int32Array;
  readonly weight: Float64Array;
  /** The distance less the bin's limit. */
  readonly offset: Float64Array;
}

/** These take 120 MB. */
const MOST_STORED = 5e6;

/**
 * The sums, by the way that suits the number of pairs. Data and shuffles must take the same way, or
 * rounding would set the data apart from the shuffles with which they tie.
 */
export function productSums(weighting: Weighting, range: PairRange): ProductSums {
  const [{ x, window }] = weighting.patterns;
  const reach = binningOf(weighting, range).limits.slice(-1);
  const expected = x.length ** 2 / 2 * Math.min(1, Math.PI * reach[0] ** 2 / window.area);
  const fits = expected < 4 * MOST_STORED && binPairs(weighting, reach, noEdge)[0] <= MOST_STORED;
  return (fits ? storedSums : searchedSums)(weighting, range);
}

/** Sums over pairs that are found once. */
export function storedSums(weighting: Weighting, range: PairRange): ProductSums {
  const { limits, finish } = binningOf(weighting, range);
  const pairs = storePairs(weighting, limits);
  return (u, v) => finish((range.bandwidth ? momentsOf : totalsOf)(pairs, u, v));
}

function storePairs(weighting: Weighting, limits: Float64Array): StoredPairs {
  const reach = limits.at(-1)!;
  const bins = binsOf(limits);
  const starts = new Int32Array(limits.length + 1);
  eachWeightedPair(weighting, reach, noEdge, () => (_, { count, square }) => {
    for (let k = 0; k < count; k++) starts[binOf(bins, square[k]) + 1]++;
  });
  for (let bin = 1; bin < starts.length; bin++) starts[bin] += starts[bin - 1];
  const size = starts.at(-1)!;
  const first = new Int32Array(size);
  const second = new Int32Array(size);
  const weight = new Float64Array(size);
  const offset = new Float64Array(size);
  const next = starts.slice();
  const edge = gammaEdge(weighting, reach);
  eachWeightedPair(weighting, reach, edge, ({ order }) => (i, neighbours, weights) => {
    for (let k = 0; k < neighbours.count; k++) {
      const bin = binOf(bins, neighbours.square[k]);
      const at = next[bin]++;
      first[at] = order[i];
      second[at] = order[neighbours.index[k]];
      weight[at] = weights[k] / 2;
      offset[at] = Math.sqrt(neighbours.square[k]) - limits[bin];
    }
  });
  return { starts, first, second, weight, offset };
}

function totalsOf(pairs: StoredPairs, u: Float64Array, v: Float64Array): Float64Array {
  const { starts, first, second, weight } = pairs;
  const totals = new Float64Array(starts.length - 1);
  for (let bin = 0, at = 0; bin < totals.length; bin++) {
    let total = 0;
    for (const end = starts[bin + 1]; at < end; at++) {
      const i = first[at];
      const j = second[at];
      total += weight[at] * (u[i] * v[j] + u[j] * v[i]);
    }
    totals[bin] = total;
  }
  return totals;
}

function momentsOf(pairs: StoredPairs, u: Float64Array, v: Float64Array): Float64Array {
  const { starts, first, second, weight, offset } = pairs;
  const moments = new Float64Array(3 * (starts.length - 1));
  for (let bin = 0, at = 0; bin < starts.length - 1; bin++) {
    let total = 0;
    let linear = 0;
    let square = 0;
    for (const end = starts[bin + 1]; at < end; at++) {
      const i = first[at];
      const j = second[at];
      const term = weight[at] * (u[i] * v[j] + u[j] * v[i]);
      const moved = term * offset[at];
      total += term;
      linear += moved;
      square += moved * offset[at];
    }
    moments[3 * bin] = total;
    moments[3 * bin + 1] = linear;
    moments[3 * bin + 2] = square;
  }
  return moments;
}
