// Weights pairs and adds them to bins (see lib/statistic/pairs/bin_pairs.ts). Candidates beyond the
// reach go to one more bin, so that no step needs a branch.
import { Correction, type Edge, ofLag, overlap, radial, ROUNDER } from "./edges.ts";
import { findRuns, type Index, RUN } from "./runs.ts";

/** The plan of the bins. Its first fields are those of lib/statistic/pairs/bins.ts. */
@unmanaged
export class Bins {
  perSlot: f64;
  squares: usize;
  firstBin: usize;
  limits: usize;
  /** Whether each bin has three totals, for the moments of the distance about its limit. */
  moments: bool;
  totals: usize;
  /** A pair's totals start at the sum of two offsets: its centre's row and its neighbour's column. */
  rows: usize;
  columns: usize;
}

export function planBins(
  bins: Bins,
  squares: usize,
  firstBin: usize,
  perSlot: f64,
  limits: usize,
  moments: bool,
  totals: usize,
  rows: usize,
  columns: usize,
): void {
  bins.squares = squares;
  bins.firstBin = firstBin;
  bins.perSlot = perSlot;
  bins.limits = limits;
  bins.moments = moments;
  bins.totals = totals;
  bins.rows = rows;
  bins.columns = columns;
}

/** The plan of the points whose neighbours are sought: those from `first` up to `end`. */
@unmanaged
export class Centres {
  x: usize;
  y: usize;
  first: i32;
  end: i32;
  /** Whether they are the points of the index itself, so that each pair is met only once. */
  within: bool;
}

export function planCentres(
  centres: Centres,
  x: usize,
  y: usize,
  first: i32,
  end: i32,
  within: bool,
): void {
  centres.x = x;
  centres.y = y;
  centres.first = first;
  centres.end = end;
  centres.within = within;
}

function squareOf(dx: v128, dy: v128): v128 {
  return f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy));
}

/** The offset in bytes of the bin of a squared distance, which falls in the given slot. */
export function binOf(squares: usize, firstBin: usize, square: f64, slot: usize): usize {
  let bin: usize = 8 * usize(load<i32>(firstBin + 4 * slot));
  bin += 8 * usize(square > load<f64>(squares + bin));
  while (square > load<f64>(squares + bin)) bin += 8;
  return bin;
}

export function add(at: usize, weight: f64): void {
  store<f64>(at, load<f64>(at) + weight);
}

/**
 * Bins the pairs of the centres, whose weights are at `u`, with the points of the index, whose weights
 * are at `v`. Vector code lists a centre's candidates in three arrays of `room` bytes at `work`, and
 * scalar code adds them up.
 */
export function binPairs(
  centres: Centres,
  index: Index,
  edge: Edge,
  bins: Bins,
  u: usize,
  v: usize,
  work: usize,
  room: usize,
): void {
  const correction = edge.correction;
  const x = index.x;
  const y = index.y;
  const columns = bins.columns;
  const width = f64x2.splat(edge.width);
  const height = f64x2.splat(edge.height);
  const most = f64x2.splat(index.reach * index.reach * (1 + 1e-9));
  const scale = f64x2.splat(bins.perSlot);
  for (let i = centres.first; i < centres.end; i++) {
    const atX = v128.load64_splat(centres.x + 8 * i);
    const atY = v128.load64_splat(centres.y + 8 * i);
    const own = v128.load64_splat(u + 8 * i);
    const row = bins.totals + load<i32>(bins.rows + 4 * i);
    const last = findRuns(
      index,
      f64x2.extract_lane(atX, 0),
      f64x2.extract_lane(atY, 0),
      centres.within ? i + 1 : 0,
    );
    let listed = work;
    for (let run = index.runs; run < last; run += RUN) {
      const start = load<usize>(run);
      const stop = load<usize>(run, 4);
      for (let j = start, out = listed; j < stop; j += 16, out += 16) {
        const dx = f64x2.sub(v128.load(x + j), atX);
        const dy = f64x2.sub(v128.load(y + j), atY);
        const square = f64x2.pmin(squareOf(dx, dy), most);
        let weight = f64x2.mul(own, v128.load(v + j));
        if (correction == Correction.Translation) {
          weight = f64x2.div(weight, overlap(dx, dy, width, height));
        } else if (correction == Correction.Radial) {
          weight = f64x2.div(weight, radial(edge, square));
        } else if (correction == Correction.Lags) weight = f64x2.div(weight, ofLag(edge, dx, dy));
        const slots = f64x2.add(
          f64x2.sub(f64x2.mul(square, scale), f64x2.splat(0.5)),
          f64x2.splat(ROUNDER),
        );
        v128.store(out, square);
        v128.store(out + room, weight);
        v128.store(
          out + 2 * room,
          v128.shuffle<i32>(slots, v128.load64_zero(columns + (j >> 1)), 0, 4, 2, 5),
        );
      }
      listed += stop - start;
    }
    if (bins.moments) addMoments(bins, work, listed, room, row);
    else addWeights(bins, work, listed, room, row);
  }
}

