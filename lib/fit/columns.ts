import { standardised } from "../intensity/basis.ts";
import { axesOf, type Design, type Term } from "../intensity/design.ts";
import { gram, independentColumns, sandwich } from "../numeric/linear.ts";
import { dot, sum } from "../numeric/summaries.ts";
import { coded } from "../value/error.ts";
import { listed } from "../value/format.ts";

/** One column of a log-linear model, in its covariate's own unit. */
export interface Column {
  readonly owner: string;
  readonly name: string;
  readonly values: Float64Array;
}

/** The columns of a log-linear model over the cells of a design, centred and scaled. */
export interface Columns {
  /** The intercept comes first. */
  readonly values: readonly Float64Array[];
  readonly names: readonly string[];
  /** The covariate that each belongs to; "" for the intercept. */
  readonly owners: readonly string[];
  /** Takes coefficients of these columns to coefficients of the covariates in their own units. */
  readonly toUnits: number[][];
  /** An indicator of every class, also of the first of each covariate, which has no coefficient. */
  readonly classes: readonly Column[];
}

/** A number is one column, a direction two, and a categorical covariate one for each class. */
export function termColumns(term: Term): Column[] {
  const { name: owner, labels, values, period } = term;
  if (period) {
    return axesOf(term).map((axis, k) => ({
      owner,
      name: `${owner}: ${k ? "sine" : "cosine"}`,
      values: axis.map((value) => 2 * Math.PI * value / period),
    }));
  }
  if (!labels) return [{ owner, name: owner, values }];
  return [...new Set(values)].sort((a, b) => a - b).map((code) => ({
    owner,
    name: `${owner}: ${labels[code]}`,
    values: values.map((value) => +(value === code)),
  }));
}

export function columnsOf(action: string, { terms, area }: Design, counts: Float64Array): Columns {
  const byTerm = terms.map(termColumns);
  const classes = byTerm.filter((_, k) => terms[k].labels).flat();
  const raw = byTerm.flatMap((columns, k) => terms[k].labels ? columns.slice(1) : columns);
  checkSupport(action, classes, raw.length + 1, counts);
  const scaled = raw.map(({ values }) => standardised(values, area));
  const values = [area.map(() => 1), ...scaled.map((column) => column.values)];
  const names = ["intercept", ...raw.map(({ name }) => name)];
  const kept = independentColumns(gram(values, area), 1e-10);
  const lost = names.filter((_, k) => !kept.includes(k));
  if (lost.length > 0) {
    throw coded(
      "collinear",
      new RangeError(
        `Cannot ${action}: ${
          listed(lost)
        } is collinear with the covariates before it. Leave it out`,
      ),
    );
  }
  const toUnits = [
    [1, ...scaled.map(({ centre, spread }) => -centre / spread)],
    ...scaled.map(({ spread }, k) => values.map((_, j) => j === k + 1 ? 1 / spread : 0)),
  ];
  return { values, names, owners: ["", ...raw.map(({ owner }) => owner)], toUnits, classes };
}

/** Throws if a class has no points, or if there are fewer points than coefficients. */
export function checkSupport(
  action: string,
  classes: readonly Column[],
  coefficients: number,
  counts: Float64Array,
): void {
  const empty = classes.filter(({ values }) => dot(values, counts) === 0).map(({ name }) => name);
  if (empty.length > 0) {
    throw coded(
      "empty-class",
      new RangeError(
        `Cannot ${action}: there are no points in the class ${listed(empty)}, whose ` +
          "coefficient would be −∞. Merge it with another, by combineFields",
      ),
    );
  }
  if (coefficients > sum(counts)) {
    throw coded(
      "few-points",
      new RangeError(
        `Cannot ${action}: ${sum(counts)} points cannot support ${coefficients} ` +
          "coefficients. Use fewer covariates",
      ),
    );
  }
}

/** Estimates and their covariance, in the covariates' own units. */
export function inUnits(
  { toUnits }: Columns,
  coefficients: readonly number[],
  covariance: number[][],
): { coefficients: Float64Array; standardErrors: Float64Array; covariance: number[][] } {
  const converted = sandwich(toUnits, covariance);
  return {
    coefficients: Float64Array.from(toUnits, (row) => dot(row, coefficients)),
    standardErrors: Float64Array.from(converted, (row, k) => Math.sqrt(row[k])),
    covariance: converted,
  };
}
