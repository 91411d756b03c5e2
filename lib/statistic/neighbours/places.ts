// The places from which nearest points are sought, and how deep in the window each lies.
import { containment, depthIn } from "../../geometry/contains.ts";
import { cellCentres, cellFinder, gridAcross, stepX, stepY } from "../../geometry/grid.ts";
import type { Points } from "../../geometry/points.ts";
import { height, tolerance, width, type Window } from "../../geometry/window.ts";
import { indexNearest } from "../../pattern/nearest_distances.ts";
import { createCache } from "../../value/cache.ts";

/** Places, and the distance from each to the window's edge. */
export interface Places extends Points {
  readonly depths: Float64Array;
}

type DepthFinder = (x: number, y: number, needed: number) => number;

const finders = createCache<Window, DepthFinder>();

/**
 * Finds the depth of a place, with the slack of rounding added. Where it exceeds the depth that is
 * `needed`, any number that does will serve, and most places in a polygon are spared the search.
 */
export function depthFinder(window: Window): DepthFinder {
  return finders(window, 0, () => {
    const depth = depthIn(window);
    const slack = tolerance(window);
    if (window.shape === "rectangle") return (x, y) => depth(x, y) + 2 * slack;
    const grid = gridAcross(window, 128);
    const cellOf = cellFinder(grid);
    const centres = cellCentres(grid);
    const radius = Math.hypot(stepX(grid), stepY(grid)) / 2 + slack;
    const known = new Float64Array(centres.x.length).fill(-1);
    return (x, y, needed) => {
      const cell = cellOf(x, y);
      if (known[cell] < 0) known[cell] = depth(centres.x[cell], centres.y[cell]);
      return known[cell] - radius > needed ? known[cell] - radius : depth(x, y) + 2 * slack;
    };
  });
}

const GOLDEN = (Math.sqrt(5) - 1) / 2;
const lattices = createCache<Window, Places>(2);

/**
 * Places spread evenly over a window: 16 to 32 for each of its points, but from 4,096 to about a
 * million. They step by the golden ratio, so that no planted rows or rounded coordinates line up
 * with them.
 */
export function evenPlaces(window: Window, points: number): Places {
  const wanted = 2 ** Math.max(12, Math.min(20, Math.ceil(Math.log2(16 * points))));
  return lattices(window, wanted, () => {
    const across = width(window);
    const up = height(window);
    const contains = containment(window);
    const tried = Math.min(2 ** 25, Math.round(wanted * across * up / window.area));
    const inside: [number[], number[]] = [[], []];
    for (let k = 0; k < tried; k++) {
      const x = window.x[0] + across * ((0.5 + k * GOLDEN) % 1);
      const y = window.y[0] + up * (k + 0.5) / tried;
      if (!contains(x, y)) continue;
      inside[0].push(x);
      inside[1].push(y);
    }
    const { x, y } = indexNearest({
      x: Float64Array.from(inside[0]),
      y: Float64Array.from(inside[1]),
    });
    const depth = depthFinder(window);
    return { x, y, depths: x.map((_, k) => depth(x[k], y[k], Infinity)) };
  });
}
