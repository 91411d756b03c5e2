import { covariateIntensity } from "../intensity/covariate_intensity.ts";
import type { Covariates } from "../intensity/design.ts";
import type { Field } from "../pattern/field.ts";
import { checkPoints, type Pattern } from "../pattern/pattern.ts";
import { residuals, type ResidualScale } from "../residual/residuals.ts";
import { weightedResidual } from "../statistic/weighted_residual.ts";
import { checkOptions, oneOf, record } from "../value/check.ts";
import { type ShiftOptions, shiftRules, type ShiftTest, shiftTest } from "./shift/shift_test.ts";

/** Options of {@linkcode covariateTest}. */
export interface CovariateTestOptions extends ShiftOptions {
  /** The covariates to account for. Default: none. */
  readonly nuisance?: Covariates;
  /** The scale of the residuals. Default: "raw". */
  readonly scale?: ResidualScale;
}

/**
 * Does a covariate matter, once the nuisance covariates are accounted for? The test assumes no
 * model for the intensity, and none for how the points interact (Dvořák and Mrkvička 2022).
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
  checkOptions(action, options, {
    nuisance: record,
    scale: oneOf("raw", "pearson", "inverse"),
    ...shiftRules,
  });
  const { nuisance = [], scale, ...shiftOptions } = options;
  const residual = residuals(covariateIntensity(pattern, nuisance), { scale });
  return shiftTest(weightedResidual(residual, covariate), shiftOptions);
}
