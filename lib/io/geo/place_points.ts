// Brings points and their window into one coordinate system.
import { pullInside } from "../../geometry/contains.ts";
import { boundingBox, convexHull } from "../../geometry/guess_window.ts";
import type { Points } from "../../geometry/points.ts";
import { polygon, type Ring } from "../../geometry/polygon.ts";
import {
  aWindow,
  type Coordinates,
  height,
  type Interval,
  makeWindow,
  rectangle,
  width,
  type Window,
} from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";
import { reading } from "../file.ts";
import type { ReadPatternOptions, ReadShapeOptions, Source } from "../options.ts";
import { windowFrom } from "../shape_reader.ts";
import type { Move, Placement } from "./move.ts";
import { boxOf, type Claim, place } from "./place.ts";
import { movedRings } from "./rings.ts";

/**
 * `stored` is the window that the points' own file holds, if it holds one. Points that have no
 * place on the plane of a given window are put far outside it.
 */
export async function placePoints(
  rows: Points & { readonly claim: Claim },
  options: ReadPatternOptions,
  stored?: readonly Ring[],
): Promise<{ points: Points; window: Window; placement: Placement }> {
  const { window: given = "box", pixelSize, projectTo } = options;
  const ready = aWindow.accepts(given) ? given as Window : undefined;
  const placement = await place(rows, rows.claim, { ...options, like: ready ?? options.like });
  const { coordinates, move } = placement;
  const isFile = !ready && given !== "box" && given !== "hull";
  const readWindow = (options: ReadShapeOptions) =>
    reading("a window", given, () => windowFrom(given as Source, { pixelSize, ...options }));

  // Points from far and wide leave the choice of a plane to their window.
  if (isFile && move?.isWide) {
    const alone = await readWindow(options.like ? { like: options.like } : { projectTo });
    if (alone.crs) return await placePoints(rows, { ...options, window: alone });
  }
  let points = !move
    ? { x: rows.x, y: rows.y }
    : ready
    ? movedTowards(ready, rows, move)
    : move.forward(rows);
  const guess = (make: typeof boundingBox) => makeWindow({ ...make(points), ...coordinates });
  if (isFile && !coordinates.crs) {
    // The window's file may know the coordinate system that the points' file does not.
    const box = surroundings(points, coordinates);
    const alone = options.crs === "planar" ? undefined : await readWindow({});
    const window = alone?.crs && !startsLikePlot(box) ? alone : await readWindow({ like: box });
    return await placePoints(rows, { ...options, window });
  }

  let window: Window;
  if (ready) window = makeWindow({ ...coordinates, ...ready });
  else if (isFile) window = await readWindow({ like: surroundings(points, coordinates) });
  else if (stored && options.window === undefined) {
    window = polygon(
      movedRings(stored.map((ring) => move ? [...ring, ring[0]] : ring), move?.forward),
      coordinates,
    );
  } else window = guess(given === "box" ? boundingBox : convexHull);

  if (window.unit && coordinates.unit && window.unit !== coordinates.unit) {
    throw coded(
      "different-coordinates",
      new RangeError(
        `the points are measured in ${coordinates.unit}, but the window in ${window.unit}. ` +
          "Convert the window with rescale",
      ),
    );
  }
  // A straight edge in degrees is a curve on the map, which the window follows to within this much.
  if (move) points = pullInside(points, window, 0.05 + 1e-6 * width(window));
  return { points, window, placement };
}

function movedTowards(window: Window, points: Points, move: Move): Points {
  const { x, y } = move.attempt(points);
  const beyond = (value: number, [, high]: Interval) => Number.isNaN(value) ? high + 1e8 : value;
  return {
    x: x.map((value) => beyond(value, window.x)),
    y: y.map((value) => beyond(value, window.y)),
  };
}

/** A rectangle around some points, even if there is only one. */
function surroundings(points: Points, coordinates: Coordinates): Window {
  const widened = ([low, high]: Interval): Interval =>
    low < high ? [low, high] : [low - 0.5, high + 0.5];
  const { x, y } = boxOf(points);
  return rectangle({ x: widened(x), y: widened(y), ...coordinates });
}

function startsLikePlot(box: Window): boolean {
  return Math.abs(box.x[0]) < width(box) && Math.abs(box.y[0]) < height(box);
}
