// Weights pairs and adds them to bins (see lib/statistic/pairs/bin_pairs.ts). Candidates beyond the
// reach go to one more bin, so that no step needs a branch.
import { findRuns, reach, runs, xs, ys } from "./runs.ts";

/** Adding this leaves a number's nearest integer in the low 32 bits. */
const ROUNDER = 6755399441055744.0;

const TRANSLATION = 1, RADIAL = 2, LAGS = 3;

let edge: i32 = 0, table: usize = 0, across: f64 = 0, up: f64 = 0, least: f64 = 0;
let reachX: f64 = 0, reachY: f64 = 0;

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

let squares: usize = 0, firstBin: usize = 0, perSlot: f64 = 0, limits: usize = 0, totals: usize = 0;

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
  const first = v128.load(a), second = v128.load(b), low = v128.shuffle<f64>(first, second, 0, 2);
  return f64x2.add(low, f64x2.mul(share, f64x2.sub(v128.shuffle<f64>(first, second, 1, 3), low)));
}

function entry(node: v128, lane: bool): usize {
  const whole = f64x2.add(node, f64x2.splat(ROUNDER));
  return table + 8 * usize(lane ? i32x4.extract_lane(whole, 2) : i32x4.extract_lane(whole, 0));
}

function radial(square: v128): v128 {
  const position = f64x2.mul(f64x2.sqrt(square), f64x2.splat(across)), node = f64x2.floor(position);
  return between(entry(node, false), entry(node, true), f64x2.sub(position, node));
}

function onAxis(step: v128, scale: f64, nodes: f64): v128 {
  const position = f64x2.add(f64x2.mul(step, f64x2.splat(scale)), f64x2.splat(nodes));
  return f64x2.pmin(f64x2.pmax(position, f64x2.splat(0)), f64x2.splat(2 * nodes - 1e-9));
}

