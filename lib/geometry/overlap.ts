import { correlate, type Lags } from "../numeric/correlate.ts";
import { integral } from "../numeric/quadrature.ts";
import { cellsOf } from "./cells.ts";
import { type Grid, gridAcross, stepX, stepY } from "./grid.ts";
import { edgesOf, height, width, type Window } from "./window.ts";

/** A function of the vector from one point to another. */
export type LagFunction = (dx: number, dy: number) => number;

/** The lags of a grid that reach a little beyond a distance, as far as the grid has any. */
export function lagsTo(grid: Grid, reach: number): Lags {
  const { nx, ny } = grid;
  return {
    nx,
    ny,
    reachX: Math.min(nx, Math.ceil(reach / stepX(grid)) + 2),
    reachY: Math.min(ny, Math.ceil(reach / stepY(grid)) + 2),
  };
}

/** Bilinear interpolation in a table of lags, and 0 beyond it. */
export function interpolated(
  table: Float64Array,
  { reachX, reachY }: Pick<Lags, "reachX" | "reachY">,
  dx: number,
  dy: number,
): LagFunction {
  const stride = 2 * reachX + 1;
  const perX = 1 / dx;
  const perY = 1 / dy;
  return (x, y) => {
    const u = x * perX + reachX;
    const v = y * perY + reachY;
    if (!(u >= 0 && v >= 0 && u < 2 * reachX && v < 2 * reachY)) return 0;
    const i = u | 0;
    const j = v | 0;
    const s = u - i;
    const at = j * stride + i;
    const below = table[at] + s * (table[at + 1] - table[at]);
    const above = table[at + stride] + s * (table[at + stride + 1] - table[at + stride]);
    return below + (v - j) * (above - below);
  };
}

/** A function at the lags of a grid, which has so many for each unit of length. */
export interface LagTable extends Pick<Lags, "reachX" | "reachY"> {
  readonly table: Float64Array;
  readonly perX: number;
  readonly perY: number;
}

/** A smaller share of the window leaves no room for a pair. */
export const LEAST_OVERLAP = 1e-6;

const overlaps = new WeakMap<Window, { reach: number; overlap: LagTable }>();

/** |W ∩ (W + h)| out to a distance: exact for a rectangle, and within about 0.1% of |W| for a polygon. */
export function windowOverlap(window: Window, reach: number): LagFunction {
  const across = width(window);
  const up = height(window);
  if (window.shape === "rectangle") {
    return (dx, dy) => Math.max(0, across - Math.abs(dx)) * Math.max(0, up - Math.abs(dy));
  }
  const overlap = overlapTable(window, reach);
  return interpolated(overlap.table, overlap, 1 / overlap.perX, 1 / overlap.perY);
}

export function overlapTable(window: Window, reach: number): LagTable {
  const known = overlaps.get(window);
  const across = width(window);
  const up = height(window);
  if (known && known.reach >= reach) return known.overlap;
  // Cells on the outline blur it, which costs about a sixth of perimeter × step in area.
  const edges = edgesOf(window.rings);
  let perimeter = 0;
  for (let e = 0; e < edges.length; e += 4) {
    perimeter += Math.hypot(edges[e + 2] - edges[e], edges[e + 3] - edges[e + 1]);
  }
  const cells = cellsOf(
    window,
    gridAcross(
      window,
      Math.min(1536, Math.ceil(Math.max(across, up) * perimeter / (0.008 * window.area) - 1e-6)),
    ),
  );
  const lags = lagsTo(cells, reach);
  const dx = stepX(cells);
  const dy = stepY(cells);
  const table = correlate([[cells.area, cells.area]], lags)[0].map((product) =>
    product / (dx * dy)
  );
  table[table.length >> 1] = window.area;
  const overlap = { ...lags, table, perX: 1 / dx, perY: 1 / dy };
  overlaps.set(window, { reach, overlap });
  return overlap;
}

/** The mean of a function over a circle. Each quadrant is taken alone, since the axes hold its kinks. */
export function circleMean(f: LagFunction, radius: number): number {
  const ofQuadrants = (angle: number) => {
    const x = radius * Math.cos(angle);
    const y = radius * Math.sin(angle);
    return f(x, y) + f(-y, x) + f(-x, -y) + f(y, -x);
  };
  return integral(ofQuadrants, 0, Math.PI / 2, 4) / (2 * Math.PI);
}
