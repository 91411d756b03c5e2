import { adjustCovariate } from "../intensity/adjust_covariate.ts";
import { covariateIntensity } from "../intensity/covariate_intensity.ts";
import { basisSize } from "../intensity/basis.ts";
import { covariateList, type Covariates } from "../intensity/design.ts";
import { checkCells } from "../field/raster.ts";
import { aField, type Field } from "../field/field.ts";
import { checkPoints, type Pattern } from "../pattern/pattern.ts";
import { residuals, type ResidualScale } from "../residual/residuals.ts";
import { residualVector } from "../statistic/residual_vector.ts";
import { weightedResidual } from "../statistic/weighted_residual.ts";
import { check, checkOptions, flag, oneOf, record, type Rule } from "../value/check.ts";
import { type ShiftOptions, shiftRules, type ShiftTest, shiftTest } from "./shift/shift.ts";

/** Options of {@linkcode covariateTest}. */
export interface CovariateTestOptions extends ShiftOptions {
  /** The covariates to account for. Default: none. */
  readonly nuisance?: Covariates;
  /**
   * Whether to test only the part of the covariate that the nuisance does not predict. false is the
   * paper's test, which rejects far too often when the two are strongly related. Default: true.
   */
  readonly adjust?: boolean;
  /** The scale of the residuals. Default: "raw". */
  readonly scale?: ResidualScale;
}

export const covariateTestRules: Record<keyof CovariateTestOptions, Rule> = {
  nuisance: record,
  adjust: flag,
  scale: oneOf("raw", "pearson", "inverse"),
  ...shiftRules,
};

/**
 * Does a covariate matter, once the nuisance covariates are accounted for? The test assumes no
 * model for the intensity, and none for how the points interact (Dvořák and Mrkvička 2022). Any of
 * the covariates may be numeric, categorical or a direction.
 *
 * @example
 * ```ts
 * import { covariateTest, loadBci } from "../../mod.ts";
 * const { trees, elevation, gradient } = await loadBci();
 * covariateTest(trees, gradient, { nuisance: [elevation] }).pValue;
 * ```
 */
export function covariateTest(
  pattern: Pattern,
  covariate: Field,
  options: CovariateTestOptions = {},
): ShiftTest {
  const action = "test the covariate";
  checkPoints(action, pattern);
  check(action, "the covariate", covariate, aField);
  checkOptions(action, options, covariateTestRules);
  const { nuisance = [], adjust = true, scale, ...shiftOptions } = options;
  const fields = covariateList(action, nuisance);
  const classes = Object.keys(covariate.labels ?? {}).length;
  checkCells(
    action,
    [covariate],
    pattern.window,
    150 + 8 * basisSize(adjust ? fields : []) + 30 * fields.length + 60 * classes,
  );
  const intensity = covariateIntensity(pattern, nuisance);
  const residual = residuals(intensity, { scale });
  const statistic = covariate.labels || covariate.period
    ? residualVector(residual, covariate, { adjust })
    : weightedResidual(
      residual,
      adjust && intensity.covariates.length > 0 ? adjustCovariate(covariate, intensity) : covariate,
    );
  return shiftTest(statistic, shiftOptions);
}
