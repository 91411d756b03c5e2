import type { Weighted } from "../pairs/weighting.ts";
import {
  defineNeighbourStatistic,
  type NeighbourCurve,
  type NeighbourOptions,
} from "./neighbour_curve.ts";
import { fromPoints } from "./survival.ts";

const estimate = defineNeighbourStatistic({
  id: "G",
  mostExpected: Math.log(1e5),
  value: (search) => fromPoints(search).map((share) => 1 - share),
  theoretical: (expected) => -Math.expm1(-expected),
});

/**
 * The G function: the share of points whose nearest neighbour is within r. Clustered points lie above
 * the theoretical curve, and regular ones below. Given an intensity, it is van Lieshout's (2011) form.
 *
 * @param points A pattern, or an intensity for the inhomogeneous form.
 * @param options The distances.
 * @returns The curve, which `envelopeTest` can test alone or together with others.
 * @example
 * ```ts
 * import { gFunction, loadLongleaf } from "../../../mod.ts";
 * gFunction((await loadLongleaf()).trees);
 * ```
 */
export function gFunction(points: Weighted, options: NeighbourOptions = {}): NeighbourCurve {
  return estimate([points], options);
}

/**
 * The cross G function: the share of the points of `a` that have a point of `b` within r.
 *
 * @param a The points from which distances are measured, or their intensity.
 * @param b The points to which they are measured, or their intensity.
 * @param options The distances.
 * @returns The curve, which `envelopeTest` can test alone or together with others.
 * @example
 * ```ts
 * import { crossG, loadLansing, splitByType } from "../../../mod.ts";
 * const { hickory, maple } = splitByType((await loadLansing()).trees);
 * crossG(hickory, maple);
 * ```
 */
export function crossG(a: Weighted, b: Weighted, options: NeighbourOptions = {}): NeighbourCurve {
  return estimate([a, b], options);
}
