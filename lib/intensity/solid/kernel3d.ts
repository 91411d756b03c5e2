// The Gaussian kernel intensity in a cuboid. The kernel and its edge weight are both products of one
// factor for each axis, so every sum over the voxels is three multiplications by a matrix.
import {
  EXTRA_NODES,
  gathered,
  nodePlace,
  spread,
  SPREAD_VARIANCE,
  stepFor,
  stepsOf,
  voxelCounts,
} from "../../field/voxels.ts";
import { AXES, ballVolume, type Cuboid, sidesOf } from "../../geometry/cuboid.ts";
import { normalCdf } from "../../numeric/distributions.ts";
import { type Tensor, transformAxes } from "../../numeric/tensor.ts";
import { neighbourBuffer } from "../../pattern/pairs.ts";
import { checkPoints } from "../../pattern/pattern.ts";
import { findNeighbours3d, indexPairs3d } from "../../pattern/solid/pairs3d.ts";
import { flattened, type Pattern3d } from "../../pattern/solid/pattern3d.ts";
import { checkOptions, either, oneOf, positive } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { formatNumber, withUnit } from "../../value/format.ts";
import type { Fields } from "../../value/kind.ts";
import { throwIfStopped } from "../../value/stopping.ts";
import { warning } from "../../value/warning.ts";
import { type Intensity3d, makeIntensity3d } from "./intensity3d.ts";

/** An intensity in a cuboid, from the points alone. */
export interface KernelIntensity3d extends Intensity3d {
  /** Always "kernel". */
  readonly method: "kernel";
  /** The standard deviation of the Gaussian kernel. */
  readonly bandwidth: number;
  /** The rule that chose it, if one did. */
  readonly rule?: "cvl";
  /** The estimate at each point. */
  readonly atPoints: Float64Array;
  /** The estimate at each point from all the others. */
  readonly leaveOneOut: Float64Array;
}

/** Options of `kernelIntensity` in three dimensions. */
export interface KernelIntensity3dOptions {
  /** The standard deviation of the kernel, or Cronie and van Lieshout's rule, which is the default. */
  readonly bandwidth?: number | "cvl";
}

const ACTION = "estimate the intensity";
const MOST_VOXELS = 2 ** 22;
/** So many bandwidths away, the kernel has fallen to 10⁻⁸ of its peak. */
const SIGMAS = 6;
/** Beyond so many terms, sums at the points go through the voxels. */
const MOST_TERMS = 2e6;

/** What `kernelIntensity` does in three dimensions. */
export function kernelIntensity3d(
  pattern: Pattern3d,
  options: KernelIntensity3dOptions,
): KernelIntensity3d {
  checkPoints(ACTION, flattened(pattern));
  checkOptions(ACTION, options, { bandwidth: either(positive, oneOf("cvl")) });
  const { window } = pattern;
  const smallest = 2 * stepFor(window, MOST_VOXELS);
  const byRule = typeof options.bandwidth !== "number";
  const bandwidth = byRule ? cronieVanLieshout(pattern, smallest) : options.bandwidth as number;
  if (bandwidth < 0.999 * smallest || bandwidth > 1e6 * smallest) {
    throw coded(
      "bad-argument",
      new RangeError(
        `Cannot ${ACTION}: a bandwidth of ${formatNumber(bandwidth)} does not suit this window. ` +
          `Use one from ${formatNumber(smallest)} to about ${formatNumber(100 * smallest)}`,
      ),
    );
  }
  const cells = cellsFor(window, bandwidth);
  const matrices = stepsOf(window, cells).map((step, axis) =>
    Array.from(
      voxelWeights(cells[axis], bandwidth / step),
      (weight, voxel) =>
        kernelRow(cells[axis], voxel + 0.5, (bandwidth / step) ** 2 - SPREAD_VARIANCE)
          .map((value) => value / (weight * step)),
    )
  );
  const others = sumsOverOthers(pattern, bandwidth);
  const scale = others.map((_, i) =>
    AXES.reduce((scale, axis) => {
      const [low, high] = window[axis];
      return scale / edgeWeight(pattern[axis][i] - low, high - low, bandwidth);
    }, peakOf(bandwidth))
  );
  const fields: Fields<KernelIntensity3d> = {
    method: "kernel",
    description: `kernel, bandwidth ${withUnit(bandwidth, window.unit)}` +
      (byRule ? " by Cronie and van Lieshout's rule" : ""),
    pattern,
    voxels: transformAxes(spread(window, cells, pattern), matrices),
    bandwidth,
    ...byRule && { rule: "cvl" },
    atPoints: others.map((total, i) => (total + 1) * scale[i]),
    leaveOneOut: others.map((total, i) => total * scale[i]),
    warnings: [
      pattern,
      byRule && bandwidth === smallest && warning(
        "bandwidth-at-limit",
        "the rule asks for a finer bandwidth than the voxels can show, so the finest was used",
      ),
    ],
  };
  return makeIntensity3d(fields) as KernelIntensity3d;
}

/** Three voxels to a bandwidth, if there is room, and at least 16 along the longest side. */
function cellsFor(window: Cuboid, bandwidth: number): number[] {
  const wanted = Math.min(bandwidth / 3, Math.max(...sidesOf(window)) / 16);
  return voxelCounts(window, Math.max(wanted, stepFor(window, MOST_VOXELS)));
}

function peakOf(bandwidth: number): number {
  return (2 * Math.PI * bandwidth ** 2) ** -1.5;
}

