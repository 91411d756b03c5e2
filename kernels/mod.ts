// The entry point of the WebAssembly module. This folder is AssemblyScript: `deno task kernels`
// compiles it. Kernels own no memory; callers pass byte offsets (see lib/numeric/wasm.ts).
export { fftLines } from "./fft.ts";
export { multiplyConjugate, tangleRows, untangleRows } from "./real_fft.ts";
export { gaussSums } from "./gauss.ts";
export { useIndex } from "./runs.ts";
export { binPairs, binPairsEvenly, useBins, useEdge } from "./pairs.ts";
export { convolve, gaussPairs } from "./smooth.ts";
export { spreadPoints } from "./spread.ts";
export { differences, pivot, toHermitian, transposedProduct } from "./matrix.ts";
