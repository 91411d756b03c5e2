// A species as a residual: its points less its fitted intensity, weighted as Pearson's residuals are.
import { fitHabitat, type HabitatFit } from "../../intensity/habitat/fit_habitat.ts";
import { type Habitat, pointRows } from "../../intensity/habitat/habitat.ts";
import { dot, sum, take } from "../../numeric/summaries.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import type { Layout } from "./layout.ts";

/** One species beside its fitted habitat. */
export interface Species {
  readonly points: Pattern;
  /** For each point: its cell, its tile, and its Pearson weight. */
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

/** `fit` gives a species' expected count in each cell of the habitat. */
export function fitSpecies(
  { window, habitat, tiles }: Layout,
  all: readonly Pattern[],
  fit: (habitat: Habitat, rows: Int32Array, points: Pattern) => HabitatFit = fitHabitat,
): Species[] {
  const { area } = habitat;
  const placeOf = new Int32Array(area.length);
  for (let place = 0; place < area.length; place++) placeOf[tiles.order[place]] = place;
  return all.map((points) => {
    const rows = pointRows(habitat, points);
    const { expected, broad } = fit(habitat, rows, points);
    const perPoint = window.area / rows.length;
    const weights = new Float64Array(area.length);
    const predicted = new Float64Array(area.length);
    for (let row = 0; row < area.length; row++) {
      weights[row] = 1 / Math.sqrt(ADDED_INTENSITY + broad[row] * perPoint / area[row]);
      predicted[placeOf[row]] = expected[row] * weights[row];
    }
    return {
      points,
      cells: rows.map((row) => placeOf[row]),
      tiles: rows.map((row) => tiles.tileOf[row]),
      weights: take(weights, rows),
      predicted,
      sampled: sampleOf((row) => expected[row] * perPoint / area[row], weights),
    };
  });
}

/** Steps of the golden ratio fall in with no length of a row. */
const GOLDEN = (Math.sqrt(5) - 1) / 2;

function sampleOf(relative: (row: number) => number, weights: Float64Array): Sample {
  const mean = new Float64Array(SAMPLED_CELLS);
  const variance = new Float64Array(SAMPLED_CELLS);
  for (let k = 0; k < SAMPLED_CELLS; k++) {
    const row = Math.floor(k * GOLDEN % 1 * weights.length);
    mean[k] = weights[row] * relative(row);
    variance[k] = weights[row] * mean[k];
  }
  return { mean, variance, unevenness: dot(mean, mean) / sum(variance) };
}
