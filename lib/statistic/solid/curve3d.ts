// What all curves in three dimensions share: their inputs, their distances and their doubts.
import {
  type Cuboid,
  describeCuboid,
  type Points3d,
  sameCuboid,
  sidesOf,
  thickness,
} from "../../geometry/cuboid.ts";
import { type Points, samePlaces } from "../../geometry/points.ts";
import { isSolid, pattern3dOf, type Weighted3d } from "../../intensity/solid/intensity3d.ts";
import { linspace } from "../../numeric/summaries.ts";
import { checkPoints } from "../../pattern/pattern.ts";
import { flattened, type Pattern3d } from "../../pattern/solid/pattern3d.ts";
import { check } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { counted, formatNumber, withUnit } from "../../value/format.ts";
import type { Fields } from "../../value/kind.ts";
import { type Warning, warning } from "../../value/warning.ts";
import type { WeightingOptions } from "../pairs/weighting.ts";
import { makeCurve, type SummaryCurve } from "../statistic.ts";

/** The choices of an estimator in three dimensions. G has none. */
export interface Choices3d extends WeightingOptions {
  /** For a pair correlation, the half-width of its kernel. */
  readonly bandwidth?: number;
  /** For a pair correlation, whether a pair is divided by r² or by the square of its own distance. */
  readonly divisor?: "r" | "d";
}

/** K, L, the pair correlation g or the G function of points in a cuboid. */
export type Curve3d = SummaryCurve<Choices3d, Weighted3d>;

const FEW_POINTS = 10;

/** The patterns of one input or two. It throws unless they are fit for a curve. */
export function patternsOf(action: string, inputs: readonly unknown[]): Pattern3d[] {
  const rule = { expected: "a three-dimensional pattern or intensity", accepts: isSolid };
  const patterns = inputs.map((input, k) => {
    check(action, `the ${k ? "second" : "first"} argument`, input, rule);
    return pattern3dOf(input as Weighted3d);
  });
  const [a, b] = patterns;
  for (const points of patterns) checkPoints(action, flattened(points), b ? 1 : 2);
  if (b && !sameCuboid(a.window, b.window)) {
    throw coded(
      "different-windows",
      new RangeError(
        `Cannot ${action}: the patterns have different windows, a ${describeCuboid(a.window)} ` +
          `and a ${describeCuboid(b.window)}. Make both in one cuboid`,
      ),
    );
  }
  if (b && a.x.length > 1 && samePoints(a, b)) {
    throw coded(
      "same-points",
      new RangeError(
        `Cannot ${action}: the two patterns are the same points. Use the function for one pattern`,
      ),
    );
  }
  return patterns;
}

export function samePoints(a: Partial<Points3d> & Points, b: Partial<Points3d> & Points): boolean {
  return samePlaces(a, b) && a.x.every((_, i) => a.z?.[i] === b.z?.[i]);
}

/** The distances that were asked for, or else 513 from `start` to `end`. */
export function distances3d(
  action: string,
  window: Cuboid,
  given: ArrayLike<number> | undefined,
  [start, end]: readonly number[],
): Float64Array {
  const r = given ? Float64Array.from(given) : linspace(start, end, 513);
  const diagonal = Math.hypot(...sidesOf(window));
  if (r.at(-1)! < diagonal) return r;
  throw coded(
    "too-far",
    new RangeError(
      `Cannot ${action}: r reaches ${formatNumber(r.at(-1)!)}, but no two places in the window ` +
        `are more than ${formatNumber(diagonal)} apart. Keep r below ` +
        `${formatNumber(thickness(window) / 2)}, in the window's unit`,
    ),
  );
}

/** The warning for a slab that is thin against the distances. */
function slabWarning({ r, options, statistic }: Fields<Curve3d>, window: Cuboid): Warning | false {
  const depth = thickness(window);
  const reach = r.at(-1)!;
  const slab = `r reaches ${formatNumber(reach)}, but the window is only ` +
    `${withUnit(depth, window.unit)} thick`;
  if (statistic === "G") {
    return reach > depth / 2 && warning(
      "thin-slab",
      `${slab}. No point is more than ${formatNumber(depth / 2)} from a face, so G stays level ` +
        "beyond that and says nothing there",
    );
  }
  return reach > depth && warning(
    "thin-slab",
    options.isotropic
      ? `${slab}, so beyond that the estimate assumes that the unseen directions are like the rest`
      : `${slab}. Beyond that whole directions are unseen, and the estimate is too low. Use ` +
        "smaller distances, or isotropic: true if all directions are alike",
  );
}

/** The curve with its doubts. A value that is not finite is an error. */
export function finishCurve3d(action: string, curve: Fields<Curve3d>): Curve3d {
  const patterns = curve.inputs.map(pattern3dOf);
  const end = curve.value.findIndex((estimate) => !Number.isFinite(estimate));
  if (end >= 0) {
    throw coded(
      "too-far",
      new RangeError(
        `Cannot ${action}: nothing can be estimated at r = ${formatNumber(curve.r[end])}, where ` +
          "the window or the intensity leaves no room for a pair. Use smaller distances, or a " +
          "smoother intensity",
      ),
    );
  }
  const fewest = Math.min(...patterns.map(({ x }) => x.length));
  return makeCurve<Curve3d>({
    ...curve,
    warnings: [
      curve.inputs,
      fewest < FEW_POINTS && warning(
        "few-points",
        `a pattern has only ${counted(fewest, "point")}, so the estimate is mostly noise`,
      ),
      slabWarning(curve, patterns[0].window),
    ],
  });
}
