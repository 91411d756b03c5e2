import { lowerBound } from "../../numeric/summaries.ts";
import { binOf, binsOf } from "../pairs/bins.ts";

/**
 * Kaplan and Meier's estimate of the share of distances that exceed each limit. A distance that is
 * longer than its depth, the way to the window's edge, is known only to exceed that depth.
 */
export function kaplanMeier(
  distances: Float64Array,
  depths: Float64Array,
  limits: Float64Array,
): Float64Array {
  const reach = limits.at(-1)!;
  const censored: number[] = [];
  for (let i = 0; i < depths.length; i++) {
    if (distances[i] > depths[i] && depths[i] < reach) censored.push(depths[i]);
  }
  // Between two losses the product of the estimate's factors collapses to one, so the distances
  // need no sorting: it is enough to count them between the losses and the limits.
  const losses = Float64Array.from(censored).sort();
  const steps = new Float64Array(losses.length + limits.length);
  steps.set(losses);
  steps.set(limits, losses.length);
  const bins = binsOf(steps.sort());
  const events = new Int32Array(steps.length);
  for (let i = 0; i < distances.length; i++) {
    const distance = distances[i];
    if (distance <= depths[i] && distance <= reach) events[binOf(bins, distance * distance)]++;
  }
  const survival = new Float64Array(steps.length);
  for (let k = 0, atRisk = distances.length, lost = 0, share = 1; k < steps.length; k++) {
    if (events[k] > 0) share *= 1 - events[k] / atRisk;
    survival[k] = share;
    atRisk -= events[k];
    for (; lost < losses.length && losses[lost] <= steps[k]; lost++) atRisk--;
  }
  return limits.map((limit) => survival[lowerBound(steps, limit)]);
}
