// The kernel-weighted mean of numbers at points (Nadaraya and Watson). The window's edge cuts both
// of its sums alike, so it needs no correction.
import type { Cells } from "../../geometry/cells.ts";
import { cellCentres } from "../../geometry/grid.ts";
import type { Points } from "../../geometry/points.ts";
import { height, width } from "../../geometry/window.ts";
import { gaussTransform } from "../../numeric/gauss/gauss_transform.ts";
import { geometric, minimise } from "../../numeric/optimise.ts";
import { mean } from "../../numeric/summaries.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import { smallestBandwidth } from "./bandwidth.ts";
import { cellsFor } from "./sums.ts";

/**
 * The overall mean counts everywhere as much as a point three bandwidths away would. That is nothing
 * beside a nearby point, and it gives a place with none a value.
 */
export const PRIOR_WEIGHT = 0.01;

/** At each target, the sums of the kernel, whose peak is 1, and of the kernel times the values. */
export function weightedSums(
  { x, y }: Points,
  values: Float64Array,
  targets: Points,
  bandwidth: number,
): { plain: Float64Array; weighted: Float64Array } {
  const [plain, weighted] = gaussTransform({
    sources: [x, y],
    targets: [targets.x, targets.y],
    weights: [new Float64Array(x.length).fill(1), values],
    bandwidths: [bandwidth, bandwidth],
  });
  return { plain, weighted };
}

/** The local mean of centred values, in cells that resolve the bandwidth. */
export function localMeans(
  points: Pattern,
  centred: Float64Array,
  bandwidth: number,
): { cells: Cells; means: Float64Array } {
  const cells = cellsFor(points.window, bandwidth, 4, 128);
  const { plain, weighted } = weightedSums(points, centred, cellCentres(cells), bandwidth);
  return { cells, means: weighted.map((total, cell) => total / (plain[cell] + PRIOR_WEIGHT)) };
}

const SCANNED = 10;
const PRECISION = 0.02;

/** The bandwidth at which the other points predict the value at each point with the least mean loss. */
export function crossValidatedBandwidth(
  points: Pattern,
  centred: Float64Array,
  loss: (value: number, predicted: number) => number,
): number {
  const { window } = points;
  const meanLoss = (log: number) => {
    const { plain, weighted } = weightedSums(points, centred, points, Math.exp(log));
    return mean(
      centred.map((value, i) =>
        loss(value, (weighted[i] - value) / (Math.max(0, plain[i] - 1) + PRIOR_WEIGHT))
      ),
    );
  };
  const tried = new Map<number, number>();
  const criterion = (log: number) => tried.getOrInsertComputed(log, meanLoss);
  const spacing = Math.sqrt(window.area / points.x.length);
  const lowest = Math.max(spacing / 4, 4 * smallestBandwidth(points));
  const logs = geometric(lowest, Math.hypot(width(window), height(window)) / 2, SCANNED)
    .map(Math.log);
  const losses = logs.map(criterion);
  const best = losses.indexOf(Math.min(...losses));
  const low = logs[Math.max(0, best - 1)];
  const high = logs[Math.min(SCANNED - 1, best + 1)];
  return Math.exp(minimise(criterion, low, high, logs[best], PRECISION));
}