function gaussian(distance: number, variance: number): number {
  const square = distance * distance / variance;
  return square > SIGMAS ** 2 ? 0 : Math.exp(-square / 2) / Math.sqrt(2 * Math.PI * variance);
}

/** A Gaussian about a place, at the nodes of an axis with so many voxels. Lengths are in steps. */
function kernelRow(cells: number, place: number, variance: number): Float64Array {
  return new Float64Array(cells + EXTRA_NODES)
    .map((_, node) => gaussian(nodePlace(node) - place, variance));
}

/** The share of a kernel about a place that lies between 0 and `side`. */
function edgeWeight(place: number, side: number, bandwidth: number): number {
  const beyond = (gap: number) => gap > SIGMAS * bandwidth ? 0 : normalCdf(-gap / bandwidth);
  return 1 - beyond(place) - beyond(side - place);
}

function voxelWeights(cells: number, bandwidth: number): Float64Array {
  return new Float64Array(cells).map((_, voxel) => edgeWeight(voxel + 0.5, cells, bandwidth));
}

/** Σ exp(−d²/2σ²) over the other points, at each point. */
function sumsOverOthers(pattern: Pattern3d, bandwidth: number): Float64Array {
  const { length } = pattern.x;
  const reach = SIGMAS * bandwidth;
  const terms = length ** 2 * Math.min(1, ballVolume(reach) / pattern.window.volume);
  const sums = terms > MOST_TERMS ? throughVoxels(pattern, bandwidth) : new Float64Array(length);
  const grid = indexPairs3d(pattern, reach);
  const found = neighbourBuffer(grid);
  const rate = -0.5 / bandwidth ** 2;
  grid.order.forEach((i, place) => {
    // The voxels err by a small share of the point's own term, which a lonely point cannot bear.
    if (sums[i] > 0.5) return;
    if (place % 256 === 0) throwIfStopped();
    findNeighbours3d(grid, grid, place, 0, found);
    sums[i] = 0;
    for (let k = 0; k < found.count; k++) {
      if (found.index[k] !== place) sums[i] += Math.exp(rate * found.square[k]);
    }
  });
  return sums;
}

function throughVoxels(pattern: Pattern3d, bandwidth: number): Float64Array {
  const { window } = pattern;
  const cells = cellsFor(window, bandwidth);
  const matrices = stepsOf(window, cells).map((step, axis) =>
    Array.from(
      { length: cells[axis] + EXTRA_NODES },
      (_, node) =>
        kernelRow(cells[axis], nodePlace(node), (bandwidth / step) ** 2 - 2 * SPREAD_VARIANCE)
          .map((value) => value / step),
    )
  );
  const peak = peakOf(bandwidth);
  return gathered(window, transformAxes(spread(window, cells, pattern), matrices), pattern)
    .map((total) => total / peak - 1);
}

/** The bandwidth at which Σ 1/λ̂(x), with no edge correction, first reaches the volume. */
function cronieVanLieshout(pattern: Pattern3d, smallest: number): number {
  const { volume } = pattern.window;
  const trial = (at: number) => {
    const total = sumsOverOthers(pattern, Math.exp(at))
      .reduce((total, others) => total + 1 / (1 + others), 0);
    return { at, excess: Math.log(total / (peakOf(Math.exp(at)) * volume)) };
  };
  // At a third of the points' spacing, even their own terms alone leave the sum too small.
  let low = trial(Math.log(Math.max(smallest, Math.cbrt(volume / pattern.x.length) / 3)));
  if (low.excess >= 0) return smallest;
  let high = low;
  while (high.excess < 0) [low, high] = [high, trial(high.at + 0.4)];
  const crossing = () => low.at + (high.at - low.at) * low.excess / (low.excess - high.excess);
  for (let step = 0; step < 3; step++) {
    const next = trial(crossing());
    if (next.excess < 0) low = next;
    else high = next;
  }
  return Math.exp(crossing());
}

/**
 * What each point's product with itself adds to ∫ λ̂(u)·λ̂(u + h) du, at lags of −`lags` to `lags`
 * voxels (equation 33 of Shaw, Møller and Waagepetersen). Two Gaussians about one point multiply to
 * a wide one in the lag and a narrow one about the midpoint.
 */
export function ownProducts(
  { pattern, bandwidth, voxels: { cells } }: KernelIntensity3d,
  lags: readonly number[],
): Tensor {
  const matrices = stepsOf(pattern.window, cells).map((step, axis) => {
    const variance = (bandwidth / step) ** 2;
    const weights = voxelWeights(cells[axis], bandwidth / step);
    // A midpoint is a whole number of half steps from a node.
    const narrow = new Float64Array(Math.min(2 * cells[axis] + 4, 9 * bandwidth / step | 0) + 1)
      .map((_, halves) => gaussian(halves / 2, variance / 2 - SPREAD_VARIANCE));
    const rows = Array.from({ length: lags[axis] + 1 }, (_, lag) => {
      const wide = gaussian(lag, 2 * variance) / step;
      return new Float64Array(cells[axis] + EXTRA_NODES).map((_, node) => {
        let total = 0;
        for (let voxel = 0; wide > 0 && voxel + lag < cells[axis]; voxel++) {
          const halves = Math.abs(2 * voxel + 1 + lag - 2 * nodePlace(node));
          if (halves >= narrow.length) continue;
          total += narrow[halves] / (weights[voxel] * weights[voxel + lag]);
        }
        return wide * total;
      });
    });
    return [...rows.slice(1).reverse(), ...rows];
  });
  return transformAxes(spread(pattern.window, cells, pattern), matrices);
}
