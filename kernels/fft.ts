// A Stockham FFT of radices 4, 2, 3 and 5. Eight lines are transformed side by side, so that every
// butterfly works on whole vectors with one scalar twiddle. In the work buffers a slot of 32 bytes
// holds two real parts and then two imaginary parts; an element of the eight lines is four slots.

const LINES: usize = 8;
const SLOT: usize = 32;
const ELEMENT: usize = 128;

function put(at: usize, re: v128, im: v128): void {
  v128.store(at, re);
  v128.store(at, im, 16);
}

function putTurned(at: usize, re: v128, im: v128, cos: v128, sin: v128): void {
  v128.store(at, f64x2.sub(f64x2.mul(re, cos), f64x2.mul(im, sin)));
  v128.store(at, f64x2.add(f64x2.mul(re, sin), f64x2.mul(im, cos)), 16);
}

// Each pass reads `radix` blocks that lie `gap` bytes apart and writes them `run` bytes apart.
// `turn` is the twiddle table and `step` the offset in it of the first power.

function radix2(from: usize, to: usize, gap: usize, run: usize, turn: usize, step: usize): void {
  const c1 = v128.load64_splat(turn + step);
  const s1 = v128.load64_splat(turn + step, 8);
  for (const end = from + run; from < end; from += SLOT, to += SLOT) {
    const ar = v128.load(from);
    const ai = v128.load(from, 16);
    const br = v128.load(from + gap);
    const bi = v128.load(from + gap, 16);
    put(to, f64x2.add(ar, br), f64x2.add(ai, bi));
    putTurned(to + run, f64x2.sub(ar, br), f64x2.sub(ai, bi), c1, s1);
  }
}

function radix3(from: usize, to: usize, gap: usize, run: usize, turn: usize, step: usize): void {
  const c1 = v128.load64_splat(turn + step);
  const s1 = v128.load64_splat(turn + step, 8);
  const c2 = v128.load64_splat(turn + 2 * step);
  const s2 = v128.load64_splat(turn + 2 * step, 8);
  const half = f64x2.splat(0.5);
  const sin60 = f64x2.splat(0.8660254037844386);
  for (const end = from + run; from < end; from += SLOT, to += SLOT) {
    const ar = v128.load(from);
    const ai = v128.load(from, 16);
    const br = v128.load(from + gap);
    const bi = v128.load(from + gap, 16);
    const cr = v128.load(from + 2 * gap);
    const ci = v128.load(from + 2 * gap, 16);
    const sr = f64x2.add(br, cr);
    const si = f64x2.add(bi, ci);
    const dr = f64x2.mul(sin60, f64x2.sub(br, cr));
    const di = f64x2.mul(sin60, f64x2.sub(bi, ci));
    const mr = f64x2.sub(ar, f64x2.mul(half, sr));
    const mi = f64x2.sub(ai, f64x2.mul(half, si));
    put(to, f64x2.add(ar, sr), f64x2.add(ai, si));
    putTurned(to + run, f64x2.add(mr, di), f64x2.sub(mi, dr), c1, s1);
    putTurned(to + 2 * run, f64x2.sub(mr, di), f64x2.add(mi, dr), c2, s2);
  }
}

function radix4(from: usize, to: usize, gap: usize, run: usize, turn: usize, step: usize): void {
  const c1 = v128.load64_splat(turn + step);
  const s1 = v128.load64_splat(turn + step, 8);
  const c2 = v128.load64_splat(turn + 2 * step);
  const s2 = v128.load64_splat(turn + 2 * step, 8);
  const c3 = v128.load64_splat(turn + 3 * step);
  const s3 = v128.load64_splat(turn + 3 * step, 8);
  for (const end = from + run; from < end; from += SLOT, to += SLOT) {
    const ar = v128.load(from);
    const ai = v128.load(from, 16);
    const cr = v128.load(from + 2 * gap);
    const ci = v128.load(from + 2 * gap, 16);
    const pr = f64x2.add(ar, cr);
    const pi = f64x2.add(ai, ci);
    const mr = f64x2.sub(ar, cr);
    const mi = f64x2.sub(ai, ci);
    const br = v128.load(from + gap);
    const bi = v128.load(from + gap, 16);
    const dr = v128.load(from + 3 * gap);
    const di = v128.load(from + 3 * gap, 16);
    const qr = f64x2.add(br, dr);
    const qi = f64x2.add(bi, di);
    const nr = f64x2.sub(br, dr);
    const ni = f64x2.sub(bi, di);
    put(to, f64x2.add(pr, qr), f64x2.add(pi, qi));
    putTurned(to + 2 * run, f64x2.sub(pr, qr), f64x2.sub(pi, qi), c2, s2);
    putTurned(to + run, f64x2.add(mr, ni), f64x2.sub(mi, nr), c1, s1);
    putTurned(to + 3 * run, f64x2.sub(mr, ni), f64x2.add(mi, nr), c3, s3);
  }
}

function mix(a: v128, p: f64, b: v128, q: f64): v128 {
  return f64x2.add(f64x2.mul(a, f64x2.splat(p)), f64x2.mul(b, f64x2.splat(q)));
}

const COS72 = 0.30901699437494745;
const COS144 = -0.8090169943749475;
const SIN72 = 0.9510565162951535;
const SIN144 = 0.5877852522924731;

