// The search of lib/pattern/pairs.ts: the candidates near a point are a few runs of an index.

/** The coordinates of the index, and where `findRuns` writes. */
export let xs: usize = 0;
export let ys: usize = 0;
export let runs: usize = 0;
export let reach: f64 = 0;
export const RUN: usize = 16;
let starts: usize = 0;
let nx: i32 = 0;
let ny: i32 = 0;
let left: f64 = 0;
let bottom: f64 = 0;
let perCell: f64 = 0;
let cellHeight: f64 = 0;

/** Names the index that the next calls search. `room` takes one run for each of its rows. */
export function useIndex(
  x: usize,
  y: usize,
  cellStarts: usize,
  room: usize,
  columns: i32,
  rows: i32,
  distance: f64,
  lowX: f64,
  lowY: f64,
  width: f64,
  height: f64,
): void {
  xs = x;
  ys = y;
  starts = cellStarts;
  runs = room;
  nx = columns;
  ny = rows;
  reach = distance;
  left = lowX;
  bottom = lowY;
  perCell = 1 / width;
  cellHeight = height;
}

function clamped(value: f64, most: i32): i32 {
  return max(0, min(most, i32(value)));
}

function positive(value: f64): f64 {
  return 0.5 * (value + abs(value));
}

/**
 * Lists where each run starts and stops, in bytes of a coordinate, and its row. It returns the end of the list.
 * With `first` above 0, the point is itself in the index, just before that place.
 */
export function findRuns(px: f64, py: f64, first: i32): usize {
  const safe = reach * (1 + 1e-9) + 1e-9 * cellHeight;
  const across = px - left;
  const up = py - bottom;
  const lastRow = clamped((up + safe) / cellHeight, ny - 1);
  let end = runs;
  for (
    let row = clamped((first > 0 ? up : up - safe) / cellHeight, ny - 1);
    row <= lastRow;
    row++
  ) {
    const gap = positive(abs((f64(row) + 0.5) * cellHeight - up) - 0.5 * cellHeight);
    const half = Math.sqrt(positive(safe * safe - gap * gap));
    const cells = starts + 4 * row * nx;
    const start = max(
      first,
      load<i32>(cells + 4 * clamped((across - half) * perCell - 1e-6, nx - 1)),
    );
    const stop = load<i32>(cells + 4 * clamped((across + half) * perCell + 1e-6, nx - 1), 4);
    store<i32>(end, 8 * start);
    store<i32>(end, 8 * stop, 4);
    store<i32>(end, row, 8);
    end += RUN * usize(stop > start);
  }
  return end;
}
