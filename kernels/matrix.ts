// Small dense matrices, many thousands of times over (see lib/numeric/small_matrix.ts).

function plus(total: v128, a: v128, b: v128): v128 {
  return f64x2.add(total, f64x2.mul(a, b));
}

/** out = aᵀb, in blocks of 4 × 4. Widths are in bytes. With `lower`, it stops at the diagonal's block. */
export function transposedProduct(
  a: usize,
  widthA: usize,
  b: usize,
  widthB: usize,
  rows: usize,
  out: usize,
  lower: bool,
): void {
  for (let i: usize = 0; i < widthA; i += 32) {
    const end = lower ? i + 32 : widthB;
    for (let j: usize = 0; j < end; j += 32) {
      let s0 = f64x2.splat(0), t0 = s0, s1 = s0, t1 = s0, s2 = s0, t2 = s0, s3 = s0, t3 = s0;
      for (let p = a + i, q = b + j, left = rows; left > 0; left--, p += widthA, q += widthB) {
        const s = v128.load(q), t = v128.load(q, 16);
        let factor = v128.load64_splat(p);
        s0 = plus(s0, factor, s);
        t0 = plus(t0, factor, t);
        factor = v128.load64_splat(p, 8);
        s1 = plus(s1, factor, s);
        t1 = plus(t1, factor, t);
        factor = v128.load64_splat(p, 16);
        s2 = plus(s2, factor, s);
        t2 = plus(t2, factor, t);
        factor = v128.load64_splat(p, 24);
        s3 = plus(s3, factor, s);
        t3 = plus(t3, factor, t);
      }
      const at = out + (i >> 3) * widthB + j;
      storeRow(at, s0, t0);
      storeRow(at + widthB, s1, t1);
      storeRow(at + 2 * widthB, s2, t2);
      storeRow(at + 3 * widthB, s3, t3);
    }
  }
}

function storeRow(at: usize, first: v128, second: v128): void {
  v128.store(at, first);
  v128.store(at, second, 16);
}

/** Row m of `out` is a − b − c + d, the rows that lie at four offsets of `corners` from `from`. */
export function differences(
  from: usize,
  corners: usize,
  count: usize,
  width: usize,
  out: usize,
): void {
  for (const end = corners + 16 * count; corners < end; corners += 16, out += width) {
    const a = from + 8 * load<i32>(corners), b = from + 8 * load<i32>(corners, 4);
    const c = from + 8 * load<i32>(corners, 8), d = from + 8 * load<i32>(corners, 12);
    for (let at: usize = 0; at < width; at += 16) {
      const ab = f64x2.sub(v128.load(a + at), v128.load(b + at));
      v128.store(out + at, f64x2.sub(ab, f64x2.sub(v128.load(c + at), v128.load(d + at))));
    }
  }
}

/** A step of Gauss and Jordan's inversion in place. A row has `half` bytes of real parts, then the imaginary ones. */
export function pivot(matrix: usize, size: usize, half: usize, column: usize): void {
  const width = 2 * half, own = matrix + column * width, place = 8 * column;
  const scale = f64x2.splat(1 / load<f64>(own + place));
  store<f64>(own + place, 1);
  store<f64>(own + place + half, 0);
  for (let at = own; at < own + width; at += 16) v128.store(at, f64x2.mul(v128.load(at), scale));
  for (let row = matrix; row < matrix + size * width; row += width) {
    if (row == own) continue;
    const re = v128.load64_splat(row + place), im = v128.load64_splat(row + place + half);
    for (let at = row, from = own; at < row + half; at += 16, from += 16) {
      const a = v128.load(from), b = v128.load(from + half);
      v128.store(at, f64x2.sub(plus(v128.load(at), im, b), f64x2.mul(re, a)));
      v128.store(at + half, f64x2.sub(v128.load(at + half), plus(f64x2.mul(re, b), im, a)));
    }
    v128.store64_lane(row + place, f64x2.neg(f64x2.mul(re, scale)), 0);
    v128.store64_lane(row + place + half, f64x2.neg(f64x2.mul(im, scale)), 0);
  }
}