function radix5(from: usize, to: usize, gap: usize, run: usize, turn: usize, step: usize): void {
  const c1 = v128.load64_splat(turn + step);
  const s1 = v128.load64_splat(turn + step, 8);
  const c2 = v128.load64_splat(turn + 2 * step);
  const s2 = v128.load64_splat(turn + 2 * step, 8);
  const c3 = v128.load64_splat(turn + 3 * step);
  const s3 = v128.load64_splat(turn + 3 * step, 8);
  const c4 = v128.load64_splat(turn + 4 * step);
  const s4 = v128.load64_splat(turn + 4 * step, 8);
  for (const end = from + run; from < end; from += SLOT, to += SLOT) {
    const br = v128.load(from + gap);
    const bi = v128.load(from + gap, 16);
    const er = v128.load(from + 4 * gap);
    const ei = v128.load(from + 4 * gap, 16);
    const pr = f64x2.add(br, er);
    const pi = f64x2.add(bi, ei);
    const mr = f64x2.sub(br, er);
    const mi = f64x2.sub(bi, ei);
    const cr = v128.load(from + 2 * gap);
    const ci = v128.load(from + 2 * gap, 16);
    const dr = v128.load(from + 3 * gap);
    const di = v128.load(from + 3 * gap, 16);
    const qr = f64x2.add(cr, dr);
    const qi = f64x2.add(ci, di);
    const nr = f64x2.sub(cr, dr);
    const ni = f64x2.sub(ci, di);
    const ar = v128.load(from);
    const ai = v128.load(from, 16);
    put(to, f64x2.add(ar, f64x2.add(pr, qr)), f64x2.add(ai, f64x2.add(pi, qi)));
    const ur = f64x2.add(ar, mix(pr, COS72, qr, COS144));
    const ui = f64x2.add(ai, mix(pi, COS72, qi, COS144));
    const vr = mix(mr, SIN72, nr, SIN144);
    const vi = mix(mi, SIN72, ni, SIN144);
    putTurned(to + run, f64x2.add(ur, vi), f64x2.sub(ui, vr), c1, s1);
    putTurned(to + 4 * run, f64x2.sub(ur, vi), f64x2.add(ui, vr), c4, s4);
    const wr = f64x2.add(ar, mix(pr, COS144, qr, COS72));
    const wi = f64x2.add(ai, mix(pi, COS144, qi, COS72));
    const zr = mix(mr, SIN144, nr, -SIN72);
    const zi = mix(mi, SIN144, ni, -SIN72);
    putTurned(to + 2 * run, f64x2.add(wr, zi), f64x2.sub(wi, zr), c2, s2);
    putTurned(to + 3 * run, f64x2.sub(wr, zi), f64x2.add(wi, zr), c3, s3);
  }
}

/** Transforms the eight lines in `from`, and returns which of the two buffers holds the result. */
function transform(from: usize, to: usize, n: usize, turn: usize): usize {
  for (let left = n, done: usize = 1; left > 1;) {
    const radix: usize = left % 4 == 0 ? 4 : left % 2 == 0 ? 2 : left % 3 == 0 ? 3 : 5;
    left /= radix;
    const run = done * ELEMENT;
    const gap = left * run;
    for (let p: usize = 0; p < left; p++) {
      const source = from + p * run;
      const target = to + p * radix * run;
      const step = p * done * 16;
      if (radix == 4) radix4(source, target, gap, run, turn, step);
      else if (radix == 2) radix2(source, target, gap, run, turn, step);
      else if (radix == 3) radix3(source, target, gap, run, turn, step);
      else radix5(source, target, gap, run, turn, step);
    }
    done *= radix;
    const spare = from;
    from = to;
    to = spare;
  }
  return from;
}

/**
 * Transforms `count` lines of `n` interleaved complex numbers in place, without scaling. Elements
 * lie `along` bytes apart and lines `across`. `turn` holds exp(−2πik/n); `work` has 256n bytes.
 */
export function fftLines(
  data: usize,
  n: usize,
  along: usize,
  count: usize,
  across: usize,
  turn: usize,
  work: usize,
  inverse: bool,
): void {
  // Swapping real and imaginary parts on the way in and out turns the transform into its inverse.
  const re: usize = inverse ? 16 : 0;
  const im: usize = 16 - re;
  for (let first: usize = 0; first < count; first += LINES) {
    // A last, short batch repeats its final line, which then is written back more than once.
    const last = min(LINES - 1, count - 1 - first) * across;
    const o1 = min(across, last);
    const o2 = min(2 * across, last);
    const o3 = min(3 * across, last);
    const o4 = min(4 * across, last);
    const o5 = min(5 * across, last);
    const o6 = min(6 * across, last);
    const start = data + first * across;
    const size = n * ELEMENT;
    for (let at = start, slot = work; slot < work + size; at += along, slot += ELEMENT) {
      cross(at, at + o1, slot + re, slot + im);
      cross(at + o2, at + o3, slot + re + SLOT, slot + im + SLOT);
      cross(at + o4, at + o5, slot + re + 2 * SLOT, slot + im + 2 * SLOT);
      cross(at + o6, at + last, slot + re + 3 * SLOT, slot + im + 3 * SLOT);
    }
    const result = transform(work, work + size, n, turn);
    for (let at = start, slot = result; slot < result + size; at += along, slot += ELEMENT) {
      cross(slot + re, slot + im, at, at + o1);
      cross(slot + re + SLOT, slot + im + SLOT, at + o2, at + o3);
      cross(slot + re + 2 * SLOT, slot + im + 2 * SLOT, at + o4, at + o5);
      cross(slot + re + 3 * SLOT, slot + im + 3 * SLOT, at + o6, at + last);
    }
  }
}

/** Copies the 2 × 2 matrix with rows at `a` and `b`, transposed, to `c` and `d`. */
function cross(a: usize, b: usize, c: usize, d: usize): void {
  const first = v128.load(a);
  const second = v128.load(b);
  v128.store(c, v128.shuffle<f64>(first, second, 0, 2));
  v128.store(d, v128.shuffle<f64>(first, second, 1, 3));
}
