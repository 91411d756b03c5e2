import { squaredDistanceToSegment } from "../../numeric/nearest.ts";
import { edgesOf, tolerance, type Window } from "../../geometry/window.ts";
import type { Edge } from "./weighted_pairs.ts";

/** An edge as a point sees it: its distance, and the angles of its ends from the perpendicular. */
interface Sighting {
  readonly distance: number;
  readonly from: number;
  readonly to: number;
  /** 1 if the point is on the window's side of it. */
  readonly side: number;
}

/** The share of a circle about a point that lies in the window, for radii up to `reach`. */
export function circleShares(
  window: Window,
  reach: number,
): (x: number, y: number) => (radius: number) => number {
  const edges = edgesOf(window.rings);
  const slack = tolerance(window);
  return (x, y) => {
    const sighting = (e: number): Sighting[] => {
      const ax = edges[e] - x;
      const ay = edges[e + 1] - y;
      const dx = edges[e + 2] - edges[e];
      const dy = edges[e + 3] - edges[e + 1];
      const length = Math.hypot(dx, dy);
      const offset = (ax * dy - ay * dx) / length;
      const along = (ax * dx + ay * dy) / length;
      const distance = Math.abs(offset);
      return distance <= slack ? [] : [{
        distance,
        from: Math.atan2(along, distance),
        to: Math.atan2(along + length, distance),
        side: Math.sign(offset),
      }];
    };
    const near: Sighting[] = [];
    let onBoundary = false;
    let full = 2 * Math.PI;
    for (let e = 0; e < edges.length; e += 4) {
      const square = squaredDistanceToSegment(edges, e, x, y);
      if (square < reach * reach) near.push(...sighting(e));
      onBoundary ||= square <= slack * slack;
    }
    if (onBoundary) {
      full = 0;
      for (let e = 0; e < edges.length; e += 4) {
        for (const { from, to, side } of sighting(e)) full += side * (to - from);
      }
    }
    // The outline turns once round the point. The part of it inside the circle hides that much of the circle.
    return (radius) => {
      let angle = full;
      for (const { distance, from, to, side } of near) {
        if (distance >= radius) continue;
        const half = Math.acos(distance / radius);
        angle -= side * Math.max(0, Math.min(to, half) - Math.max(from, -half));
      }
      return angle > 1e-9 ? angle / (2 * Math.PI) : 0;
    };
  };
}

/** Ripley's weights. Within one pattern a pair is met once, so it gets the mean of both its ends. */
export function ripleyEdge(window: Window, reach: number): Edge {
  const sharesAbout = circleShares(window, reach);
  const weigh: Edge["weigh"] = (from, to) => {
    const shares = Array.from(from.x, (x, i) => sharesAbout(x, from.y[i]));
    return (i, { count, index, square }, weights) => {
      for (let k = 0; k < count; k++) {
        const distance = Math.sqrt(square[k]);
        const own = 1 / shares[i](distance);
        weights[k] = (from === to ? (own + 1 / shares[index[k]](distance)) / 2 : own) / window.area;
      }
    };
  };
  return { weigh };
}
