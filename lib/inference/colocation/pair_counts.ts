// What the null hypothesis says of the count of each pair of types at one distance.
import { sum } from "../../numeric/summaries.ts";
import { type Dealing, isMixed } from "../../pattern/dealing.ts";
import type { PairMoments } from "../../statistic/labels/pair_moments.ts";
import type { Count } from "./count_tails.ts";

/** The count between the types a and b, of which b is not the earlier. */
export interface PairCount extends Count {
  readonly a: number;
  readonly b: number;
  /** Its variance if patches as large as the slide counted as clustering too. */
  readonly widestVariance: number;
}

/** The chance that two neighbours of a point are neighbours themselves, 1 − 3√3 / (4π). */
const CLOSURE = 0.5865;
/** A type that takes more room than this from another does keep it out, whatever the reason. */
const LEAST_ROOM = 0.5;

/** The counts that a deal of the labels can change. */
export function pairCounts(
  dealing: Dealing,
  moments: PairMoments,
  clustering: boolean,
): PairCount[] {
  const { names, counts } = dealing.types;
  const cells = dealing.groupOf.length;
  const odds = counts.map((count) => count / (cells - count));
  const range = clusteringRange(cells, moments.closeShare);
  const allowedFor = allowedMeans(dealing, moments);
  return names.flatMap((_, a) =>
    [...names.keys()].slice(a).flatMap((b) => {
      const observed = moments.observed[a * names.length + b];
      const expected = moments.expected[a * names.length + b];
      const shuffled = moments.shuffled(a, b);
      if (!(expected > 0 && shuffled > 1e-9 * expected)) return [];
      // Each way round leaves out what the fixed type adds by lying among many cells or few.
      const [clustered, widestVariance] = [range, Infinity].map((reach) => {
        const given = Math.max(moments.given(a, b, reach), moments.given(b, a, reach));
        return clustering ? Math.max(shuffled, a === b ? given / 2 : given) : shuffled;
      });
      const correlation = a === b ? 1 : -Math.sqrt(odds[a] * odds[b]);
      return {
        a,
        b,
        observed,
        expected,
        widestVariance,
        variance: a === b
          ? ownVariance(shuffled, clustered, observed / expected)
          : (ratio: number) => ratio * clustered,
        skewness: 2 * CLOSURE * Math.sqrt(moments.closeShare) * correlation *
          (3 + correlation ** 2) / (1 + correlation ** 2) ** 1.5,
        allowed: clustering && a !== b ? allowedFor(a, b) : [1, 1] as const,
      };
    })
  );
}

/**
 * The number of cells in the widest patch that counts as a type's own clustering: a 26th of a slide
 * of 6,000, and a 95th of a million. Without a bound, two types that both keep to one half of a slide
 * would be put down to chance. It always covers the cells that share a neighbour.
 */
function clusteringRange(cells: number, closeShare: number): number {
  return Math.max(100, cells ** 0.75 / 3, 4 * closeShare * cells);
}

/**
 * A type that does not cluster has the variance of a shuffle, so that is the one to test it with.
 * For the interval, the variance grows from there to what it is at the observed ratio.
 */
function ownVariance(shuffled: number, clustered: number, observed: number): Count["variance"] {
  const extra = observed > 1 ? Math.max(0, clustered - observed * shuffled) : 0;
  return (ratio) =>
    ratio * shuffled +
    (extra && ratio > 1 ? extra * Math.min(1, (ratio - 1) / (observed - 1)) ** 2 : 0);
}

/**
 * Two things move a count with no interaction. A type that lies where cells are closely packed has
 * more neighbours of every type, and a type that gathers leaves less room for every other.
 */
function allowedMeans(
  dealing: Dealing,
  moments: PairMoments,
): (a: number, b: number) => Count["allowed"] {
  const packingOf = packing(dealing, moments);
  const roomOf = roomLeft(dealing, moments);
  return (a, b) => {
    const both = packingOf(a, b) * packingOf(b, a);
    const room = Math.max(LEAST_ROOM, roomOf(a, b) * roomOf(b, a));
    return [Math.min(room, both), Math.max(1, both)];
  };
}

/**
 * The neighbours of type a's cells, as a ratio to the expected. Attraction to b raises that too, so
 * it counts only as far as it also shows among the neighbours of other types than b.
 */
function packing(
  { types: { names: { length } } }: Dealing,
  moments: PairMoments,
): (a: number, b: number) => number {
  const [observed, expected] = [moments.observed, moments.expected].map((table) => {
    // One neighbour more keeps the ratio positive for a type that has none.
    const totals = Array.from(
      { length },
      (_, a) => 1 + sum(table.subarray(a * length, (a + 1) * length)) + table[a * length + a],
    );
    return (a: number, without?: number) =>
      totals[a] - (without === undefined ? 0 : table[a * length + without]);
  });
  return (a, b) => {
    const ratios = [1, observed(a) / expected(a), observed(a, b) / expected(a, b)];
    return ratios.sort((p, q) => p - q)[1];
  };
}

/**
 * Each extra neighbour of its own type takes a place that another type could have had. This gives
 * the share of places that a leaves to b. Where the two make up most of the cells, a's clustering
 * and its avoidance of b are one and the same thing, and so no allowance is made.
 */
function roomLeft(
  { types: { names }, groups }: Dealing,
  { observed, expected }: PairMoments,
): (a: number, b: number) => number {
  const at = (a: number, b: number) => a * names.length + b;
  const isDealt = names.map((_, a) =>
    groups.some((group) => group.counts[a] > 0 && isMixed(group))
  );
  const others = names.map((_, a) =>
    names.reduce((total, _, b) => total + (b !== a && isDealt[b] ? expected[at(a, b)] : 0), 0)
  );
  return (a, b) => {
    const own = 2 * expected[at(a, a)];
    if (!isDealt[b] || own + expected[at(a, b)] >= (own + others[a]) / 2) return 1;
    return Math.max(0, Math.min(1, 1 - (2 * observed[at(a, a)] - own) / others[a]));
  };
}
