// The variance of a weighted sum of residuals, read off the residuals' own spectrum.
import { combination } from "../../numeric/linear.ts";
import { dot } from "../../numeric/summaries.ts";
import type { Parts, Scales } from "./scales.ts";

/** The variance of a weighted sum of residuals, as a multiple of that for independent points. */
export interface Dispersion {
  readonly value: number;
  /** The degrees of freedom of that estimate. */
  readonly degrees: number;
  /** The share of the weights' variance that lies in the long waves. */
  readonly longShare: number;
  /** The dispersion of that part, over that of the rest. */
  readonly longExcess: number;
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
  readonly hidden: HiddenField;
}

/** A working model of wide clusters, by which the bias of the estimate is worked out. */
interface HiddenField {
  /** Its variance in each long cosine, up to a factor. */
  readonly powers: Float64Array;
  /** The variance that it then adds to the residuals in each long wave. */
  readonly found: Float64Array;
}

/** A level is the mean over this many waves, or over half as many as are longer if that is more. */
const FEWEST_WAVES = 5;
/** More are pooled if the long waves have less than this share of the variance of independent points. */
const REGULAR = 0.8;
const FEWEST_IF_REGULAR = 24;
/**
 * The hidden field's variance in wave k is exp(−STEEPNESS · fall · k) / (k + FLAT_WAVES). Both were
 * chosen by simulation, so that the level holds for a trend among the widest clusters.
 */
const STEEPNESS = 0.04;
const FLAT_WAVES = 40;

/** The share of the variance that the stronger repulsion among dense points may take off. */
const MOST_RELIEF = 0.2;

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
  const level = (from: number, to: number) =>
    (powerBelow[to] - powerBelow[from]) / (roomBelow[to] - roomBelow[from]);
  const { long } = scales;
  // Points that are plainly regular have no wide clusters, and so no steep spectrum to follow.
  const fewest = level(0, long) < REGULAR ? FEWEST_IF_REGULAR : FEWEST_WAVES;
  const first = new Int32Array(count);
  const end = new Int32Array(count);
  const pooled = new Float64Array(count);
  const levels = new Float64Array(count);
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
  const fall = Math.log(level(0, long >> 2) / level(long >> 1, long));
  const hidden = hiddenField(scales, fitted, fall > 0 ? Math.min(fall, 4) : 0);
  return { scales, levels, room, first, end, pooled, hidden };
}

/**
 * The dispersion of Σ c·(count − expected), from the parts of c times the variance of each count.
 * c must be orthogonal to the nuisance, and have a variance of 1 for independent points.
 */
export function dispersionOf(spectrum: Spectrum, direction: Parts): Dispersion {
  const { scales, levels, room, hidden } = spectrum;
  const { shares, withinBlocks, typicalVariance } = sharesOf(scales, direction);
  const weights = spread(spectrum, shares);
  const band = (from: number, to: number, largerGain: number) => {
    let share = 0;
    let excess = 0;
    let unblurred = 0;
    let squares = 0;
    for (let k = from; k < to; k++) {
      share += shares[k];
      excess += shares[k] * (levels[k] - 1);
      unblurred += shares[k] * (levels[k] - 1) * scales.blur[k];
      squares += (weights[k] * levels[k]) ** 2 * room[k];
    }
    if (excess > 0) excess = Math.max(excess, unblurred);
    // Clusters that grow with the rate add more variance where the rate is high. Clusters that
    // only become more frequent do not. The data seldom tell which, so the larger variance is taken.
    // Repulsion is stronger where points are dense, which may lower the variance, within limits.
    const most = excess < 0 ? 1 + MOST_RELIEF * (share + excess) / -excess : Infinity;
    const gain = Math.max(1, Math.min(most, largerGain));
    return { share, variance: share + gain * excess, noise: gain * gain * squares };
  };
  const long = band(0, scales.long, longGain(hidden, direction, weights));
  const shortGain = Math.max(1, typicalVariance / scales.typicalVariance);
  const short = band(scales.long, levels.length, shortGain);
  // What varies within the blocks is taken to be as clustered as the finest waves.
  const finest = 1 + shortGain * Math.max(0, levels.at(-1)! - 1);
  const finer = short.variance + withinBlocks * finest;
  const value = long.variance + finer;
  // Satterthwaite's rule.
  const degrees = value * value / (long.noise + short.noise / scales.independence);
  return {
    value: Math.max(1e-6, value),
    degrees: Math.min(1e4, Math.max(2, degrees || 0)),
    longShare: long.share,
    longExcess: (long.variance / long.share) / Math.max(1, finer / (1 - long.share)),
  };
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
 * A hidden field whose spectrum falls somewhat faster than the residuals' seems to, since an average
 * over scales flattens it. `fall` is the logarithm of the ratio of two levels, 30 waves apart.
 */
function hiddenField(
  { long, loadings }: Scales,
  fitted: readonly Parts[],
  fall: number,
): HiddenField {
  const powers = Float64Array.from(
    loadings,
    (_, mode) => Math.exp(-STEEPNESS * fall * mode) / (mode + FLAT_WAVES),
  );
  const found = new Float64Array(long);
  loadings.forEach((row, mode) => {
    for (let k = 0; k < long; k++) {
      let left = row[k];
      for (const { cosines, coefficients } of fitted) left -= cosines[mode] * coefficients[k];
      found[k] += powers[mode] * left * left;
    }
  });
  return { powers, found };
}

/** The variance that the hidden field adds to a sum, over what the estimate would find of it. */
function longGain(
  { powers, found }: HiddenField,
  { cosines }: Parts,
  weights: Float64Array,
): number {
  const added = dot(powers, cosines.map((value) => value * value));
  const seen = dot(found, weights);
  return seen > 0 ? added / seen : 1;
}
