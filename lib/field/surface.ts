import { formatNumber } from "../value/format.ts";
import { cellsOf } from "../geometry/cells.ts";
import { type Field, makeField } from "./field.ts";
import { fieldFromFunction } from "./field_from_function.ts";
import { type Raster, rasterOf } from "./raster.ts";
import type { Window } from "../geometry/window.ts";
import { coded } from "../value/error.ts";

/** A quantity that may vary over a window: a number, a field, or a function of x and y. */
export type Surface = number | Field | ((x: number, y: number) => number);

const FUNCTION_RESOLUTION = 256;

/** A surface that must not be negative, such as an intensity, on cells of the window. */
export function surfaceRaster(
  action: string,
  surface: Surface,
  window: Window,
  resolution: number = FUNCTION_RESOLUTION,
): Raster {
  const raster = typeof surface === "number"
    ? {
      ...cellsOf(window, { x: window.x, y: window.y, nx: 1, ny: 1 }),
      values: Float64Array.of(surface),
      low: surface,
      high: surface,
      mean: surface,
      warnings: [],
    }
    : rasterOf(
      action,
      typeof surface === "function"
        ? fieldFromFunction(surface, window, {
          resolution,
          name: "the function",
        })
        : surface,
      window,
    );
  const { low } = raster;
  if (low < 0) {
    throw coded(
      "negative-values",
      new RangeError(
        `Cannot ${action}: it falls to ${formatNumber(low)} in the window, and must not be ` +
          "negative. If it is a logarithm, take its exponential",
      ),
    );
  }
  return raster;
}

/** A number or a field, times a factor. */
export function scaledSurface(surface: number | Field, factor: number): number | Field {
  return typeof surface === "number"
    ? surface * factor
    : makeField({ ...surface, values: surface.values.map((value) => value * factor) });
}
