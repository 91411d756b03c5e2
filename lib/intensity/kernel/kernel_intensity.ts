import { checkPoints, type Pattern } from "../../pattern/pattern.ts";
import { fieldOn } from "../../field/raster.ts";
import { completePoints, markValues } from "../../pattern/marks.ts";
import { checkOptions, either, oneOf, positive, text } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { formatNumber, withUnit } from "../../value/format.ts";
import { type Intensity, intensityMeaning, makeIntensity } from "../intensity.ts";
import {
  type Bandwidth,
  type BandwidthRule,
  RULE_NAMES,
  selectBandwidth,
  smallestBandwidth,
} from "./bandwidth.ts";
import { cellsFor, edgeWeights, estimateOn, sumsOverOthers } from "./sums.ts";
import { type WeightedIntensity, weightedIntensity } from "./weighted_intensity.ts";
import { isPattern3d, type Pattern3d } from "../../pattern/solid/pattern3d.ts";
import {
  type KernelIntensity3d,
  kernelIntensity3d,
  type KernelIntensity3dOptions,
} from "../solid/kernel3d.ts";

/** An intensity from the points alone. */
export interface KernelIntensity extends Intensity {
  /** Always "kernel". */
  readonly method: "kernel";
  /** The standard deviation of the Gaussian kernel. */
  readonly bandwidth: number;
  /** How a rule chose it, if one did. */
  readonly selection?: Bandwidth;
  /** The estimate at each point. */
  readonly atPoints: Float64Array;
  /** The estimate at each point from all the others. */
  readonly leaveOneOut: Float64Array;
}

/** Options of {@linkcode kernelIntensity}. */
export interface KernelIntensityOptions {
  /** The standard deviation of the Gaussian kernel, or a rule that chooses it. Default: "cvl". */
  readonly bandwidth?: number | BandwidthRule;
}

/** Options of {@linkcode kernelIntensity} with weights. A rule chooses the bandwidth without them. */
export interface WeightedIntensityOptions extends KernelIntensityOptions {
  /** The name of a column of amounts, such as areas, by which the points count. */
  readonly weights: string;
}

/** Eight cells to a bandwidth keep the global estimators' γ within 0.1%. */
const CELLS_PER_BANDWIDTH = 8;

/** A Gaussian kernel estimate of the intensity in a cuboid, with the same edge correction. */
export function kernelIntensity(
  pattern: Pattern3d,
  options?: KernelIntensity3dOptions,
): KernelIntensity3d;
/**
 * The amount of a mark per unit of area: a kernel intensity in which each point counts by its weight.
 *
 * @param pattern A pattern with a column of amounts.
 * @param options The column, and the bandwidth or the rule that chooses it.
 * @returns The estimate, whose `field` is the map.
 * @example
 * ```ts
 * import { kernelIntensity, loadLongleaf } from "../../../mod.ts";
 * kernelIntensity((await loadLongleaf()).trees, { weights: "dbh", bandwidth: 15 }).field;
 * ```
 */
export function kernelIntensity(
  pattern: Pattern,
  options: WeightedIntensityOptions,
): WeightedIntensity;
/**
 * A Gaussian kernel estimate of the intensity, divided at each place by the share of the kernel
 * about that place which lies in the window.
 *
 * @param pattern The points.
 * @param options The bandwidth, or the rule that chooses it.
 * @returns The estimate, as a map and at the points.
 * @example
 * ```ts
 * import { kernelIntensity, loadBci } from "../../../mod.ts";
 * const { trees } = await loadBci();
 * kernelIntensity(trees).bandwidth;
 * kernelIntensity(trees, { bandwidth: 50 }).leaveOneOut;
 * ```
 */
export function kernelIntensity(
  pattern: Pattern,
  options?: KernelIntensityOptions,
): KernelIntensity;
export function kernelIntensity(
  given: Pattern | Pattern3d,
  options: Partial<WeightedIntensityOptions> = {},
): KernelIntensity | WeightedIntensity | KernelIntensity3d {
  if (isPattern3d(given)) return kernelIntensity3d(given, options as KernelIntensity3dOptions);
  const action = "estimate the intensity";
  checkPoints(action, given);
  checkOptions(action, options, {
    bandwidth: either(positive, oneOf("cvl", "likelihood")),
    weights: text,
  });
  const { bandwidth: wanted = "cvl", weights } = options;
  if (weights !== undefined) markValues(action, given, weights);
  const pattern = weights === undefined ? given : completePoints(action, given, [weights]);
  const { window } = pattern;
  const selection = typeof wanted === "string"
    ? selectBandwidth(pattern, { rule: wanted })
    : undefined;
  const bandwidth = selection?.value ?? wanted as number;
  checkBandwidth(action, pattern, bandwidth);
  const cells = cellsFor(window, bandwidth, CELLS_PER_BANDWIDTH, 128);
  if (weights !== undefined) {
    return weightedIntensity(action, pattern, { weights, bandwidth, cells }, selection ?? pattern);
  }
  const others = sumsOverOthers(pattern, bandwidth, true);
  const scale = edgeWeights(window, pattern, bandwidth).map((weight) =>
    1 / (2 * Math.PI * bandwidth ** 2 * weight)
  );
  return makeIntensity<KernelIntensity>({
    method: "kernel",
    description: `kernel, bandwidth ${withUnit(bandwidth, window.unit)}` +
      `${selection ? ` by ${RULE_NAMES[selection.rule]}` : ""}`,
    pattern,
    field: fieldOn(window, cells, estimateOn(pattern, cells, bandwidth), intensityMeaning(window)),
    bandwidth,
    ...selection && { selection },
    atPoints: others.map((total, i) => (total + 1) * scale[i]),
    leaveOneOut: others.map((total, i) => total * scale[i]),
    warnings: [selection ?? pattern],
  });
}

/** Throws if a bandwidth is too fine for any map of the window, or absurdly wide. */
export function checkBandwidth(action: string, pattern: Pattern, bandwidth: number): void {
  const smallest = smallestBandwidth(pattern);
  if (bandwidth >= 0.999 * smallest && bandwidth <= 1e9 * smallest) return;
  throw coded(
    "bad-argument",
    new RangeError(
      `Cannot ${action}: a bandwidth of ${formatNumber(bandwidth)} does not suit this window. ` +
        `Use one from ${formatNumber(smallest)} to about ${formatNumber(1000 * smallest)}`,
    ),
  );
}
