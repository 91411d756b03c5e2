// From the pairs of two species to their excess of neighbours, its test and its interval.
//
// The ratio of observed to expected pairs is treated as a count of independent events, whose number
// comes from the variance. That keeps the skew of small counts, and of clusters that seldom meet.
// The variance is the larger of two estimates, which fail in different places. The spectra of the
// two species' residuals give one that is steady, but takes their clustering as the same throughout
// the window. The spread over tiles assumes nothing, but is far too small if no two clusters met.
import { normalCdf } from "../../numeric/distributions.ts";
import type { Layout } from "./layout.ts";
import type { NeighbourCounts } from "./neighbour_counts.ts";
import type { Species } from "./species.ts";
import { bisect } from "../../numeric/optimise.ts";

/** The excess of neighbours of two species at each distance. */
export interface Excess {
  /** Observed over expected pairs. */
  readonly ratio: Float64Array;
  /** The pairs, and those that independence expects, each counted as 1. */
  readonly pairs: Float64Array;
  readonly expected: Float64Array;
  /** The number of independent pairs that those are worth. */
  readonly worth: Float64Array;
  /** The departure, on the scale of a standard Gaussian. */
  readonly z: Float64Array;
  /** The angle between the statistics at each two neighbouring distances: the arccosine of their correlation. */
  readonly angles: Float64Array;
}

// These factors were set by simulation, so that the level holds at little cost in power.
/** The tiles' estimate is noisy, so it takes over only where this share of it is the larger. */
const TILE_SHARE = 0.75;
/** What two species' clusters add to the variance together is raised, since a fit takes up part of each. */
const CLUSTER_FACTOR = { fitted: 1.4, constant: 1.15 };
/** The correction for continuity, in pairs. */
const CONTINUITY = 0.25;
/** Beyond this, the far lower tail is too short for tight clusters, which may well never meet. */
const MOST_UNEVEN = 0.6;

export function excessOf(layout: Layout, counts: NeighbourCounts): Excess {
  const { r, tiles, chances, discs } = layout;
  const [first, second] = counts.species;
  const shared = overlapOf(first, second);
  const factor = layout.habitat.names.length > 0 ? CLUSTER_FACTOR.fitted : CLUSTER_FACTOR.constant;
  const inflation = spectralInflation(counts, factor * shared.crowding);
  const possible = first.cells.length * second.cells.length;
  const ratio = new Float64Array(r.length);
  const expected = new Float64Array(r.length);
  const worth = new Float64Array(r.length);
  const z = new Float64Array(r.length);
  const variance = discs.shellShares.map(inflation);
  for (let d = 0; d < r.length; d++) {
    const totals = totalsAt(counts, d, r.length);
    // Where habitats hardly overlap, noise could otherwise bring the expected pairs down to 0.
    const due = Math.max(totals.expected, possible * chances[d] * shared.product / 2);
    ratio[d] = totals.observed / due;
    const bySpectra = due * shared.weight * variance[d];
    const byTiles = ratio[d] &&
      TILE_SHARE * totals.spread / ratio[d] * tiles.count / (tiles.count - 1);
    worth[d] = due * due / Math.max(bySpectra, byTiles);
    expected[d] = ratio[d] > 0 ? counts.pairs[d] / ratio[d] : due / shared.weight;
    z[d] = departure(ratio[d] * worth[d], worth[d], unevenness(worth[d], expected[d]));
  }
  const angles = r.slice(1).map((_, d) => {
    const covariance = chances[d] * inflation(discs.sharedShares[d]);
    const variances = chances[d] * variance[d] * chances[d + 1] * variance[d + 1];
    return Math.acos(Math.max(0, Math.min(1, covariance / Math.sqrt(variances))));
  });
  return { ratio, pairs: counts.pairs.slice(), expected, worth, z, angles };
}

/** The sums over the tiles at one distance, and the squares of what a common ratio leaves of each. */
function totalsAt(
  counts: NeighbourCounts,
  d: number,
  distances: number,
): { observed: number; expected: number; spread: number } {
  let observed = 0;
  let expected = 0;
  for (let at = d; at < counts.expected.length; at += distances) {
    observed += counts.observed[at];
    expected += counts.expected[at];
  }
  const ratio = expected > 0 ? observed / expected : 0;
  let spread = 0;
  for (let at = d; at < counts.expected.length; at += distances) {
    spread += (counts.observed[at] - ratio * counts.expected[at]) ** 2;
  }
  return { observed, expected, spread };
}

