// Partial curves in a cuboid, by the direct route: a ball takes the place of the disc.
import { ballVolume, thickness } from "../../geometry/cuboid.ts";
import { aDistanceGrid } from "../../geometry/distances.ts";
import { dot, linspace } from "../../numeric/summaries.ts";
import type { Pattern3d } from "../../pattern/solid/pattern3d.ts";
import { type PartialOptions, partialRules, questionOf } from "../../spectral/question.ts";
import { eachWavenumber, type Spectra3d } from "../../spectral/spectra3d.ts";
import { checkOptions, flag, oneOf } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { formatNumber } from "../../value/format.ts";
import { warning, type WarningSource } from "../../value/warning.ts";
import type { PartialCurve } from "../partial/partial_statistic.ts";
import { makeCurve, type SummaryCurve } from "../statistic.ts";

/** A curve of two types in a cuboid, once others are accounted for. */
export type PartialCurve3d = SummaryCurve<PartialCurve["options"], Pattern3d>;

/** Options of `partialK` and its relatives in three dimensions. */
export interface Partial3dOptions extends PartialOptions {
  /** Increasing distances. Default: 128, over all that the spectra resolve and reach. */
  readonly r?: ArrayLike<number>;
  /** Whether to remove the bias of a partial spectrum. Default: true. */
  readonly debias?: boolean;
}

export function estimatePartial3d(
  action: string,
  statistic: PartialCurve["statistic"],
  spectra: Spectra3d,
  options: Partial3dOptions,
): PartialCurve3d {
  const rules = { ...partialRules, r: aDistanceGrid, debias: flag, route: oneOf("direct") };
  checkOptions(`${action} in three dimensions`, options, rules, ["between"]);
  const { types, patterns, window: { volume }, maxWavenumber, minDistance, reach } = spectra;
  const { between, debias = true } = options;
  const processes = types.map((name) => ({ name }));
  const question = questionOf(action, { types, covariates: [], processes }, between, options.given);
  const { given, listed, accounted, places: [a, b] } = question;
  const r = options.r
    ? Float64Array.from(options.r)
    : linspace(minDistance, Math.max(reach, 1.5 * minDistance), 128);
  const doubts = distanceDoubts(action, spectra, r);
  const tapers = spectra.tapers.reduce((a, b) => a * b);
  const atom = a === b ? spectra.atoms[listed[a]] : 0;
  const byLength = new Map<number, number>();
  eachWavenumber(spectra, listed, (length, weight, transforms) => {
    const rank = takeOut(transforms, accounted);
    const partial = dot(transforms[a], transforms[b]) / (tapers - (debias ? rank : 0));
    byLength.set(length, (byLength.get(length) ?? 0) + weight * (partial - atom) / volume);
  });
  const inputs = [...new Set([a, b])].map((place) => patterns[listed[place]]);
  const intensities = inputs[0].x.length * inputs.at(-1)!.x.length / volume ** 2;
  const theoretical = r.map((at) => statistic === "K" ? ballVolume(at) : Number(statistic === "g"));
  const value = r.map((at, i) => {
    let total = 0;
    for (const [length, excess] of byLength) {
      const x = 2 * Math.PI * at * length;
      total += excess *
        (statistic === "g" ? sphereTransform(x) : ballVolume(at) * ballTransform(x));
    }
    return statistic === "C" ? total : theoretical[i] + total / intensities;
  });
  return makeCurve<PartialCurve3d>({
    statistic,
    r,
    value,
    theoretical,
    inputs,
    options: { between: [...between], given, route: "direct", debias, tapers, maxWavenumber },
    warnings: [spectra, doubts],
  });
}

function sphereTransform(x: number): number {
  return x === 0 ? 1 : Math.sin(x) / x;
}

function ballTransform(x: number): number {
  return x < 1e-3 ? 1 - x * x / 10 : 3 * (Math.sin(x) - x * Math.cos(x)) / x ** 3;
}

/**
 * Takes from every vector what the first few predict linearly, in place, by Gram and Schmidt's steps.
 * The inner products of what is left are the partial spectra. It returns the rank of those first few.
 */
function takeOut(vectors: readonly Float64Array[], count: number): number {
  const sizes = vectors.map((vector) => dot(vector, vector));
  let rank = 0;
  for (let p = 0; p < count; p++) {
    const z = vectors[p];
    const size = dot(z, z);
    if (!(size > 1e-10 * sizes[p])) continue;
    rank++;
    for (let q = p + 1; q < vectors.length; q++) {
      const v = vectors[q];
      const real = dot(v, z) / size;
      let imaginary = 0;
      for (let m = 0; m < z.length; m += 2) imaginary += (v[m + 1] * z[m] - v[m] * z[m + 1]) / size;
      for (let m = 0; m < z.length; m += 2) {
        v[m] -= real * z[m] - imaginary * z[m + 1];
        v[m + 1] -= real * z[m + 1] + imaginary * z[m];
      }
    }
  }
  return rank;
}

function distanceDoubts(
  action: string,
  { window, minDistance, reach }: Spectra3d,
  r: Float64Array,
): WarningSource {
  const last = r.at(-1)!;
  if (last > Math.max(thickness(window) / 2, 1.5 * minDistance) * (1 + 1e-9)) {
    throw coded(
      "too-far",
      new RangeError(
        `Cannot ${action}: r reaches ${formatNumber(last)}, over half the window's thickness. ` +
          `Keep r below ${formatNumber(reach, 3)}, in the window's unit`,
      ),
    );
  }
  return [
    r.some((at) => at > 0 && at < minDistance * (1 - 1e-9)) && warning(
      "unresolved-distance",
      `the wavenumbers resolve no distance below ${
        formatNumber(minDistance, 3)
      }, so the curve is ` +
        "blurred there. Give spectra a higher maxWavenumber",
    ),
    last > reach * (1 + 1e-9) && warning(
      "beyond-tapers",
      `the tapers see less and less dependence beyond r = ${formatNumber(reach, 3)}. Fewer ` +
        "tapers see further",
    ),
  ];
}
