import { type Kernels, kernels } from "../../numeric/wasm.ts";
import { binByKernel } from "./bin_by_kernel.ts";
import { binOf, binsOf } from "./bins.ts";
import { eachWeightedPair, type Edge } from "./weighted_pairs.ts";
import type { Weighting } from "./weighting.ts";

/** How pairs are told apart, beside their distance. */
export interface Binning {
  /** Each bin then has three totals: the weights times 1, t and t², t being the distance less the bin's limit. */
  readonly moments?: boolean;
  /**
   * The number of each point's type, among `count`. There is then a set of bins for each ordered
   * pair of types, and a pair of points falls in either of its two.
   */
  readonly types?: { readonly codes: Int32Array; readonly count: number };
}

/** The total weight of the pairs in each bin up to a limit. */
export function binPairs(
  weighting: Weighting,
  limits: Float64Array,
  edge: Edge,
  binning: Binning = {},
  wasm: Kernels | null = kernels(),
): Float64Array {
  if (wasm && edge.kernel) return binByKernel(wasm, weighting, limits, edge.kernel, binning);
  const { moments, types } = binning;
  const bins = binsOf(limits);
  const size = (moments ? 3 : 1) * limits.length;
  const totals = new Float64Array(size * (types?.count ?? 1) ** 2);
  eachWeightedPair(
    weighting,
    limits.at(-1)!,
    edge,
    ({ order }) => (i, { count, index, square }, weights) => {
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
    },
  );
  return totals;
}
