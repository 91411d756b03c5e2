import { geometric, minimise } from "../numeric/optimise.ts";
import { pairFormula } from "../simulate/pair_correlations.ts";
import type { Clustering, ClusterModel } from "../simulate/process.ts";
import type { Curve } from "../statistic/curve.ts";

/** The model in which g(0) − 1 is `peak`. */
function clusteringOf(model: ClusterModel, peak: number, scale: number): Clustering {
  if (model === "thomas") {
    return { model, parentIntensity: 1 / (4 * Math.PI * scale ** 2 * peak), sigma: scale };
  }
  return model === "lgcp"
    ? { model, variance: Math.log1p(peak), scale }
    : { model, parentIntensity: 1 / (Math.PI * scale ** 2 * peak), radius: scale };
}

const LOG_PEAKS = [Math.log(1e-4), Math.log(1e4)];
const SCALES = 10;
const PRECISION = 1e-3;

/** The bounds that the search can run into. */
export type Limit = "peak" | "small scale" | "large scale";

/**
 * Minimises ∫ (K̂^¼ − K^¼)² dr, for a curve on an even grid from 0. For each scale the best peak is
 * found first, so that both searches are in one dimension. `limit` names the bound that it ran into.
 * A `rough` search is for the many refits of a test.
 */
export function minimumContrast(
  { r, value }: Pick<Curve, "r" | "value">,
  model: ClusterModel,
  { rough = false }: { readonly rough?: boolean } = {},
): { clustering: Clustering; limit?: Limit } {
  const precision = rough ? 10 * PRECISION : PRECISION;
  const observed = value.map((k) => Math.sqrt(Math.sqrt(k)));
  const step = r[1];
  // Two Gauss points in each step of r.
  const nodes = new Float64Array(2 * r.length - 2).map((_, k) =>
    step * ((k >> 1) + 0.5 + (k % 2 ? 0.5 : -0.5) / Math.sqrt(3))
  );
  const shape = new Float64Array(nodes.length);
  const contrast = (logPeak: number) => {
    const peak = Math.exp(logPeak);
    const variance = Math.log1p(peak);
    let k = 0;
    let total = 0;
    for (let i = 1, at = 0; i < r.length; i++, at += 2) {
      k += model === "lgcp"
        ? nodes[at] * Math.exp(variance * shape[at]) +
          nodes[at + 1] * Math.exp(variance * shape[at + 1])
        : nodes[at] * (1 + peak * shape[at]) + nodes[at + 1] * (1 + peak * shape[at + 1]);
      const gap = Math.sqrt(Math.sqrt(Math.PI * step * k)) - observed[i];
      total += gap * gap;
    }
    return total;
  };
  const tried = new Map<number, { logPeak: number; contrast: number }>();
  const bestPeak = (logScale: number) =>
    tried.getOrInsertComputed(logScale, () => {
      const scale = Math.exp(logScale);
      const { g } = pairFormula(clusteringOf(model, 1, scale))!;
      for (let at = 0; at < nodes.length; at++) {
        shape[at] = model === "lgcp" ? Math.exp(-nodes[at] / scale) : g(nodes[at]) - 1;
      }
      const logPeak = minimise(contrast, LOG_PEAKS[0], LOG_PEAKS[1], 0, precision);
      return { logPeak, contrast: contrast(logPeak) };
    });
  const logs = geometric(step, 4 * r.at(-1)!, SCALES).map(Math.log);
  const loss = (log: number) => bestPeak(log).contrast;
  const losses = logs.map(loss);
  const best = losses.indexOf(Math.min(...losses));
  const logScale = minimise(
    loss,
    logs[Math.max(0, best - 1)],
    logs[Math.min(SCALES - 1, best + 1)],
    // From the very middle of its interval, rounding would choose the first step, and so the unit would.
    logs[best] + (rough ? 1e-6 : 0),
    precision,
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
