// The usual K in a cuboid, by a kernel: no intensity, and the translation correction.
import { sidesOf } from "../../geometry/cuboid.ts";
import { addressesOf, type Kernels, reserve } from "../../numeric/wasm.ts";
import { findRuns3d, indexPairs3d } from "../../pattern/solid/pairs3d.ts";
import type { Pattern3d } from "../../pattern/solid/pattern3d.ts";
import { throwIfStopped } from "../../value/stopping.ts";
import type { Bins } from "../pairs/bins.ts";

/** Σ 1/overlap in each bin, over the pairs within one pattern or between two. */
export function translatedTotals(
  compiled: Kernels,
  [a, b]: readonly Pattern3d[],
  { squares, firstBin, perSlot }: Bins,
  reach: number,
): Float64Array {
  const from = indexPairs3d(a, reach);
  const to = b ? indexPairs3d(b, reach) : from;
  // The kernel takes two points at a time, and so may read and write one beyond the last.
  const room = to.x.length + 2;
  using scratch = reserve(compiled, {
    x: room,
    y: room,
    z: room,
    runs: to.runs.length / 2,
    plan: 5,
    squares: squares.length,
    firstBin: firstBin.length,
    totals: squares.length,
    work: 3 * room,
  });
  const { wasm, arrays } = scratch;
  const integers = (array: Float64Array) =>
    new Int32Array(array.buffer, array.byteOffset, 2 * array.length);
  arrays.x.set(to.x);
  arrays.y.set(to.y);
  arrays.z.set(to.z);
  arrays.plan.set([...sidesOf(a.window), reach * reach * (1 + 1e-9), perSlot]);
  arrays.squares.set(squares);
  integers(arrays.firstBin).set(firstBin);
  arrays.totals.fill(0);
  const runs = integers(arrays.runs);
  const at = addressesOf(arrays);
  for (let i = 0; i < from.x.length; i++) {
    if (i % 256 === 0) throwIfStopped();
    wasm.binRuns3d(
      from.x[i],
      from.y[i],
      from.z[i],
      at.x,
      at.y,
      at.z,
      at.runs,
      findRuns3d(to, from, i, b ? 0 : i + 1, runs),
      at.plan,
      at.squares,
      at.firstBin,
      at.totals,
      at.work,
      8 * room,
    );
  }
  return arrays.totals.slice(0, -1);
}
