import { list, nonNegative, type Rule } from "../value/check.ts";
import { formatNumber } from "../value/format.ts";
import { type Warning, warning } from "../value/warning.ts";
import { shorterSide, supportedDistance } from "./shape.ts";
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
    shorterSide(window) / 4,
    Math.sqrt(1000 * window.area / (Math.PI * count)),
  );
}

/** A warning if distances reach beyond what the window's shape supports. */
export function farDistanceWarning(window: Window, reach: number, name = "r"): Warning | false {
  const supported = supportedDistance(window);
  if (reach <= supported) return false;
  const ofBox = Math.min(width(window), height(window));
  return warning(
    "far-distances",
    supported === ofBox / 2
      ? `${name} reaches ${formatNumber(reach)}, over half the window's shorter side. Few pairs ` +
        `lie so far apart, and beyond ${formatNumber(ofBox)} whole directions are unseen`
      : `${name} reaches ${formatNumber(reach)}, but the window is narrow or in pieces. In some ` +
        "directions few pairs or none lie so far apart, which biases estimates. Keep " +
        `${name} below ${formatNumber(supported, 3)}`,
  );
}
