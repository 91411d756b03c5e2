// K, L and the pair correlation in a cuboid. The bins and the smoothing are those of the plane.
import {
  ballRadius,
  ballVolume,
  defaultReach3d,
  thickness,
  tolerance3d,
} from "../../geometry/cuboid.ts";
import { isIntensity3d, pattern3dOf, type Weighted3d } from "../../intensity/solid/intensity3d.ts";
import type { Pattern3d } from "../../pattern/solid/pattern3d.ts";
import { checkOptions, oneOf, positive } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { withUnit } from "../../value/format.ts";
import { type CurveOptions, curveRules, pairCurveName } from "../curve.ts";
import { accumulate, binOf, binsOf } from "../pairs/bins.ts";
import { kernelEnds, smoothMoments } from "../pairs/smoothing.ts";
import { defineSolidStatistic } from "../statistic.ts";
import { type Curve3d, distances3d, finishCurve3d } from "./curve3d.ts";
import { weighting3d } from "./weighting3d.ts";
import { kernels } from "../../numeric/wasm.ts";
import { translatedTotals } from "./translated_pairs.ts";

/** Options of the pair correlation in three dimensions. */
export interface PairCorrelation3dOptions extends CurveOptions {
  /** The half-width of the Epanechnikov kernel. Default: 0.26/∛λ, at most an eighth of the shortest side. */
  readonly bandwidth?: number;
  /**
   * Whether each pair is divided by the square of its own distance d (the default), or by r², which
   * is biased upwards at short distances.
   */
  readonly divisor?: "r" | "d";
}

function reachOf(patterns: readonly Pattern3d[]): number {
  return defaultReach3d(patterns[0].window, Math.max(...patterns.map(({ x }) => x.length)));
}

export function estimateK3d(inputs: readonly Weighted3d[], options: CurveOptions): Curve3d {
  const action = `estimate the ${
    inputs.length === 2 ? "cross " : ""
  }K function in three dimensions`;
  checkOptions(action, options, { ...curveRules, correction: oneOf("translation") });
  const { patterns, choices, scale, eachPair } = weighting3d(action, inputs, options);
  const [{ window }] = patterns;
  const r = distances3d(action, window, options.r, [0, reachOf(patterns)]);
  // A pair whose distance is r counts, also when rounding has put it just beyond.
  const slack = tolerance3d(window);
  const bins = binsOf(r.map((distance) => distance + slack));
  const reach = r.at(-1)! + slack;
  const compiled = !choices.isotropic && !inputs.some(isIntensity3d) && kernels();
  const totals = compiled ? translatedTotals(compiled, patterns, bins, reach) : r.map(() => 0);
  if (!compiled) {
    eachPair(reach, (_, { count, square }, weights) => {
      for (let k = 0; k < count; k++) totals[binOf(bins, square[k])] += weights[k];
    });
  }
  return finishCurve3d(action, {
    statistic: "K",
    r,
    value: accumulate(totals).map((total) => total * scale),
    theoretical: r.map(ballVolume),
    inputs,
    options: choices,
  });
}

export function estimatePairCorrelation3d(
  inputs: readonly Weighted3d[],
  options: PairCorrelation3dOptions,
): Curve3d {
  const cross = inputs.length === 2 ? "cross " : "";
  const action = `estimate the ${cross}pair correlation in three dimensions`;
  checkOptions(action, options, { ...curveRules, bandwidth: positive, divisor: oneOf("r", "d") });
  const { patterns, choices, scale, eachPair } = weighting3d(action, inputs, options);
  const [{ window }] = patterns;
  const spacing = Math.cbrt(
    window.volume / Math.sqrt(patterns[0].x.length * patterns.at(-1)!.x.length),
  );
  const { bandwidth = Math.min(0.26 * spacing, thickness(window) / 8), divisor = "d" } = options;
  // Below the half-width, part of the kernel lies at negative distances.
  const reach = reachOf(patterns);
  const r = distances3d(action, window, options.r, [Math.min(bandwidth, reach / 2), reach]);
  const ends = kernelEnds(r, bandwidth);
  const bins = binsOf(ends);
  const moments = new Float64Array(3 * ends.length);
  let coincide = false;
  eachPair(ends.at(-1)!, (_, { count, square }, weights) => {
    for (let k = 0; k < count; k++) {
      const bin = binOf(bins, square[k]);
      const gap = Math.sqrt(square[k]) - ends[bin];
      const weight = divisor === "r" ? weights[k] : square[k] && weights[k] / square[k];
      coincide ||= square[k] === 0;
      moments[3 * bin] += weight;
      moments[3 * bin + 1] += weight * gap;
      moments[3 * bin + 2] += weight * gap * gap;
    }
  });
  if (divisor === "r" ? r[0] === 0 : coincide && r[0] < bandwidth) {
    throw coded(
      divisor === "r" ? "bad-argument" : "duplicate-points",
      new RangeError(
        `Cannot ${action}: ${
          divisor === "r" ? "r starts at 0" : "two points coincide"
        }, and it would divide by that distance. Start r at the bandwidth, or above it`,
      ),
    );
  }
  return finishCurve3d(action, {
    statistic: "g",
    r,
    value: smoothMoments(moments, ends, r, bandwidth).map((total, i) =>
      Math.max(0, total) * scale / (4 * Math.PI * (divisor === "r" ? r[i] ** 2 : 1))
    ),
    theoretical: r.map(() => 1),
    inputs,
    options: { ...choices, bandwidth, divisor },
  });
}

const words = {
  name: ({ statistic, inputs }: Curve3d) =>
    pairCurveName(statistic, inputs.length === 2 && "Cross"),
  describe: ({ inputs, options }: Curve3d) =>
    [
      "in three dimensions",
      inputs.some(isIntensity3d) ? `${options.weighting} weights` : "homogeneous",
      options.isotropic ? "isotropic" : "translation correction",
      options.leaveOut && inputs.some((one) => isIntensity3d(one) && one.method === "kernel") &&
      "leave-out",
      options.renormalise && "renormalised",
      options.bandwidth &&
      `half-width ${withUnit(options.bandwidth, pattern3dOf(inputs[0]).window.unit)}`,
    ].filter(Boolean).join(", "),
};

defineSolidStatistic<Curve3d>("K", {
  ...words,
  estimate: (inputs, { r, options }) => estimateK3d(inputs, { ...options, r }).value,
});
defineSolidStatistic<Curve3d>("L", {
  ...words,
  estimate: (inputs, { r, options }) =>
    estimateK3d(inputs, { ...options, r }).value.map(ballRadius),
});
defineSolidStatistic<Curve3d>("g", {
  ...words,
  estimate: (inputs, { r, options }) => estimatePairCorrelation3d(inputs, { ...options, r }).value,
});
