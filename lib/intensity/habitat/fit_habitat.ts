// An intensity that is a product of smooth functions of each field, and of each two.
//
// A test of two species is misled only by what both fits miss in the same places. The noise of a fit
// does no such harm, since two independent species have independent noise. So this fit smooths far
// less than a map for the eye should, and follows a step or a narrow niche closely.
import { stepX, stepY } from "../../geometry/grid.ts";
import { sum } from "../../numeric/summaries.ts";
import type { Axis, Habitat, Table } from "./habitat.ts";

/** The expected number of points in each cell of a habitat. */
export interface HabitatFit {
  readonly expected: Float64Array;
  /**
   * A much smoother fit, which no single point can move. Weights must come from this one: those from
   * a close fit are low at a species' own points, and bias the residuals of all species alike.
   */
  readonly broad: Float64Array;
}

/** Each sweep fits what the ones before it missed, which removes most of the bias of smoothing. */
const SWEEPS = { broad: 3, close: 5 };
/** The factors in the bandwidths. Degrees of freedom grow as the root of the count of points. */
const BANDWIDTHS = { broad: 2.5, single: 0.9, crossed: 0.33, surroundings: 1 };
/** So many points are added to both sides of each ratio, which keeps it from 0 and from infinity. */
const PRIOR_POINTS = 0.25;
/** Two fields are crossed only if there are this many points for each such table. */
const POINTS_PER_CROSSING = 40;

/**
 * Fits a species from the rows of the habitat that its points lie in. It is iterative proportional
 * fitting, with each table's ratio of observed to expected points smoothed.
 */
export function fitHabitat(habitat: Habitat, rows: Int32Array): HabitatFit {
  const { area, singles } = habitat;
  const count = rows.length;
  if (singles.length === 0) {
    const even = scaled(area.slice(), count);
    return { expected: even, broad: even };
  }
  const crossed = count >= POINTS_PER_CROSSING * habitat.crossed.length ? habitat.crossed : [];
  const stepsOf = (tables: readonly Table[], bandwidth: number) =>
    tables.map((table) => smoothedRatio(table, rows, bandwidth));
  const swept = (start: Float64Array, sweeps: number, steps: readonly Step[]) => {
    const expected = scaled(start.slice(), count);
    for (let sweep = 0; sweep < sweeps; sweep++) for (const step of steps) step(expected);
    return scaled(expected, count);
  };
  const share = Math.sqrt(singles.length / count);
  const broad = swept(area, SWEEPS.broad, stepsOf(singles, BANDWIDTHS.broad * share));
  const expected = swept(broad, SWEEPS.close, [
    ...stepsOf([surroundings(habitat, broad)], BANDWIDTHS.surroundings / Math.sqrt(count)),
    ...stepsOf(crossed, BANDWIDTHS.crossed * Math.sqrt(crossed.length / Math.sqrt(count))),
    ...stepsOf(singles, BANDWIDTHS.single * share),
  ]);
  return { expected, broad };
}

/** The reach of a cell's surroundings, as a share of the root of the window's area. */
const SURROUNDINGS = 0.013;
const SURROUNDING_BINS = 128;

/**
 * How much better or worse the habitat about each cell is than its own. Seeds fall beyond the
 * habitat of their parents, so two species spill over its borders in the same places.
 */
function surroundings({ cells, inside, area }: Habitat, expected: Float64Array): Table {
  const reach = SURROUNDINGS * Math.sqrt(sum(area));
  const axes = [cells.nx, cells.ny].map((size) => ({ order: "line" as const, size }));
  const decays = [stepX(cells), stepY(cells)].map((step, k) =>
    new Float64Array(axes[k].size).fill(Math.exp(-step / reach))
  );
  const [counts, areas] = [expected, area].map((values) => {
    const image = new Float64Array(cells.area.length);
    for (let row = 0; row < inside.length; row++) image[inside[row]] = values[row];
    smooth(image, axes, decays);
    return image;
  });
  const bins = new Int32Array(inside.length);
  for (let row = 0; row < bins.length; row++) {
    const around = counts[inside[row]] / areas[inside[row]];
    bins[row] = (SURROUNDING_BINS - 1) * around / (around + expected[row] / area[row]);
  }
  return { axes: [{ order: "line", size: SURROUNDING_BINS, bins }], size: SURROUNDING_BINS, bins };
}

