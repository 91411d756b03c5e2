import { sum } from "../../numeric/summaries.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import { shorterSide } from "../../geometry/shape.ts";
import type { Window } from "../../geometry/window.ts";
import { binPairs } from "../pairs/bin_pairs.ts";
import { noEdge } from "../pairs/weighted_pairs.ts";
import { weightingOf } from "../pairs/weighting.ts";
import { type Ring, ringChances } from "./rings.ts";

/** What the variance needs to know of one species. */
export interface Species {
  /** The number of points. */
  readonly count: number;
  /** Its own pair correlation, less 1, in each of the bands. Left out, its points are independent. */
  readonly excess?: Float64Array;
}

const BANDS = 20;

/** The bands of distance in which a species' own pair correlation is estimated: narrow ones first. */
export function bandsOf(window: Window): Ring[] {
  const reach = 0.3 * shorterSide(window);
  return Array.from(
    { length: BANDS },
    (_, k) => [reach * (k / BANDS) ** 2, reach * ((k + 1) / BANDS) ** 2],
  );
}

export function speciesOf(
  points: Pattern,
  bands: readonly Ring[],
  chances: Float64Array = ringChances(points.window, bands),
): Species {
  const count = points.x.length;
  if (count < 2) return { count };
  const shares = binPairs(
    weightingOf("count pairs", [points], {}),
    Float64Array.from(bands, ([, outer]) => outer),
    noEdge,
  ).map((pairs) => 2 * pairs / (count * (count - 1)));
  // With the count fixed, an excess of close pairs is a deficit of far ones. They set the level of 1.
  const far = Math.max(0.2, (1 - sum(shares)) / (1 - sum(chances)));
  return { count, excess: shares.map((share, k) => share / chances[k] - far) };
}
