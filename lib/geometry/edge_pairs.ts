// The exact overlap of a polygon with its translates, from its edges alone. Along a horizontal line
// the window is a sum of steps, s·H(x − xₑ), one for each edge e that the line crosses. Two such sums
// overlap by −ΣΣ sₑ s_f (hx − (x_f − xₑ))₊, and over the heights that two edges share, x_f − xₑ is
// uniform on an interval. The cost does not depend on how little of its box the window fills.
import { lowerBound } from "../numeric/summaries.ts";
import { edgesOf, type Window } from "./window.ts";

/** The edges that are not level, from the lowest up, measured from the corner of the window's box. */
export interface RisingEdges {
  readonly bottom: Float64Array;
  readonly top: Float64Array;
  /** Where each edge's bottom lies along x, and how x changes with height. */
  readonly foot: Float64Array;
  readonly slope: Float64Array;
  /** 1 if the window lies to the right of the edge, and else −1. */
  readonly side: Float64Array;
}

export function risingEdges(window: Window): RisingEdges {
  const edges = edgesOf(window.rings).map((value, k) => value - (k % 2 ? window.y : window.x)[0]);
  const lowerEnd = (e: number) => edges[e + 1] < edges[e + 3] ? e : e + 2;
  const order = Array.from({ length: edges.length / 4 }, (_, k) => 4 * k)
    .filter((e) => edges[e + 1] !== edges[e + 3])
    .sort((a, b) => edges[lowerEnd(a) + 1] - edges[lowerEnd(b) + 1]);
  const each = (value: (e: number) => number) => Float64Array.from(order, value);
  return {
    bottom: each((e) => edges[lowerEnd(e) + 1]),
    top: each((e) => Math.max(edges[e + 1], edges[e + 3])),
    foot: each((e) => edges[lowerEnd(e)]),
    slope: each((e) => (edges[e + 2] - edges[e]) / (edges[e + 3] - edges[e + 1])),
    side: each((e) => Math.sign(edges[e + 1] - edges[e + 3])),
  };
}

/** About how many pairs of edges one row of lags visits. */
export function pairsPerRow({ bottom, top }: RisingEdges): number {
  return 2 * top.reduce((total, height, e) => total + lowerBound(bottom, height) - e, 0);
}

/** |W ∩ (W + h)| at h = (i, j) · step for i and j from −reach to reach, row by row. */
export function exactOverlaps(edges: RisingEdges, step: number, reach: number): Float64Array {
  const stride = 2 * reach + 1;
  const table = new Float64Array(stride * stride);
  for (let j = 0; j <= reach; j++) {
    const row = overlapRow(edges, j * step, step, reach);
    table.set(row, (reach + j) * stride);
    table.set(row.reverse(), (reach - j) * stride);
  }
  return table;
}

function overlapRow(
  { bottom, top, foot, slope, side }: RisingEdges,
  rise: number,
  step: number,
  reach: number,
): Float64Array {
  const count = 2 * reach + 1;
  // Beyond its interval a pair adds a straight line, which is kept as a change at the line's start.
  const curved = new Float64Array(count);
  const slopes = new Float64Array(count);
  const offsets = new Float64Array(count);
  const add = (e: number, f: number) => {
    const from = Math.max(bottom[e], bottom[f] - rise);
    const shared = Math.min(top[e], top[f] - rise) - from;
    const gap = foot[f] + slope[f] * (from + rise - bottom[f]) -
      foot[e] - slope[e] * (from - bottom[e]);
    const first = gap / step + reach;
    const last = first + (slope[f] - slope[e]) * shared / step;
    const low = Math.min(first, last);
    const high = Math.max(first, last);
    const mass = -side[e] * side[f] * shared * step;
    let node = Math.max(0, Math.ceil(low));
    for (; node < high && node < count; node++) {
      curved[node] += mass * (node - low) ** 2 / (2 * (high - low));
    }
    if (node >= count) return;
    slopes[node] += mass;
    offsets[node] += mass * (low + high) / 2;
  };
  // Each pair is met from the edge that starts lower.
  for (let e = 0, f = 0, n = bottom.length; e < n && f < n;) {
    if (bottom[e] <= bottom[f] - rise) {
      for (let other = f; other < n && bottom[other] - rise < top[e]; other++) add(e, other);
      e++;
    } else {
      for (let other = e; other < n && bottom[other] < top[f] - rise; other++) add(other, f);
      f++;
    }
  }
  let totalSlope = 0;
  let totalOffset = 0;
  return curved.map((part, node) => {
    totalSlope += slopes[node];
    totalOffset += offsets[node];
    return Math.max(0, part + totalSlope * node - totalOffset);
  });
}
