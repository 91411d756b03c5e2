// Every estimator weights a pair by u(x) · v(y) / γ(y − x). An intensity enters either locally,
// through u or v, or globally, through γ.
import { anIntensity, type Intensity } from "../../intensity/intensity.ts";
import type { KernelIntensity } from "../../intensity/kernel/kernel_intensity.ts";
import { sum, take } from "../../numeric/summaries.ts";
import { pointCells } from "../../geometry/cells.ts";
import { checkSameCoordinates } from "../../geometry/coordinates.ts";
import { aPattern, checkPoints, type Pattern } from "../../pattern/pattern.ts";
import { rasterOf } from "../../field/raster.ts";
import { describeWindow, sameWindow } from "../../geometry/window.ts";
import { check, either, flag, oneOf, type Rule } from "../../value/check.ts";
import { counted } from "../../value/format.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";
import { meanOwnProduct, meanProduct } from "./gamma.ts";
import { type LagFunction, LEAST_OVERLAP, windowOverlap } from "../../geometry/overlap.ts";
import { coded } from "../../value/error.ts";
import { samePlaces } from "../../geometry/points.ts";

/** Points with an intensity. A bare pattern has a constant one. */
export type Weighted = Pattern | Intensity;

/** How pairs are weighted. */
export interface WeightingOptions {
  /**
   * "global" (the default) divides by the intensity aggregated over the whole window, and "local" by
   * its values at the two points. "partial", for two patterns, is global in the first and local in
   * the second.
   */
  readonly weighting?: "global" | "local" | "partial";
  /**
   * Whether to average the weights over all directions. Default: true for a global estimate with a
   * varying intensity, and else false, which is the translation correction.
   */
  readonly isotropic?: boolean;
  /** Whether a kernel intensity leaves out each point's own contribution. Default: true. */
  readonly leaveOut?: boolean;
  /** Whether a local estimate is multiplied by |W| / Σ 1/λ(x), as spatstat does. Default: false. */
  readonly renormalise?: boolean;
}

export const weightingRules: Record<keyof WeightingOptions, Rule> = {
  weighting: oneOf("global", "local", "partial"),
  isotropic: flag,
  leaveOut: flag,
  renormalise: flag,
};

export interface Weighting {
  /** One pattern twice, or two. */
  readonly patterns: readonly [Pattern, Pattern];
  readonly isCross: boolean;
  /** u and v at the points, where they are not 1. */
  readonly local: readonly [Float64Array | undefined, Float64Array | undefined];
  /** The product of the intensities that are constant. */
  readonly constant: number;
  /** Whether γ is only the overlap of the window. */
  readonly plain: boolean;
  /** γ without the constant, out to a distance. It is exactly 0 where it vanishes. */
  gamma(reach: number): LagFunction;
  readonly choices: Required<WeightingOptions>;
  readonly warnings: readonly Warning[];
}

export function patternOf(input: Weighted): Pattern {
  return input.kind === "pattern" ? input : input.pattern;
}

/** Whether the intensity is anything but the count over the area. */
export function varies(input: Weighted): input is Intensity {
  return input.kind === "intensity" && (input.method === "known" || input.field.values.length > 1);
}

const FEW_POINTS = 10;

