import { fftSize, planFft } from "../fft.ts";
import { libraryFft2d } from "../library_fft.ts";
import { extent } from "../summaries.ts";
import { type Kernels, kernels } from "../wasm.ts";
import { type Bump, bumpFor, unspreadFactors } from "./bump.ts";

/** Weighted points in the unit square. Without weights, each counts 1. */
export interface Sources {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly weights?: Float64Array;
}

/** The modes (p, q) with |p| ≤ across and 0 ≤ q ≤ up. The others are their conjugates. */
export interface Modes {
  readonly across: number;
  readonly up: number;
}

/** The length of a transform: rows of q, in which p runs from −across, as interleaved complex numbers. */
export function transformLength({ across, up }: Modes): number {
  return 2 * (2 * across + 1) * (up + 1);
}

/** Where the real part of the mode (p, q) stands. */
export function modeIndex({ across }: Modes, p: number, q: number): number {
  return 2 * (q * (2 * across + 1) + p + across);
}

interface Plan extends Modes {
  readonly bump: Bump;
  /** The size of the oversampled grid. */
  readonly nx: number;
  readonly ny: number;
}

/**
 * Writes F(p, q) = Σ weight · exp(−2πi(px + qy)) to `out`: the non-uniform FFT of type 1. The root
 * mean square of its error is below `accuracy` times that of F, for accuracies down to 10⁻¹².
 */
export function nonuniformFft<T extends Float32Array | Float64Array>(
  sources: Sources,
  modes: Modes,
  accuracy: number,
  out: T,
  wasm: Kernels | null = kernels(),
): T {
  // With few points for each mode, a smaller grid repays a wider bump. It loses the last digits.
  const oversampling = accuracy >= 1e-8 && sources.x.length < modes.across * modes.up ? 1.3 : 2;
  const bump = bumpFor(accuracy, oversampling);
  const size = (most: number) =>
    fftSize(Math.max(Math.ceil(oversampling * (2 * most + 1)), 2 * bump.padded + 2));
  const plan = { ...modes, bump, nx: size(modes.across), ny: size(modes.up) };
  if (wasm) byKernels(wasm, sources, plan, rowWriter(plan, out));
  else byLibrary(sources, plan, rowWriter(plan, out));
  return out;
}

/** Takes row q of the grid's transform, times `scale`. */
type RowWriter = (q: number, row: Float64Array, scale: number) => void;

function rowWriter(plan: Plan, out: Float32Array | Float64Array): RowWriter {
  const { bump, nx, ny, across, up } = plan;
  const alongX = unspreadFactors(bump, nx, across);
  const alongY = unspreadFactors(bump, ny, up);
  return (q, row, scale) => {
    const a = scale * alongY[2 * q];
    const b = scale * alongY[2 * q + 1];
    const centre = modeIndex(plan, 0, q);
    for (let at = 0; at <= 2 * across; at += 2) {
      const c = alongX[at];
      const d = alongX[at + 1];
      const mirror = at === 0 ? 0 : 2 * nx - at;
      const re = a * c - b * d;
      const im = a * d + b * c;
      const reLeft = a * c + b * d;
      const imLeft = b * c - a * d;
      out[centre + at] = row[at] * re - row[at + 1] * im;
      out[centre + at + 1] = row[at] * im + row[at + 1] * re;
      out[centre - at] = row[mirror] * reLeft - row[mirror + 1] * imLeft;
      out[centre - at + 1] = row[mirror] * imLeft + row[mirror + 1] * reLeft;
    }
  };
}

/** The rows that the FFT kernel transforms side by side. */
const BATCH = 8;
/** The points that are sorted and spread at a time. */
const CHUNK = 2 ** 18;

