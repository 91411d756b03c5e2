// The pair traversal of lib/pattern/pairs.ts, fused with weighting and binning. For each point,
// vector code lists all candidates with their weights, and scalar code then adds them to bins.
// Candidates beyond the reach go to one more bin, so that no step needs a branch.

/** Adding this leaves a number's nearest integer in the low 32 bits. */
const ROUNDER = 6755399441055744.0;

const TRANSLATION = 1, RADIAL = 2;

function clamped(value: f64, most: i32): i32 {
  return i32(Math.max(0, Math.min(f64(most), value)));
}

/** Writes the squared distance, weight and slot of each candidate from `j` to `end`. */
function list(
  x: usize,
  y: usize,
  v: usize,
  j: usize,
  end: usize,
  out: usize,
  room: usize,
  px: f64,
  py: f64,
  own: f64,
  across: f64,
  up: f64,
  beyond: f64,
  perSlot: f64,
): void {
  const atX = f64x2.splat(px);
  const atY = f64x2.splat(py);
  const factor = f64x2.splat(own);
  const width = f64x2.splat(across);
  const height = f64x2.splat(up);
  const most = f64x2.splat(beyond);
  const scale = f64x2.splat(perSlot);
  const half = f64x2.splat(0.5);
  const rounder = f64x2.splat(ROUNDER);
  for (; j < end; j += 16, out += 16) {
    const dx = f64x2.abs(f64x2.sub(v128.load(x + j), atX));
    const dy = f64x2.abs(f64x2.sub(v128.load(y + j), atY));
    const square = f64x2.pmin(f64x2.add(f64x2.mul(dx, dx), f64x2.mul(dy, dy)), most);
    let weight = f64x2.mul(factor, v128.load(v + j));
    if (across > 0) {
      weight = f64x2.div(weight, f64x2.mul(f64x2.sub(width, dx), f64x2.sub(height, dy)));
    }
    v128.store(out, square);
    v128.store(out + room, weight);
    v128.store(out + 2 * room, f64x2.add(f64x2.sub(f64x2.mul(square, scale), half), rounder));
  }
}

/** Divides each weight by a table's value at the pair's distance. */
function divideRadially(work: usize, end: usize, room: usize, table: usize, perStep: f64): void {
  for (let at = work; at < end; at += 8) {
    const position = Math.sqrt(load<f64>(at)) * perStep;
    const node = i32(position);
    const entry = table + 8 * usize(node);
    const below = load<f64>(entry);
    store<f64>(
      at + room,
      load<f64>(at + room) / (below + (position - f64(node)) * (load<f64>(entry, 8) - below)),
    );
  }
}

/** The byte offset of a candidate's bin among the squared limits. */
function binAt(at: usize, room: usize, squares: usize, firstBin: usize): usize {
  const square = load<f64>(at);
  let bin = 8 * usize(load<i32>(firstBin + 4 * usize(load<i32>(at + 2 * room))));
  bin += 8 * usize(square > load<f64>(squares + bin));
  while (square > load<f64>(squares + bin)) bin += 8;
  return bin;
}

/**
 * See `binPairs` in lib/statistic/pairs/bin_pairs.ts, which lays out the arguments. `shape` holds
 * the index's reach, left, bottom, cell width and height, then the window's sides, then the slots per
 * squared distance and the table's nodes per distance.
 */
export function binPairs(
  fromX: usize,
  fromY: usize,
  u: usize,
  count: i32,
  x: usize,
  y: usize,
  v: usize,
  starts: usize,
  nx: i32,
  ny: i32,
  within: bool,
  shape: usize,
  edge: i32,
  table: usize,
  squares: usize,
  firstBin: usize,
  limits: usize,
  totals: usize,
  work: usize,
  room: usize,
): void {
  const reach = load<f64>(shape), left = load<f64>(shape, 8), bottom = load<f64>(shape, 16);
  const perCell = 1 / load<f64>(shape, 24), cellHeight = load<f64>(shape, 32);
  const across = edge == TRANSLATION ? load<f64>(shape, 40) : 0, up = load<f64>(shape, 48);
  const safe = reach * (1 + 1e-9) + 1e-9 * cellHeight;
  const beyond = reach * reach * (1 + 1e-9);
  const perSlot = load<f64>(shape, 56);
  for (let i = 0; i < count; i++) {
    const px = load<f64>(fromX + 8 * i);
    const py = load<f64>(fromY + 8 * i);
    const own = load<f64>(u + 8 * i);
    const first = within ? i + 1 : 0;
    const lastRow = clamped((py - bottom + safe) / cellHeight, ny - 1);
    let end = work;
    for (
      let row = clamped((py - bottom - (within ? 0 : safe)) / cellHeight, ny - 1);
      row <= lastRow;
      row++
    ) {
      const gap = Math.max(
        0,
        Math.max(f64(row) * cellHeight - (py - bottom), py - bottom - f64(row + 1) * cellHeight),
      );
      const half = Math.sqrt(Math.max(0, safe * safe - gap * gap)), cells = starts + 4 * row * nx;
      const j = max(
        first,
        load<i32>(cells + 4 * clamped((px - left - half) * perCell - 1e-6, nx - 1)),
      );
      const stop = load<i32>(cells + 4 * clamped((px - left + half) * perCell + 1e-6, nx - 1), 4);
      if (stop <= j) continue;
      list(x, y, v, 8 * j, 8 * stop, end, room, px, py, own, across, up, beyond, perSlot);
      end += 8 * (stop - j);
    }
    if (edge == RADIAL) divideRadially(work, end, room, table, load<f64>(shape, 64));
    if (limits == 0) addWeights(work, end, room, squares, firstBin, totals);
    else addMoments(work, end, room, squares, firstBin, limits, totals);
  }
}

function addWeights(
  at: usize,
  end: usize,
  room: usize,
  squares: usize,
  firstBin: usize,
  totals: usize,
): void {
  for (; at < end; at += 8) {
    const total = totals + binAt(at, room, squares, firstBin);
    store<f64>(total, load<f64>(total) + load<f64>(at + room));
  }
}

function addMoments(
  at: usize,
  end: usize,
  room: usize,
  squares: usize,
  firstBin: usize,
  limits: usize,
  totals: usize,
): void {
  for (; at < end; at += 8) {
    const bin = binAt(at, room, squares, firstBin), total = totals + 3 * bin;
    const offset = Math.sqrt(load<f64>(at)) - load<f64>(limits + bin);
    const weight = load<f64>(at + room);
    store<f64>(total, load<f64>(total) + weight);
    store<f64>(total, load<f64>(total, 8) + weight * offset, 8);
    store<f64>(total, load<f64>(total, 16) + weight * offset * offset, 16);
  }
}
