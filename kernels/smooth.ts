// Gaussian sums in the plane: over close pairs, or along the lines of a lattice.
import { findRuns, type Index, RUN } from "./runs.ts";

function horner(value: v128, t: v128, coefficient: f64): v128 {
  return f64x2.add(f64x2.mul(value, t), f64x2.splat(coefficient));
}

/** exp(32t) for t from −0.5 to 0, to within 10⁻⁹. */
function exponential(t: v128): v128 {
  let value = horner(horner(horner(f64x2.splat(1.0 / 720), t, 1.0 / 120), t, 1.0 / 24), t, 1.0 / 6);
  value = horner(horner(horner(value, t, 0.5), t, 1), t, 1);
  value = f64x2.mul(value, value);
  value = f64x2.mul(value, value);
  value = f64x2.mul(value, value);
  value = f64x2.mul(value, value);
  return f64x2.mul(value, value);
}

/** Adds exp(rate · distance²) to the sums of both points of each close pair that starts from `first` up to `end`. */
export function gaussPairs(index: Index, first: i32, end: i32, rate: f64, sums: usize): void {
  const x = index.x;
  const y = index.y;
  const most = f64x2.splat(index.reach * index.reach);
  const scale = f64x2.splat(rate / 32);
  for (let i = first; i < end; i++) {
    const atX = v128.load64_splat(x + 8 * i);
    const atY = v128.load64_splat(y + 8 * i);
    const last = findRuns(index, f64x2.extract_lane(atX, 0), f64x2.extract_lane(atY, 0), i + 1);
    let total = f64x2.splat(0);
    for (let run = index.runs; run < last; run += RUN) {
      for (let j = load<usize>(run), stop = load<usize>(run, 4); j < stop; j += 16) {
        const dx = f64x2.sub(v128.load(x + j), atX);
        const dy = f64x2.sub(v128.load(y + j), atY);
        const square = f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy));
        let term = v128.and(exponential(f64x2.mul(square, scale)), f64x2.le(square, most));
        if (j + 16 > stop) term = v128.and(term, i64x2(-1, 0));
        total = f64x2.add(total, term);
        v128.store(sums + j, f64x2.add(v128.load(sums + j), term));
      }
    }
    store<f64>(
      sums + 8 * i,
      load<f64>(sums + 8 * i) + f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1),
    );
  }
}

/** to[i] = Σ taps[k] · from[i + k · step], eight at a time, so that it runs over by up to seven. */
export function convolve(
  from: usize,
  step: usize,
  taps: usize,
  tapCount: usize,
  to: usize,
  count: usize,
): void {
  for (const end = to + 8 * count; to < end; to += 64, from += 64) {
    let a = f64x2.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let at = from, tap = taps; tap < taps + 8 * tapCount; at += 8 * step, tap += 8) {
      const weight = v128.load64_splat(tap);
      a = f64x2.add(a, f64x2.mul(weight, v128.load(at)));
      b = f64x2.add(b, f64x2.mul(weight, v128.load(at, 16)));
      c = f64x2.add(c, f64x2.mul(weight, v128.load(at, 32)));
      d = f64x2.add(d, f64x2.mul(weight, v128.load(at, 48)));
    }
    v128.store(to, a);
    v128.store(to, b, 16);
    v128.store(to, c, 32);
    v128.store(to, d, 48);
  }
}
