// The family that a fit belongs to. A test of the fit simulates its members and fits them again.
import { type Field, makeField } from "../field/field.ts";
import { dot, linspace, mean } from "../numeric/summaries.ts";
import type { Pattern } from "../pattern/pattern.ts";
import { kOfFormula, pairFormula } from "../simulate/pair_correlations.ts";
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
import { createCache } from "../value/cache.ts";
import { maximisePseudolikelihood, type Maximum } from "./fit_strauss.ts";
import { modelFrame } from "./model_frame.ts";

/** One model of a fit's family. */
export interface Member {
  readonly interaction: Interaction;
  /** The intensity, or the trend of a Strauss model. */
  readonly trend: number | Field;
}

export function isHomogeneous({ covariates, baseline }: LogLinearFit): boolean {
  return covariates.length === 0 && !baseline;
}

/** The member that fits other points of the window best. */
export function refitMember(fit: LogLinearFit, points: Pattern): Member {
  if (fit.interaction.model === "strauss") {
    if (isHomogeneous(fit)) return evenStrauss(points, fit.interaction);
    const { interaction, trend } = refitIntensity(fit, points);
    return { interaction: existing(interaction), trend: trend! };
  }
  const { model } = fit.interaction;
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
  return { interaction: minimumContrast(k, model, { rough: true }).clustering, trend };
}

/** Without covariates one cell will do, which makes the fit several times faster. */
function evenStrauss(points: Pattern, { radius, hardCore }: Maximum["model"]): Member {
  const { x, y } = points.window;
  const baseline = makeField({ x, y, nx: 1, ny: 1, values: Float64Array.of(1) });
  const frame = modelFrame("fit the model again", points, [], { baseline });
  const { model, coefficients } = maximisePseudolikelihood(frame, radius, hardCore);
  return { interaction: existing(model), trend: Math.exp(coefficients[0]) };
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

/**
 * A few numbers that place a member in its family. They are those that summary curves follow most
 * simply, and they stay tame where the model's own parameters are hardly identified.
 */
export function parametersOf(fit: LogLinearFit, { interaction, trend }: Member): number[] {
  const { level, contrast } = trendSummary(trend);
  const ofTrend = isHomogeneous(fit) ? [] : [contrast];
  if (interaction.model === "poisson") return ofTrend;
  if (interaction.model === "strauss") return [level, ...ofTrend, interaction.interaction];
  const reach = (fit as ClusterFit).observed.r.at(-1)!;
  const r = Float64Array.of(reach / 16, reach / 2);
  const k = kOfFormula(pairFormula(interaction)!, r);
  return [level, ...ofTrend, ...k.map((value, i) => Math.log(value / (Math.PI * r[i] ** 2)))];
}

const summaries = createCache<Field, { level: number; contrast: number }>();

/** The logarithm of a trend's mean, and that of its mean square over its squared mean. */
function trendSummary(trend: number | Field): { level: number; contrast: number } {
  if (typeof trend === "number") return { level: Math.log(trend), contrast: 0 };
  return summaries(trend, 0, () => {
    const values = trend.values.filter(Number.isFinite);
    const average = mean(values);
    return {
      level: Math.log(average),
      contrast: Math.log(dot(values, values) / values.length / average ** 2),
    };
  });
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
