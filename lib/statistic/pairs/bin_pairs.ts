import { type Kernels, kernels } from "../../numeric/wasm.ts";
import { binByKernel } from "./bin_by_kernel.ts";
import { type Binning, binOf, binsOf } from "./bins.ts";
import {
  eachIndexedPair,
  eachOwnPair,
  type Edge,
  pairsByPlace,
  type VisitorMaker,
} from "./weighted_pairs.ts";
import type { Weighting } from "./weighting.ts";

/** The total weight of the pairs in each bin up to a limit. */
export function binPairs(
  weighting: Weighting,
  limits: Float64Array,
  edge: Edge,
  binning: Binning = {},
  wasm: Kernels | null = kernels(),
): Float64Array {
  const { moments, types } = binning;
  const pairs = pairsByPlace(weighting, limits.at(-1)!, types?.codes);
  let totals: Float64Array;
  if (wasm && edge.kernel) {
    totals = binByKernel(wasm, pairs, weighting.patterns[0].window, limits, edge.kernel, binning);
  } else {
    totals = new Float64Array((moments ? 3 : 1) * limits.length * (types?.count ?? 1) ** 2);
    eachIndexedPair(pairs, edge, adderTo(totals, limits, binning));
  }
  if (pairs.ownPairs) eachOwnPair(pairs, edge, adderTo(totals, limits, binning));
  return totals;
}

function adderTo(
  totals: Float64Array,
  limits: Float64Array,
  { moments, types }: Binning,
): VisitorMaker {
  const bins = binsOf(limits);
  const size = (moments ? 3 : 1) * limits.length;
  return ({ order }) => (i, { count, index, square }, weights) => {
    for (let k = 0; k < count; k++) {
      const bin = binOf(bins, square[k]);
      const start = types
        ? size * (types.codes[order[i]] * types.count + types.codes[order[index[k]]])
        : 0;
      if (!moments) totals[start + bin] += weights[k];
      else {
        const offset = Math.sqrt(square[k]) - limits[bin];
        totals[start + 3 * bin] += weights[k];
        totals[start + 3 * bin + 1] += weights[k] * offset;
        totals[start + 3 * bin + 2] += weights[k] * offset * offset;
      }
    }
  };
}