function scaled(values: Float64Array, total: number): Float64Array {
  const factor = total / sum(values);
  for (let cell = 0; cell < values.length; cell++) values[cell] *= factor;
  return values;
}

/** Multiplies the expected counts, in place, by one table's smoothed ratio. */
type Step = (expected: Float64Array) => void;

function smoothedRatio(
  table: Table,
  rows: Int32Array,
  bandwidth: number,
): Step {
  const { axes, bins, size } = table;
  const observed = new Float64Array(size);
  for (let i = 0; i < rows.length; i++) observed[bins[rows[i]]]++;
  const decays = axes.map((axis) => decaysAlong(axis, rows, bandwidth));
  smooth(observed, axes, decays);
  const ratio = new Float64Array(size);
  return (expected) => {
    totalByBin(bins, expected, ratio);
    smooth(ratio, axes, decays);
    for (let bin = 0; bin < size; bin++) {
      ratio[bin] = (observed[bin] + PRIOR_POINTS) / (ratio[bin] + PRIOR_POINTS);
    }
    multiplyByBin(bins, ratio, expected);
  };
}

function totalByBin(bins: Int32Array, values: Float64Array, totals: Float64Array): void {
  totals.fill(0);
  for (let cell = 0; cell < bins.length; cell++) totals[bins[cell]] += values[cell];
}

function multiplyByBin(bins: Int32Array, factors: Float64Array, values: Float64Array): void {
  for (let cell = 0; cell < bins.length; cell++) values[cell] *= factors[bins[cell]];
}

/**
 * The factor by which the kernel falls from each bin to the next. Half of the distance between bins
 * is their share of the points, so the kernel is narrow where a species is packed into a niche.
 */
function decaysAlong({ size, bins }: Axis, rows: Int32Array, bandwidth: number): Float64Array {
  const shares = new Float64Array(size);
  for (let i = 0; i < rows.length; i++) shares[bins[rows[i]]] += 1 / rows.length;
  return shares.map((share, bin) =>
    Math.exp(-((share + shares[(bin + 1) % size]) / 2 + 1 / size) / (2 * bandwidth))
  );
}

/** Sums a table, in place, under a two-sided exponential kernel along each axis that has an order. */
function smooth(
  values: Float64Array,
  axes: readonly Omit<Axis, "bins">[],
  decays: readonly Float64Array[],
): void {
  axes.forEach(({ order }, k) => {
    if (order === "classes") return;
    // On a circle, a first lap gathers what comes round from the other end.
    smoothLines(values, k === 0 ? 1 : axes[0].size, decays[k], order === "circle" ? 2 : 1);
  });
}

/** Filters each line of a table forwards and backwards. Its bins are `stride` apart. */
function smoothLines(
  values: Float64Array,
  stride: number,
  decay: Float64Array,
  laps: number,
): void {
  const size = decay.length;
  const before = new Float64Array(size);
  for (let line = 0; line < values.length / size; line++) {
    const start = stride === 1 ? line * size : line;
    for (let lap = 0, carried = 0; lap < laps; lap++) {
      for (let bin = 0; bin < size; bin++) {
        before[bin] = carried;
        carried = (carried + values[start + bin * stride]) * decay[bin];
      }
    }
    for (let lap = 1, carried = 0; lap <= laps; lap++) {
      for (let bin = size - 1; bin >= 0; bin--) {
        carried = carried * decay[bin] + values[start + bin * stride];
        if (lap === laps) values[start + bin * stride] = carried + before[bin];
      }
    }
  }
}