function addWeights(bins: Bins, at: usize, end: usize, room: usize, row: usize): void {
  const squares = bins.squares;
  const firstBin = bins.firstBin;
  for (; at < end; at += 8) {
    const bin = binOf(squares, firstBin, load<f64>(at), load<usize>(at + 2 * room));
    add(row + load<usize>(at + 2 * room, 4) + bin, load<f64>(at + room));
  }
}

function addMoments(bins: Bins, at: usize, end: usize, room: usize, row: usize): void {
  const squares = bins.squares;
  const firstBin = bins.firstBin;
  const limits = bins.limits;
  for (; at < end; at += 8) {
    const bin = binOf(squares, firstBin, load<f64>(at), load<usize>(at + 2 * room));
    const total = row + load<usize>(at + 2 * room, 4) + 3 * bin;
    const weight = load<f64>(at + room);
    const offset = Math.sqrt(load<f64>(at)) - load<f64>(limits + bin);
    add(total, weight);
    add(total + 8, weight * offset);
    add(total + 16, weight * offset * offset);
  }
}

/** A bin is cut into 2048 ticks. Single precision is good to under two, for up to 640 bins. */
const TICKS = 2048;
const TICK_BITS = 11;
const TWO_TO_23 = 0x4b000000;

/**
 * `binPairs` four at a time, for points without weights of their own, in a rectangle, and for `count`
 * limits that are `step` apart from `lowest`, which is at most one step. Coordinates are whole
 * multiples of `unit`, and three far points follow each row of the index, so that a run may overrun.
 * A distance in single precision gives the bin. Within two ticks of a limit, the exact one decides.
 */
