import { partRange, sumOfParts } from "../../numeric/parts.ts";
import { type Kernels, kernels } from "../../numeric/wasm.ts";
import { loadIndex } from "../../pattern/kernel_index.ts";
import { binOf, binsOf } from "./bins.ts";
import { eachWeightedPair, type Edge, indexed, type KernelEdge } from "./weighted_pairs.ts";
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
  if (wasm && edge.kernel) return byKernel(wasm, weighting, limits, edge.kernel, binning);
  const { moments, types } = binning,
    bins = binsOf(limits),
    size = (moments ? 3 : 1) * limits.length;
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

/** Without types, neighbours take turns among this many sets of bins, so that no addition waits for the last. */
const LANES = 4;
const PAIRS_IN_A_PART = 4e6, MOST_PARTS = 64;

function byKernel(
  wasm: Kernels,
  weighting: Weighting,
  limits: Float64Array,
  { sides, radial, lags }: KernelEdge,
  { moments, types }: Binning,
): Float64Array {
  const reach = limits.at(-1)!,
    { from, to, u, v } = indexed(weighting, reach),
    bins = binsOf(limits);
  const size = (moments ? 3 : 1) * limits.length,
    stride = size + 3,
    sets = types ? types.count ** 2 : LANES;
  const rows = new Int32Array(from.x.length), columns = new Int32Array(to.x.length);
  for (let j = 0; j < columns.length; j++) {
    columns[j] = 8 * stride * (types ? types.codes[to.order[j]] : j % LANES);
  }
  for (let i = 0; types && i < rows.length; i++) rows[i] = columns[i] * types.count;
  const step = !moments && !u && !v && !radial && !lags && evenStep(limits),
    room = step ? 0 : to.x.length + 2;
  const weightsOf = (own: Float64Array | undefined, { length }: Float64Array) =>
    step ? 0 : own ?? new Float64Array(length).fill(1);
  const arrays = loadIndex(wasm, to, [
    stride * sets,
    3 * room,
    from === to ? 0 : from.x,
    from === to ? 0 : from.y,
    rows,
    columns,
    weightsOf(u, from.x),
    weightsOf(v, to.x),
    radial?.table ?? lags?.table ?? 0,
    bins.squares,
    bins.firstBin,
    limits,
  ]);
  const [
    x,
    y,
    out,
    work,
    otherX,
    otherY,
    rowsAt,
    columnsAt,
    uAt,
    vAt,
    table,
    squares,
    firstBin,
    limitsAt,
  ] = arrays.map(({ byteOffset }) => byteOffset);
  if (lags) wasm.useEdge(3, lags.perX, lags.perY, table, lags.reachX, lags.reachY, lags.floor);
  else if (radial) wasm.useEdge(2, 1 / radial.step, 0, table);
  else wasm.useEdge(sides ? 1 : 0, ...sides ?? [0, 0]);
  wasm.useBins(squares, firstBin, bins.perSlot, moments ? limitsAt : 0, out);

  const neighbours = to.x.length *
    Math.min(1, Math.PI * reach * reach / weighting.patterns[0].window.area);
  const parts = Math.min(
    MOST_PARTS,
    Math.ceil(from.x.length * (neighbours + 30) / PAIRS_IN_A_PART),
  );
  return sumOfParts(parts, (part) => {
    const found = arrays[2].fill(0), totals = new Float64Array(size * (types ? sets : 1));
    const points = [
      ...from === to ? [x, y] : [otherX, otherY],
      rowsAt,
      columnsAt,
      ...partRange(from.x.length, part, parts),
      +(from === to),
    ];
    if (step) wasm.binPairsEvenly(...points, limits[0], step, limits.length);
    else wasm.binPairs(...points, uAt, vAt, work, 8 * room);
    for (let set = 0; set < sets; set++) {
      for (let bin = 0; bin < size; bin++) {
        totals[(types ? set * size : 0) + bin] += found[set * stride + bin];
      }
    }
    return totals;
  });
}

/** The step between limits, if they are evenly spaced and single precision can tell them apart. */
function evenStep(limits: Float64Array): number | false {
  const [first] = limits,
    last = limits.at(-1)!,
    step = limits.length > 1 ? (last - first) / (limits.length - 1) : first;
  return first >= 0 && step > 0 && last <= 1024 * step &&
    limits.every((limit, k) => Math.abs(limit - first - k * step) < 1e-5 * step) && step;
}
