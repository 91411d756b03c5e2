// The Delaunay triangles of some points, and the boundary of those that have no long side.
import Delaunator from "npm:delaunator@5.1.0";
import type { Points } from "../../geometry/points.ts";
import { extent } from "../../numeric/summaries.ts";

/** Side k runs from `corners[k]` to the next corner of the triangle ⌊k / 3⌋, clockwise. */
export interface Triangles extends Points {
  readonly corners: Uint32Array;
  /** The same side in the triangle beyond it, or −1 on the convex hull. */
  readonly opposite: Int32Array;
  /** The longest side of each triangle. */
  readonly longest: Float64Array;
}

/** What the triangles with no side over a given length cover. */
export interface Cover {
  /** The boundary, with the triangles on its left. */
  readonly rings: Float64Array[];
  /** The mean area of the triangles, and the square of their coefficient of variation. */
  readonly meanArea: number;
  readonly unevenness: number;
  /** The points that are corners only of other triangles. */
  readonly strays: number[];
}

/** The triangles of points in the unit square. The result lists the points in an order of its own. */
export function triangulate(points: Points): Triangles {
  const { x, y } = inRings(points);
  const flat = new Float64Array(2 * x.length);
  for (let i = 0; i < x.length; i++) {
    flat[2 * i] = x[i];
    flat[2 * i + 1] = y[i];
  }
  const { triangles: corners, halfedges: opposite } = new Delaunator(flat);
  const longest = new Float64Array(corners.length / 3);
  const square = (i: number, j: number) => (x[i] - x[j]) ** 2 + (y[i] - y[j]) ** 2;
  for (let t = 0; t < longest.length; t++) {
    const a = corners[3 * t];
    const b = corners[3 * t + 1];
    const c = corners[3 * t + 2];
    longest[t] = Math.sqrt(Math.max(square(a, b), square(b, c), square(c, a)));
  }
  return { x, y, corners, opposite, longest };
}

/** The points from the middle outwards. Delaunator takes them so, and then stays within the cache. */
function inRings(points: Points): Points {
  const { length } = points.x;
  const [u, v] = [points.x, points.y].map(extent).map(([low, high]) => (low + high) / 2);
  const rings = Math.ceil(Math.sqrt(length));
  const ringOf = (i: number) => rings * ((points.x[i] - u) ** 2 + (points.y[i] - v) ** 2) | 0;
  const starts = new Int32Array(rings + 2);
  for (let i = 0; i < length; i++) starts[ringOf(i) + 1]++;
  for (let ring = 1; ring < starts.length; ring++) starts[ring] += starts[ring - 1];
  const x = new Float64Array(length);
  const y = new Float64Array(length);
  for (let i = 0; i < length; i++) {
    const to = starts[ringOf(i)]++;
    x[to] = points.x[i];
    y[to] = points.y[i];
  }
  return { x, y };
}

export function coverOf({ x, y, corners, opposite, longest }: Triangles, gap: number): Cover {
  const isKept = new Uint8Array(longest.length);
  // Bit 1 marks a corner of any triangle, which a repeated point is not, and bit 2 of a kept one.
  const roles = new Uint8Array(x.length);
  const areaOf = (a: number, b: number, c: number) =>
    ((x[c] - x[a]) * (y[b] - y[a]) - (x[b] - x[a]) * (y[c] - y[a])) / 2;
  let triangles = 0;
  let areas = 0;
  let squares = 0;
  for (let t = 0; t < longest.length; t++) {
    triangles += isKept[t] = Number(longest[t] <= gap);
    for (let side = 3 * t; side < 3 * t + 3; side++) roles[corners[side]] |= 1 + 2 * isKept[t];
    const area = isKept[t] * areaOf(corners[3 * t], corners[3 * t + 1], corners[3 * t + 2]);
    areas += area;
    squares += area * area;
  }
  const isInside = (side: number) => side >= 0 && isKept[side / 3 | 0] === 1;
  const next = (side: number) => side % 3 === 2 ? side - 2 : side + 1;
  const walked = new Uint8Array(corners.length);
  const rings = [];
  for (let first = 0; first < corners.length; first++) {
    if (!isInside(first) || isInside(opposite[first]) || walked[first]) continue;
    const backwards = [];
    for (let side = first; !walked[side];) {
      walked[side] = 1;
      backwards.push(y[corners[side]], x[corners[side]]);
      // Turn about the side's end, through the kept triangles, to the next side of the boundary.
      side = next(side);
      while (isInside(opposite[side])) side = next(opposite[side]);
    }
    rings.push(Float64Array.from(backwards).reverse());
  }
  const strays = [];
  for (let i = 0; i < roles.length; i++) if (roles[i] === 1) strays.push(i);
  const unevenness = squares * triangles / areas ** 2 - 1;
  return { rings, meanArea: areas / triangles, unevenness, strays };
}
