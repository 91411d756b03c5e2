// Direct Gaussian sums in many dimensions, in single precision.

/** 2^(−x) for x ≥ 0, to a relative error of 1e-5. It gives 0 beyond 2^(−100), to avoid subnormals. */
function halving(x: v128): v128 {
  const whole = f32x4.nearest(x);
  const f = f32x4.sub(whole, x);
  let p = f32x4.add(f32x4.mul(f, f32x4.splat(0.0096663688)), f32x4.splat(0.0559219758));
  p = f32x4.add(f32x4.mul(p, f), f32x4.splat(0.2402234904));
  p = f32x4.add(f32x4.mul(p, f), f32x4.splat(0.6931210452));
  p = f32x4.add(f32x4.mul(p, f), f32x4.splat(1));
  // Adding 2^23 leaves the whole number in the low bits, from where it moves into the exponent.
  const exponent = i32x4.shl(f32x4.add(whole, f32x4.splat(8388608)), 23);
  return v128.and(i32x4.sub(p, exponent), f32x4.lt(x, f32x4.splat(100)));
}

function addSquare(sum: v128, at: usize, centre: v128): v128 {
  const gap = f32x4.sub(v128.load(at), centre);
  return f32x4.add(sum, f32x4.mul(gap, gap));
}

/**
 * Adds Σ weight · 2^(−|source − target|²) to four partial sums at `sums` for each weight.
 * Sources come in blocks of 16: each coordinate, and then each weight, as 16 floats in a row.
 */
export function gaussSums(
  blocks: usize,
  blockCount: usize,
  dimensions: usize,
  weights: usize,
  target: usize,
  sums: usize,
): void {
  for (let at = blocks; blockCount > 0; blockCount--) {
    let a = f32x4.splat(0);
    let b = a;
    let c = a;
    let d = a;
    for (let j: usize = 0; j < dimensions; j++, at += 64) {
      const centre = v128.load32_splat(target + 4 * j);
      a = addSquare(a, at, centre);
      b = addSquare(b, at + 16, centre);
      c = addSquare(c, at + 32, centre);
      d = addSquare(d, at + 48, centre);
    }
    a = halving(a);
    b = halving(b);
    c = halving(c);
    d = halving(d);
    for (let sum = sums; sum < sums + 16 * weights; sum += 16, at += 64) {
      const ab = f32x4.add(f32x4.mul(a, v128.load(at)), f32x4.mul(b, v128.load(at, 16)));
      const cd = f32x4.add(f32x4.mul(c, v128.load(at, 32)), f32x4.mul(d, v128.load(at, 48)));
      v128.store(sum, f32x4.add(v128.load(sum), f32x4.add(ab, cd)));
    }
  }
}
