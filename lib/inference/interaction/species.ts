// A species as a residual: its points less its fitted intensity, weighted as Pearson's residuals are.
import { fitHabitat, type HabitatFit } from "../../intensity/habitat/fit_habitat.ts";
import { type Habitat, pointRows } from "../../intensity/habitat/habitat.ts";
import { dot, sum, take } from "../../numeric/summaries.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import type { Layout } from "./layout.ts";

/** One species beside its fitted habitat. */
export interface Species {
  readonly points: Pattern;
  /** For each point: its row of the layout, its tile, and its Pearson weight. */
  readonly cells: Int32Array;
  readonly tiles: Int32Array;
  readonly weights: Float64Array;
  /** The weighted number of points that the habitat predicts in each cell. */
  readonly predicted: Float64Array;
  readonly sampled: Sample;
}

/** The weighted points of a species in a regular sample of the cells, in units of its mean intensity. */
export interface Sample {
  /** Their intensity, and their variance if they were Poisson. */
  readonly mean: Float64Array;
  readonly variance: Float64Array;
  /** The sum of the squares of the former, over the sum of the latter. */
  readonly unevenness: number;
}

const SAMPLED_CELLS = 1024;
/** This share of its mean is added to an intensity, so that a stray point cannot outweigh the rest. */
const ADDED_INTENSITY = 0.2;

/** `fit` is for the checks, which compare other fits. */
export function fitSpecies(
  layout: Layout,
  points: Pattern,
  fit: (habitat: Habitat, rows: Int32Array) => HabitatFit = fitHabitat,
): Species {
  const { window, habitat, area, parents, tileOf } = layout;
  const cells = pointRows(layout, points);
  const rows = cells.map((cell) => parents[cell]);
  const { expected, broad } = fit(habitat, rows);
  const perPoint = window.area / rows.length;
  const weights = new Float64Array(expected.length);
  const weighted = new Float64Array(expected.length);
  for (let row = 0; row < weights.length; row++) {
    weights[row] = 1 / Math.sqrt(ADDED_INTENSITY + broad[row] * perPoint / habitat.area[row]);
    weighted[row] = weights[row] * expected[row] / habitat.area[row];
  }
  const predicted = new Float64Array(area.length);
  for (let cell = 0; cell < area.length; cell++) {
    predicted[cell] = area[cell] * weighted[parents[cell]];
  }
  return {
    points,
    cells,
    tiles: cells.map((cell) => tileOf[cell]),
    weights: take(weights, rows),
    predicted,
    sampled: sampleOf(parents, weighted, weights, perPoint),
  };
}

/** Steps of the golden ratio fall in with no length of a row. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function sampleOf(
  parents: Int32Array,
  weighted: Float64Array,
  weights: Float64Array,
  perPoint: number,
): Sample {
  const mean = new Float64Array(SAMPLED_CELLS);
  const variance = new Float64Array(SAMPLED_CELLS);
  for (let k = 0; k < SAMPLED_CELLS; k++) {
    const row = parents[Math.floor(k * GOLDEN % 1 * parents.length)];
    mean[k] = weighted[row] * perPoint;
    variance[k] = weights[row] * mean[k];
  }
  return { mean, variance, unevenness: dot(mean, mean) / sum(variance) };
}
