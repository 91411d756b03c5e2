import type { Pattern } from "../../pattern/pattern.ts";
import { constantIntensity } from "../../intensity/constant_intensity.ts";
import {
  type CovariateIntensity,
  covariateIntensity,
} from "../../intensity/covariate_intensity.ts";
import type { Intensity } from "../../intensity/intensity.ts";
import { type KernelIntensity, kernelIntensity } from "../../intensity/kernel/kernel_intensity.ts";
import { knownIntensity } from "../../intensity/known_intensity.ts";
import { type LogLinearFit, logLinearIntensity } from "../../fit/log_linear_intensity.ts";

/** The intensity of other points, found in the same way. A bandwidth rule is applied afresh. */
export function refit(intensity: Intensity, points: Pattern): Intensity {
  switch (intensity.method) {
    case "constant":
      return constantIntensity(points);
    case "kernel": {
      const { selection, bandwidth } = intensity as KernelIntensity;
      return kernelIntensity(points, { bandwidth: selection?.rule ?? bandwidth });
    }
    case "covariate": {
      const { covariates, bandwidths, estimator } = intensity as CovariateIntensity;
      return covariateIntensity(points, covariates, { bandwidth: bandwidths, estimator });
    }
    case "logLinear":
      return logLinearIntensity(points, (intensity as LogLinearFit).covariates);
    default:
      return knownIntensity(points, intensity.field, { profile: intensity.method === "profile" });
  }
}
