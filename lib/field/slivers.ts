// A GIS that clips a raster to an outline keeps the cells whose centres lie inside. That leaves
// slivers of the window, each part of one cell, without a value.
import { cellsOf } from "../geometry/cells.ts";
import { type Grid, gridPart, stepX, stepY } from "../geometry/grid.ts";
import type { Interval, Window } from "../geometry/window.ts";
import { percent } from "../value/format.ts";
import { warning, warningFields } from "../value/warning.ts";
import { type Field, nameOf } from "./field.ts";

/** A cell that lies this much inside the window is no sliver, and a missing value there is a gap. */
const WHOLE_CELL = 0.999;
/** A spike of the outline may pass between the centres of cells for this many of them. */
const REACH = 3;
/** Slivers that make up more of the window than this are too much to guess. */
const MOST_FILLED = 0.05;
/** Less than this comes from rounding in a file's header, and needs no mention. */
const NEGLIGIBLE = 1e-4;

/** The field with each sliver filled from the nearest cell, or undefined if it has real gaps. */
export function withSliversFilled(field: Field, window: Window): Field | undefined {
  const dx = stepX(field);
  const dy = stepY(field);
  const widened = ([low, high]: Interval, step: number): Interval => [low - step, high + step];
  const frame: Grid = {
    x: widened(field.x, dx),
    y: widened(field.y, dy),
    nx: field.nx + 2,
    ny: field.ny + 2,
  };
  const { part, column, row } = gridPart(frame, window);
  const { area } = cellsOf(window, part);
  const values = new Float64Array(area.length).fill(NaN);
  let covered = 0;
  let filled = 0;
  for (let cell = 0; cell < area.length; cell++) {
    if (area[cell] === 0) continue;
    const i = column - 1 + cell % part.nx;
    const j = row - 1 + Math.floor(cell / part.nx);
    values[cell] = valueIn(field, i, j);
    covered += area[cell];
    if (!Number.isNaN(values[cell])) continue;
    if (area[cell] > WHOLE_CELL * dx * dy) return undefined;
    values[cell] = nearestValue(field, i, j);
    if (Number.isNaN(values[cell])) return undefined;
    filled += area[cell];
  }
  const share = filled / window.area;
  if (covered < window.area * (1 - 1e-7) || share > MOST_FILLED) return undefined;
  const note = share > NEGLIGIBLE && warning(
    "filled-slivers",
    `${nameOf(field)} had no value on ${percent(share)} of the window, in slivers along its ` +
      "edge that are less than a cell wide. They were filled from the nearest cell",
  );
  return { ...field, ...part, values, ...warningFields(field, note) };
}

function valueIn({ values, nx, ny }: Field, i: number, j: number): number {
  return i >= 0 && i < nx && j >= 0 && j < ny ? values[j * nx + i] : NaN;
}

function nearestValue(field: Field, column: number, row: number): number {
  const aspect = stepY(field) / stepX(field);
  let nearest = NaN;
  let least = Infinity;
  for (let j = -REACH; j <= REACH; j++) {
    for (let i = -REACH; i <= REACH; i++) {
      const value = valueIn(field, column + i, row + j);
      const distance = Math.hypot(i, aspect * j);
      // Ties go to the first cell, whatever the rounding of the cell sizes.
      if (Number.isNaN(value) || distance > least * (1 - 1e-4)) continue;
      nearest = value;
      least = distance;
    }
  }
  return nearest;
}
