// P-values and limits for a weighted sum of counts, which is skewed where few clusters decide it.
import { studentTail } from "../../numeric/distributions.ts";
import { extent } from "../../numeric/summaries.ts";
import type { Dispersion } from "./dispersion.ts";

/** How a direction's values are spread over the expected points. The masses sum to their number. */
export interface Histogram {
  readonly values: Float64Array;
  readonly masses: Float64Array;
}

const BINS = 128;

/** Each bin stands at the mean of its values, so that a direction of few values is kept exactly. */
export function histogramOf(direction: Float64Array, weights: Float64Array): Histogram {
  const [low, high] = extent(direction);
  const perBin = (BINS - 1) / (high - low);
  const masses = new Float64Array(BINS);
  const moments = new Float64Array(BINS);
  for (let row = 0; row < direction.length; row++) {
    const bin = (direction[row] - low) * perBin + 0.5 | 0;
    masses[bin] += weights[row];
    moments[bin] += weights[row] * direction[row];
  }
  const used = (_: number, bin: number) => masses[bin] > 0;
  return {
    values: moments.map((moment, bin) => moment / masses[bin]).filter(used),
    masses: masses.filter(used),
  };
}

/** The number of points, and the moments of their sum when the rate is multiplied by exp(tilt · value). */
function tilted(
  { values, masses }: Histogram,
  tilt: number,
): { cumulant: number; mean: number; variance: number } {
  const edge = values[tilt > 0 ? values.length - 1 : 0];
  let points = 0;
  let total = 0;
  let first = 0;
  let second = 0;
  for (let bin = 0; bin < values.length; bin++) {
    const offset = values[bin] - edge;
    const mass = masses[bin] * Math.exp(tilt * offset);
    points += masses[bin];
    total += mass;
    first += mass * offset;
    second += mass * offset * offset;
  }
  return {
    cumulant: points * (tilt * edge + Math.log(total / points)),
    mean: points * (edge + first / total),
    variance: points * Math.max(0, second / total - (first / total) ** 2),
  };
}

/** The likeliest tilt for independent points whose sum is `sum`, and its deviance from another tilt. */
export function fitTilt(
  histogram: Histogram,
  sum: number,
  against = 0,
): { tilt: number; deviance: number } {
  const start = tilted(histogram, against);
  let tilt = against;
  let best = start;
  const gain = (at: number, { cumulant }: { cumulant: number }) =>
    (at - against) * sum - cumulant + start.cumulant;
  for (let step = 0; step < 20; step++) {
    let change = (sum - best.mean) / best.variance;
    if (!Number.isFinite(change)) return { tilt, deviance: Infinity };
    if (change * (sum - best.mean) < 1e-9) break;
    let trial = tilted(histogram, tilt + change);
    for (let halved = 0; halved < 60 && gain(tilt + change, trial) < gain(tilt, best); halved++) {
      change /= 2;
      trial = tilted(histogram, tilt + change);
    }
    tilt += change;
    best = trial;
  }
  return { tilt, deviance: 2 * gain(tilt, best) };
}

/**
 * How many standard errors a sum lies from its mean under a tilt. On the side of its long tail that
 * is the root of a deviance, in which `dispersion` points count as one.
 */
function deviate(histogram: Histogram, sum: number, tilt: number, dispersion: number): number {
  const { mean, variance } = tilted(histogram, tilt);
  const { deviance } = fitTilt(histogram, sum, tilt);
  const plain = (sum - mean) ** 2 / variance;
  return Math.sqrt(Math.max(0, Math.min(plain, deviance)) / dispersion);
}

/** The two-sided p-value of a sum along a direction with a mean of 0 and a variance of 1. */
export function sumPValue(
  histogram: Histogram,
  sum: number,
  dispersion: Pick<Dispersion, "value" | "degrees">,
): number {
  // Binning loses a little of the variance, and the sum must lose as much.
  const binned = sum * Math.sqrt(tilted(histogram, 0).variance);
  return 2 * studentTail(deviate(histogram, binned, 0, dispersion.value), dispersion.degrees);
}

/** The tilts, below and above 0, at which a sum of 0 lies a critical number of standard errors away. */
export function tiltLimits(
  histogram: Histogram,
  dispersion: number,
  criticalAt: (tilt: number) => number,
): [number, number] {
  const { values } = histogram;
  const scale = Math.sqrt(tilted(histogram, 0).variance);
  // Beyond this tilt the rates at the two ends differ by more than any data could show.
  const farthest = 60 / (values[values.length - 1] - values[0]);
  const limit = (sign: number) => {
    const isInside = (tilt: number) =>
      deviate(histogram, 0, sign * tilt, dispersion) < criticalAt(sign * tilt);
    let inside = 0;
    let outside = Math.min(farthest, criticalAt(0) * Math.sqrt(dispersion) / 2);
    while (outside < farthest && isInside(outside)) {
      inside = outside;
      outside = Math.min(farthest, 1.5 * outside);
    }
    for (let step = 0; step < 12; step++) {
      const middle = (inside + outside) / 2;
      if (isInside(middle)) inside = middle;
      else outside = middle;
    }
    return sign * scale * (inside + outside) / 2;
  };
  return [limit(-1), limit(1)];
}
