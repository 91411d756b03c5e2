import { type Field, field, lookup } from "../../field/field.ts";
import { cellCentres, type Grid, stepX, stepY } from "../../geometry/grid.ts";
import { height, width } from "../../geometry/window.ts";
import { boxOf, type Placement, rimOf } from "../geo/place.ts";
import { checkLimit } from "../limits.ts";

/** The projection is exact at this many knots a side, and bilinear between them. */
const KNOTS = 129;

/**
 * A field in another coordinate system, on square cells a little finer than its own. Each takes the
 * value at its centre, so no value is invented. The rim grows by up to a cell, so that the new field
 * covers all that the old one did.
 */
export function warp(
  source: Field,
  { forward, back }: NonNullable<Placement["move"]>,
  placement: Placement,
): Field {
  const rim = forward(rimOf(source));
  const box = boxOf(rim);
  const [mx, my] = [source.x, source.y].map(([low, high]) => (low + high) / 2);
  const { x: [x0, x1, x2], y: [y0, y1, y2] } = forward({
    x: Float64Array.of(mx, mx + stepX(source) / 2, mx),
    y: Float64Array.of(my, my, my + stepY(source) / 2),
  });
  const own = 2 * Math.min(Math.hypot(x1 - x0, y1 - y0), Math.hypot(x2 - x0, y2 - y0));
  const step = Math.min(own, Math.max(width(box), height(box)) / 256);
  const nx = Math.ceil(width(box) / step) + 1;
  const ny = Math.ceil(height(box) / step) + 1;
  const [left, bottom] = [box.x[0] - step / 2, box.y[0] - step / 2];
  checkLimit("cells in a raster", nx * ny);
  const grid: Grid = { x: [left, left + nx * step], y: [bottom, bottom + ny * step], nx, ny };

  const gapX = width(grid) / (KNOTS - 1);
  const gapY = height(grid) / (KNOTS - 1);
  const knots = back(
    cellCentres({
      x: [left - gapX / 2, grid.x[1] + gapX / 2],
      y: [bottom - gapY / 2, grid.y[1] + gapY / 2],
      nx: KNOTS,
      ny: KNOTS,
    }),
  );
  // A raster whose longitudes run to 360 meets them again as negative ones.
  if (source.x[1] > 180 && source.x[1] <= 361) {
    knots.x.forEach((x, k) => knots.x[k] = x < mx - 180 ? x + 360 : x);
  }
  const find = lookup(source);
  const valueAt = (i: number, j: number) => {
    const u = Math.min(KNOTS - 1 - 1e-9, i / nx * (KNOTS - 1));
    const v = Math.min(KNOTS - 1 - 1e-9, j / ny * (KNOTS - 1));
    const k = Math.floor(v) * KNOTS + Math.floor(u);
    const s = u % 1;
    const t = v % 1;
    const mixed = (of: Float64Array) =>
      (1 - t) * ((1 - s) * of[k] + s * of[k + 1]) +
      t * ((1 - s) * of[k + KNOTS] + s * of[k + KNOTS + 1]);
    return [mixed(knots.x), mixed(knots.y)] as const;
  };
  const clamped = (value: number, [low, high]: readonly number[], reach: number) =>
    value < low - reach || value > high + reach ? NaN : Math.max(low, Math.min(high, value));
  const reachX = step * stepX(source) / (2 * Math.hypot(x1 - x0, y1 - y0));
  const reachY = step * stepY(source) / (2 * Math.hypot(x2 - x0, y2 - y0));
  const values = new Float64Array(nx * ny).map((_, cell) => {
    const [x, y] = valueAt(cell % nx + 0.5, Math.floor(cell / nx) + 0.5);
    return find(clamped(x, source.x, reachX), clamped(y, source.y, reachY));
  });
  return field({ ...source, ...grid, values, unit: undefined, ...placement.coordinates });
}
