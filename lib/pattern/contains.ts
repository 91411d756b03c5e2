import { edgesOf, height, tolerance, type Window } from "./window.ts";

/** Tells whether a point lies in a window. The boundary is inside. */
export type Containment = (x: number, y: number) => boolean;

const plans = new WeakMap<Window, Containment>();

/** The containment test of a window, planned once. */
export function containment(window: Window): Containment {
  return plans.getOrInsertComputed(window, plan);
}

function plan(window: Window): Containment {
  const slack = tolerance(window);
  const left = window.x[0] - slack, right = window.x[1] + slack;
  const bottom = window.y[0] - slack, top = window.y[1] + slack;
  const inBox: Containment = (x, y) => x >= left && x <= right && y >= bottom && y <= top;
  if (window.shape === "rectangle") return inBox;

  // Each horizontal strip lists the edges that reach into it: on average at most 16 strips an edge.
  const edges = edgesOf(window.rings), edgeCount = edges.length / 4;
  let climb = 0;
  for (let e = 0; e < edges.length; e += 4) climb += Math.abs(edges[e + 3] - edges[e + 1]);
  const count = Math.ceil(edgeCount * Math.min(1, 16 * height(window) / climb));
  const stripOf = (y: number) => Math.max(0, Math.min(count - 1, Math.floor((y - bottom) / (top - bottom) * count)));
  const strips: number[][] = Array.from({ length: count }, () => []);
  for (let e = 0; e < edges.length; e += 4) {
    const last = stripOf(Math.max(edges[e + 1], edges[e + 3]) + slack);
    for (let s = stripOf(Math.min(edges[e + 1], edges[e + 3]) - slack); s <= last; s++) strips[s].push(e);
  }

  return (x, y) => {
    if (!inBox(x, y)) return false;
    const strip = strips[stripOf(y)];
    let inside = false;
    for (const e of strip) {
      const y0 = edges[e + 1] - y, y1 = edges[e + 3] - y;
      if (y0 > 0 !== y1 > 0 && ((edges[e] - x) * y1 > (edges[e + 2] - x) * y0) === y1 > 0) inside = !inside;
    }
    return inside || strip.some((e) => squaredDistanceToEdge(edges, e, x, y) <= slack * slack);
  };
}

/** The squared distance from a point to the edge that starts at index `e` (see `edgesOf`). */
export function squaredDistanceToEdge(edges: Float64Array, e: number, x: number, y: number): number {
  const px = x - edges[e], py = y - edges[e + 1];
  const dx = edges[e + 2] - edges[e], dy = edges[e + 3] - edges[e + 1];
  const along = Math.max(0, Math.min(1, (px * dx + py * dy) / (dx * dx + dy * dy) || 0));
  return (px - along * dx) ** 2 + (py - along * dy) ** 2;
}
