import { normalCdf } from "../numeric/distributions.ts";
import { dot, take } from "../numeric/summaries.ts";
import { cellCounts, cellsOf, scatter } from "../geometry/cells.ts";
import type { Field } from "../field/field.ts";
import { gridAcross } from "../geometry/grid.ts";
import { checkPoints, type Pattern } from "../pattern/pattern.ts";
import { fieldOfCells } from "../field/raster.ts";
import { counted, listed } from "../value/format.ts";
import type { Row } from "../value/kind.ts";
import { warningsOf } from "../value/warning.ts";
import { covariateList, type Covariates, type Design, designOf } from "../intensity/design.ts";
import { type Intensity, intensityMeaning, makeIntensity } from "../intensity/intensity.ts";
import { type Columns, columnsOf, inUnits, regress, type Regression } from "./regression.ts";

/** How the points of a fitted model interact. */
export type Interaction =
  | { readonly model: "poisson" }
  | { readonly model: "thomas"; readonly parentIntensity: number; readonly sigma: number }
  | { readonly model: "maternCluster"; readonly parentIntensity: number; readonly radius: number }
  | { readonly model: "lgcp"; readonly variance: number; readonly scale: number }
  | {
    readonly model: "strauss";
    readonly interaction: number;
    readonly radius: number;
    readonly hardCore: number;
  };

/** A parametric model whose trend is exp(β₀ + β₁C₁ + …). */
export interface LogLinearFit extends Intensity {
  /** Always "logLinear". */
  readonly method: "logLinear";
  /** The covariates, each with a name. */
  readonly covariates: readonly Field[];
  /** The name of each coefficient. */
  readonly names: readonly string[];
  /** The covariate that each coefficient belongs to; "" for the intercept. */
  readonly owners: readonly string[];
  /** The coefficients, with the intercept first. A class is compared with its covariate's first. */
  readonly coefficients: Float64Array;
  /** Their standard errors, under the model's interaction. */
  readonly standardErrors: Float64Array;
  /** Their covariance. */
  readonly covariance: readonly (readonly number[])[];
  /** The interaction. */
  readonly interaction: Interaction;
  /** For a Strauss model, exp(β₀ + β₁C₁ + …), which is not its intensity. */
  readonly trend?: Field;
}

/**
 * The log-linear Poisson model, by maximum likelihood. Its standard errors assume independent
 * points, and are far too small for clustered ones: see `fitCluster`.
 *
 * @example
 * ```ts
 * import { loadBci, logLinearIntensity } from "../../mod.ts";
 * const { trees, elevation, gradient } = await loadBci();
 * logLinearIntensity(trees, [elevation, gradient]).coefficients;
 * ```
 */
export function logLinearIntensity(pattern: Pattern, covariates: Covariates = []): LogLinearFit {
  return poissonFit(modelFrame("fit the log-linear intensity", pattern, covariates)).fit;
}

/** The data of a log-linear model, on cells. */
export interface ModelFrame {
  readonly action: string;
  readonly pattern: Pattern;
  readonly fields: readonly Field[];
  readonly design: Design;
  readonly counts: Float64Array;
  readonly columns: Columns;
}

export function modelFrame(action: string, pattern: Pattern, covariates: Covariates): ModelFrame {
  checkPoints(action, pattern);
  const fields = covariateList(action, covariates);
  const { window } = pattern;
  const design = designOf(action, window, fields, {
    cells: fields.length === 0 ? cellsOf(window, gridAcross(window, 128)) : undefined,
  });
  const counts = take(cellCounts(pattern, design.cells), design.inside);
  return { action, pattern, fields, design, counts, columns: columnsOf(action, design, counts) };
}

export function poissonFit(frame: ModelFrame): { fit: LogLinearFit; regression: Regression } {
  const { action, design, counts, columns } = frame;
  const regression = regress(
    action,
    columns.values,
    design.area,
    columns.values.map((column) => dot(column, counts)),
  );
  return { regression, fit: makeFit(frame, regression, regression.inverse, { model: "poisson" }) };
}

const MODEL_NAMES = {
  poisson: "Poisson",
  thomas: "Thomas",
  maternCluster: "Matérn cluster",
  lgcp: "log-Gaussian Cox",
  strauss: "Strauss",
};

/** `fitted` is the intensity in each row of the design; the rest are in terms of the frame's columns. */
export function makeFit(
  { pattern, fields, design, columns }: ModelFrame,
  { coefficients, fitted }: Pick<Regression, "coefficients" | "fitted">,
  covariance: number[][],
  interaction: Interaction,
  doubts: readonly (string | false)[] = [],
): LogLinearFit {
  const { window } = pattern;
  const { names, owners } = columns;
  const estimates = inUnits(columns, coefficients, covariance);
  const n = pattern.x.length;
  const table = names.map((term, k): Row => {
    const z = estimates.coefficients[k] / estimates.standardErrors[k];
    return {
      term,
      estimate: estimates.coefficients[k],
      standardError: estimates.standardErrors[k],
      z,
      pValue: 2 * normalCdf(-Math.abs(z)),
    };
  });
  const { model, ...parameters } = interaction;
  return makeIntensity({
    method: "logLinear",
    description: `log-linear ${MODEL_NAMES[model]} model${
      fields.length > 0 ? ` in ${listed(fields.map(({ name }) => name!), 12)}` : ""
    }`,
    pattern,
    field: fieldOfCells(
      window,
      design.cells,
      scatter(design.cells, design.inside, fitted),
      intensityMeaning(window),
    ),
    covariates: fields,
    names,
    owners,
    ...estimates,
    interaction,
    table,
    parameters,
    warnings: warningsOf(
      pattern,
      design.warnings,
      ...doubts,
      names.length > 1 && n < 10 * names.length &&
        `${counted(n, "point")} can hardly support ` +
          `${counted(names.length, "coefficient")}, so the Wald tests are rough`,
    ),
  });
}
