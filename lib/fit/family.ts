// The family that a fit belongs to. A test of the fit simulates its members and fits them again.
import type { Field } from "../field/field.ts";
import { linspace } from "../numeric/summaries.ts";
import type { Pattern } from "../pattern/pattern.ts";
import { pairFormula } from "../simulate/pair_correlations.ts";
import { simulateBinomial } from "../simulate/poisson.ts";
import type { Clustering, Interaction } from "../simulate/process.ts";
import { kFunction } from "../statistic/k_function.ts";
import type { LogLinearFit } from "./fit.ts";
import type { ClusterFit } from "./fit_cluster.ts";
import { minimumContrast } from "./minimum_contrast.ts";
import { refitIntensity } from "./refit.ts";
import { simulateModel } from "./simulate_fit.ts";
import { isSparse } from "../geometry/pieces.ts";
import { shorterSide } from "../geometry/shape.ts";
import { height, width, type Window } from "../geometry/window.ts";
import { simulateLgcp } from "../simulate/lgcp.ts";

/** One model of a fit's family. */
export interface Member {
  readonly interaction: Interaction;
  /** The intensity, or the trend of a Strauss model. */
  readonly trend: number | Field;
}

export function isHomogeneous({ covariates, baseline }: LogLinearFit): boolean {
  return covariates.length === 0 && !baseline;
}

export function memberOf(fit: LogLinearFit): Member {
  const { interaction, trend, field, coefficients } = fit;
  return { interaction, trend: isHomogeneous(fit) ? Math.exp(coefficients[0]) : trend ?? field };
}

/** The member that fits other points of the window best. */
export function refitMember(fit: LogLinearFit, points: Pattern): Member {
  const { model } = fit.interaction;
  if (model === "strauss") {
    const member = memberOf(refitIntensity(fit, points));
    return { ...member, interaction: existing(member.interaction) };
  }
  const intensity = isHomogeneous(fit) ? undefined : refitIntensity(fit, points);
  const trend = intensity?.field ?? points.x.length / points.window.area;
  if (model === "poisson") return { interaction: { model }, trend };
  // The translation correction, and only as many distances as the clusters need, make this quick.
  const { interaction, observed } = fit as ClusterFit;
  const reach = observed.r.at(-1)!;
  const steps = Math.max(24, Math.min(256, Math.ceil(4 * reach / scaleOf(interaction))));
  const k = kFunction(intensity ?? points, {
    r: linspace(0, reach, steps + 1),
    weighting: "local",
    renormalise: true,
  });
  return { interaction: minimumContrast(k, model, 0.01).clustering, trend };
}

function scaleOf(clustering: Clustering): number {
  return pairFormula(clustering)!.scale;
}

/** Without a hard core, a Strauss process exists only up to γ = 1. */
function existing(model: Interaction): Interaction {
  return model.model === "strauss" && model.hardCore === 0
    ? { ...model, interaction: Math.min(1, model.interaction) }
    : model;
}

/** A Poisson model keeps the number of points, which leaves one parameter fewer to estimate. */
export function simulateMember(fit: LogLinearFit, member: Member, seed: number): Pattern {
  const { window, x } = fit.pattern;
  const { interaction, trend: intensity } = member;
  if (interaction.model === "poisson") {
    return simulateBinomial(window, { count: x.length, intensity, seed });
  }
  if (interaction.model !== "lgcp") return simulateModel(window, interaction, intensity, seed);
  const { variance, scale } = interaction;
  const resolution = hiddenResolution(window, scale);
  return simulateLgcp(window, { intensity, variance, scale, resolution, seed });
}

/** Four cells to a scale keep the pair correlation, whatever the scale. Odd windows keep their default. */
function hiddenResolution(window: Window, scale: number): number | undefined {
  const longer = Math.max(width(window), height(window));
  if (isSparse(window) || longer > 8 * shorterSide(window)) return undefined;
  return Math.max(32, Math.min(256, Math.ceil(4 * longer / scale)));
}
