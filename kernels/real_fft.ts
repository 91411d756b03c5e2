// A real image is transformed down its columns two at a time, as the real and imaginary parts of
// one complex column. These kernels separate the two spectra, join them again, and multiply them.

function conjugate(z: v128): v128 {
  return f64x2.mul(z, f64x2(1, -1));
}

function timesI(z: v128): v128 {
  return f64x2.mul(v128.shuffle<f64>(z, z, 1, 0), f64x2(-1, 1));
}

/**
 * From `rows` rows of `pairs` joined columns, `stride` apart, writes `count` rows of twice each real
 * column's spectrum to `half`, from row `first` on, and fills them with zeros up to their `width`.
 */
export function untangleRows(
  joined: usize,
  rows: usize,
  pairs: usize,
  stride: usize,
  first: usize,
  count: usize,
  half: usize,
  width: usize,
): void {
  for (let k = first; k < first + count; k++) {
    const row = joined + k * stride * 16;
    const mirror = joined + ((rows - k) % rows) * stride * 16;
    const out = half + (k - first) * width * 16;
    for (let at: usize = 0; at < pairs * 16; at += 16) {
      const z = v128.load(row + at);
      const w = conjugate(v128.load(mirror + at));
      v128.store(out + 2 * at, f64x2.add(z, w));
      v128.store(out + 2 * at, timesI(f64x2.sub(w, z)), 16);
    }
    memory.fill(out + pairs * 32, 0, width * 16 - pairs * 32);
  }
}

/** The reverse of `untangleRows`, for the 2 × `pairs` columns from `first` on, wrapping round. */
export function tangleRows(
  half: usize,
  width: usize,
  first: usize,
  joined: usize,
  rows: usize,
  pairs: usize,
): void {
  for (let k: usize = 0; k <= rows / 2; k++) {
    const row = joined + k * pairs * 16;
    const mirror = joined + ((rows - k) % rows) * pairs * 16;
    const source = half + k * width * 16;
    for (let at: usize = 0, column = first; at < pairs * 16; at += 16) {
      const a = v128.load(source + column * 16);
      if (++column == width) column = 0;
      const b = timesI(v128.load(source + column * 16));
      if (++column == width) column = 0;
      v128.store(mirror + at, conjugate(f64x2.sub(a, b)));
      v128.store(row + at, f64x2.add(a, b));
    }
  }
}

/** out = scale · a · conj(b), over `count` complex numbers. */
export function multiplyConjugate(a: usize, b: usize, out: usize, count: usize, scale: f64): void {
  const factor = f64x2.splat(scale);
  for (let at: usize = 0; at < count * 16; at += 16) {
    const z = f64x2.mul(v128.load(a + at), factor);
    const re = v128.load64_splat(b + at);
    const im = v128.load64_splat(b + at, 8);
    v128.store(out + at, f64x2.sub(f64x2.mul(z, re), f64x2.mul(timesI(z), im)));
  }
}