/** How the habitats of two species overlap. */
interface Overlap {
  /** The mean product of their weighted intensities, each over its own mean. */
  readonly product: number;
  /** The mean weight of a pair. */
  readonly weight: number;
  /** How much more their clusters add to the variance than if each were spread evenly. */
  readonly crowding: number;
}

function overlapOf({ sampled: a }: Species, { sampled: b }: Species): Overlap {
  let products = 0;
  let variances = 0;
  let squares = 0;
  for (let k = 0; k < a.mean.length; k++) {
    const product = a.mean[k] * b.mean[k];
    products += product;
    squares += product * product;
    variances += a.variance[k] * b.variance[k];
  }
  // Clusters that the habitat thins give the whole of this factor, and clusters whose parents follow
  // the habitat give none of it. The data seldom tell which, so its square root is taken.
  const crowding = Math.sqrt(squares / variances / (a.unevenness * b.unevenness));
  return { product: products / a.mean.length, weight: variances / products, crowding };
}

/** The variance over that of Poisson species, from the shares of the shells in the latter. */
function spectralInflation(
  { spectra: [f, g] }: NeighbourCounts,
  crowding: number,
): (shares: Float64Array) => number {
  const products = f.map((_, shell) =>
    f[shell] * g[shell] + (crowding - 1) * Math.max(0, f[shell] - 1) * Math.max(0, g[shell] - 1)
  );
  // What is finer than the cells is taken to be as clustered as the finest waves, and never regular.
  const finest = Math.max(1, products.at(-1)!);
  return (shares) => {
    let total = finest;
    for (let shell = 0; shell < shares.length; shell++) {
      total += shares[shell] * (products[shell] - finest);
    }
    return Math.max(LEAST_INFLATION, total);
  };
}

/** Noise in the spectra of a few points must not make a variance vanish. */
const LEAST_INFLATION = 0.25;

/** 0 if each pair is an event of its own, and more if events bring several pairs or unequal weights. */
function unevenness(worth: number, expected: number): number {
  return Math.max(0, Math.min(MOST_UNEVEN, 2 * (1 - worth / expected)));
}

/**
 * The signed root of the Poisson deviance of a count. Uneven events have a shorter lower tail, for
 * which it moves towards the deviance of a variance that grows as the mean to the power 3/2.
 */
function departure(count: number, mean: number, uneven: number): number {
  const gap = count - mean;
  const corrected = mean + Math.sign(gap) * Math.max(0, Math.abs(gap) - CONTINUITY);
  const deviance = 2 * (corrected * Math.log(corrected / mean || 1) - corrected + mean);
  const root = Math.sqrt(Math.max(0, deviance));
  if (gap >= 0) return root;
  return -(1 - uneven) * root - uneven * 2 * (Math.sqrt(mean) - Math.sqrt(corrected));
}

/**
 * The chance of a departure of this size at any of the distances. It is Hunter's bound in the form
 * of Efron's length formula, which is close where neighbouring statistics are strongly correlated.
 */
export function pValueOf(z: number, angles: ArrayLike<number>): number {
  const size = Math.abs(z);
  if (size < 1e-9) return 1;
  let crossings = 0;
  for (let k = 0; k < angles.length; k++) crossings += 2 * normalCdf(size * angles[k] / 2) - 1;
  const density = Math.exp(-size * size / 2) / Math.sqrt(2 * Math.PI);
  const chance = 2 * (normalCdf(-size) + density * crossings / size);
  return Math.max(Number.MIN_VALUE, Math.min(1, chance));
}

/** The place of the largest departure. */
export function strongest(z: ArrayLike<number>): number {
  let best = 0;
  for (let d = 1; d < z.length; d++) if (Math.abs(z[d]) > Math.abs(z[best])) best = d;
  return best;
}

/** At each distance, the lowest and highest ratio that the test at all distances does not reject. */
export function ratioLimits(excess: Excess, alpha: number): [number, number][] {
  const { ratio, expected, worth, angles } = excess;
  const critical = bisect((z) => pValueOf(z, angles) <= alpha, 0, 40, 40).low;
  return Array.from(ratio, (seen, d) => {
    const count = seen * worth[d];
    const reach = 1 + critical * (critical + 2 * Math.sqrt(count));
    const from = (mean: number) => departure(count, mean, unevenness(worth[d], expected[d]));
    const lower = bisect((mean) => from(mean) < critical, 0, count, 40).low;
    const upper = bisect((mean) => from(mean) < -critical, count, count + reach, 40).low;
    return [lower / worth[d], upper / worth[d]];
  });
}