function ofLag(dx: v128, dy: v128): v128 {
  const u = onAxis(dx, across, reachX),
    v = onAxis(dy, up, reachY),
    i = f64x2.floor(u),
    j = f64x2.floor(v);
  const stride = 2 * reachX + 1, node = f64x2.add(f64x2.mul(j, f64x2.splat(stride)), i);
  const a = entry(node, false), b = entry(node, true), row = 8 * usize(stride);
  const below = between(a, b, f64x2.sub(u, i)), above = between(a + row, b + row, f64x2.sub(u, i));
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
  const kind = edge, x = xs, y = ys, width = f64x2.splat(across), height = f64x2.splat(up);
  const most = f64x2.splat(reach * reach * (1 + 1e-9)), scale = f64x2.splat(perSlot);
  for (let i = first; i < end; i++) {
    const atX = v128.load64_splat(fromX + 8 * i), atY = v128.load64_splat(fromY + 8 * i);
    const own = v128.load64_splat(u + 8 * i), row = totals + load<i32>(rows + 4 * i);
    const last = findRuns(
      f64x2.extract_lane(atX, 0),
      f64x2.extract_lane(atY, 0),
      within ? i + 1 : 0,
    );
    let listed = work;
    for (let run = runs; run < last; run += 8) {
      const start = load<usize>(run), stop = load<usize>(run, 4);
      for (let j = start, out = listed; j < stop; j += 16, out += 16) {
        const dx = f64x2.sub(v128.load(x + j), atX), dy = f64x2.sub(v128.load(y + j), atY);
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
    const total = row + load<usize>(at + 2 * room, 4) + 3 * bin, weight = load<f64>(at + room);
    const offset = Math.sqrt(load<f64>(at)) - load<f64>(limits + bin);
    add(total, weight);
    add(total + 8, weight * offset);
    add(total + 16, weight * offset * offset);
  }
}

/** A bin is cut into 2048 ticks. Single precision is good to one tick, for up to 1024 bins. */
const TICKS = 2048, TICK_BITS = 11;

/**
 * `binPairs` in one loop, for points without weights of their own, in a rectangle, and for `count`
 * limits that are evenly spaced: `lowest`, and then each `step` further. A distance in single
 * precision gives the bin, unless it lies within two ticks of a limit.
 */
export function binPairsEvenly(
  fromX: usize,
  fromY: usize,
  rows: usize,
  columns: usize,
  first: i32,
  end: i32,
  within: bool,
  lowest: f64,
  step: f64,
  count: i32,
): void {
  const x = xs,
    y = ys,
    width = f64x2.splat(across),
    height = f64x2.splat(up),
    weighted = edge == TRANSLATION;
  const perTick = f64x2.splat((TICKS / step) * (TICKS / step)), one = f64x2.splat(1);
  // With 2²³ added, the low bits of a float count whole ticks. A limit lies at the third tick of a bin.
  const origin = f32x4.splat(f32(TICKS + 2 - lowest * TICKS / step)), whole = f32x4.splat(8388608);
  const low = f32x4.splat(f32(TICKS / 2)), high = f32x4.splat(f32(count * TICKS + TICKS / 2));
  for (let i = first; i < end; i++) {
    const atX = v128.load64_splat(fromX + 8 * i), atY = v128.load64_splat(fromY + 8 * i);
    const row = i32x4.splat(i32(totals) + load<i32>(rows + 4 * i));
    const last = findRuns(
      f64x2.extract_lane(atX, 0),
      f64x2.extract_lane(atY, 0),
      within ? i + 1 : 0,
    );
    for (let run = runs; run < last; run += 8) {
      for (let j = load<usize>(run), stop = load<usize>(run, 4); j < stop; j += 32) {
        const dx0 = f64x2.sub(v128.load(x + j), atX), dy0 = f64x2.sub(v128.load(y + j), atY);
        const dx1 = f64x2.sub(v128.load(x + j, 16), atX),
          dy1 = f64x2.sub(v128.load(y + j, 16), atY);
        const square0 = squareOf(dx0, dy0), square1 = squareOf(dx1, dy1);
        const square = v128.shuffle<f64>(
          f32x4.demote_f64x2_zero(f64x2.mul(square0, perTick)),
          f32x4.demote_f64x2_zero(f64x2.mul(square1, perTick)),
          0,
          2,
        );
        let ticks = f32x4.pmin(f32x4.pmax(f32x4.add(f32x4.sqrt(square), origin), low), high);
        if (j + 32 > stop) {
          ticks = v128.bitselect(
            ticks,
            high,
            i32x4.lt_s(i32x4(0, 8, 16, 24), i32x4.splat(i32(stop - j))),
          );
        }
        ticks = f32x4.add(ticks, whole);
        let bins = i32x4.shl(i32x4.shr_u(i32x4.shl(ticks, 9), 9 + TICK_BITS), 3);
        if (!i32x4.all_true(v128.and(ticks, i32x4.splat(TICKS - 4)))) {
          bins = i32x4(
            exactBin(f64x2.extract_lane(square0, 0), true, count),
            exactBin(f64x2.extract_lane(square0, 1), j + 8 < stop, count),
            exactBin(f64x2.extract_lane(square1, 0), j + 16 < stop, count),
            exactBin(f64x2.extract_lane(square1, 1), j + 24 < stop, count),
          );
        }
        const places = i32x4.add(i32x4.add(bins, row), v128.load(columns + (j >> 1)));
        let weight0 = one, weight1 = one;
        if (weighted) {
          weight0 = f64x2.div(one, overlap(dx0, dy0, width, height));
          weight1 = f64x2.div(one, overlap(dx1, dy1, width, height));
        }
        add(i32x4.extract_lane(places, 0), f64x2.extract_lane(weight0, 0));
        add(i32x4.extract_lane(places, 1), f64x2.extract_lane(weight0, 1));
        add(i32x4.extract_lane(places, 2), f64x2.extract_lane(weight1, 0));
        add(i32x4.extract_lane(places, 3), f64x2.extract_lane(weight1, 1));
      }
    }
  }
}

function exactBin(square: f64, inRun: bool, count: i32): i32 {
  return inRun && square <= reach * reach ? i32(binOf(square, usize(square * perSlot))) : 8 * count;
}
