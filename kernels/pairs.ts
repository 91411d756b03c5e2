// Weights pairs and adds them to bins (see lib/statistic/pairs/bin_pairs.ts). Candidates beyond the
// reach go to one more bin, so that no step needs a branch.
import { findRuns, reach, RUN, runs, xs, ys } from "./runs.ts";

/** Adding this leaves a number's nearest integer in the low 32 bits. */
const ROUNDER = 6755399441055744.0;

const TRANSLATION = 1;
const RADIAL = 2;
const LAGS = 3;

let edge: i32 = 0;
let table: usize = 0;
let across: f64 = 0;
let up: f64 = 0;
let least: f64 = 0;
let reachX: f64 = 0;
let reachY: f64 = 0;

/**
 * Names the edge weight of the next calls. `x` and `y` are the sides of a rectangle, or a table's
 * nodes for each unit of length. A table of lags reaches so many nodes each way, and counts as 0 at `floor`.
 */
export function useEdge(
  kind: i32,
  x: f64,
  y: f64,
  values: usize,
  nodesX: f64,
  nodesY: f64,
  floor: f64,
): void {
  edge = kind;
  across = x;
  up = y;
  table = values;
  reachX = nodesX;
  reachY = nodesY;
  least = floor;
}

let squares: usize = 0;
let firstBin: usize = 0;
let perSlot: f64 = 0;
let limits: usize = 0;
let totals: usize = 0;

/** Names the bins of the next calls. With `momentsAbout`, which holds their limits, each has three totals. */
export function useBins(
  squared: usize,
  slots: usize,
  scale: f64,
  momentsAbout: usize,
  out: usize,
): void {
  squares = squared;
  firstBin = slots;
  perSlot = scale;
  limits = momentsAbout;
  totals = out;
}

function squareOf(dx: v128, dy: v128): v128 {
  return f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy));
}

/** Interpolates between the two numbers at `a`, and between the two at `b`. */
function between(a: usize, b: usize, share: v128): v128 {
  const first = v128.load(a);
  const second = v128.load(b);
  const low = v128.shuffle<f64>(first, second, 0, 2);
  return f64x2.add(low, f64x2.mul(share, f64x2.sub(v128.shuffle<f64>(first, second, 1, 3), low)));
}

function entry(node: v128, lane: bool): usize {
  const whole = f64x2.add(node, f64x2.splat(ROUNDER));
  return table + 8 * usize(lane ? i32x4.extract_lane(whole, 2) : i32x4.extract_lane(whole, 0));
}

function radial(square: v128): v128 {
  const position = f64x2.mul(f64x2.sqrt(square), f64x2.splat(across));
  const node = f64x2.floor(position);
  return between(entry(node, false), entry(node, true), f64x2.sub(position, node));
}

function onAxis(step: v128, scale: f64, nodes: f64): v128 {
  const position = f64x2.add(f64x2.mul(step, f64x2.splat(scale)), f64x2.splat(nodes));
  return f64x2.pmin(f64x2.pmax(position, f64x2.splat(0)), f64x2.splat(2 * nodes - 1e-9));
}

function ofLag(dx: v128, dy: v128): v128 {
  const u = onAxis(dx, across, reachX);
  const v = onAxis(dy, up, reachY);
  const i = f64x2.floor(u);
  const j = f64x2.floor(v);
  const stride = 2 * reachX + 1;
  const node = f64x2.add(f64x2.mul(j, f64x2.splat(stride)), i);
  const a = entry(node, false);
  const b = entry(node, true);
  const row = 8 * usize(stride);
  const below = between(a, b, f64x2.sub(u, i));
  const above = between(a + row, b + row, f64x2.sub(u, i));
  const value = f64x2.add(below, f64x2.mul(f64x2.sub(v, j), f64x2.sub(above, below)));
  return v128.and(value, f64x2.gt(value, f64x2.splat(least)));
}

function overlap(dx: v128, dy: v128, width: v128, height: v128): v128 {
  return f64x2.mul(f64x2.sub(width, f64x2.abs(dx)), f64x2.sub(height, f64x2.abs(dy)));
}

function binOf(square: f64, slot: usize): usize {
  let bin: usize = 8 * usize(load<i32>(firstBin + 4 * slot));
  bin += 8 * usize(square > load<f64>(squares + bin));
  while (square > load<f64>(squares + bin)) bin += 8;
  return bin;
}

function add(at: usize, weight: f64): void {
  store<f64>(at, load<f64>(at) + weight);
}

/**
 * Bins the pairs of the points from `first` up to `end`, whose weights are at `u` and those of the
 * index at `v`. A pair's bins start at the sum of two offsets, from `rows` and from `columns`.
 * Vector code lists a point's candidates in three arrays of `room` bytes, and scalar code adds them up.
 */
