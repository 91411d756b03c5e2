// Lays out the arguments of kernels/pairs.ts, and runs it in parts.
import { partRange, sumOfParts } from "../../parallel/parts.ts";
import { type Address, type KernelFunctions, PLAN_LENGTH } from "../../numeric/kernel_functions.ts";
import { addressesOf, type Kernels } from "../../numeric/wasm.ts";
import { throwIfStopped } from "../../value/stopping.ts";
import { loadIndex } from "../../pattern/kernel_index.ts";
import type { PairIndex } from "../../pattern/pairs.ts";
import { height, width, type Window } from "../../geometry/window.ts";
import { type Binning, binsOf } from "./bins.ts";
import { expectedNeighbours, type IndexedPairs, type KernelEdge } from "./weighted_pairs.ts";

/** Without types, neighbours take turns among this many sets of bins, so that no addition waits for the last. */
const LANES = 4;
const PAIRS_IN_A_PART = 4e6;
const MOST_PARTS = 64;
/** Over this many pairs, the rounding of the faster kernel averages out to about 10⁻¹⁰. */
const MANY_PAIRS = 2e4;
/** For the faster kernel, coordinates are whole numbers from 0 to this. */
const WHOLE = 2 ** 30;
/** The totals after the last bin of a set, which take the candidates that lie beyond the reach. */
const SPARE_TOTALS = 3;

/** What `binPairs` gives, by WebAssembly. */
export function binByKernel(
  compiled: Kernels,
  { from, to, u, v }: IndexedPairs,
  window: Window,
  limits: Float64Array,
  edge: KernelEdge,
  { moments = false, types }: Binning,
): Float64Array {
  const within = from === to;
  const bins = binsOf(limits);
  const [left] = window.x;
  const [bottom] = window.y;
  const unit = Math.max(width(window), height(window)) / WHOLE;
  const table = edge.radial?.table ?? edge.lags?.table;
  const neighbours = expectedNeighbours(to, window.area);
  const step = !moments && !u && !v && !table && from.x.length * neighbours > MANY_PAIRS &&
    evenStep(limits, window);

  const size = (moments ? 3 : 1) * limits.length;
  const stride = size + SPARE_TOTALS;
  const sets = types ? types.count ** 2 : LANES;
  const { rows, columns } = setOffsets(from, to, 8 * stride, types);
  const room = to.x.length + 2;
  using scratch = loadIndex(compiled, to, {
    totals: stride * sets,
    fromX: within ? 0 : from.x,
    fromY: within ? 0 : from.y,
    rows,
    table: table ?? 0,
    squares: bins.squares,
    firstBin: bins.firstBin,
    limits,
    columns: step ? padded(to, columns, 0, 1, 0) : columns,
    wholeX: step ? padded(to, to.x, left, unit, 1 - WHOLE) : 0,
    wholeY: step ? padded(to, to.y, bottom, unit, 1 - WHOLE) : 0,
    u: step ? 0 : u ?? new Float64Array(from.x.length).fill(1),
    v: step ? 0 : v ?? new Float64Array(to.x.length).fill(1),
    work: step ? room : 3 * room,
    centres: PLAN_LENGTH,
    edge: PLAN_LENGTH,
    bins: PLAN_LENGTH,
  });
  const { wasm, arrays } = scratch;
  const at = addressesOf(arrays);
  planEdge(wasm, at.edge, edge, at.table);
  wasm.planBins(
    at.bins,
    at.squares,
    at.firstBin,
    bins.perSlot,
    at.limits,
    moments,
    at.totals,
    at.rows,
    at.columns,
  );
  const [x, y] = within ? [at.x, at.y] : [at.fromX, at.fromY];
  const plans = [at.centres, at.index, at.edge, at.bins] as const;

  // Finding the runs of a centre costs about as much as 30 pairs.
  const work = from.x.length * (neighbours + 30);
  const parts = Math.min(MOST_PARTS, Math.ceil(work / PAIRS_IN_A_PART));
  const scale = step && edge.sides ? 1 / (edge.sides[0] * edge.sides[1]) : 1;
  return sumOfParts(parts, (part) => {
    const found = arrays.totals.fill(0);
    eachBatch(partRange(from.x.length, part, parts), to.x.length, (first, end) => {
      wasm.planCentres(at.centres, x, y, first, end, within);
      if (!step) return wasm.binPairs(...plans, at.u, at.v, at.work, 8 * room);
      const evenBins = [limits[0], step, limits.length] as const;
      wasm.binPairsEvenly(...plans, at.wholeX, at.wholeY, at.work, left, bottom, unit, ...evenBins);
    });
    const totals = new Float64Array(size * (types ? sets : 1));
    for (let set = 0; set < sets; set++) {
      for (let bin = 0; bin < size; bin++) {
        totals[(types ? set * size : 0) + bin] += scale * found[set * stride + bin];
      }
    }
    return totals;
  });
}

function planEdge(
  wasm: KernelFunctions,
  plan: Address,
  { sides, radial, lags }: KernelEdge,
  table: Address,
): void {
  if (lags) {
    wasm.planLagEdge(plan, table, lags.perX, lags.perY, lags.reachX, lags.reachY, lags.floor);
  } else if (radial) wasm.planRadialEdge(plan, table, 1 / radial.step);
  else if (sides) wasm.planTranslationEdge(plan, ...sides);
  else wasm.planNoEdge(plan);
}

/** A kernel cannot be stopped, so it gets no more centres than could have this many pairs. */
const MOST_PAIRS_IN_A_CALL = 2e8;

function eachBatch(
  [first, end]: readonly [number, number],
  points: number,
  run: (first: number, end: number) => void,
): void {
  const centres = Math.ceil(MOST_PAIRS_IN_A_CALL / (points + 1));
  for (let start = first; start < end; start += centres) {
    throwIfStopped();
    run(start, Math.min(end, start + centres));
  }
}

/** A pair's set of bins starts at the sum of two offsets, one for each point. A set has so many bytes. */
function setOffsets(
  from: PairIndex,
  { order }: PairIndex,
  bytes: number,
  types: Binning["types"],
): { rows: Int32Array; columns: Int32Array } {
  const rows = new Int32Array(from.order.length);
  const columns = new Int32Array(order.length);
  if (!types) {
    for (let j = 0; j < columns.length; j++) columns[j] = bytes * (j % LANES);
    return { rows, columns };
  }
  const { codes, count } = types;
  for (let j = 0; j < columns.length; j++) {
    columns[j] = bytes * codes[order[j]];
    rows[j] = columns[j] * count;
  }
  return { rows, columns };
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
