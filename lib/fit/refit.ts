// A fit made again to other points of its window, as a test of the fit needs it.
import type { Pattern } from "../pattern/pattern.ts";
import { createCache } from "../value/cache.ts";
import { type LogLinearFit, makeFit } from "./fit.ts";
import { maximisePseudolikelihood, straussFit } from "./fit_strauss.ts";
import { poissonEstimate } from "./log_linear_intensity.ts";
import { modelFrame, withPoints } from "./model_frame.ts";

const refitters = createCache<LogLinearFit, (points: Pattern) => LogLinearFit>();

/**
 * The intensity of other points, by the fit's method. A cluster model's intensity is that of the
 * Poisson fit. The covariates are laid on cells once, and each pattern is fitted once.
 */
export function refitIntensity(fit: LogLinearFit, points: Pattern): LogLinearFit {
  return refitters(fit, 0, () => {
    const { pattern, covariates, baseline, interaction } = fit;
    const first = modelFrame("fit the model again", pattern, covariates, { baseline });
    const fits = createCache<Pattern, LogLinearFit>();
    return (points) =>
      fits(points, 0, () => {
        const frame = points.window === pattern.window
          ? withPoints(first, points)
          : modelFrame(first.action, points, covariates, { baseline });
        if (interaction.model !== "strauss") return makeFit(frame, poissonEstimate(frame));
        const { radius, hardCore } = interaction;
        return straussFit(frame, maximisePseudolikelihood(frame, radius, hardCore));
      });
  })(points);
}
