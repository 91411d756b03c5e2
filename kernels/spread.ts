// Spreading for the non-uniform FFT (see lib/numeric/nonuniform/).

function horner(value: v128, u: v128, coefficient: v128): v128 {
  return f64x2.add(f64x2.mul(value, u), coefficient);
}

/**
 * Adds the bump of each point (x, y, weight) to a real grid whose rows lie `stride` bytes apart.
 * Cells are taken four at a time. `work` has room for two rows of coefficients.
 */
export function spreadPoints(
  points: usize,
  count: usize,
  coefficients: usize,
  cells: usize,
  degree: usize,
  grid: usize,
  stride: usize,
  work: usize,
): void {
  const row: usize = 32 * ((cells + 3) >> 2);
  const last = coefficients + degree * row;
  const up = work + row;
  for (const end = points + 24 * count; points < end; points += 24) {
    const place = v128.load(points);
    const whole = f64x2.floor(place);
    const part = f64x2.sub(place, whole);
    const offset = f64x2.sub(f64x2.splat(1), f64x2.add(part, part));
    const u = v128.shuffle<f64>(offset, offset, 0, 0);
    const v = v128.shuffle<f64>(offset, offset, 1, 1);
    const weight = v128.load64_splat(points, 16);
    for (let group: usize = 0; group < row; group += 32) {
      let x0 = v128.load(coefficients + group);
      let x1 = v128.load(coefficients + group, 16);
      let y0 = x0;
      let y1 = x1;
      for (let at = coefficients + row + group; at <= last + group; at += row) {
        const a = v128.load(at);
        const b = v128.load(at, 16);
        x0 = horner(x0, u, a);
        x1 = horner(x1, u, b);
        y0 = horner(y0, v, a);
        y1 = horner(y1, v, b);
      }
      v128.store(work + group, f64x2.mul(x0, weight));
      v128.store(work + group, f64x2.mul(x1, weight), 16);
      v128.store(up + group, y0);
      v128.store(up + group, y1, 16);
    }
    const node = i32x4.trunc_sat_f64x2_s_zero(whole);
    const corner = grid + usize(i32x4.extract_lane(node, 1)) * stride +
      8 * usize(i32x4.extract_lane(node, 0));
    for (let group: usize = 0; group < row; group += 32) {
      const x0 = v128.load(work + group);
      const x1 = v128.load(work + group, 16);
      for (let at = corner + group, share = up; share < up + 8 * cells; at += stride, share += 8) {
        const y = v128.load64_splat(share);
        v128.store(at, horner(x0, y, v128.load(at)));
        v128.store(at, horner(x1, y, v128.load(at, 16)), 16);
      }
    }
  }
}
