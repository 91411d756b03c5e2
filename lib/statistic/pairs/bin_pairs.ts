import { type Kernels, kernels, reserve } from "../../numeric/wasm.ts";
import { binOf, type Bins, binsOf } from "./bins.ts";
import { eachWeightedPair, type Edge, indexed, type KernelEdge } from "./weighted_pairs.ts";
import type { Weighting } from "./weighting.ts";

/**
 * The total weight of the pairs in each bin up to a limit. With `moments`, each bin has three: the
 * weights times 1, t and t², t being the pair's distance less the bin's limit.
 */
export function binPairs(
  weighting: Weighting,
  limits: Float64Array,
  edge: Edge,
  moments: boolean,
  wasm: Kernels | null = kernels(),
): Float64Array {
  const bins = binsOf(limits), totals = new Float64Array((moments ? 3 : 1) * limits.length);
  if (wasm && edge.kernel) return byKernel(wasm, weighting, limits, bins, edge.kernel, totals);
  eachWeightedPair(weighting, limits.at(-1)!, edge, () => (_i, { count, square }, weights) => {
    for (let k = 0; k < count; k++) {
      const bin = binOf(bins, square[k]);
      if (!moments) totals[bin] += weights[k];
      else {
        const offset = Math.sqrt(square[k]) - limits[bin];
        totals[3 * bin] += weights[k];
        totals[3 * bin + 1] += weights[k] * offset;
        totals[3 * bin + 2] += weights[k] * offset * offset;
      }
    }
  });
  return totals;
}

function byKernel(
  wasm: Kernels,
  weighting: Weighting,
  limits: Float64Array,
  bins: Bins,
  edge: KernelEdge,
  totals: Float64Array,
): Float64Array {
  const { from, to, u, v } = indexed(weighting, limits.at(-1)!);
  const { sides = [0, 0], radial } = edge;
  const room = to.x.length + 2;
  const shape = Float64Array.of(
    to.reach,
    to.left,
    to.bottom,
    to.cellWidth,
    to.cellHeight,
    ...sides,
    bins.perSlot,
    radial ? 1 / radial.step : 0,
  );
  const ones = ({ length }: Float64Array) => new Float64Array(length).fill(1);
  const inputs = [
    from.x,
    from.y,
    u ?? ones(from.x),
    to.x,
    to.y,
    v ?? ones(to.x),
    to.starts,
    shape,
    radial?.table ?? shape,
    bins.squares,
    bins.firstBin,
    limits,
  ];
  // Each array has room for one more number, since vectors read two at a time.
  const [out, work, ...arrays] = reserve(wasm, [
    totals.length + 3,
    3 * room,
    ...inputs.map(({ byteLength }) => Math.ceil(byteLength / 8) + 1),
  ]);
  const [fromX, fromY, ownAt, x, y, otherAt, starts, shapeAt, table, squares, firstBin, limitsAt] =
    arrays.map(({ buffer, byteOffset }, k) => {
      (inputs[k] instanceof Int32Array ? new Int32Array(buffer, byteOffset) : arrays[k]).set(
        inputs[k],
      );
      return byteOffset;
    });
  const mode = radial ? 2 : edge.sides ? 1 : 0;
  const forMoments = totals.length > limits.length ? limitsAt : 0;
  wasm.binPairs(
    fromX,
    fromY,
    ownAt,
    from.x.length,
    x,
    y,
    otherAt,
    starts,
    to.nx,
    to.ny,
    +(from === to),
    shapeAt,
    mode,
    table,
    squares,
    firstBin,
    forMoments,
    out.fill(0).byteOffset,
    work.byteOffset,
    8 * room,
  );
  totals.set(out.subarray(0, totals.length));
  return totals;
}
