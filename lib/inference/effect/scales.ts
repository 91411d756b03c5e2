// Splits a function on the window into uncorrelated parts of ever finer scale.
//
// On a rectangle with a constant rate these are its cosine coefficients. Elsewhere the outline, an
// uneven rate and the nuisance covariates mix the cosines. The longest waves, on which wide
// clusters make the variance depend most, are therefore made orthogonal to the nuisance and to each
// other under the fitted rate. The short ones are only weighted.
import type { RateFit } from "../../intensity/rate_fit.ts";
import { combination } from "../../numeric/linear.ts";
import { dot, sum, take } from "../../numeric/summaries.ts";
import { type Blocks, cosineImage, cosineSums, cosineTransform, wavesNeeded } from "./cosines.ts";

/** A measure on the window, such as the residuals, as the scales see it. All of it is linear. */
export interface Parts {
  /** Its sum in each block. */
  readonly image: Float64Array;
  /** Its coefficients on the long cosines, before they are made orthogonal. */
  readonly cosines: Float64Array;
  /** Its coefficient at each scale: first the long waves, and then the short ones. */
  readonly coefficients: Float64Array;
}

/** The scales of one window, under one fit to the nuisance covariates. */
export interface Scales {
  /** The number of long waves. */
  readonly long: number;
  /** For each long cosine, its coefficients on the orthogonal waves up to its own. */
  readonly loadings: readonly Float64Array[];
  /** The variance of the residuals' coefficient at each scale, were the points independent. */
  readonly room: Float64Array;
  /** The factor by which blocks understate the variance that clusters add at each scale. */
  readonly blur: Float64Array;
  /** The variance of the count in each block, were the points independent. */
  readonly variances: Float64Array;
  /** The mean of that variance, as the short waves weight it. */
  readonly typicalVariance: number;
  /** The share of the short waves that are independent of each other. It is 1 on a rectangle. */
  readonly independence: number;
  /** The parts of the product of two values in each cell. */
  partsOf(values: Float64Array, factors?: Float64Array): Parts;
  /** In each cell, the sum of the cosines that make up the long waves of some parts. */
  longWavesOf(parts: Parts): Float64Array;
}

const LONG_WAVES = 48;
const MOST_COSINES = 160;
/** A cosine of which less than this share is new adds no wave of its own. */
const LEAST_NEW = 0.02;
/** Residuals are divided by the root of their variance plus this multiple of the mean variance. */
const FLOOR = 0.3;

/** `blockOfRow` says in which block each of the fit's cells lies. */
export function scalesOf(
  blocks: Blocks,
  blockOfRow: Int32Array,
  { columns, weights, information }: Pick<RateFit, "columns" | "weights" | "information">,
): Scales {
  const size = blocks.across.length * blocks.up.length;
  const imageOf = (values: Float64Array, factors = columns[0]) => {
    const image = new Float64Array(size);
    for (let row = 0; row < values.length; row++) {
      image[blockOfRow[row]] += values[row] * factors[row];
    }
    return image;
  };
  const variances = imageOf(weights);
  const nuisance = whitened(columns.map((column) => imageOf(column, weights)), information);
  const { loadings, pivots } = longWaves(blocks, variances, nuisance);
  const { taper, ...weighting } = taperOf(variances);
  const long = pivots.length;
  const count = blocks.norms.length;
  const shortWaves = (image: Float64Array) => {
    const tapered = new Float64Array(size);
    for (let block = 0; block < size; block++) tapered[block] = image[block] * taper[block];
    return cosineTransform(blocks, tapered, count).subarray(loadings.length);
  };
  const room = new Float64Array(long + count - loadings.length).fill(1);
  for (const image of nuisance.slice(1)) {
    const taken = shortWaves(image);
    for (let k = 0; k < taken.length; k++) {
      room[long + k] = Math.max(0, room[long + k] - taken[k] * taken[k]);
    }
  }
  // Blocks blur both the covariate and the residuals. The finest waves are too mixed to restore.
  const blur = room.map((_, k) =>
    Math.min(2, blocks.sharpness[k < long ? pivots[k] : k - long + loadings.length] ** -2)
  );
  const partsOf = (values: Float64Array, factors?: Float64Array) => {
    const image = imageOf(values, factors);
    const cosines = cosineTransform(blocks, image, loadings.length);
    const coefficients = new Float64Array(room.length);
    pivots.forEach((mode, k) => {
      let left = cosines[mode];
      for (let j = 0; j < k; j++) left -= loadings[mode][j] * coefficients[j];
      coefficients[k] = left / loadings[mode][k];
    });
    coefficients.set(shortWaves(image), long);
    return { image, cosines, coefficients };
  };
  const longWavesOf = ({ coefficients }: Parts) => {
    const amounts = coefficients.slice(0, long);
    for (let k = long - 1; k >= 0; k--) {
      const row = loadings[pivots[k]];
      amounts[k] /= row[k];
      for (let j = 0; j < k; j++) amounts[j] -= row[j] * amounts[k];
    }
    return take(cosineImage(blocks, pivots, amounts), blockOfRow);
  };
  return { long, loadings, room, blur, variances, ...weighting, partsOf, longWavesOf };
}

