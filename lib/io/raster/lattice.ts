import type { Grid } from "../../geometry/grid.ts";
import type { Points } from "../../geometry/points.ts";
import { checkLimit } from "../limits.ts";

/** Coordinates printed with few digits miss their lattice by up to this share of a step. */
const ROUNDING = 0.02;

/** The lattice positions of values along one axis, if they have any. */
function axisOf(
  values: Float64Array,
): { edges: [number, number]; count: number; index: Float64Array } | undefined {
  const sorted = values.toSorted();
  const low = sorted[0];
  const span = sorted.at(-1)! - low;
  const gaps = sorted.subarray(1).map((value, i) => value - sorted[i]).filter((gap) =>
    gap > span * 1e-7
  ).sort();
  if (gaps.length === 0) return undefined;
  const single = gaps.filter((gap) => gap < 1.5 * gaps[0]);
  const rough = single.reduce((a, b) => a + b) / single.length;
  const count = Math.round(span / rough) + 1;
  const step = span / (count - 1);
  const index = values.map((value) => Math.round((value - low) / step));
  const regular = values.every((value, i) =>
    Math.abs(value - low - index[i] * step) <= ROUNDING * step
  );
  return regular ? { edges: [low - step / 2, low + span + step / 2], count, index } : undefined;
}

/** The grid whose cell centres the points are, and the cell of each; undefined for scattered points. */
export function latticeOf({ x, y }: Points): { grid: Grid; cells: Float64Array } | undefined {
  const columns = axisOf(x);
  const rows = axisOf(y);
  if (!columns || !rows) return undefined;
  const nx = columns.count;
  const cells = columns.index.map((i, k) => rows.index[k] * nx + i);
  // Scattered samples with rounded coordinates also lie on a lattice, but have no neighbours on it.
  if (cells.length < 0.5 * nx * rows.count) {
    const taken = new Set(cells);
    if (
      cells.filter((cell) => taken.has(cell + 1) && taken.has(cell + nx)).length < cells.length / 2
    ) return undefined;
  }
  checkLimit("cells in a raster", nx * rows.count);
  return { grid: { x: columns.edges, y: rows.edges, nx, ny: rows.count }, cells };
}
