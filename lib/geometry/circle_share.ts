// Ripley's edge weight. The window lies to the left of its edges, so going anticlockwise round a
// circle, an arc inside the window starts where an edge leaves the circle and ends where one enters.
import { squaredDistanceToSegment } from "../numeric/nearest.ts";
import { containment } from "./contains.ts";
import { edgesOf, tolerance, type Window } from "./window.ts";

/** The share of a circle of some radius that lies in the window. */
export type CircleShare = (radius: number) => number;

/** The edges that circles about one point can cross, listed for each band of radii. */
interface Bands {
  readonly count: number;
  /** Where each band's list starts in `members`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
  /** The distance to the nearest edge. */
  readonly depth: number;
}

const MOST_BANDS = 256;

/** The share of a circle about a point that lies in the window, for radii up to `reach`. */
export function circleShares(window: Window, reach: number): (x: number, y: number) => CircleShare {
  const edges = edgesOf(window.rings);
  const contains = containment(window);
  // A circle of no radius stands for a very small one, which on the boundary is partly outside.
  const smallest = 1e4 * tolerance(window);
  const farthest = Math.max(reach, smallest);
  const bandsAbout = bandPlanner(edges, farthest);
  return (x, y) => {
    const { count, starts, members, depth } = bandsAbout(x, y);
    return (given) => {
      const radius = given > 0 ? given : smallest;
      if (radius < depth) return 1;
      const band = Math.min(count - 1, (radius / farthest * count) | 0);
      const angle = arcsInside(edges, members, starts[band], starts[band + 1], x, y, radius);
      if (Math.abs(angle) > 1e-9) return (angle > 0 ? angle : angle + 2 * Math.PI) / (2 * Math.PI);
      // The circle is all inside or all outside, and no more than touches the boundary.
      const inside = (at: number) =>
        +contains(x + radius * Math.cos(at), y + radius * Math.sin(at));
      return +(inside(1) + inside(3) + inside(5) >= 2);
    };
  };
}

/** Lists each edge in the bands that lie between its nearest and its farthest place. */
function bandPlanner(edges: Float64Array, reach: number): (x: number, y: number) => Bands {
  const near = new Int32Array(edges.length / 4);
  const from = new Float64Array(near.length);
  const to = new Float64Array(near.length);
  return (x, y) => {
    let found = 0;
    let depth = Infinity;
    for (let e = 0; e < edges.length; e += 4) {
      const ax = edges[e] - x;
      const bx = edges[e + 2] - x;
      if (ax > reach && bx > reach || ax < -reach && bx < -reach) continue;
      const ay = edges[e + 1] - y;
      const by = edges[e + 3] - y;
      if (ay > reach && by > reach || ay < -reach && by < -reach) continue;
      const nearest = Math.sqrt(squaredDistanceToSegment(edges, e, x, y));
      if (nearest > reach) continue;
      depth = Math.min(depth, nearest);
      // The bands are taken a little wide, so that rounding hides no crossing.
      from[found] = nearest / reach * (1 - 1e-9);
      to[found] = Math.sqrt(Math.max(ax * ax + ay * ay, bx * bx + by * by)) / reach * (1 + 1e-9);
      near[found++] = e;
    }
    const count = Math.min(MOST_BANDS, 1 + (found >> 2));
    const bandOf = (share: number) => Math.min(count - 1, share * count) | 0;
    const starts = new Int32Array(count + 2);
    for (let k = 0; k < found; k++) {
      for (let band = bandOf(from[k]), last = bandOf(to[k]); band <= last; band++) {
        starts[band + 2]++;
      }
    }
    for (let band = 2; band < starts.length; band++) starts[band] += starts[band - 1];
    const members = new Int32Array(starts[count + 1]);
    for (let k = 0; k < found; k++) {
      for (let band = bandOf(from[k]), last = bandOf(to[k]); band <= last; band++) {
        members[starts[band + 1]++] = near[k];
      }
    }
    return { count, starts, members, depth };
  };
}

/**
 * The total angle of the arcs inside the window, up to a whole turn. The angles of the crossings are
 * added by multiplying complex numbers, which needs only one arctangent.
 */
function arcsInside(
  edges: Float64Array,
  members: Int32Array,
  first: number,
  end: number,
  x: number,
  y: number,
  radius: number,
): number {
  const perRadius = 1 / radius;
  let real = 1;
  let imaginary = 0;
  for (let k = first; k < end; k++) {
    const e = members[k];
    const ax = (edges[e] - x) * perRadius;
    const ay = (edges[e + 1] - y) * perRadius;
    const bx = (edges[e + 2] - x) * perRadius;
    const by = (edges[e + 3] - y) * perRadius;
    // Each vertex is judged alike for both its edges, so the outline leaves as often as it enters.
    const enters = ax * ax + ay * ay >= 1;
    const leaves = bx * bx + by * by >= 1;
    if (!enters && !leaves) continue;
    const dx = bx - ax;
    const dy = by - ay;
    const square = dx * dx + dy * dy;
    const across = ax * dy - ay * dx;
    const room = square - across * across;
    if (enters && leaves && (room <= 0 || ax * dx + ay * dy >= 0 || bx * dx + by * dy <= 0)) {
      continue;
    }
    const along = Math.sqrt(Math.max(0, room));
    if (enters) {
      const cos = (across * dy - along * dx) / square;
      const sin = (-across * dx - along * dy) / square;
      const turned = real * cos - imaginary * sin;
      imaginary = real * sin + imaginary * cos;
      real = turned;
    }
    if (leaves) {
      const cos = (across * dy + along * dx) / square;
      const sin = (-across * dx + along * dy) / square;
      const turned = real * cos + imaginary * sin;
      imaginary = imaginary * cos - real * sin;
      real = turned;
    }
  }
  return Math.atan2(imaginary, real);
}
