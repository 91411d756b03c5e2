// The power of the Gaussian test against g₁₂(r) = 1 + b·exp(−r²/2τ²).
import { normalCdf, normalQuantile } from "../../numeric/distributions.ts";
import { linspace } from "../../numeric/summaries.ts";
import { shorterSide } from "../../geometry/shape.ts";
import type { Window } from "../../geometry/window.ts";
import { momentsOf } from "../../statistic/ohser/count_covariance.ts";
import { type Ring, ringArea, ringsAt } from "../../statistic/ohser/rings.ts";
import { coded } from "../../value/error.ts";

/** A survey, and the interaction that it looks for. */
export interface Survey {
  /** The window. */
  readonly window: Window;
  /** The number of points of each species. */
  readonly counts: readonly [number, number];
  /** b: the cross pair correlation at distance 0, less 1. */
  readonly strength: number;
  /** τ: the interaction reaches about twice this. */
  readonly scale: number;
  /** The level of the test. */
  readonly alpha: number;
  /** The half-width of the box kernel, if the test uses the pair correlation in place of K. */
  readonly bandwidth?: number;
  /** Each species' own pair correlation, less 1, in bands of distance, as found in a pilot. */
  readonly clumping?: {
    readonly bands: readonly (readonly [number, number])[];
    readonly excess: readonly (Float64Array | undefined)[];
  };
}

export interface PowerAt {
  readonly r: number;
  readonly power: number;
  /** Of the estimate, under independence. */
  readonly variance: number;
  /** The effect of a strength of 1, in standard deviations. */
  readonly signal: number;
}

/** The power of a two-sided test of an effect of so many standard deviations. */
function powerOfShift(shift: number, alpha: number): number {
  const z = -normalQuantile(alpha / 2);
  return normalCdf(shift - z) + normalCdf(-shift - z);
}

/** Where an increasing function reaches a target, to a relative 10⁻⁵; undefined if not by `high`. */
export function reaching(
  f: (x: number) => number,
  target: number,
  low: number,
  high: number,
): number | undefined {
  if (f(low) >= target) return low;
  let above = low;
  for (; f(above) < target; above *= 4) {
    if (above >= high) return undefined;
    low = above;
  }
  while (above > low * (1 + 1e-5)) {
    const middle = Math.sqrt(low * above);
    if (f(middle) < target) low = middle;
    else above = middle;
  }
  return above;
}

/** The effect, in standard deviations, that has the given power. */
export function detectableShift(action: string, alpha: number, power: number): number {
  if (power <= alpha) {
    throw coded(
      "bad-argument",
      new RangeError(
        `Cannot ${action}: a test rejects ${alpha} of the time with no effect at all, so a power of ${power} asks nothing. Choose a higher one`,
      ),
    );
  }
  return reaching((shift) => powerOfShift(shift, alpha), power, 1e-9, 100)!;
}

/** The distances worth trying: around 1.6τ, where a disc gains most for its noise. */
export function candidateDistances(
  { window, scale }: Pick<Survey, "window" | "scale">,
): Float64Array {
  const unit = Math.min(scale, shorterSide(window) / 6);
  return linspace(0.2 * unit, 3 * unit, 15);
}

export function powerByDistance(action: string, survey: Survey, r: ArrayLike<number>): PowerAt[] {
  const { window, counts, strength, scale, alpha, bandwidth, clumping } = survey;
  const rings = ringsAt(action, window, r, bandwidth);
  const bands = clumping?.bands.filter(([, outer]) => outer < shorterSide(window) / 2);
  const { means, covariance } = momentsOf(window, rings, bands);
  const [first, second] = counts.map((count, k) => ({ count, excess: clumping?.excess[k] }));
  const bump = (d: number) => Math.expm1(-((d / scale) ** 2) / 2);
  return rings.map((ring: Ring, k) => {
    const spread = Math.sqrt(covariance(k, k, first, second)) / means[k];
    const signal = 2 * Math.PI * scale ** 2 * (bump(ring[0]) - bump(ring[1])) / ringArea(ring) /
      spread;
    return {
      r: r[k],
      power: powerOfShift(strength * signal, alpha),
      variance: (spread * (bandwidth ? 1 : ringArea(ring))) ** 2,
      signal,
    };
  });
}

/** The power at a given distance, or at the best one. */
export function powerAt(action: string, survey: Survey, r: number | undefined): PowerAt {
  const bestOf = (distances: ArrayLike<number>) =>
    powerByDistance(action, survey, distances).reduce((best, other) =>
      other.signal > best.signal ? other : best
    );
  if (r !== undefined) return bestOf([r]);
  // The peak usually lies between two candidates, so look again, four times as closely.
  const coarse = candidateDistances(survey);
  const step = (coarse[1] - coarse[0]) / 4;
  const near = bestOf(coarse).r;
  return bestOf([-2, -1, 0, 1, 2].map((k) => near + k * step).filter((d) => d <= coarse.at(-1)!));
}
