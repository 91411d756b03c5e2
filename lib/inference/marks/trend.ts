// Shuffles marks about their trend in some covariates. The fitted trend stays where it is, and only
// the residuals move. The shuffled residuals are made to fit no trend either, and are scaled back
// to their size, so that every shuffle has the very trend of the data.
import { meaningOf } from "../../field/field.ts";
import { rasterOf } from "../../field/raster.ts";
import { pointCells } from "../../geometry/cells.ts";
import { smoothBasis } from "../../intensity/basis.ts";
import { covariateList, type Covariates, type Term } from "../../intensity/design.ts";
import { residualsFrom } from "../../numeric/least_squares.ts";
import { gram, independentColumns } from "../../numeric/linear.ts";
import { dot, lowerBound, mean, take } from "../../numeric/summaries.ts";
import { centred } from "../../pattern/marks.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import { coded } from "../../value/error.ts";
import { counted } from "../../value/format.ts";

const POINTS_PER_TERM = 4;
const MOST_TERMS = 400;

/**
 * The columns that span the trend: a cubic spline in each covariate, with their products, and a level for each class and
 * each stratum.
 */
export function trendBasis(
  action: string,
  points: Pattern,
  covariates: Covariates,
  strata: Int32Array,
): Float64Array[] {
  const terms: Term[] = covariateList(action, covariates).map((field) => {
    const raster = rasterOf(action, field, points.window);
    const values = take(raster.values, pointCells(points, raster));
    return { ...meaningOf(raster), name: field.name!, values };
  });
  const ones = new Float64Array(points.x.length).fill(1);
  terms.push({ name: "stratum", labels: {}, values: Float64Array.from(strata) });
  checkTerms(action, new Set(strata).size, points);
  const all = smoothBasis({ terms, area: ones });
  const basis = independentColumns(gram(all, ones), 1e-8).map((k) => all[k]);
  checkTerms(action, basis.length, points);
  return basis;
}

function checkTerms(action: string, terms: number, { x }: Pattern): void {
  if (x.length >= POINTS_PER_TERM * terms && terms <= MOST_TERMS) return;
  throw coded(
    "too-large",
    new RangeError(
      `Cannot ${action}: a trend of ${counted(terms, "term")} is too much for ` +
        `${counted(x.length, "point")}. Use fewer covariates or classes`,
    ),
  );
}

/** One mark, split into its trend and the rest. */
export interface Trend {
  readonly fitted: Float64Array;
  /** The mark with its residuals moved as a permutation says. */
  shuffled(permutation: Int32Array): Float64Array;
}

export function trendOf(
  action: string,
  name: string,
  marks: Float64Array,
  basis: readonly Float64Array[],
): Trend {
  const rough = residualsFrom(basis)(centred(marks));
  if (!(dot(rough, rough) > 1e-12 * dot(centred(marks), centred(marks)))) {
    throw coded(
      "constant-mark",
      new RangeError(
        `Cannot ${action}: the trend explains ${name} exactly, so nothing is left to shuffle. ` +
          "Take it out of the covariates",
      ),
    );
  }
  // Large trees vary more than small ones, so the fit is made again in units of the local spread.
  const spread = spreadOf(marks.map((value, i) => value - rough[i]), rough);
  const scaled = (values: Float64Array) => values.map((value, i) => value / spread[i]);
  const residualsOf = residualsFrom(basis.map(scaled));
  const residuals = residualsOf(scaled(centred(marks)));
  const size = dot(residuals, residuals);
  const fitted = marks.map((value, i) => value - spread[i] * residuals[i]);
  return {
    fitted,
    shuffled(permutation) {
      const moved = residualsOf(take(residuals, permutation));
      const factor = Math.sqrt(size / dot(moved, moved));
      return moved.map((residual, i) => fitted[i] + factor * spread[i] * residual);
    },
  };
}

/** The size of the residuals as a straight line in the fitted values, and at least a quarter of their mean size. */
function spreadOf(fitted: Float64Array, residuals: Float64Array): Float64Array {
  const sizes = residuals.map(Math.abs);
  const left = residualsFrom([sizes.map(() => 1), fitted])(sizes);
  const least = mean(sizes) / 4;
  return sizes.map((size, i) => Math.max(least, size - left[i]));
}

const MOST_LEVELS = 10;
const POINTS_PER_LEVEL = 25;

/**
 * Groups the points by the level of each trend. Residuals are exchanged only between points whose
 * fitted values are alike, in case their spread or their skew changes in another way than a line.
 */
export function levelsOf(trends: readonly Trend[]): Int32Array {
  const n = trends[0].fitted.length;
  const groups = Math.min(MOST_LEVELS ** Math.min(2, trends.length), n / POINTS_PER_LEVEL);
  const count = Math.max(1, Math.min(MOST_LEVELS, Math.floor(groups ** (1 / trends.length))));
  const levels = new Int32Array(n);
  for (const { fitted } of trends) {
    // Points in one cell of the covariates have one fitted value, but for rounding.
    const sorted = fitted.toSorted();
    const slack = 1e-9 * (sorted[n - 1] - sorted[0]);
    for (let i = 0; i < n; i++) {
      levels[i] = levels[i] * count + Math.floor(count * lowerBound(sorted, fitted[i] - slack) / n);
    }
  }
  return levels;
}
