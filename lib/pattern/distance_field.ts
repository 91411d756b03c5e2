import { segmentDistances } from "../numeric/nearest.ts";
import { check, checkOptions, count, either, finite, listOf, text } from "../value/check.ts";
import { checkSameCoordinates } from "../geometry/coordinates.ts";
import type { Field } from "../field/field.ts";
import { fieldFromFunction } from "../field/field_from_function.ts";
import { aPattern, type Pattern } from "./pattern.ts";
import type { Ring } from "../geometry/polygon.ts";
import { aWindow, edgesOf, type Window } from "../geometry/window.ts";

/** Options of {@linkcode distanceField}. */
export interface DistanceFieldOptions {
  /** The number of cells along the longer side of the window. Default: 256. */
  readonly resolution?: number;
  /** Default: "distance". */
  readonly name?: string;
}

/**
 * The distance to the nearest of some points, to some lines, or to the outline of a window.
 *
 * @example
 * ```ts
 * import { distanceField, loadLansing, subset } from "../../mod.ts";
 * const { trees } = await loadLansing();
 * distanceField(subset(trees, "maple"), trees.window);
 * distanceField([[[0, 0.2], [0.5, 0.4], [1, 0.3]]], trees.window, { name: "distance to the path" });
 * ```
 */
export function distanceField(
  to: Pattern | Window | readonly Ring[],
  window: Window,
  options: DistanceFieldOptions = {},
): Field {
  const action = "map the distance";
  const lines = {
    ...listOf(listOf(listOf(finite))),
    expected: "an array of lines, each an array of [x, y]",
  };
  check(action, "the first argument", to, either(aPattern, aWindow, lines));
  check(action, "the second argument", window, aWindow);
  checkOptions(action, options, { resolution: count, name: text });
  if ("kind" in to) {
    checkSameCoordinates(action, "the target", to.kind === "pattern" ? to.window : to, window);
  }
  const segments = !("kind" in to)
    ? Float64Array.from(
      to.flatMap((line) =>
        line.flatMap((
          [x, y],
          i,
        ) => [x, y, (line[i + 1] ?? line[i])[0], (line[i + 1] ?? line[i])[1]])
      ),
    )
    : to.kind === "window"
    ? edgesOf(to.rings)
    : new Float64Array(4 * to.x.length).map((_, k) => (k % 2 === 0 ? to.x : to.y)[k >> 2]);
  if (segments.length === 0) {
    throw new RangeError(`Cannot ${action}: there is nothing to measure to. Check any filter`);
  }
  const { resolution = 256, name = "distance" } = options;
  return fieldFromFunction(segmentDistances(segments), window, {
    resolution,
    name,
    valueUnit: window.unit,
  });
}
