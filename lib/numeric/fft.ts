import { libraryFft2d } from "./library_fft.ts";
import { type Kernels, kernels, reserve } from "./wasm.ts";

/** The smallest even length of at least `n` that the transforms take: 2^a · 3^b · 5^c. */
export function fftSize(n: number): number {
  for (let size = Math.max(2, n + n % 2);; size += 2) {
    let rest = size;
    for (const factor of [2, 3, 5]) while (rest % factor === 0) rest /= factor;
    if (rest === 1) return size;
  }
}

const twiddleTables = new Map<number, Float64Array>();

/** exp(−2πik/n) for k < n, interleaved. */
function twiddles(n: number): Float64Array {
  let table = twiddleTables.get(n);
  if (!table) {
    table = new Float64Array(2 * n);
    for (let k = 0; k < n; k++) {
      table[2 * k] = Math.cos(2 * Math.PI * k / n);
      table[2 * k + 1] = -Math.sin(2 * Math.PI * k / n);
    }
    twiddleTables.set(n, table);
  }
  return table;
}

/** Transforms of the rows and columns of an nx × ny image, with arrays in the kernels' memory. */
export interface FftPlan {
  readonly arrays: Float64Array[];
  /** Transforms the first `count` rows of `data`. */
  rows(data: Float64Array, count: number, inverse: boolean): void;
  /** Transforms the first `count` columns of `data`, whose rows are `width` numbers long. */
  columns(data: Float64Array, count: number, width: number, inverse: boolean): void;
}

/** Plans transforms, and reserves arrays of the given lengths beside them. */
export function planFft(
  wasm: Kernels,
  nx: number,
  ny: number,
  lengths: readonly number[],
): FftPlan {
  const [turnX, turnY, work, ...arrays] = reserve(wasm, [
    2 * nx,
    2 * ny,
    32 * Math.max(nx, ny),
    ...lengths,
  ]);
  turnX.set(twiddles(nx));
  turnY.set(twiddles(ny));
  return {
    arrays,
    rows: ({ byteOffset }, count, inverse) =>
      wasm.fftLines(
        byteOffset,
        nx,
        16,
        count,
        16 * nx,
        turnX.byteOffset,
        work.byteOffset,
        +inverse,
      ),
    columns: ({ byteOffset }, count, width, inverse) =>
      wasm.fftLines(
        byteOffset,
        ny,
        16 * width,
        count,
        16,
        turnY.byteOffset,
        work.byteOffset,
        +inverse,
      ),
  };
}

/** The unscaled transform, in place, of ny rows of nx interleaved complex numbers (see `fftSize`). */
export function fft2d(data: Float64Array, nx: number, ny: number, inverse = false): void {
  const wasm = kernels();
  if (!wasm) return libraryFft2d(data, nx, ny, inverse);
  const { arrays: [copy], rows, columns } = planFft(wasm, nx, ny, [data.length]);
  copy.set(data);
  rows(copy, ny, inverse);
  columns(copy, nx, nx, inverse);
  data.set(copy);
}
