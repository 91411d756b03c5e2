import type { Interaction } from "./log_linear_intensity.ts";
import { geometric, minimise } from "../numeric/optimise.ts";
import type { Process } from "../simulate/model.ts";
import { pairFormula } from "../simulate/pair_correlations.ts";
import type { Curve } from "../statistic/curve.ts";

/** The cluster models. The log-Gaussian Cox process has an exponential covariance. */
export type ClusterModel = "thomas" | "maternCluster" | "lgcp";

/** A cluster model with its fitted parameters. */
export type Clustering = Extract<Interaction, { model: ClusterModel }>;

/** The model in which g(0) − 1 is `peak`. */
function clusteringOf(model: ClusterModel, peak: number, scale: number): Clustering {
  if (model === "thomas") {
    return { model, parentIntensity: 1 / (4 * Math.PI * scale ** 2 * peak), sigma: scale };
  }
  return model === "lgcp"
    ? { model, variance: Math.log1p(peak), scale }
    : { model, parentIntensity: 1 / (Math.PI * scale ** 2 * peak), radius: scale };
}

export function processOf(clustering: Clustering): Process {
  if (clustering.model === "lgcp") {
    return {
      name: "log-Gaussian Cox",
      field: { variance: clustering.variance, scale: clustering.scale },
    };
  }
  return clustering.model === "thomas"
    ? { name: "Thomas", ...clustering }
    : { name: "Matérn cluster", ...clustering };
}

const LOG_PEAKS = [Math.log(1e-4), Math.log(1e4)];
const SCALES = 10;
const PRECISION = 1e-3;

/**
 * Minimises ∫ (K̂^¼ − K^¼)² dr, for a curve on an even grid from 0. For each scale the best peak is
 * found first, so that both searches are in one dimension. `limit` names the bound that it ran into.
 */
export function minimumContrast(
  { r, value }: Curve,
  model: ClusterModel,
): { clustering: Clustering; limit?: "peak" | "small scale" | "large scale" } {
  const observed = value.map((k) => Math.sqrt(Math.sqrt(k)));
  const step = r[1];
  // Two Gauss points in each step of r.
  const nodes = new Float64Array(2 * r.length).map((_, k) =>
    step * ((k >> 1) + 0.5 + (k % 2 ? 0.5 : -0.5) / Math.sqrt(3))
  );
  const bestPeak = (logScale: number) => {
    const { g } = pairFormula(processOf(clusteringOf(model, 1, Math.exp(logScale))))!;
    const shape = nodes.map((s) => model === "lgcp" ? Math.log2(g(s)) : g(s) - 1);
    const contrast = (logPeak: number) => {
      const peak = Math.exp(logPeak);
      const variance = Math.log1p(peak);
      let k = 0;
      let total = 0;
      for (let i = 1; i < r.length; i++) {
        for (let at = 2 * i - 2; at < 2 * i; at++) {
          k += Math.PI * step * nodes[at] *
            (model === "lgcp" ? Math.exp(variance * shape[at]) : 1 + peak * shape[at]);
        }
        total += (Math.sqrt(Math.sqrt(k)) - observed[i]) ** 2;
      }
      return total;
    };
    const logPeak = minimise(contrast, LOG_PEAKS[0], LOG_PEAKS[1], 0, PRECISION);
    return { logPeak, contrast: contrast(logPeak) };
  };
  const logs = geometric(step, 4 * r.at(-1)!, SCALES).map(Math.log);
  const loss = (log: number) => bestPeak(log).contrast;
  const losses = logs.map(loss);
  const best = losses.indexOf(Math.min(...losses));
  const logScale = minimise(
    loss,
    logs[Math.max(0, best - 1)],
    logs[Math.min(SCALES - 1, best + 1)],
    logs[best],
    PRECISION,
  );
  const { logPeak } = bestPeak(logScale);
  const near = (a: number, b: number) => Math.abs(a - b) < 0.02;
  const limit = near(logPeak, LOG_PEAKS[0])
    ? "peak"
    : near(logScale, logs[0]) || near(logPeak, LOG_PEAKS[1])
    ? "small scale"
    : near(logScale, logs[SCALES - 1])
    ? "large scale"
    : undefined;
  return { clustering: clusteringOf(model, Math.exp(logPeak), Math.exp(logScale)), limit };
}
