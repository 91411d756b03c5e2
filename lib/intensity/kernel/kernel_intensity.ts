import { checkPoints, type Pattern } from "../../pattern/pattern.ts";
import { fieldOn } from "../../field/raster.ts";
import { checkOptions, either, oneOf, positive } from "../../value/check.ts";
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

/** Eight cells to a bandwidth keep the global estimators' γ within 0.1%. */
const CELLS_PER_BANDWIDTH = 8;

/**
 * A Gaussian kernel estimate of the intensity, divided at each place by the share of the kernel
 * about that place which lies in the window.
 *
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
  options: KernelIntensityOptions = {},
): KernelIntensity {
  const action = "estimate the intensity";
  const { window } = pattern ?? {};
  checkPoints(action, pattern);
  checkOptions(action, options, { bandwidth: either(positive, oneOf("cvl", "likelihood")) });
  const { bandwidth: wanted = "cvl" } = options;
  const selection = typeof wanted === "string"
    ? selectBandwidth(pattern, { rule: wanted })
    : undefined;
  const bandwidth = selection?.value ?? wanted as number;
  const smallest = smallestBandwidth(pattern);
  if (bandwidth < 0.999 * smallest || bandwidth > 1e9 * smallest) {
    throw new RangeError(
      `Cannot ${action}: a bandwidth of ${formatNumber(bandwidth)} does not suit this window. ` +
        `Use one from ${formatNumber(smallest)} to about ${formatNumber(1000 * smallest)}`,
    );
  }
  const cells = cellsFor(window, bandwidth, CELLS_PER_BANDWIDTH, 128);
  const others = sumsOverOthers(pattern, bandwidth, true);
  const scale = edgeWeights(window, pattern, bandwidth).map((weight) =>
    1 / (2 * Math.PI * bandwidth ** 2 * weight)
  );
  return makeIntensity({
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
