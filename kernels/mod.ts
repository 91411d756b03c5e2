// The entry point of the WebAssembly module. This folder is AssemblyScript: `deno task kernels`
// compiles it. Kernels own no memory; callers pass byte offsets (see lib/numeric/wasm.ts).
export { fftLines } from "./fft.ts";
export { multiplyConjugate, tangleRows, untangleRows } from "./real_fft.ts";
export { gaussSums } from "./gauss.ts";
export { binPairs } from "./pairs.ts";
export { spreadPoints } from "./spread.ts";
export { differences, pivot, transposedProduct } from "./matrix.ts";
