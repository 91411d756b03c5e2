import type { Pattern } from "../../pattern/pattern.ts";
import { constantIntensity } from "../../intensity/constant_intensity.ts";
import {
  type CovariateIntensity,
  covariateIntensity,
} from "../../intensity/covariate_intensity.ts";
import type { Intensity } from "../../intensity/intensity.ts";
import { type KernelIntensity, kernelIntensity } from "../../intensity/kernel/kernel_intensity.ts";
import { knownIntensity } from "../../intensity/known_intensity.ts";
import { refitIntensity } from "../../fit/refit.ts";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import { isSolid } from "../../intensity/solid/intensity3d.ts";
import { refit3d } from "../null_models/solid.ts";

/** How each method finds the intensity of other points. A bandwidth rule is applied afresh. */
const REFITS: Readonly<Record<string, (intensity: never, points: Pattern) => Intensity>> = {
  constant: (_, points) => constantIntensity(points),
  known: ({ field }: Intensity, points) => knownIntensity(points, field),
  profile: ({ field }: Intensity, points) => knownIntensity(points, field, { profile: true }),
  kernel: ({ selection, bandwidth }: KernelIntensity, points) =>
    kernelIntensity(points, { bandwidth: selection?.rule ?? bandwidth }),
  covariate: ({ covariates, bandwidths, estimator }: CovariateIntensity, points) =>
    covariateIntensity(points, covariates, { bandwidth: bandwidths, estimator }),
  logLinear: refitIntensity,
};

/** The intensity of other points, found in the same way. */
export function refit(intensity: Intensity, points: Pattern): Intensity {
  if (isSolid(intensity)) return refit3d(intensity, points as never) as never;
  if (Object.hasOwn(REFITS, intensity.method)) {
    return REFITS[intensity.method](intensity as never, points);
  }
  throw coded(
    "not-applicable",
    new TypeError(
      `Cannot estimate an intensity again by the method ${
        shown(intensity.method)
      }. Wrap its field ` +
        "in knownIntensity, or estimate it inside a statistic of your own",
    ),
  );
}
