import { throwIfStopped } from "../../value/stopping.ts";
import { type Kernels, reserve } from "../wasm.ts";

/** A lattice in any number of dimensions, which belongs to its plan until that is disposed of. */
export interface BlurPlan extends Disposable {
  readonly lattice: Float64Array;
  /** Convolves the lattice in place with the taps, along each axis. */
  blur(): void;
}

export function planBlur(
  sizes: readonly number[],
  taps: Float64Array,
  wasm: Kernels | null,
): BlurPlan {
  if (wasm && sizes.length === 2) return planPlane(wasm, sizes, taps);
  const lattice = new Float64Array(sizes.reduce((a, b) => a * b));
  const spare = new Float64Array(lattice.length);
  return {
    lattice,
    blur() {
      let stride = 1;
      for (const size of sizes) {
        throwIfStopped();
        blurAxis(lattice, spare.fill(0), size, stride, taps);
        lattice.set(spare);
        stride *= size;
      }
    },
    [Symbol.dispose]() {},
  };
}

/** A vector writes up to this many numbers past the end of a row, and the next row mends that. */
const OVERRUN = 8;

function planPlane(
  compiled: Kernels,
  [nx, ny]: readonly number[],
  given: Float64Array,
): BlurPlan {
  const reach = given.length >> 1;
  const scratch = reserve(compiled, {
    lattice: nx * ny + OVERRUN,
    spare: nx * ny + OVERRUN,
    line: nx + 2 * reach + OVERRUN,
    taps: given.length,
  });
  const { wasm, arrays: { lattice, spare, line, taps } } = scratch;
  taps.set(given);
  line.fill(0);
  return {
    [Symbol.dispose]: scratch[Symbol.dispose],
    lattice,
    blur() {
      for (let j = 0; j < ny; j++) {
        line.set(lattice.subarray(j * nx, (j + 1) * nx), reach);
        wasm.convolve(
          line.byteOffset,
          1,
          taps.byteOffset,
          taps.length,
          spare.byteOffset + 8 * j * nx,
          nx,
        );
      }
      for (let j = 0; j < ny; j++) {
        const first = Math.max(0, j - reach);
        const count = Math.min(ny - 1, j + reach) - first + 1;
        wasm.convolve(
          spare.byteOffset + 8 * first * nx,
          nx,
          taps.byteOffset + 8 * (first - j + reach),
          count,
          lattice.byteOffset + 8 * j * nx,
          nx,
        );
      }
    },
  };
}

function blurAxis(
  from: Float64Array,
  to: Float64Array,
  size: number,
  stride: number,
  taps: Float64Array,
): void {
  const reach = taps.length >> 1;
  for (let block = 0; block < from.length; block += size * stride) {
    for (let i = 0; i < size; i++) {
      const first = Math.max(0, reach - i);
      const last = Math.min(2 * reach, reach + size - 1 - i);
      for (let at = block + i * stride, end = at + stride; at < end; at++) {
        const value = from[at];
        // Most of a lattice in many dimensions is empty.
        if (value === 0) continue;
        for (let k = first, out = at + (first - reach) * stride; k <= last; k++, out += stride) {
          to[out] += value * taps[k];
        }
      }
    }
  }
}
