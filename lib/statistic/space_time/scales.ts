// The distances and lags of a statistic of space and time, and the sums over pairs within them.
import { aDistanceGrid, defaultReach } from "../../geometry/distances.ts";
import { tolerance } from "../../geometry/window.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import {
  describeLag,
  type Period,
  type TimeOptions,
  timeRules,
  type Times,
} from "../../pattern/time/times.ts";
import { either, nonNegative, positive, type Rule } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { checkMemory } from "../../value/memory.ts";
import { checkedDistances } from "../curve.ts";

/** What every statistic of space and time takes. */
export interface SpaceTimeOptions extends TimeOptions {
  /** Increasing distances. Default: 10, each a factor of 1.4 beyond the last, up to the reach of `kFunction`. */
  readonly r?: number | ArrayLike<number>;
  /**
   * Increasing lags, in the unit of the times. Default: likewise, up to a fifth of the period, or to
   * where an event would have 20 others within the largest distance.
   */
  readonly lags?: number | ArrayLike<number>;
}

export const spaceTimeRules: Record<keyof SpaceTimeOptions, Rule> = {
  ...timeRules,
  r: either(positive, aDistanceGrid),
  lags: either(nonNegative, aDistanceGrid),
};

export interface Scales {
  readonly r: Float64Array;
  readonly lags: Float64Array;
}

const STEPS = 10;
const NEIGHBOURS = 20;

const upTo = (largest: number) =>
  Float64Array.from({ length: STEPS }, (_, k) => largest * Math.SQRT2 ** (k + 1 - STEPS));
const asList = (given: number | ArrayLike<number>) =>
  Float64Array.from(typeof given === "number" ? [given] : given);

export function scalesOf(
  action: string,
  { x, window }: Pattern,
  times: Times,
  options: SpaceTimeOptions,
): Scales {
  const reach = defaultReach(window, x.length);
  const r = options.r === undefined
    ? upTo(reach)
    : checkedDistances(action, window, asList(options.r));
  const { duration, step } = times;
  const share = NEIGHBOURS * window.area / (2 * x.length * Math.PI * reach ** 2);
  const usual = upTo(duration * Math.min(1 / 5, share));
  const lags = options.lags !== undefined
    ? asList(options.lags)
    : step > 0
    ? Float64Array.from(new Set(usual.map((lag) => step * Math.floor(lag / step + 1e-6))))
    : usual;
  checkMemory(action, 100 * r.length * lags.length, () => "Use fewer distances or lags");
  if (lags.at(-1)! < duration - step) return { r, lags };
  throw coded(
    "too-far",
    new RangeError(
      `Cannot ${action}: the lags reach ${
        describeLag(lags.at(-1)!, times)
      }, and the whole period is ` +
        `only ${
          describeLag(duration, times)
        }. Keep them below half of that, in the unit of the times`,
    ),
  );
}

/** The scales with a little added, so that a pair exactly at one counts although it was rounded. */
export function limitsOf(
  { r, lags }: Scales,
  { window }: Pattern,
  { start, duration }: Period,
): Scales {
  const slack = 1e-11 * duration + 8 * Number.EPSILON * (Math.abs(start) + duration);
  return {
    r: r.map((distance) => distance + tolerance(window)),
    lags: lags.map((lag) => lag + slack),
  };
}

/** From the totals of each ring at each band of lags, to those of the cylinders, in place. */
export function accumulateBoth(totals: Float64Array, distances: number): Float64Array {
  for (let at = 0; at < totals.length; at++) if (at % distances > 0) totals[at] += totals[at - 1];
  for (let at = distances; at < totals.length; at++) totals[at] += totals[at - distances];
  return totals;
}

/** A flat table as a row for each lag. */
export function byLag(table: Float64Array, { r, lags }: Scales): Float64Array[] {
  return Array.from(lags, (_, l) => table.slice(l * r.length, (l + 1) * r.length));
}
