import { anIntensity, type Intensity } from "../intensity/intensity.ts";
import type { LogLinearFit } from "./log_linear_intensity.ts";
import { simulateMaternCluster, simulateThomas } from "../simulate/cluster.ts";
import { simulateLgcp } from "../simulate/lgcp.ts";
import type { Seeded, SimulatedPattern } from "../simulate/model.ts";
import { simulatePoisson } from "../simulate/poisson.ts";
import { simulateStrauss, type StraussOptions } from "../simulate/strauss.ts";
import { check, checkOptions, whole } from "../value/check.ts";

/**
 * A pattern from a fitted model, in the window of its data. Any other intensity gives Poisson points.
 *
 * @example
 * ```ts
 * import { fitCluster, loadBci, simulateFit } from "../../mod.ts";
 * const { trees, elevation, gradient } = await loadBci();
 * simulateFit(fitCluster(trees, [elevation, gradient]), { seed: 1 });
 * ```
 */
export function simulateFit(fit: Intensity, options: Seeded = {}): SimulatedPattern {
  const action = "simulate from the fit";
  check(action, "the first argument", fit, anIntensity);
  checkOptions(action, options, { seed: whole });
  const { pattern: { window }, field: intensity } = fit;
  const { interaction, trend } = fit as Partial<LogLinearFit>;
  const given = { ...fit.parameters, ...options };
  if (interaction?.model === "strauss") {
    return simulateStrauss(window, { ...given, trend } as StraussOptions);
  }
  const simulators = {
    poisson: simulatePoisson,
    thomas: simulateThomas,
    maternCluster: simulateMaternCluster,
    lgcp: simulateLgcp,
  };
  return simulators[interaction?.model ?? "poisson"](window, { ...given, intensity } as never);
}
