import { list, nonNegative, type Rule } from "../value/check.ts";
import { height, width, type Window } from "./window.ts";

export const aDistanceGrid: Rule = {
  expected: "an array of increasing distances, none of them negative",
  accepts: (value) =>
    list.accepts(value) && (value as number[]).length > 0 &&
    (value as number[]).every((r, i, all) => nonNegative.accepts(r) && (i === 0 || r > all[i - 1])),
};

/** spatstat's rule: a quarter of the shorter side, or less if that would hold over 1,000 neighbours. */
export function defaultReach(window: Window, count: number): number {
  return Math.min(
    Math.min(width(window), height(window)) / 4,
    Math.sqrt(1000 * window.area / (Math.PI * count)),
  );
}