/** `inputs` holds one pattern or intensity, or two for a cross statistic. */
export function weightingOf(
  action: string,
  inputs: readonly Weighted[],
  options: WeightingOptions,
): Weighting {
  const isCross = inputs.length === 2;
  inputs.forEach((input, k) => {
    check(action, `the ${k ? "second" : "first"} argument`, input, either(aPattern, anIntensity));
    checkPoints(action, patternOf(input), isCross ? 1 : 2);
  });
  const sides = [inputs[0], inputs.at(-1)!];
  const patterns = sides.map(patternOf) as [Pattern, Pattern];
  const { window } = patterns[0];
  if (isCross) checkPair(action, patterns);
  const { weighting = "global", leaveOut = true, renormalise = false } = options;
  const { isotropic = weighting !== "local" && sides.some(varies) } = options;
  if (weighting === "partial" && !isCross) {
    throw coded(
      "conflicting-options",
      new RangeError(
        `Cannot ${action}: partial weighting is for two patterns. Use "global" or "local"`,
      ),
    );
  }

  const isLocal = [weighting === "local", weighting !== "global"];
  const own = inputs.map((input, k) =>
    varies(input) && isLocal[k] ? localWeights(action, input, leaveOut, renormalise) : undefined
  );
  const fields = sides.map((side, k) => varies(side) && !isLocal[k] ? side.field : undefined);
  // n(n − 1) makes the estimate of one pattern unbiased for a fixed number of independent points.
  const constant = sides.reduce(
    (product, side, k) =>
      varies(side) ? product : product * (patterns[k].x.length - (isCross ? 0 : k)) / window.area,
    1,
  );
  const fewest = Math.min(...patterns.map(({ x }) => x.length));
  return {
    patterns,
    isCross,
    local: [own[0], own.at(-1)],
    constant,
    plain: !fields[0] && !fields[1],
    gamma(reach) {
      const overlap = windowOverlap(window, reach);
      const least = LEAST_OVERLAP * window.area;
      const swapped = !fields[0] && fields[1] && meanProduct(window, fields[1], undefined, reach);
      const mean: LagFunction = fields[0]
        ? meanProduct(window, fields[0], fields[1], reach)
        : swapped
        ? (dx, dy) => swapped(-dx, -dy)
        : () => 1;
      const itself =
        fields[0] && !isCross && leaveOut && (inputs[0] as Intensity).method === "kernel"
          ? meanOwnProduct(inputs[0] as KernelIntensity, reach)
          : undefined;
      // What is left of a kernel estimate without the points' own terms must stand clear of its rounding.
      const floor = 1e-9 * mean(0, 0);
      const margin = 1.01;
      return (dx, dy) => {
        const area = overlap(dx, dy);
        const all = mean(dx, dy);
        const left = itself ? itself(dx, dy) : 0;
        return area > least && all > margin * left + floor ? area * (all - left) : 0;
      };
    },
    choices: { weighting, isotropic, leaveOut, renormalise },
    warnings: warningsOf(
      ...inputs,
      fewest < FEW_POINTS &&
        warning(
          "few-points",
          `a pattern has only ${counted(fewest, "point")}, so the estimate is mostly noise`,
        ),
    ),
  };
}

function checkPair(action: string, [a, b]: readonly Pattern[]): void {
  checkSameCoordinates(action, "the second pattern", b.window, a.window);
  if (!sameWindow(a.window, b.window)) {
    throw coded(
      "different-windows",
      new RangeError(
        `Cannot ${action}: the patterns have different windows, a ` +
          `${describeWindow(a.window)} and a ${describeWindow(b.window)}. Crop each to the ` +
          "other's",
      ),
    );
  }
  if (a.x.length > 1 && samePlaces(a, b)) {
    throw coded(
      "same-points",
      new RangeError(
        `Cannot ${action}: the two patterns are the same points. Use kFunction or pairCorrelation`,
      ),
    );
  }
}

function localWeights(
  action: string,
  intensity: Intensity,
  leaveOut: boolean,
  renormalise: boolean,
): Float64Array {
  const { pattern, field, atPoints, leaveOneOut } = intensity as
    & Intensity
    & Partial<Pick<KernelIntensity, "atPoints" | "leaveOneOut">>;
  const looked = () => {
    const raster = rasterOf(action, field, pattern.window);
    return take(raster.values, pointCells(pattern, raster));
  };
  const values = (leaveOut ? leaveOneOut : undefined) ?? atPoints ?? looked();
  const least = 1e-9 * pattern.x.length / pattern.window.area;
  const vanishing = values.findIndex((value) => !(value > least));
  if (vanishing >= 0) {
    throw coded(
      "zero-intensity",
      new RangeError(
        `Cannot ${action}: the intensity vanishes at the point (${pattern.x[vanishing]}, ` +
          `${pattern.y[vanishing]}), whose local weight would be infinite. ` +
          'Use weighting: "global", or a larger bandwidth',
      ),
    );
  }
  const weights = values.map((value) => 1 / value);
  const scale = renormalise ? Math.sqrt(pattern.window.area / sum(weights)) : 1;
  return weights.map((weight) => weight * scale);
}
