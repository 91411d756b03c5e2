// Brings points and their window into one coordinate system.
import { pullInside } from "../../geometry/contains.ts";
import { boundingBox, convexHull } from "../../geometry/guess_window.ts";
import type { Points } from "../../geometry/points.ts";
import { polygon, type Ring } from "../../geometry/polygon.ts";
import { aWindow, height, makeWindow, width, type Window } from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";
import { reading } from "../file.ts";
import type { ReadPatternOptions, ReadShapeOptions, Source } from "../options.ts";
import { windowFrom } from "../shape_reader.ts";
import { type Claim, place, type Placement } from "./place.ts";

function readWindow(source: Source, options: ReadShapeOptions = {}): Promise<Window> {
  return reading("a window", source, () => windowFrom(source, options));
}

/** `stored` is the window that the points' own file holds, if it holds one. */
export async function placePoints(
  rows: Points & { readonly claim: Claim },
  options: ReadPatternOptions,
  stored?: readonly Ring[],
): Promise<{ points: Points; window: Window; placement: Placement }> {
  const { window: given = "box" } = options;
  const ready = aWindow.accepts(given) ? given as Window : undefined;
  const placement = await place(rows, rows.claim, { ...options, like: ready ?? options.like });
  let points = placement.move?.forward(rows) ?? { x: rows.x, y: rows.y };
  const guess = (make: typeof boundingBox) =>
    makeWindow({ ...make(points), ...placement.coordinates });

  let window: Window;
  if (ready) window = makeWindow({ ...placement.coordinates, ...ready });
  else if (stored && options.window === undefined && !placement.move) {
    window = polygon(stored, placement.coordinates);
  } else if (given === "box" || given === "hull") {
    window = guess(given === "box" ? boundingBox : convexHull);
  } else if (!placement.coordinates.crs) {
    // The window's file may know the coordinate system that the points' file does not.
    const box = guess(boundingBox);
    const alone = options.crs === "planar" ? undefined : await readWindow(given as Source);
    return await placePoints(rows, {
      ...options,
      window: alone?.crs && !startsLikePlot(box)
        ? alone
        : await readWindow(given as Source, { like: box }),
    });
  } else window = await readWindow(given as Source, { like: guess(boundingBox) });

  const units = [window.unit, placement.coordinates.unit];
  if (units[0] && units[1] && units[0] !== units[1]) {
    throw coded(
      "different-coordinates",
      new RangeError(
        `the points are measured in ${units[1]}, but the window in ${units[0]}. Convert the ` +
          "window with rescale",
      ),
    );
  }
  // A straight edge in degrees is a curve on the map, which the window follows to within this much.
  if (placement.move) points = pullInside(points, window, 0.05 + 1e-6 * width(window));
  return { points, window, placement };
}

function startsLikePlot(box: Window): boolean {
  return Math.abs(box.x[0]) < width(box) && Math.abs(box.y[0]) < height(box);
}
