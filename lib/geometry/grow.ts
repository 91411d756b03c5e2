import { Clipper, EndType, JoinType } from "npm:clipper2-ts@2.0.1";
import { verticesOf } from "./window.ts";

/** Clipper works in whole numbers, and is given this many for the distance by which rings grow. */
const STEPS = 4096;

/**
 * Moves the boundary of a region outwards. Outlines run anticlockwise and holes clockwise, and rings
 * that come to overlap are merged.
 */
export function growRings(rings: readonly Float64Array[], distance: number): Float64Array[] {
  const step = distance / STEPS;
  const [left, bottom] = rings[0];
  const paths = rings.map((ring) =>
    verticesOf(ring).map(([x, y]) => ({
      x: Math.round((x - left) / step),
      y: Math.round((y - bottom) / step),
    }))
  );
  return Clipper.inflatePaths(paths, STEPS, JoinType.Miter, EndType.Polygon).map((path) =>
    Float64Array.from(path.flatMap(({ x, y }) => [left + x * step, bottom + y * step]))
  );
}
