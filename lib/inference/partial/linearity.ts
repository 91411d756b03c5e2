// Spectra remove only what a covariate predicts linearly. If two types bend away from their straight
// lines in the same places, what is left looks like an interaction.
import type { Field } from "../../field/field.ts";
import { cellCentres } from "../../geometry/grid.ts";
import { smoothBasis } from "../../intensity/basis.ts";
import { designOf } from "../../intensity/design.ts";
import { fitHabitat } from "../../intensity/habitat/fit_habitat.ts";
import { habitatOf, pointRows } from "../../intensity/habitat/habitat.ts";
import { combination, gram, independentColumns, solvePositive } from "../../numeric/linear.ts";
import { dot, sum, take } from "../../numeric/summaries.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import { HABITAT } from "../../spectral/processes.ts";
import type { Question } from "../../spectral/question.ts";
import type { Spectra } from "../../spectral/spectra.ts";
import { listed } from "../../value/format.ts";
import { type Warning, warning } from "../../value/warning.ts";
import { type Tiles, tilesOf } from "../tiles/tiles.ts";

/** How a type's fitted intensity departs from the best linear one. */
interface Bend {
  /** The departure in each cell, times the root of the cell's area. */
  readonly shape: Float64Array;
  /** Whether it is more than the type's own clustering would give. */
  readonly isClear: boolean;
}

const ACTION = "check the covariates";
const MOST_CELLS = 256 * 256;
/** A clear bend has so many times the χ² that its degrees of freedom would give by chance. */
const CLEAR = 3;
const LEAST_CORRELATION = 0.3;

/** Warns of the first of the questions whose two types share a bend. */
export function sharedBend(spectra: Spectra, questions: readonly Question[]): Warning | false {
  const { processes, window } = spectra;
  const [{ listed: rows, accounted, given }] = questions;
  const fields = rows.slice(0, accounted).flatMap((row) => processes[row].field ?? []);
  const isFitted = given.includes(HABITAT) && !fields.some(({ name }) => name === HABITAT) &&
    !spectra.types.includes(HABITAT);
  if (fields.length === 0 || isFitted) return false;
  const bendOf = bendFinder(window, fields);
  const bends = new Map<number, Bend>();
  for (const { listed: own, places } of questions) {
    const [x, y] = places.map((place) => own[place]);
    if (x === y || processes[x].mark || processes[y].mark) continue;
    const [a, b] = [x, y].map((row) =>
      bends.getOrInsertComputed(row, () => bendOf(processes[row].points!))
    );
    const correlation = dot(a.shape, b.shape) /
      Math.sqrt(dot(a.shape, a.shape) * dot(b.shape, b.shape));
    if (a.isClear && b.isClear && Math.abs(correlation) > LEAST_CORRELATION) {
      return warning(
        "nonlinear-habitat",
        `${processes[x].name} and ${processes[y].name} both follow ${
          listed(fields.map(({ name }) => name!))
        } ` +
          "in a way that is not linear, and what is left of that looks like an interaction. Give spectra " +
          "the option habitat in place of covariates, or use interactionTest",
      );
    }
  }
  return false;
}

function bendFinder(
  window: Spectra["window"],
  fields: readonly Field[],
): (points: Pattern) => Bend {
  const habitat = habitatOf(ACTION, window, fields, MOST_CELLS);
  const { cells, inside, area } = habitat;
  const all = smoothBasis(
    designOf(ACTION, window, fields, { cells, mostCells: MOST_CELLS }),
    "linear",
  );
  const columns = independentColumns(gram(all, area), 1e-8).map((k) => all[k]);
  const products = gram(columns, area);
  const centres = cellCentres(cells);
  const tiles = tilesOf({ x: take(centres.x, inside), y: take(centres.y, inside) }, {
    count: 64,
    weights: area,
  });
  return (points) => {
    const rows = pointRows(habitat, points);
    const { broad } = fitHabitat(habitat, rows);
    const [coefficients] = solvePositive(products, [columns.map((column) => dot(column, broad))])!;
    const linear = combination(columns, coefficients);
    const shape = broad.map((count, row) =>
      (count / area[row] - linear[row]) * Math.sqrt(area[row])
    );
    const least = 0.1 * rows.length / window.area;
    let chiSquared = 0;
    for (let row = 0; row < area.length; row++) {
      chiSquared += shape[row] ** 2 / Math.max(least, broad[row] / area[row]);
    }
    // The broad fit has about this many degrees of freedom beyond the line.
    const degrees = Math.max(2, Math.sqrt(fields.length * rows.length) / 6);
    return { shape, isClear: chiSquared > CLEAR * degrees * dispersion(tiles, rows, broad) };
  };
}

/** The variance of the tiles' counts about their fitted values, over that of Poisson counts. */
function dispersion({ count, tileOf }: Tiles, rows: Int32Array, fitted: Float64Array): number {
  const observed = new Float64Array(count);
  const expected = new Float64Array(count);
  for (let row = 0; row < fitted.length; row++) expected[tileOf[row]] += fitted[row];
  for (const row of rows) observed[tileOf[row]]++;
  const squares = expected.map((due, tile) => (observed[tile] - due) ** 2 / Math.max(1, due));
  return Math.max(1, sum(squares) / count);
}
