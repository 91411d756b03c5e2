// Lays out the arguments of kernels/pairs.ts, and runs it in parts.
import { partRange, sumOfParts } from "../../parallel/parts.ts";
import type { Kernels } from "../../numeric/wasm.ts";
import { loadIndex } from "../../pattern/kernel_index.ts";
import type { PairIndex } from "../../pattern/pairs.ts";
import { height, width, type Window } from "../../geometry/window.ts";
import type { Binning } from "./bin_pairs.ts";
import { binsOf } from "./bins.ts";
import { indexed, type KernelEdge } from "./weighted_pairs.ts";
import type { Weighting } from "./weighting.ts";

/** Without types, neighbours take turns among this many sets of bins, so that no addition waits for the last. */
const LANES = 4;
const PAIRS_IN_A_PART = 4e6;
const MOST_PARTS = 64;
/** Over this many pairs, the rounding of the faster kernel averages out to about 10⁻¹⁰. */
const MANY_PAIRS = 2e4;
const WHOLE = 2 ** 30;

export function binByKernel(
  wasm: Kernels,
  weighting: Weighting,
  limits: Float64Array,
  { sides, radial, lags }: KernelEdge,
  { moments, types }: Binning,
): Float64Array {
  const reach = limits.at(-1)!;
  const { from, to, u, v } = indexed(weighting, reach);
  const bins = binsOf(limits);
  const { window } = weighting.patterns[0];
  const unit = Math.max(width(window), height(window)) / WHOLE;
  const neighbours = to.x.length * Math.min(1, Math.PI * reach * reach / window.area);
  const step = !moments && !u && !v && !radial && !lags &&
    from.x.length * neighbours > MANY_PAIRS && evenStep(limits, window);

  const size = (moments ? 3 : 1) * limits.length;
  const stride = size + 3;
  const sets = types ? types.count ** 2 : LANES;
  const rows = new Int32Array(from.x.length);
  const columns = new Int32Array(to.x.length);
  setOffsets(rows, columns, to, 8 * stride, types);
  const room = to.x.length + 2;
  const ones = ({ length }: Float64Array) => new Float64Array(length).fill(1);
  const arrays = loadIndex(wasm, to, [
    stride * sets,
    from === to ? 0 : from.x,
    from === to ? 0 : from.y,
    rows,
    radial?.table ?? lags?.table ?? 0,
    bins.squares,
    bins.firstBin,
    limits,
    ...step
      ? [
        padded(to, columns, 0, 1, 0),
        padded(to, to.x, window.x[0], unit, 1 - WHOLE),
        padded(to, to.y, window.y[0], unit, 1 - WHOLE),
        room,
      ]
      : [columns, u ?? ones(from.x), v ?? ones(to.x), 3 * room],
  ]);
  const [
    x,
    y,
    out,
    otherX,
    otherY,
    rowsAt,
    table,
    squares,
    firstBin,
    limitsAt,
    columnsAt,
    ...rest
  ] = arrays.map(({ byteOffset }) => byteOffset);
  if (lags) wasm.useEdge(3, lags.perX, lags.perY, table, lags.reachX, lags.reachY, lags.floor);
  else if (radial) wasm.useEdge(2, 1 / radial.step, 0, table);
  else wasm.useEdge(sides ? 1 : 0, ...sides ?? [0, 0]);
  wasm.useBins(squares, firstBin, bins.perSlot, moments ? limitsAt : 0, out);

  const parts = Math.min(
    MOST_PARTS,
    Math.ceil(from.x.length * (neighbours + 30) / PAIRS_IN_A_PART),
  );
  const scale = step && sides ? 1 / (sides[0] * sides[1]) : 1;
  return sumOfParts(parts, (part) => {
    const found = arrays[2].fill(0);
    const totals = new Float64Array(size * (types ? sets : 1));
    const points = [
      ...from === to ? [x, y] : [otherX, otherY],
      rowsAt,
      columnsAt,
      ...partRange(from.x.length, part, parts),
      +(from === to),
      ...rest,
    ];
    if (step) {
      wasm.binPairsEvenly(
        ...points,
        window.x[0],
        window.y[0],
        unit,
        limits[0],
        step,
        limits.length,
      );
    } else wasm.binPairs(...points, 8 * room);
    for (let set = 0; set < sets; set++) {
      for (let bin = 0; bin < size; bin++) {
        totals[(types ? set * size : 0) + bin] += scale * found[set * stride + bin];
      }
    }
    return totals;
  });
}

/** A pair's set of bins starts at the sum of two offsets, one for each point. A set has so many bytes. */
function setOffsets(
  rows: Int32Array,
  columns: Int32Array,
  { order }: PairIndex,
  bytes: number,
  types: Binning["types"],
): void {
  if (!types) {
    for (let j = 0; j < columns.length; j++) columns[j] = bytes * (j % LANES);
    return;
  }
  const { codes, count } = types;
  for (let j = 0; j < columns.length; j++) {
    columns[j] = bytes * codes[order[j]];
    rows[j] = columns[j] * count;
  }
}

/** The step between limits, if they are evenly spaced and the faster kernel can tell them apart. */
function evenStep(limits: Float64Array, window: Window): number | false {
  const first = limits[0];
  const last = limits.at(-1)!;
  const step = limits.length > 1 ? (last - first) / (limits.length - 1) : first;
  const sides = [width(window), height(window)];
  return first >= 0 && first <= 1.00001 * step && last <= 640 * step &&
    step >= 1e-5 * Math.max(...sides) && last <= 0.51 * Math.min(...sides) &&
    limits.every((limit, k) => Math.abs(limit - first - k * step) < 1e-5 * step) && step;
}

/** Values in whole units, with three fillers after each row of the index. */
function padded(
  { starts, nx, ny }: PairIndex,
  values: Float64Array | Int32Array,
  origin: number,
  unit: number,
  filler: number,
): Int32Array {
  const out = new Int32Array(values.length + 3 * ny).fill(filler);
  for (let row = 0, j = 0; row < ny; row++) {
    for (const end = starts[(row + 1) * nx]; j < end; j++) {
      out[j + 3 * row] = (values[j] - origin) / unit + 0.5;
    }
  }
  return out;
}
