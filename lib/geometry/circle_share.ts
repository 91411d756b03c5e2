// Ripley's edge weight. The outline turns once round a point of the window, and the part of it that
// lies inside a circle about the point hides that much of the circle.
import { squaredDistanceToSegment } from "../numeric/nearest.ts";
import { edgesOf, tolerance, type Window } from "./window.ts";

/** The share of a circle of some radius that lies in the window. */
export type CircleShare = (radius: number) => number;

/** An edge as a point sees it. */
interface Sighting {
  /** The distance to its line, and the angles of its ends from the perpendicular. */
  readonly distance: number;
  readonly from: number;
  readonly to: number;
  /** 1 if the point is on the window's side of it, and else −1. */
  readonly side: number;
  /** The distances to its two ends, and to its nearest place. */
  readonly toStart: number;
  readonly toEnd: number;
  readonly nearest: number;
}

/** The share of a circle about a point that lies in the window, for radii up to `reach`. */
export function circleShares(window: Window, reach: number): (x: number, y: number) => CircleShare {
  const edges = edgesOf(window.rings);
  const slack = tolerance(window);
  const sightings = (x: number, y: number, within: number) => {
    const seen: Sighting[] = [];
    let onBoundary = false;
    for (let e = 0; e < edges.length; e += 4) {
      const ax = edges[e] - x;
      const ay = edges[e + 1] - y;
      const dx = edges[e + 2] - edges[e];
      const dy = edges[e + 3] - edges[e + 1];
      if (Math.abs(ax) - Math.abs(dx) > within || Math.abs(ay) - Math.abs(dy) > within) continue;
      const nearest = Math.sqrt(squaredDistanceToSegment(edges, e, x, y));
      onBoundary ||= nearest <= slack;
      if (nearest >= within) continue;
      const length = Math.sqrt(dx * dx + dy * dy);
      const offset = (ax * dy - ay * dx) / length;
      const along = (ax * dx + ay * dy) / length;
      const distance = Math.abs(offset);
      if (distance <= slack) continue;
      seen.push({
        distance,
        from: Math.atan(along / distance),
        to: Math.atan((along + length) / distance),
        side: Math.sign(offset),
        toStart: Math.sqrt(ax * ax + ay * ay),
        toEnd: Math.sqrt((ax + dx) ** 2 + (ay + dy) ** 2),
        nearest,
      });
    }
    return { seen, onBoundary };
  };
  return (x, y) => {
    const { seen, onBoundary } = sightings(x, y, reach);
    const full = onBoundary
      ? sightings(x, y, Infinity).seen.reduce(
        (sum, { from, to, side }) => sum + side * (to - from),
        0,
      )
      : 2 * Math.PI;
    return sharesOf(seen, full, reach);
  };
}

const MOST_BANDS = 128;

/**
 * Radii are cut into bands. An edge that lies wholly inside a band's circles hides a fixed angle, so
 * only the few edges that such a circle can cross are looked at for each radius.
 */
function sharesOf(seen: readonly Sighting[], full: number, reach: number): CircleShare {
  const count = Math.min(MOST_BANDS, 1 + (seen.length >> 1));
  const bandOf = (radius: number) => Math.min(count - 1, Math.floor(radius / reach * count));
  const open = new Float64Array(count + 1);
  const crossed = Array.from({ length: count }, (): Sighting[] => []);
  for (const edge of seen) {
    const last = bandOf(Math.max(edge.toStart, edge.toEnd));
    for (let band = bandOf(edge.nearest); band <= last; band++) crossed[band].push(edge);
    open[last + 1] -= edge.side * (edge.to - edge.from);
  }
  open[0] = full;
  for (let band = 1; band < count; band++) open[band] += open[band - 1];
  return (radius) => {
    const band = bandOf(radius);
    let angle = open[band];
    for (const { distance, from, to, side, toStart, toEnd, nearest } of crossed[band]) {
      if (nearest >= radius) continue;
      const half = toStart < radius && toEnd < radius
        ? Infinity
        : Math.acos(Math.min(1, distance / radius));
      angle -= side * Math.max(0, Math.min(to, half) - Math.max(from, -half));
    }
    return angle > 1e-9 ? angle / (2 * Math.PI) : 0;
  };
}