/** The grid is real, and only as wide as the points reach. Rows beyond `up` are never transformed. */
function byKernels(
  compiled: Kernels,
  sources: Sources,
  { bump, nx, ny, up }: Plan,
  write: RowWriter,
): void {
  const { x: { length } } = sources;
  const { cells, padded, degree } = bump;
  const reached = Math.floor(Math.max(0, extent(sources.x)[1]) * nx) + padded;
  const stride = reached + reached % 2;
  const pairs = Math.min(stride, nx) / 2;
  using plan = planFft(compiled, nx, ny, {
    grid: stride * (ny + cells),
    batch: 2 * nx * BATCH,
    sorted: 3 * Math.min(length, CHUNK),
    coefficients: bump.coefficients.length,
    work: 2 * padded,
  });
  const { wasm, arrays: { grid, batch, sorted, coefficients, work }, rows, columns } = plan;
  coefficients.set(bump.coefficients);
  grid.fill(0);
  for (let first = 0; first < length; first += CHUNK) {
    const count = Math.min(CHUNK, length - first);
    sortByBlock(sources, first, count, nx, ny, sorted);
    wasm.spreadPoints(
      sorted.byteOffset,
      count,
      coefficients.byteOffset,
      cells,
      degree,
      grid.byteOffset,
      8 * stride,
      work.byteOffset,
    );
  }
  // What spilt over the top or the right edge comes round again.
  for (let at = 0; at < cells * stride; at++) grid[at] += grid[at + ny * stride];
  for (let row = 0; row < ny * stride; row += stride) {
    for (let i = nx; i < stride; i++) grid[row + i - nx] += grid[row + i];
  }
  columns(grid, pairs, stride / 2, false);
  for (let first = 0; first <= up; first += BATCH) {
    const count = Math.min(BATCH, up + 1 - first);
    wasm.untangleRows(grid.byteOffset, ny, pairs, stride / 2, first, count, batch.byteOffset, nx);
    rows(batch, count, false);
    for (let k = 0; k < count; k++) write(first + k, batch.subarray(2 * nx * k), 0.5);
  }
}

/** Writes points as (x, y, weight) in the grid's units, so that neighbours follow each other. */
function sortByBlock(
  { x, y, weights }: Sources,
  first: number,
  count: number,
  nx: number,
  ny: number,
  out: Float64Array,
): void {
  const across = (nx >> 7) + 1;
  const starts = new Int32Array(across * ((ny >> 4) + 1) + 1);
  for (let i = first; i < first + count; i++) {
    starts[(y[i] * ny >> 4) * across + (x[i] * nx >> 7) + 1]++;
  }
  for (let block = 1; block < starts.length; block++) starts[block] += starts[block - 1];
  for (let i = first; i < first + count; i++) {
    const u = x[i] * nx;
    const v = y[i] * ny;
    const at = 3 * starts[(v >> 4) * across + (u >> 7)]++;
    out[at] = u;
    out[at + 1] = v;
    out[at + 2] = weights ? weights[i] : 1;
  }
}

function byLibrary({ x, y, weights }: Sources, { bump, nx, ny, up }: Plan, write: RowWriter): void {
  const { cells, padded, degree, coefficients } = bump;
  const grid = new Float64Array(2 * nx * ny);
  const shares = (t: number) =>
    Float64Array.from({ length: cells }, (_, c) => {
      let value = 0;
      for (let k = 0; k <= degree; k++) {
        value = value * (1 - 2 * (t % 1)) + coefficients[k * padded + c];
      }
      return value;
    });
  for (let i = 0; i < x.length; i++) {
    const u = x[i] * nx;
    const v = y[i] * ny;
    const alongX = shares(u);
    shares(v).forEach((share, j) => {
      const row = (Math.floor(v) + j) % ny * nx;
      const weight = share * (weights?.[i] ?? 1);
      for (let c = 0; c < cells; c++) {
        grid[2 * (row + (Math.floor(u) + c) % nx)] += weight * alongX[c];
      }
    });
  }
  libraryFft2d(grid, nx, ny);
  for (let q = 0; q <= up; q++) write(q, grid.subarray(2 * nx * q), 1);
}
