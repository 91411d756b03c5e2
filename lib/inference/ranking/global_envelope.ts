import { lowerBound, mean } from "../../numeric/summaries.ts";
import { type Measure, MEASURES, type Slice } from "./measures.ts";

/** A global envelope, and the p-value of the first of its curves. */
export interface Envelope {
  readonly pValue: number;
  readonly central: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** Ranks curves, of which the first is the observed one. Each slice holds them all at one distance. */
export function globalEnvelope(
  slices: readonly Slice[],
  measure: Measure,
  alpha: number,
): Envelope {
  const scores = MEASURES[measure](slices);
  const n = scores.length;
  const descending = scores.map((score) => -score).sort();
  const pValues = scores.map((score) => (n - lowerBound(descending, -score)) / n);
  const kept = [...scores.keys()].filter((i) => pValues[i] > alpha);
  const lower = new Float64Array(slices.length).fill(Infinity);
  const upper = lower.map(() => -Infinity);
  slices.forEach((slice, k) => {
    for (const i of kept) {
      if (slice[i] < lower[k]) lower[k] = slice[i];
      if (slice[i] > upper[k]) upper[k] = slice[i];
    }
  });
  return { pValue: pValues[0], central: Float64Array.from(slices, mean), lower, upper };
}

/** Curves as slices. */
export function slicesOf(curves: readonly Float64Array[]): Slice[] {
  const slices = Array.from(curves[0], () => new Float64Array(curves.length));
  curves.forEach((curve, i) => {
    for (let k = 0; k < curve.length; k++) slices[k][i] = curve[k];
  });
  return slices;
}
