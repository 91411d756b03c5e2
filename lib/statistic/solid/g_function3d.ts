// The G function in a cuboid, by the same estimator of Kaplan and Meier as in the plane.
import { AXES, ballRadius, ballVolume, thickness, tolerance3d } from "../../geometry/cuboid.ts";
import { aDistanceGrid } from "../../geometry/distances.ts";
import { isIntensity3d, type Weighted3d } from "../../intensity/solid/intensity3d.ts";
import { eachNeighbourhood3d, indexPairs3d } from "../../pattern/solid/pairs3d.ts";
import { checkOptions } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { kaplanMeier } from "../neighbours/kaplan_meier.ts";
import { defineSolidStatistic } from "../statistic.ts";
import { type Curve3d, distances3d, finishCurve3d, patternsOf } from "./curve3d.ts";

/** By default the curve ends where all but one in 100,000 independent points have a neighbour. */
const MOST_EXPECTED = Math.log(1e5);

export function estimateG3d(
  inputs: readonly Weighted3d[],
  options: { readonly r?: ArrayLike<number> },
): Curve3d {
  const action = `estimate the ${
    inputs.length === 2 ? "cross " : ""
  }G function in three dimensions`;
  checkOptions(action, options, { r: aDistanceGrid });
  if (inputs.some(isIntensity3d)) {
    throw coded(
      "planar-only",
      new TypeError(`Cannot ${action}: its form for an intensity is planar. Give it the pattern`),
    );
  }
  const [a, b] = patternsOf(action, inputs);
  const { window } = a;
  const intensity = (b ?? a).x.length / window.volume;
  const end = Math.min(thickness(window) / 2, ballRadius(MOST_EXPECTED / intensity));
  const r = distances3d(action, window, options.r, [0, end]);
  const slack = tolerance3d(window);
  const limits = r.map((distance) => distance + slack);
  // No point lies deeper than half the thickness, so no farther neighbour is ever known to be nearest.
  const reach = Math.min(limits.at(-1)!, thickness(window) / 2 + slack);
  const from = indexPairs3d(a, reach);
  const to = b ? indexPairs3d(b, reach) : from;
  const nearest = new Float64Array(a.x.length).fill(Infinity);
  eachNeighbourhood3d(from, to, (i, { count, index, square }) => {
    for (let k = 0; k < count; k++) {
      nearest[i] = Math.min(nearest[i], square[k]);
      if (!b) nearest[index[k]] = Math.min(nearest[index[k]], square[k]);
    }
  });
  const depths = nearest.map((_, i) =>
    AXES.reduce(
      (depth, axis) =>
        Math.min(depth, from[axis][i] - window[axis][0], window[axis][1] - from[axis][i]),
      Infinity,
    ) + slack
  );
  return finishCurve3d(action, {
    statistic: "G",
    r,
    value: kaplanMeier(nearest.map(Math.sqrt), depths, limits).map((share) => 1 - share),
    theoretical: r.map((distance) => -Math.expm1(-intensity * ballVolume(distance))),
    inputs,
    options: {},
  });
}

defineSolidStatistic<Curve3d>("G", {
  name: ({ inputs }) => inputs.length === 2 ? "Cross G function" : "G function",
  describe: () => "in three dimensions, Kaplan–Meier",
  estimate: (inputs, { r }) => estimateG3d(inputs, { r }).value,
});
