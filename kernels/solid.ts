// Adds the pairs of one point in a cuboid to bins (see lib/statistic/solid/translated_pairs.ts).
import { ROUNDER } from "./edges.ts";
import { add, binOf } from "./pairs.ts";

/**
 * `runs` holds the first index and the end of each of `count` runs of candidates. `plan` holds the
 * cuboid's sides, the largest squared distance, and the slots for each unit of that. Vector code lists
 * the candidates in three arrays of `room` bytes at `work`, and scalar code adds them up. Those beyond
 * the reach go to one more bin.
 */
export function binRuns3d(
  px: f64,
  py: f64,
  pz: f64,
  x: usize,
  y: usize,
  z: usize,
  runs: usize,
  count: usize,
  plan: usize,
  squares: usize,
  firstBin: usize,
  totals: usize,
  work: usize,
  room: usize,
): void {
  const atX = f64x2.splat(px);
  const atY = f64x2.splat(py);
  const atZ = f64x2.splat(pz);
  const width = v128.load64_splat(plan);
  const height = v128.load64_splat(plan + 8);
  const depth = v128.load64_splat(plan + 16);
  const most = v128.load64_splat(plan + 24);
  const perSlot = v128.load64_splat(plan + 32);
  let listed = work;
  for (let run = runs; run < runs + 8 * count; run += 8) {
    const start = 8 * load<usize>(run);
    const stop = 8 * load<usize>(run, 4);
    for (let j = start, out = listed; j < stop; j += 16, out += 16) {
      const dx = f64x2.abs(f64x2.sub(v128.load(x + j), atX));
      const dy = f64x2.abs(f64x2.sub(v128.load(y + j), atY));
      const dz = f64x2.abs(f64x2.sub(v128.load(z + j), atZ));
      const across = f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy));
      const square = f64x2.pmin(f64x2.add(across, f64x2.mul(dz, dz)), most);
      const face = f64x2.mul(f64x2.sub(width, dx), f64x2.sub(height, dy));
      const overlap = f64x2.abs(f64x2.mul(face, f64x2.sub(depth, dz)));
      const slot = f64x2.sub(f64x2.mul(square, perSlot), f64x2.splat(0.5));
      v128.store(out, square);
      v128.store(out + room, f64x2.div(f64x2.splat(1), overlap));
      v128.store(out + 2 * room, f64x2.add(slot, f64x2.splat(ROUNDER)));
    }
    listed += stop - start;
  }
  for (let at = work; at < listed; at += 8) {
    const bin = binOf(squares, firstBin, load<f64>(at), load<usize>(at + 2 * room));
    add(totals + bin, load<f64>(at + room));
  }
}
