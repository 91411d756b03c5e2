import type { Lags } from "../../numeric/correlate.ts";
import { createRandom } from "../../numeric/random.ts";
import { type Grid, stepX, stepY } from "../../geometry/grid.ts";
import { distanceKeeping } from "../../geometry/shape.ts";
import { height, width, type Window } from "../../geometry/window.ts";
import { formatNumber } from "../../value/format.ts";
import type { Lattice } from "./lattice.ts";
import { coded } from "../../value/error.ts";

/** Shifts in whole cells. The first is no shift at all. */
export interface Shifts extends Lags {
  readonly columns: Int32Array;
  readonly rows: Int32Array;
}

/** So that a shift exactly on the circle is inside it in any unit. */
const ROUNDING = 1 + 1e-7;

/** Half the shorter side, cut back until every overlap keeps a quarter of the window. */
export function defaultRadius(window: Window): number {
  return distanceKeeping(window, 1 / 4);
}

function lagsWithin(
  { nx, ny, wrap, raster }: Pick<Lattice, "nx" | "ny" | "wrap"> & { raster: Grid },
  radius: number,
): Lags {
  const reach = (step: number, cells: number) =>
    Math.min(cells - 1, Math.floor(radius * ROUNDING / step));
  return { nx, ny, wrap, reachX: reach(stepX(raster), nx), reachY: reach(stepY(raster), ny) };
}

/** Every shift of the lattice within a radius, or every shift of a torus. */
export function allShifts(lattice: Lattice, radius: number | "window", window: Window): Shifts {
  const { nx, ny, wrap, raster } = lattice;
  const shorter = Math.min(width(window), height(window));
  if (radius === "window" && !wrap) {
    throw coded(
      "conflicting-options",
      new RangeError(
        'Cannot shift over the whole window: long shifts leave no overlap. Use correction: "torus", or give a radius',
      ),
    );
  }
  if (radius !== "window" && wrap && radius >= shorter) {
    throw coded(
      "bad-argument",
      new RangeError(
        `Cannot shift by up to ${formatNumber(radius)}: that goes right round a torus of side ` +
          `${formatNumber(shorter)}. Use a smaller radius, or radius: "window"`,
      ),
    );
  }
  const lags = radius === "window"
    ? { nx, ny, wrap, reachX: nx >> 1, reachY: ny >> 1 }
    : lagsWithin(lattice, radius);
  const most = (2 * lags.reachX + 1) * (2 * lags.reachY + 1);
  const columns = new Int32Array(most);
  const rows = new Int32Array(most);
  let count = 1;
  for (let j = radius === "window" ? lags.reachY - ny + 1 : -lags.reachY; j <= lags.reachY; j++) {
    const last = radius === "window" ? lags.reachX : Math.min(
      lags.reachX,
      Math.floor(
        Math.sqrt(Math.max(0, (radius * ROUNDING) ** 2 - (j * stepY(raster)) ** 2)) /
          stepX(raster),
      ),
    );
    for (let i = radius === "window" ? last - nx + 1 : -last; i <= last; i++) {
      if (i === 0 && j === 0) continue;
      columns[count] = i;
      rows[count++] = j;
    }
  }
  return { ...lags, columns: columns.subarray(0, count), rows: rows.subarray(0, count) };
}

/** No shift, and then `count` of the others, drawn with replacement. */
export function drawShifts(all: Shifts, count: number, seed: number): Shifts {
  const random = createRandom(seed);
  const columns = new Int32Array(count + 1);
  const rows = new Int32Array(count + 1);
  for (let k = 1; k <= count; k++) {
    const drawn = 1 + Math.floor(random() * (all.columns.length - 1));
    columns[k] = all.columns[drawn];
    rows[k] = all.rows[drawn];
  }
  return { ...all, columns, rows };
}

/** The entries of a result of `correlate` that belong to the shifts. */
export function atShifts(
  correlation: Float64Array,
  { columns, rows, reachX, reachY }: Shifts,
): Float64Array {
  const out = new Float64Array(columns.length);
  const stride = 2 * reachX + 1;
  const centre = reachY * stride + reachX;
  for (let k = 0; k < out.length; k++) out[k] = correlation[centre + rows[k] * stride + columns[k]];
  return out;
}
