import { type Kernels, reserve } from "../numeric/wasm.ts";
import type { PairIndex } from "./pairs.ts";

/** An array to copy into the kernels' memory, or the length of one to fill with zeros. */
export type Room = Float64Array | Int32Array | number;

/** Vectors read up to this many numbers past the end of an array. */
const OVERRUN = 4;

/** Hands an index to the kernels (kernels/runs.ts), and lays out its coordinates and then other arrays. */
export function loadIndex(
  wasm: Kernels,
  index: PairIndex,
  others: readonly Room[],
): Float64Array[] {
  const rooms = [2 * index.ny + 2, index.starts, index.x, index.y, ...others];
  const arrays = reserve(
    wasm,
    rooms.map((room) =>
      OVERRUN + (typeof room === "number" ? room : Math.ceil(room.byteLength / 8))
    ),
  );
  rooms.forEach((room, k) => {
    const { buffer, byteOffset } = arrays[k].fill(0, typeof room === "number" ? 0 : -OVERRUN - 1);
    if (room instanceof Int32Array) new Int32Array(buffer, byteOffset, room.length).set(room);
    else if (typeof room !== "number") arrays[k].set(room);
  });
  const [runs, starts, x, y] = arrays.map(({ byteOffset }) => byteOffset);
  const { nx, ny, reach, left, bottom, cellWidth, cellHeight } = index;
  wasm.useIndex(x, y, starts, runs, nx, ny, reach, left, bottom, cellWidth, cellHeight);
  return arrays.slice(2);
}
