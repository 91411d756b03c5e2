// What an envelope test takes as its observed curves, and what it refuses.
import { anIntensity } from "../../intensity/intensity.ts";
import { extent } from "../../numeric/summaries.ts";
import { aPattern } from "../../pattern/pattern.ts";
import { customCurve } from "../../statistic/custom.ts";
import { lFunction } from "../../statistic/k_function.ts";
import { patternOf, varies, type Weighted, weightingOf } from "../../statistic/pairs/weighting.ts";
import {
  aCurve,
  curveName,
  pointsOf,
  statisticOf,
  type SummaryCurve,
} from "../../statistic/statistic.ts";
import { check, either, listOf, pairOf } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import type { UserFunctions } from "./replicate.ts";
import { aSolid, isSolid } from "../../intensity/solid/intensity3d.ts";
import { patternsOf, samePoints } from "../../statistic/solid/curve3d.ts";

export const ACTION = "run the envelope test";

/** The curve of a user's statistic. It takes a pattern or an intensity, or two of them. */
export async function customObserved(
  data: Weighted | readonly Weighted[],
  statistic: NonNullable<UserFunctions["statistic"]>,
): Promise<SummaryCurve> {
  const points = either(aPattern, anIntensity, aSolid);
  check(
    ACTION,
    "with the option statistic, the first argument",
    data,
    either(points, pairOf(points)),
  );
  const inputs = [data].flat();
  // Two patterns must be fit for any cross statistic: in one window, and not the same points.
  if (inputs.some(isSolid)) patternsOf(ACTION, inputs);
  else if (inputs.length === 2) weightingOf(ACTION, inputs, {});
  return customCurve(ACTION, await statistic(...inputs), inputs);
}

/** The given curves. A pattern or an intensity stands for its L function. */
export function observedCurves(
  data: SummaryCurve | readonly SummaryCurve[] | Weighted,
): SummaryCurve[] {
  check(
    ACTION,
    "the first argument",
    data,
    either(aCurve, listOf(aCurve), aPattern, anIntensity, aSolid),
  );
  const curves = [data].flat().map((given) =>
    given.kind === "curve" ? unchanged(given) : lFunction(given)
  );
  if (curves.length === 0) {
    throw coded(
      "bad-argument",
      new RangeError(`Cannot ${ACTION}: there are no curves. Give at least one`),
    );
  }
  const [{ inputs }] = curves;
  const shared = curves.every((curve) =>
    curve.inputs.length === inputs.length &&
    curve.inputs.every((input, k) => samePoints(pointsOf(input), pointsOf(inputs[k])))
  );
  if (shared) return curves;
  throw coded(
    "different-points",
    new RangeError(
      `Cannot ${ACTION}: curves that are tested together must come from the same points. Test them one by one`,
    ),
  );
}

/** The simulations repeat the statistic, so they can stand beside a curve only if it gives that curve. */
function unchanged(curve: SummaryCurve): SummaryCurve {
  const { inputs, value } = curve;
  const again = statisticOf(curve).estimate(inputs, curve);
  // Weights that are read from a table depend a little on its reach, which a shortened curve has lost.
  const tabulated = inputs.some((input) =>
    varies(input) || (!isSolid(input) && patternOf(input).window.shape === "polygon")
  );
  const size = extent(again.filter(Number.isFinite).map(Math.abs))[1];
  const slack = (tabulated ? 1e-3 : 1e-6) * size;
  const agrees = (estimate: number, i: number) =>
    Object.is(estimate, value[i]) || Math.abs(estimate - value[i]) <= slack;
  if (again.length === value.length && again.every(agrees)) return curve;
  throw coded(
    "changed-curve",
    new RangeError(
      `Cannot ${ACTION}: this ${
        curveName(curve)
      } is not what its points give, so it was changed, ` +
        "and the simulations would not be. Give the points, and compute your curve from them in " +
        "the option statistic: (points) => ({ r, value })",
    ),
  );
}
