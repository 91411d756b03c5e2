// As in the plane, a pair weighs u(x) · v(y) / γ(y − x), and an intensity enters either locally,
// through u or v, or globally, through γ.
import { valuesAt } from "../../field/voxels.ts";
import { type Cuboid, thickness } from "../../geometry/cuboid.ts";
import {
  type Intensity3d,
  isIntensity3d,
  type Weighted3d,
} from "../../intensity/solid/intensity3d.ts";
import type { KernelIntensity3d } from "../../intensity/solid/kernel3d.ts";
import { sum, take } from "../../numeric/summaries.ts";
import {
  eachNeighbourhood3d,
  indexPairs3d,
  type PairIndex3d,
} from "../../pattern/solid/pairs3d.ts";
import type { Pattern3d } from "../../pattern/solid/pattern3d.ts";
import { coded } from "../../value/error.ts";
import type { PairVisitor } from "../pairs/weighted_pairs.ts";
import type { WeightingOptions } from "../pairs/weighting.ts";
import { patternsOf } from "./curve3d.ts";
import { cuboidOverlap, type Gamma3d, intensityGamma, sphereMean } from "./gamma3d.ts";

export interface Weighting3d {
  /** One pattern, or two. */
  readonly patterns: readonly Pattern3d[];
  readonly choices: Required<WeightingOptions>;
  /** What the sum over the visited pairs is to be multiplied by. */
  readonly scale: number;
  /** Visits every pair within reach once, with its weight. */
  eachPair(reach: number, visit: PairVisitor): void;
}

export function weighting3d(
  action: string,
  inputs: readonly Weighted3d[],
  options: WeightingOptions,
): Weighting3d {
  const patterns = patternsOf(action, inputs);
  const [{ window }] = patterns;
  const isCross = inputs.length === 2;
  const sides = [inputs[0], inputs.at(-1)!];
  const { weighting = "global", leaveOut = true, renormalise = false } = options;
  const { isotropic = weighting !== "local" && sides.some(isIntensity3d) } = options;
  if (weighting === "partial" && !isCross) {
    throw coded(
      "conflicting-options",
      new RangeError(`Cannot ${action}: partial weighting needs two patterns. Leave it out`),
    );
  }
  const isLocal = [weighting === "local", weighting !== "global"];
  const local = sides.map((side, k) =>
    isIntensity3d(side) && isLocal[k] && localWeights(action, side, leaveOut, renormalise)
  );
  const global = sides.map((side, k) => isIntensity3d(side) && !isLocal[k] ? side : undefined);
  // n(n − 1) makes the estimate of one pattern unbiased for a fixed number of independent points.
  const constants = sides.map((side, k) =>
    isIntensity3d(side) ? 1 : (side.x.length - (isCross ? 0 : k)) / window.volume
  );
  const leavesOut = leaveOut && !isCross && global[0]?.method === "kernel";
  const gamma = (reach: number) =>
    global.some(Boolean) ? intensityGamma(window, global, reach, leavesOut) : undefined;
  return {
    patterns,
    choices: { weighting, isotropic, leaveOut, renormalise },
    scale: (isCross ? 1 : 2) / (constants[0] * constants[1]),
    eachPair(reach, visit) {
      const from = indexPairs3d(patterns[0], reach);
      const to = isCross ? indexPairs3d(patterns[1], reach) : from;
      const [u, v] = [from, to].map(({ order }, k) => local[k] && take(local[k], order));
      const weigh = isotropic
        ? byDistance(window, reach, gamma)
        : byVector(from, to, gamma(reach) ?? cuboidOverlap(window));
      const weights = new Float64Array(to.x.length);
      eachNeighbourhood3d(from, to, (i, neighbours) => {
        const { count, index } = neighbours;
        weigh(i, neighbours, weights);
        if (u) { for (let k = 0; k < count; k++) weights[k] *= u[i]; }
        if (v) { for (let k = 0; k < count; k++) weights[k] *= v[index[k]]; }
        visit(i, neighbours, weights);
      });
    },
  };
}

/** 1/γ of each pair's vector. Without an intensity, that is the translation correction. */
function byVector(
  from: PairIndex3d,
  { x, y, z }: PairIndex3d,
  gamma: Gamma3d,
): PairVisitor {
  return (i, { count, index }, weights) => {
    for (let k = 0; k < count; k++) {
      const j = index[k];
      weights[k] = 1 / gamma(x[j] - from.x[i], y[j] - from.y[i], z[j] - from.z[i]);
    }
  };
}

/** One over the mean of γ on the sphere, tabulated at a step that does not depend on the distances. */
function byDistance(
  window: Cuboid,
  reach: number,
  gammaTo: (reach: number) => Gamma3d | undefined,
): PairVisitor {
  const step = Math.max(thickness(window), Math.cbrt(window.volume) / 8) / 128;
  const nodes = Math.floor(reach / step) + 2;
  const gamma = gammaTo(nodes * step) ?? cuboidOverlap(window);
  const table = new Float64Array(nodes).map((_, node) => sphereMean(window, gamma, node * step));
  return (_i, { count, square }, weights) => {
    for (let k = 0; k < count; k++) {
      const position = Math.sqrt(square[k]) / step;
      const node = Math.min(nodes - 2, position | 0);
      weights[k] = 1 / (table[node] + (position - node) * (table[node + 1] - table[node]));
    }
  };
}

function localWeights(
  action: string,
  intensity: Intensity3d,
  leaveOut: boolean,
  renormalise: boolean,
): Float64Array {
  const { pattern, voxels, method, atPoints, leaveOneOut } = intensity as KernelIntensity3d;
  const { x, y, z, window } = pattern;
  const ofKernel = leaveOut ? leaveOneOut : atPoints;
  const values = method === "kernel" ? ofKernel : valuesAt(window, voxels, pattern);
  const at = values.findIndex((value) => !(value > 1e-9 * x.length / window.volume));
  if (at >= 0) {
    throw coded(
      "zero-intensity",
      new RangeError(
        `Cannot ${action}: the intensity vanishes at (${x[at]}, ${y[at]}, ${z[at]}), so that ` +
          'point has no local weight. Use weighting: "global", or a larger bandwidth',
      ),
    );
  }
  const weights = values.map((value) => 1 / value);
  const scale = renormalise ? Math.sqrt(window.volume / sum(weights)) : 1;
  return weights.map((weight) => weight * scale);
}
