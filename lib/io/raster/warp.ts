// Brings a raster into another coordinate system.
import { cellCentres, cellFinder, type Grid, stepX, stepY } from "../../geometry/grid.ts";
import type { Points } from "../../geometry/points.ts";
import { type Box, height, width } from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";
import type { Move } from "../geo/move.ts";
import { checkLimit } from "../limits.ts";
import { turnedTowards } from "./part.ts";

/** The projection is exact at this many knots a side, and bilinear between them. */
const KNOTS = 129;

/** The lengths on the plane of the sides of a raster's cell at the middle of a box there. */
function cellSides(source: Grid, box: Box, move: Move, isWhole: boolean): [number, number] {
  const middleOf = ({ x, y }: Box) => ({
    x: Float64Array.of((x[0] + x[1]) / 2),
    y: Float64Array.of((y[0] + y[1]) / 2),
  });
  const { x: [mx], y: [found] } = isWhole ? middleOf(source) : move.back(middleOf(box));
  // At a pole, cells have no width.
  const my = move.isFromDegrees ? Math.max(-80, Math.min(80, found)) : found;
  // Beside the edge of a map of the world, only the step inwards has a place.
  const [across, up] = [stepX(source) / 2, stepY(source) / 2];
  const { x, y } = move.attempt({
    x: Float64Array.of(mx, mx + across, mx - across, mx, mx),
    y: Float64Array.of(my, my, my, my + up, my - up),
  });
  const side = (k: number) => 2 * Math.hypot(x[k] - x[0], y[k] - y[0]);
  const sides = [side(1) || side(2), side(3) || side(4)];
  if (sides[0] > 0 && sides[1] > 0) return [sides[0], sides[1]];
  throw coded(
    "no-place",
    new RangeError("its cells have no place on the plane of the data. Check the option crs"),
  );
}

/**
 * A raster on square cells over a box of the plane: a little finer than its own, or else of side
 * `step`. Each takes the value at its centre, so no value is invented. The rim grows by up to a
 * cell, so that the new raster covers all that the old one did.
 */
export function warp(
  source: Grid & { values: Float64Array },
  move: Move,
  box: Box,
  { isWhole, step: given }: { isWhole: boolean; step?: number },
): Grid & { values: Float64Array } {
  const sides = cellSides(source, box, move, isWhole);
  const step = given ?? Math.min(...sides, Math.max(width(box), height(box)) / 256);
  const nx = Math.ceil(width(box) / step) + 1;
  const ny = Math.ceil(height(box) / step) + 1;
  const [left, bottom] = [box.x[0] - step / 2, box.y[0] - step / 2];
  checkLimit("cells in a raster", nx * ny);
  const grid: Grid = { x: [left, left + nx * step], y: [bottom, bottom + ny * step], nx, ny };

  const reachX = step * stepX(source) / sides[0];
  const reachY = step * stepY(source) / sides[1];
  const find = cellFinder(source);
  const { x: [west, east], y: [south, north] } = source;
  const valueAt = (x: number, y: number) =>
    x >= west - reachX && x <= east + reachX && y >= south - reachY && y <= north + reachY
      ? source.values[find(x, y)]
      : NaN;
  const back = (points: Points) => {
    const { x, y } = move.back(points);
    return {
      x: move.isFromDegrees ? x.map((value) => turnedTowards(value, (west + east) / 2)) : x,
      y,
    };
  };
  return { ...grid, values: sampled(grid, back, valueAt, width(source) / 16) };
}

/**
 * The value at the place from which each cell's centre came. Where neighbouring knots came from
 * further apart than `jump`, as at a seam or a pole, each centre is traced by itself.
 */
function sampled(
  grid: Grid,
  back: (points: Points) => Points,
  valueAt: (x: number, y: number) => number,
  jump: number,
): Float64Array {
  const { nx, ny } = grid;
  const gapX = width(grid) / (KNOTS - 1);
  const gapY = height(grid) / (KNOTS - 1);
  const knots = back(
    cellCentres({
      x: [grid.x[0] - gapX / 2, grid.x[1] + gapX / 2],
      y: [grid.y[0] - gapY / 2, grid.y[1] + gapY / 2],
      nx: KNOTS,
      ny: KNOTS,
    }),
  );
  const isSmooth = knots.x.map((x, k) =>
    +[1, KNOTS, KNOTS + 1].every((offset) => Math.abs(knots.x[k + offset] - x) < jump)
  );
  const values = new Float64Array(nx * ny);
  const rough: number[] = [];
  for (let cell = 0; cell < values.length; cell++) {
    const u = (cell % nx + 0.5) / nx * (KNOTS - 1);
    const v = (Math.floor(cell / nx) + 0.5) / ny * (KNOTS - 1);
    const k = Math.floor(v) * KNOTS + Math.floor(u);
    const s = u % 1;
    const t = v % 1;
    const mixed = (of: Float64Array) =>
      (1 - t) * ((1 - s) * of[k] + s * of[k + 1]) +
      t * ((1 - s) * of[k + KNOTS] + s * of[k + KNOTS + 1]);
    if (isSmooth[k]) values[cell] = valueAt(mixed(knots.x), mixed(knots.y));
    else rough.push(cell);
  }
  const { x, y } = back({
    x: Float64Array.from(rough, (cell) => grid.x[0] + (cell % nx + 0.5) * stepX(grid)),
    y: Float64Array.from(rough, (cell) => grid.y[0] + (Math.floor(cell / nx) + 0.5) * stepY(grid)),
  });
  rough.forEach((cell, i) => values[cell] = valueAt(x[i], y[i]));
  return values;
}