export function binPairs(
  fromX: usize,
  fromY: usize,
  rows: usize,
  columns: usize,
  first: i32,
  end: i32,
  within: bool,
  u: usize,
  v: usize,
  work: usize,
  room: usize,
): void {
  const kind = edge;
  const x = xs;
  const y = ys;
  const width = f64x2.splat(across);
  const height = f64x2.splat(up);
  const most = f64x2.splat(reach * reach * (1 + 1e-9));
  const scale = f64x2.splat(perSlot);
  for (let i = first; i < end; i++) {
    const atX = v128.load64_splat(fromX + 8 * i);
    const atY = v128.load64_splat(fromY + 8 * i);
    const own = v128.load64_splat(u + 8 * i);
    const row = totals + load<i32>(rows + 4 * i);
    const last = findRuns(
      f64x2.extract_lane(atX, 0),
      f64x2.extract_lane(atY, 0),
      within ? i + 1 : 0,
    );
    let listed = work;
    for (let run = runs; run < last; run += RUN) {
      const start = load<usize>(run);
      const stop = load<usize>(run, 4);
      for (let j = start, out = listed; j < stop; j += 16, out += 16) {
        const dx = f64x2.sub(v128.load(x + j), atX);
        const dy = f64x2.sub(v128.load(y + j), atY);
        const square = f64x2.pmin(squareOf(dx, dy), most);
        let weight = f64x2.mul(own, v128.load(v + j));
        if (kind == TRANSLATION) weight = f64x2.div(weight, overlap(dx, dy, width, height));
        else if (kind == RADIAL) weight = f64x2.div(weight, radial(square));
        else if (kind == LAGS) weight = f64x2.div(weight, ofLag(dx, dy));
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
    if (limits == 0) addWeights(work, listed, room, row);
    else addMoments(work, listed, room, row);
  }
}

function addWeights(at: usize, end: usize, room: usize, row: usize): void {
  for (; at < end; at += 8) {
    const bin = binOf(load<f64>(at), load<usize>(at + 2 * room));
    add(row + load<usize>(at + 2 * room, 4) + bin, load<f64>(at + room));
  }
}

function addMoments(at: usize, end: usize, room: usize, row: usize): void {
  for (; at < end; at += 8) {
    const bin = binOf(load<f64>(at), load<usize>(at + 2 * room));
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
  fromX: usize,
  fromY: usize,
  rows: usize,
  columns: usize,
  first: i32,
  end: i32,
  within: bool,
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
  const weighted = edge == TRANSLATION;
  const perX = f32x4.splat(f32(weighted ? unit / across : 0));
  const perY = f32x4.splat(f32(weighted ? unit / up : 0));
  const perTick = f32x4.splat(f32(unit * TICKS / step));
  // With 2²³ added, the low bits of a float count whole ticks. A limit lies at the third tick of a bin.
  const zero = 8388610.0 + (1 - lowest / step) * TICKS;
  const last = TWO_TO_23 + count * TICKS + TICKS / 2;
  const origin = f32x4.splat(f32(zero));
  const beyond = i32x4.splat(last);
  for (let i = first; i < end; i++) {
    const px = load<f64>(fromX + 8 * i);
    const py = load<f64>(fromY + 8 * i);
    const atX = i32x4.splat(i32((px - left) / unit + 0.5));
    const atY = i32x4.splat(i32((py - bottom) / unit + 0.5));
    const row = totals + load<i32>(rows + 4 * i) - 8 * (TWO_TO_23 >> TICK_BITS);
    const start = i32x4.splat(i32(row));
    const listed = findRuns(px, py, within ? i + 1 : 0);
    let doubts = work;
    for (let run = runs; run < listed; run += RUN) {
      const padding = 12 * load<usize>(run, 8);
      const stop = (load<usize>(run, 4) >> 1) + padding;
      for (let j = (load<usize>(run) >> 1) + padding; j < stop; j += 16) {
        const dx = f32x4.convert_i32x4_s(i32x4.abs(i32x4.sub(v128.load(wholeX + j), atX)));
        const dy = f32x4.convert_i32x4_s(i32x4.abs(i32x4.sub(v128.load(wholeY + j), atY)));
        const distance = f32x4.sqrt(f32x4.add(f32x4.mul(dx, dx), f32x4.mul(dy, dy)));
        const ticks = f32x4.pmin(f32x4.add(f32x4.mul(distance, perTick), origin), beyond);
        if (!i32x4.all_true(v128.and(ticks, i32x4.splat(TICKS - 4)))) {
          store<usize>(doubts, j); // a call here would cost the loop its registers
          store<usize>(doubts, run, 4);
          doubts += 8;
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
    if (doubts > work) settle(work, doubts, px, py, totals + load<i32>(rows + 4 * i), columns);
  }
}

/** Bins the listed groups of four candidates from their exact coordinates. */
function settle(doubts: usize, end: usize, px: f64, py: f64, row: usize, columns: usize): void {
  for (; doubts < end; doubts += 8) {
    const first = load<usize>(doubts);
    const run = load<usize>(doubts, 4);
    const padding = 12 * load<usize>(run, 8);
    for (
      let j = first, at: usize = 2 * (j - padding);
      j < first + 16 && at < load<usize>(run, 4);
      j += 4, at += 8
    ) {
      const dx = abs(load<f64>(xs + at) - px);
      const dy = abs(load<f64>(ys + at) - py);
      const square = dx * dx + dy * dy;
      if (square > reach * reach) continue;
      const weight = edge == TRANSLATION ? across * up / ((across - dx) * (up - dy)) : 1.0;
      add(row + load<usize>(columns + j) + binOf(square, usize(square * perSlot)), weight);
    }
  }
}
