import type { Points } from "../geometry/points.ts";

/** The indices of the points at which an earlier point lies, found by hashing the coordinates. */
export function duplicateIndices({ x, y }: Points): number[] {
  const bits = Math.ceil(Math.log2(2 * x.length + 2));
  const table = new Int32Array(2 ** bits);
  const found = [];
  const point = new Float64Array(2);
  const words = new Int32Array(point.buffer);
  for (let i = 0; i < x.length; i++) {
    point[0] = x[i] + 0; // −0 becomes 0
    point[1] = y[i] + 0;
    let hash = 0;
    for (let k = 0; k < 4; k++) hash = Math.imul(hash ^ hash >>> 15 ^ words[k], 0x9e3779b1);
    let slot = Math.imul(hash ^ hash >>> 15, 0x9e3779b1) >>> (32 - bits);
    while (table[slot] > 0 && (x[table[slot] - 1] !== x[i] || y[table[slot] - 1] !== y[i])) {
      slot = (slot + 1) & (table.length - 1);
    }
    if (table[slot] > 0) found.push(i);
    else table[slot] = i + 1;
  }
  return found;
}
