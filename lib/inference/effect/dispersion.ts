// The variance of a weighted sum of residuals, read off the residuals' own spectrum.
import { combination } from "../../numeric/linear.ts";
import { dot } from "../../numeric/summaries.ts";
import type { Parts, Scales } from "./scales.ts";

/** The variance of a weighted sum of residuals, as a multiple of that for independent points. */
export interface Dispersion {
  readonly value: number;
  /** The degrees of freedom of that estimate. */
  readonly degrees: number;
}

/** The residuals' variance at each scale, as an average over the scales around it. */
export interface Spectrum {
  readonly scales: Scales;
  readonly levels: Float64Array;
  /** What each scale would add to an average, were the points independent. */
  readonly room: Float64Array;
  /** The scales from `first` up to `end` make each average, and have `pooled` room between them. */
  readonly first: Int32Array;
  readonly end: Int32Array;
  readonly pooled: Float64Array;
}

/** The parts of a sum of measures, each times its factor. */
export function mixParts(parts: readonly Parts[], factors: readonly number[]): Parts {
  return {
    image: combination(parts.map(({ image }) => image), factors),
    cosines: combination(parts.map(({ cosines }) => cosines), factors),
    coefficients: combination(parts.map(({ coefficients }) => coefficients), factors),
  };
}

/** `fitted` are the parts of the orthonormal directions that were taken out of the residuals. */
export function spectrumOf(
  scales: Scales,
  residuals: Float64Array,
  fitted: readonly Parts[],
): Spectrum {
  const count = residuals.length;
  const room = scales.room.slice();
  for (const { coefficients } of fitted) {
    for (let k = 0; k < count; k++) room[k] = Math.max(0, room[k] - coefficients[k] ** 2);
  }
  const roomBelow = new Float64Array(count + 1);
  const powerBelow = new Float64Array(count + 1);
  for (let k = 0; k < count; k++) {
    roomBelow[k + 1] = roomBelow[k] + room[k];
    powerBelow[k + 1] = powerBelow[k] + residuals[k] * residuals[k];
  }
  const first = new Int32Array(count);
  const end = new Int32Array(count);
  const pooled = new Float64Array(count);
  const levels = new Float64Array(count);
  const fewest = 5;
  for (let k = 0; k < count; k++) {
    const reach = Math.max(fewest >> 1, k >> 2);
    let from = Math.max(0, k - reach);
    let to = Math.min(count, k + reach + 1);
    while (roomBelow[to] - roomBelow[from] < fewest - 0.5 && to - from < count) {
      if (from > 0 && (to === count || k - from < to - k)) from--;
      else to++;
    }
    first[k] = from;
    end[k] = to;
    pooled[k] = Math.max(1e-9, roomBelow[to] - roomBelow[from]);
    levels[k] = (powerBelow[to] - powerBelow[from]) / pooled[k];
  }
  return { scales, levels, room, first, end, pooled };
}

/**
 * The dispersion of Σ c·(count − expected), from the parts of c times the variance of each count.
 * c must be orthogonal to the nuisance, and have a variance of 1 for independent points.
 */
export function dispersionOf(spectrum: Spectrum, direction: Parts): Dispersion {
  const { scales, levels, room } = spectrum;
  const { long } = scales;
  const { shares, withinBlocks, typicalVariance } = sharesOf(scales, direction);
  const weights = spread(spectrum, shares);
  const gains = [longGain(scales, direction, weights), typicalVariance / scales.typicalVariance];
  const finest = levels[levels.length - 1];
  let value = withinBlocks * Math.max(1, finest);
  let noise = 0;
  [[0, long], [long, levels.length]].forEach(([from, to], half) => {
    let share = 0;
    let excess = 0;
    let squares = 0;
    for (let k = from; k < to; k++) {
      share += shares[k];
      excess += shares[k] * (levels[k] - 1);
      squares += (weights[k] * levels[k]) ** 2 * room[k];
    }
    // Clusters that grow with the rate add more variance where the rate is high. Clusters that
    // only become more frequent do not. The data seldom tell which, so the larger variance is taken.
    const gain = excess > 0 ? Math.max(1, gains[half]) : 1;
    value += share + gain * excess;
    noise += gain * gain * squares / (half === 0 ? 1 : scales.independence);
  });
  // Satterthwaite's rule.
  const degrees = Math.min(1e4, Math.max(2, value * value / noise || 0));
  return { value: Math.max(1e-6, value), degrees };
}

/** The share of a direction's variance at each scale, and the mean variance of its blocks. */
function sharesOf(
  { long, variances }: Scales,
  { image, coefficients }: Parts,
): { shares: Float64Array; withinBlocks: number; typicalVariance: number } {
  let betweenBlocks = 0;
  for (let block = 0; block < image.length; block++) {
    if (variances[block] > 0) betweenBlocks += image[block] * image[block] / variances[block];
  }
  const shares = new Float64Array(coefficients.length);
  let inLong = 0;
  let inShort = 0;
  for (let k = 0; k < long; k++) inLong += shares[k] = coefficients[k] * coefficients[k];
  for (let k = long; k < shares.length; k++) inShort += coefficients[k] * coefficients[k];
  // The short waves are not quite orthogonal to the long ones. They share out what those leave.
  const scale = inShort > 0 ? Math.max(0, betweenBlocks - inLong) / inShort : 0;
  for (let k = long; k < shares.length; k++) shares[k] = scale * coefficients[k] * coefficients[k];
  return {
    shares,
    withinBlocks: Math.max(0, 1 - betweenBlocks),
    typicalVariance: betweenBlocks > 0 ? dot(image, image) / betweenBlocks : 0,
  };
}

/** The weight of each squared coefficient of the residuals in the estimate. */
function spread({ first, end, pooled }: Spectrum, shares: Float64Array): Float64Array {
  const steps = new Float64Array(shares.length + 1);
  for (let k = 0; k < shares.length; k++) {
    steps[first[k]] += shares[k] / pooled[k];
    steps[end[k]] -= shares[k] / pooled[k];
  }
  for (let k = 1; k < steps.length; k++) steps[k] += steps[k - 1];
  return steps;
}

/**
 * The variance that a hidden field with a slowly falling spectrum adds to the sum, over what the
 * estimate would find of it in the long waves.
 */
function longGain({ long, loadings }: Scales, direction: Parts, weights: Float64Array): number {
  const { cosines } = direction;
  let added = 0;
  let found = 0;
  loadings.forEach((row, mode) => {
    const power = 1 / (mode + 16);
    added += power * cosines[mode] * cosines[mode];
    for (let k = 0; k < long; k++) found += power * weights[k] * row[k] * row[k];
  });
  return found > 0 ? added / found : 1;
}