export function binPairsEvenly(
  centres: Centres,
  index: Index,
  edge: Edge,
  bins: Bins,
  wholeX: usize,
  wholeY: usize,
  work: usize,
  left: f64,
  bottom: f64,
  unit: f64,
  lowest: f64,
  step: f64,
  count: i32,
): void {
  const columns = bins.columns;
  const weighted = edge.correction == Correction.Translation;
  const perX = f32x4.splat(f32(weighted ? unit / edge.width : 0));
  const perY = f32x4.splat(f32(weighted ? unit / edge.height : 0));
  const perTick = f32x4.splat(f32(unit * TICKS / step));
  // With 2²³ added, the low bits of a float count whole ticks. A limit lies at the third tick of a bin.
  const zero = 8388610.0 + (1 - lowest / step) * TICKS;
  const last = TWO_TO_23 + count * TICKS + TICKS / 2;
  const origin = f32x4.splat(f32(zero));
  const beyond = i32x4.splat(last);
  for (let i = centres.first; i < centres.end; i++) {
    const px = load<f64>(centres.x + 8 * i);
    const py = load<f64>(centres.y + 8 * i);
    const atX = i32x4.splat(i32((px - left) / unit + 0.5));
    const atY = i32x4.splat(i32((py - bottom) / unit + 0.5));
    const row = bins.totals + load<i32>(bins.rows + 4 * i);
    const start = i32x4.splat(i32(row - 8 * (TWO_TO_23 >> TICK_BITS)));
    const listed = findRuns(index, px, py, centres.within ? i + 1 : 0);
    let undecided = work;
    for (let run = index.runs; run < listed; run += RUN) {
      const padding = 12 * load<usize>(run, 8);
      const stop = (load<usize>(run, 4) >> 1) + padding;
      for (let j = (load<usize>(run) >> 1) + padding; j < stop; j += 16) {
        const dx = f32x4.convert_i32x4_s(i32x4.abs(i32x4.sub(v128.load(wholeX + j), atX)));
        const dy = f32x4.convert_i32x4_s(i32x4.abs(i32x4.sub(v128.load(wholeY + j), atY)));
        const distance = f32x4.sqrt(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)));
        const ticks = f32x4.pmin(f32x4.add(f32x4.mul(distance, perTick), origin), beyond);
        if (!i32x4.all_true(v128.and(ticks, i32x4.splat(TICKS - 4)))) {
          // These four are settled later, because a call here would cost the loop its registers.
          store<usize>(undecided, j);
          store<usize>(undecided, run, 4);
          undecided += 8;
          continue;
        }
        // The weight, times the area, is 1 + excess. Only the excess is in single precision.
        const a = f32x4.mul(dx, perX);
        const b = f32x4.mul(dy, perY);
        const lost = f32x4.sub(f32x4.add(a, b), f32x4.mul(a, b));
        const excess = f32x4.div(lost, f32x4.sub(f32x4.splat(1), lost));
        const low = f64x2.add(f64x2.promote_low_f32x4(excess), f64x2.splat(1));
        const high = f64x2.add(
          f64x2.promote_low_f32x4(v128.shuffle<f64>(excess, excess, 1, 1)),
          f64x2.splat(1),
        );
        const places = i32x4.add(
          i32x4.add(i32x4.shl(i32x4.shr_u(ticks, TICK_BITS), 3), start),
          v128.load(columns + j),
        );
        add(i32x4.extract_lane(places, 0), f64x2.extract_lane(low, 0));
        add(i32x4.extract_lane(places, 1), f64x2.extract_lane(low, 1));
        add(i32x4.extract_lane(places, 2), f64x2.extract_lane(high, 0));
        add(i32x4.extract_lane(places, 3), f64x2.extract_lane(high, 1));
      }
    }
    if (undecided > work) settle(index, edge, bins, work, undecided, px, py, row);
  }
}

/** Bins the listed groups of four candidates from their exact coordinates. */
function settle(
  index: Index,
  edge: Edge,
  bins: Bins,
  undecided: usize,
  end: usize,
  px: f64,
  py: f64,
  row: usize,
): void {
  const width = edge.width;
  const height = edge.height;
  for (; undecided < end; undecided += 8) {
    const first = load<usize>(undecided);
    const run = load<usize>(undecided, 4);
    const padding = 12 * load<usize>(run, 8);
    for (
      let j = first, at: usize = 2 * (j - padding);
      j < first + 16 && at < load<usize>(run, 4);
      j += 4, at += 8
    ) {
      const dx = abs(load<f64>(index.x + at) - px);
      const dy = abs(load<f64>(index.y + at) - py);
      const square = dx * dx + dy * dy;
      if (square > index.reach * index.reach) continue;
      const weight = edge.correction == Correction.Translation
        ? width * height / ((width - dx) * (height - dy))
        : 1.0;
      const bin = binOf(bins.squares, bins.firstBin, square, usize(square * bins.perSlot));
      add(row + load<usize>(bins.columns + j) + bin, weight);
    }
  }
}
