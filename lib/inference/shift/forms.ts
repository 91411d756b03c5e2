// The two ways to evaluate a statistic at many shifts: all at once if it is linear in the
// covariate, and one by one if not.
import { correlate, type ImagePair } from "../../numeric/correlate.ts";
import { sum } from "../../numeric/summaries.ts";
import { pointCells } from "../../geometry/cells.ts";
import type { Points } from "../../geometry/points.ts";
import { type Lattice, latticeValues } from "./lattice.ts";
import { atShifts, type Shifts } from "./shifts.ts";

/** A statistic of one or more components at each shift, and the number of points that it used. */
export interface Shifted {
  readonly components: Float64Array[];
  readonly counts: Float64Array;
}

/** Σ masses(u) · image(u − v) for each of the images, which are zero outside the window. */
export function linearForm(
  lattice: Lattice,
  shifts: Shifts,
  masses: Float64Array,
  counts: Float64Array,
  images: readonly Float64Array[],
): Shifted {
  const folded = lattice.fold(masses);
  const pairs = images.map((image): ImagePair => [folded, image]);
  if (lattice.wrap) {
    const total = sum(counts);
    return {
      components: correlate(pairs, shifts).map((sums) => atShifts(sums, shifts)),
      counts: new Float64Array(shifts.rows.length).fill(total),
    };
  }
  const { area } = lattice.raster;
  const inside = new Float64Array(area.length);
  for (let cell = 0; cell < area.length; cell++) if (area[cell] > 0) inside[cell] = 1;
  const [overlapping, ...components] = correlate([[counts, inside], ...pairs], shifts).map((sums) =>
    atShifts(sums, shifts)
  );
  for (let k = 0; k < overlapping.length; k++) overlapping[k] = Math.floor(overlapping[k] + 0.5);
  return { components, counts: overlapping };
}

/** A statistic of the covariate's `values` at those points whose `indices` are given. */
export type Evaluate = (values: Float64Array, indices: Int32Array) => number;

/** Calls `evaluate` with the shifted covariate at the points that it still covers, if there are `fewest`. */
export function pointwiseForm(
  lattice: Lattice,
  shifts: Shifts,
  points: Points,
  evaluate: Evaluate,
  fewest: number,
): Shifted {
  const { nx, ny, wrap, raster } = lattice;
  const image = latticeValues(lattice, raster.values, 0, NaN);
  const cells = pointCells(points, raster);
  const n = cells.length;
  const columns = cells.map((cell) => cell % raster.nx % nx);
  const rows = cells.map((cell) => Math.floor(cell / raster.nx) % ny);
  const values = new Float64Array(n);
  const indices = new Int32Array(n);
  const counts = new Float64Array(shifts.rows.length);
  const statistic = counts.map((_, k) => {
    const across = shifts.columns[k];
    const up = shifts.rows[k];
    let kept = 0;
    for (let p = 0; p < n; p++) {
      let i = columns[p] - across;
      let j = rows[p] - up;
      if (wrap) {
        i += i < 0 ? nx : i >= nx ? -nx : 0;
        j += j < 0 ? ny : j >= ny ? -ny : 0;
      } else if (i < 0 || i >= nx || j < 0 || j >= ny) continue;
      const value = image[j * nx + i];
      if (Number.isNaN(value)) continue;
      values[kept] = value;
      indices[kept++] = p;
    }
    if (kept < fewest) return 0;
    counts[k] = kept;
    return evaluate(values.subarray(0, kept), indices.subarray(0, kept));
  });
  return { components: [statistic], counts };
}