/** From the images of some columns and their products, those of orthonormal columns with their span. */
function whitened(images: readonly Float64Array[], information: number[][]): Float64Array[] {
  const factor: number[][] = [];
  const done: Float64Array[] = [];
  information.forEach((products, i) => {
    const along: number[] = [];
    factor.forEach((row, j) => along.push((products[j] - dot(along, row)) / row[j]));
    const length = Math.sqrt(Math.max(products[i] - dot(along, along), 1e-14 * products[i]));
    done.push(combination([...done, images[i]], [...along, -1].map((share) => -share / length)));
    factor.push([...along, length]);
  });
  return done;
}

/** Gram and Schmidt's process on the longest cosines. `pivots` are those that added a wave. */
function longWaves(
  blocks: Blocks,
  variances: Float64Array,
  nuisance: readonly Float64Array[],
): { loadings: Float64Array[]; pivots: number[] } {
  const { modes: { across, up }, norms } = blocks;
  const count = Math.min(MOST_COSINES, norms.length >> 1);
  const [wide, high] = wavesNeeded(blocks, count).map((waves) => 2 * waves);
  const sums = cosineSums(blocks, variances, wide, high);
  const transforms = nuisance.map((image) => cosineTransform(blocks, image, count));
  // The product of two cosines is half the sum of those at the sum and difference of their waves.
  const product = (a: number, b: number) => {
    const plus = across[a] + across[b];
    const minus = Math.abs(across[a] - across[b]);
    const above = (up[a] + up[b]) * wide;
    const below = Math.abs(up[a] - up[b]) * wide;
    return norms[a] * norms[b] / 4 *
      (sums[above + plus] + sums[above + minus] + sums[below + plus] + sums[below + minus]);
  };
  const loadings: Float64Array[] = [];
  const pivots: number[] = [];
  const beyondNuisance = (a: number, b: number) => {
    let left = product(a, b);
    for (const transform of transforms) left -= transform[a] * transform[b];
    return left;
  };
  for (let mode = 0; mode < count && pivots.length < LONG_WAVES; mode++) {
    const row = new Float64Array(LONG_WAVES);
    let left = beyondNuisance(mode, mode);
    for (let k = 0; k < pivots.length; k++) {
      const earlier = loadings[pivots[k]];
      let shared = beyondNuisance(mode, pivots[k]);
      for (let j = 0; j < k; j++) shared -= row[j] * earlier[j];
      row[k] = shared / earlier[k];
      left -= row[k] * row[k];
    }
    if (left > LEAST_NEW * sums[0] / variances.length) {
      row[pivots.length] = Math.sqrt(left);
      pivots.push(mode);
    }
    loadings.push(row);
  }
  return { loadings, pivots };
}

/** Weights that even out the residuals' variance in part, and give each cosine of them a variance of 1. */
function taperOf(
  variances: Float64Array,
): { taper: Float64Array; typicalVariance: number; independence: number } {
  const floor = FLOOR * sum(variances) /
    variances.filter((variance) => variance > 0).length;
  const shares = variances.map((variance) => variance / (variance + floor));
  const total = sum(shares);
  const size = variances.length;
  return {
    taper: variances.map((variance) => Math.sqrt(size / total / (variance + floor))),
    typicalVariance: dot(shares, variances) / total,
    independence: total * total / (size * dot(shares, shares)),
  };
}
