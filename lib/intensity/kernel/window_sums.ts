import { covers, expanded, isSparse, piecesOf, toPiece } from "../../geometry/pieces.ts";
import type { Points } from "../../geometry/points.ts";
import type { Box, Window } from "../../geometry/window.ts";
import { gaussTransform } from "../../numeric/gauss/gauss_transform.ts";
import { take } from "../../numeric/summaries.ts";

/** Pieces that lie twice this many bandwidths apart do not feel each other. */
const MARGIN = 4;

/**
 * Σ weight · exp(−distance²/2σ²) over sources, at targets, all of them in or just beside a window.
 * The sums are taken on a lattice over a box, so a sparse window is first cut into well-fitting ones.
 */
export function windowSums(
  window: Window,
  sources: Points,
  weights: Float64Array,
  targets: Points,
  bandwidth: number,
): Float64Array {
  const sumsIn = (from: Points, masses: Float64Array, to: Points) =>
    gaussTransform({
      sources: [from.x, from.y],
      targets: [to.x, to.y],
      weights: [masses],
      bandwidths: [bandwidth, bandwidth],
    })[0];
  if (!isSparse(window)) return sumsIn(sources, weights, targets);
  const sums = new Float64Array(targets.x.length);
  for (const piece of piecesOf(window, MARGIN * bandwidth)) {
    const bounds = expanded(piece.bounds, MARGIN * bandwidth);
    const from = indicesIn(sources, bounds);
    const to = indicesIn(targets, bounds);
    if (from.length === 0 || to.length === 0) continue;
    const own = ({ x, y }: Points, indices: number[]) =>
      toPiece(piece, { x: take(x, indices), y: take(y, indices) });
    sumsIn(own(sources, from), take(weights, from), own(targets, to))
      .forEach((total, k) => sums[to[k]] = total);
  }
  return sums;
}

function indicesIn({ x, y }: Points, box: Box): number[] {
  const found = [];
  for (let i = 0; i < x.length; i++) if (covers(box, x[i], y[i])) found.push(i);
  return found;
}
