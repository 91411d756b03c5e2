import { type Cells, cellsOf } from "../../geometry/cells.ts";
import { cellSlack, stepX, stepY } from "../../geometry/grid.ts";
import type { Raster } from "../../field/raster.ts";
import { resample } from "../../field/resample.ts";
import { height, width, type Window } from "../../geometry/window.ts";
import { coded } from "../../value/error.ts";

/** How a shift treats what it moves over the edge: drops it, or brings it in on the other side. */
export type Correction = "variance" | "torus";

/** The lattice on which a covariate is shifted. */
export interface Lattice {
  readonly nx: number;
  readonly ny: number;
  readonly wrap: boolean;
  /** The covariate on cells of the window. On a torus, its last column and row may be a seam. */
  readonly raster: Raster;
  /** Adds up masses on the raster's cells into masses on the lattice. */
  fold(masses: Float64Array): Float64Array;
}

export function latticeOf(raster: Raster, window: Window, correction: Correction): Lattice {
  if (correction === "variance") {
    return {
      nx: raster.nx,
      ny: raster.ny,
      wrap: false,
      raster,
      fold: (masses) => masses,
    };
  }
  if (window.shape !== "rectangle") {
    throw coded(
      "not-applicable",
      new RangeError(
        'Cannot use the torus correction: the window is not a rectangle, so its edges do not join. Use correction: "variance"',
      ),
    );
  }
  // An axis keeps the covariate's cells if a whole number of them tiles it, and is resampled if not.
  const columns = width(window) / stepX(raster);
  const rows = height(window) / stepY(raster);
  const [nx, ny] = [columns, rows].map((cells) => Math.max(1, Math.round(cells + 1e-6)));
  const slack = cellSlack(raster);
  const tilesX = Math.abs(columns - nx) < slack;
  const tilesY = Math.abs(rows - ny) < slack;
  const cells = cellsOf(window, {
    x: tilesX ? raster.x : window.x,
    y: tilesY ? raster.y : window.y,
    nx: tilesX ? raster.nx : nx,
    ny: tilesY ? raster.ny : ny,
  });
  return {
    nx,
    ny,
    wrap: true,
    raster: resample(raster, cells),
    fold: (masses) => foldSeam(masses, cells, nx, ny),
  };
}

function foldSeam(masses: Float64Array, cells: Cells, nx: number, ny: number): Float64Array {
  if (cells.nx === nx && cells.ny === ny) return masses;
  const folded = new Float64Array(nx * ny);
  for (let j = 0; j < cells.ny; j++) {
    const from = j * cells.nx;
    const to = (j % ny) * nx;
    if (j < ny) folded.set(masses.subarray(from, from + nx), to);
    else for (let i = 0; i < nx; i++) folded[to + i] += masses[from + i];
    if (cells.nx > nx) folded[to] += masses[from + nx];
  }
  return folded;
}

/** Values on the raster's cells, less `centre`, on the lattice. They are `outside` beyond the window. */
export function latticeValues(
  { raster: { area }, wrap, fold }: Lattice,
  values: Float64Array,
  centre: number,
  outside: number,
): Float64Array {
  const out = new Float64Array(area.length);
  if (!wrap) {
    for (let cell = 0; cell < area.length; cell++) {
      out[cell] = area[cell] > 0 ? values[cell] - centre : outside;
    }
    return out;
  }
  for (let cell = 0; cell < area.length; cell++) out[cell] = (values[cell] - centre) * area[cell];
  const totals = fold(out);
  const areas = fold(area);
  for (let cell = 0; cell < totals.length; cell++) totals[cell] /= areas[cell];
  return totals;
}
