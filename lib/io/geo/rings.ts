// Brings the rings and lines of a file onto the plane of the analysis.
import type { Points } from "../../geometry/points.ts";
import type { Ring } from "../../geometry/polygon.ts";
import { height, width } from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";
import { checkLimit } from "../limits.ts";
import { boxOf } from "./place.ts";

/** The vertices of some rings, one after another. */
export function verticesIn(rings: readonly Ring[]): Points {
  const vertices = rings.flat();
  if (vertices.length === 0) throw coded("empty-file", new RangeError("it has no vertices"));
  return {
    x: Float64Array.from(vertices, ([x]) => x),
    y: Float64Array.from(vertices, ([, y]) => y),
  };
}

/**
 * Shapes in degrees that lie on both sides of the date line, with longitudes that run on past 180.
 * Otherwise an edge would go the long way round, and the halves of a split shape would not meet.
 */
export function acrossDateLine(shapes: readonly (readonly Ring[])[]): readonly (readonly Ring[])[] {
  const { x } = verticesIn(shapes.flat());
  const isAcross = x.every((longitude) => Math.abs(longitude) > 150) &&
    x.some((longitude) => longitude > 0 && longitude < 180);
  if (!isAcross) return shapes;
  const turned = (ring: Ring) => ring.map(([x, y]) => [x < 0 ? x + 360 : x, y]);
  return shapes.map((rings) => rings.map(turned));
}

/** Long edges get more vertices before they are projected, since a straight one becomes a curve. */
export function movedRings(
  rings: readonly Ring[],
  project: ((points: Points) => Points) | undefined,
): number[][][] {
  checkLimit("vertices", rings.reduce((total, ring) => total + ring.length, 0));
  if (!project) return rings.map((ring) => ring.map(([x, y]) => [x, y]));
  const box = boxOf(verticesIn(rings));
  const longest = Math.max(width(box), height(box)) / 256;
  const dense = rings.map((ring) =>
    ring.flatMap(([x0, y0], i) => {
      const [x1, y1] = ring[i + 1] ?? ring[i];
      const pieces = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / longest) || 1;
      return Array.from(
        { length: pieces },
        (_, k) => [x0 + (x1 - x0) * k / pieces, y0 + (y1 - y0) * k / pieces],
      );
    })
  );
  const { x, y } = project(verticesIn(dense));
  let at = 0;
  return dense.map((ring) => ring.map(() => [x[at], y[at++]]));
}
