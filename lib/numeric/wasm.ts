import { WASM_BASE64 } from "./wasm_binary.ts";

type Kernel = (...offsetsAndSizes: number[]) => number;

/** The functions of kernels/mod.ts. */
export type Kernels = Readonly<Record<KernelName, Kernel>> & { memory: WebAssembly.Memory };

type KernelName =
  | "fftLines"
  | "untangleRows"
  | "tangleRows"
  | "multiplyConjugate"
  | "gaussSums"
  | "useIndex"
  | "useEdge"
  | "useBins"
  | "binPairs"
  | "binPairsEvenly"
  | "gaussPairs"
  | "convolve"
  | "toHermitian"
  | "spreadPoints"
  | "transposedProduct"
  | "differences"
  | "pivot";

let loaded: Kernels | null | undefined;

/** The kernels, or null on an engine without WebAssembly SIMD, where callers use TypeScript. */
export function kernels(): Kernels | null {
  if (loaded === undefined) {
    const bytes = Uint8Array.fromBase64(WASM_BASE64);
    loaded = typeof WebAssembly === "object" && WebAssembly.validate(bytes)
      ? new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as Kernels
      : null;
  }
  return loaded;
}

const PAGE = 65536;
const MOST_BYTES = 4e9;

/**
 * Lays out arrays of the given lengths in the kernels' memory. They hold whatever was there
 * before, and last until the next call.
 */
export function reserve({ memory }: Kernels, lengths: readonly number[]): Float64Array[] {
  let top = 1024;
  const offsets = lengths.map((length) => {
    const offset = top;
    top += Math.ceil(length / 8) * 64;
    return offset;
  });
  if (top > MOST_BYTES) {
    throw new RangeError(
      `Cannot reserve ${(top / 1e9).toFixed(1)} GB for one computation: the limit is 4 GB. ` +
        "Use a coarser grid or fewer classes",
    );
  }
  const missing = top - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE));
  return lengths.map((length, i) => new Float64Array(memory.buffer, offsets[i], length));
}
