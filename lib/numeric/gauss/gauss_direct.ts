import type { GaussProblem } from "./gauss_problem.ts";
import { throwIfStopped } from "../../value/stopping.ts";
import { ascending, extent, lowerBound, take } from "../summaries.ts";
import { type Kernels, kernels, reserve, singlesIn } from "../wasm.ts";

/** The sources that the kernel takes at a time. */
const BLOCK = 16;
/** In the units below, the kernel is 2^(−distance²). Beyond this distance it is under 1.5e-8. */
const REACH = 5.1;

type BlockSums = (first: number, count: number) => void;

/** The sums of `gaussTransform`, term by term, over the sources near enough on the first axis. */
export function directGaussSums(
  problem: GaussProblem,
  wasm: Kernels | null = kernels(),
): Float64Array[] {
  const { sources, targets, weights, bandwidths } = problem;
  const m = sources.length;
  const n = sources[0].length;
  const blockSize = BLOCK * (m + weights.length);
  const allBlocks = Math.ceil(n / BLOCK) * blockSize;
  using scratch = wasm &&
    reserve(wasm, { blocks: allBlocks / 2, target: m, partial: 2 * weights.length });
  const singles = (name: "blocks" | "target" | "partial", length: number) =>
    scratch ? singlesIn(scratch.arrays[name], length) : new Float32Array(length);
  const blocks = singles("blocks", allBlocks);
  const target = singles("target", m);
  // Each set of weights has four partial sums, one for each lane of a vector.
  const partial = singles("partial", 4 * weights.length);

  // Single precision needs coordinates near 0 and weights near 1.
  const extents = sources.map(extent);
  const standard = (value: number, d: number) =>
    (value - (extents[d][0] + extents[d][1]) / 2) * Math.sqrt(Math.LOG2E / 2) / bandwidths[d];
  const units = weights.map((values) => Math.max(...extent(values).map(Math.abs)) || 1);
  const order = ascending(sources[0]);
  order.forEach((source, k) => {
    const at = Math.floor(k / BLOCK) * blockSize + k % BLOCK;
    sources.forEach((values, d) => blocks[at + d * BLOCK] = standard(values[source], d));
    weights.forEach((values, w) => blocks[at + (m + w) * BLOCK] = values[source] / units[w]);
  });

  const addBlocks: BlockSums = scratch
    ? (first, count) =>
      scratch.wasm.gaussSums(
        blocks.byteOffset + 4 * first * blockSize,
        count,
        m,
        weights.length,
        target.byteOffset,
        partial.byteOffset,
      )
    : (first, count) =>
      addPlainly(blocks.subarray(first * blockSize, (first + count) * blockSize), target, partial);
  const sorted = take(sources[0], order).map((value) => standard(value, 0));
  const sums = weights.map(() => new Float64Array(targets[0].length));
  for (let t = 0; t < targets[0].length; t++) {
    throwIfStopped();
    for (let d = 0; d < m; d++) target[d] = standard(targets[d][t], d);
    const first = Math.floor(lowerBound(sorted, target[0] - REACH) / BLOCK);
    partial.fill(0);
    addBlocks(first, Math.ceil(lowerBound(sorted, target[0] + REACH) / BLOCK) - first);
    for (let k = 0; k < partial.length; k++) sums[k >> 2][t] += partial[k] * units[k >> 2];
  }
  return sums;
}

/** What kernels/gauss.ts does. */
function addPlainly(blocks: Float32Array, target: Float32Array, partial: Float32Array): void {
  const m = target.length;
  const weights = partial.length / 4;
  for (let block = 0; block < blocks.length; block += BLOCK * (m + weights)) {
    for (let at = block; at < block + BLOCK; at++) {
      let square = 0;
      for (let d = 0; d < m; d++) square += (blocks[at + d * BLOCK] - target[d]) ** 2;
      const kernel = Math.exp(-Math.LN2 * square);
      for (let w = 0; w < weights; w++) {
        partial[4 * w + at % 4] += kernel * blocks[at + (m + w) * BLOCK];
      }
    }
  }
}
