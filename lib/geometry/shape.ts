// How wide a window really is. Its bounding box says little about a corridor that runs diagonally,
// or about plots that lie far apart. What matters to an estimate at a distance is how much of the
// window still overlaps it when it is moved that far in the worst direction.
import { createCache } from "../value/cache.ts";
import { cellsOf } from "./cells.ts";
import { gridAcross, stepX, stepY } from "./grid.ts";
import { exactTable, gridTable, type LagTable } from "./overlap.ts";
import { height, width, type Window } from "./window.ts";
import { pairsPerRow, risingEdges } from "./edge_pairs.ts";

/** With a smaller share of the window left in the overlap, a direction is as good as unseen. */
const SEEN = 0.1;

/** So that rounding decides no comparison, in any unit. */
const ROUNDING = 1 + 1e-7;

/**
 * The length that default distances and bandwidths are measured against. It is the shorter side of
 * the bounding box if every direction is still seen at a quarter of that side, as in rectangles and
 * compact regions. Otherwise it is the width of the corridor or of the pieces, which for equal
 * rectangles, turned or not, is their shorter side.
 */
export function shorterSide(window: Window): number {
  const ofBox = Math.min(width(window), height(window));
  const seen = distanceKeeping(window, SEEN);
  return seen * ROUNDING >= ofBox / 4 ? ofBox : seen / (1 - SEEN);
}

/** The largest distance at which pairs are well seen in every direction: at most half the shorter side. */
export function supportedDistance(window: Window): number {
  return Math.min(shorterSide(window) / 2, distanceKeeping(window, SEEN));
}

/** With more pairs of edges in each row of lags, as in a fine network, a fine grid is the quicker. */
const MOST_PAIRS = 250_000;

const distances = createCache<Window, number>(2);

/**
 * How far the window can be moved in any direction while this share of it, at most 0.4, stays in
 * the overlap. It is never more than half the shorter side of the bounding box.
 */
export function distanceKeeping(window: Window, share: number): number {
  const half = Math.min(width(window), height(window)) / 2;
  if (window.shape === "rectangle") return half;
  const least = share * window.area;
  return distances(window, share, () => {
    // Overlaps change slowly in a compact window, so about a thousand cells measure them well enough.
    const across = 32 * Math.max(width(window), height(window)) / Math.sqrt(window.area);
    const { distance, step } = onGrid(window, Math.min(512, Math.ceil(across - 1e-6)), least, half);
    if (distance >= Math.max(half / 2, 4 * step)) return distance;
    if (pairsPerRow(risingEdges(window)) <= MOST_PAIRS) return exactly(window, least, half);
    const fine = onGrid(window, 1024, least, half);
    return Math.min(half, Math.max(fine.distance, fine.step / 2));
  });
}

function onGrid(
  window: Window,
  across: number,
  least: number,
  half: number,
): { distance: number; step: number } {
  const cells = cellsOf(window, gridAcross(window, across));
  const { nx, ny } = cells;
  const dx = stepX(cells);
  const dy = stepY(cells);
  const margin = Math.hypot(dx, dy) / 4;
  const lags = (step: number, count: number) =>
    Math.min(count - 1, Math.floor((half + margin) * ROUNDING / step));
  const overlap = gridTable(cells, { nx, ny, reachX: lags(dx, nx), reachY: lags(dy, ny) });
  const distance = Math.min(half, firstFall(overlap, least) - margin);
  return { distance, step: Math.max(dx, dy) };
}

const STEPS = 32;

/** Zooms in on the fall of the exact overlap, until it lies many steps from the middle. */
function exactly(window: Window, least: number, half: number): number {
  for (let reach = half;;) {
    const step = reach / STEPS;
    const distance = Math.min(reach, firstFall(exactTable(window, step, STEPS), least));
    if (distance * ROUNDING >= reach / 2) return distance;
    reach = distance + 2 * step;
  }
}

/** The shortest lag at which the overlap falls below `least`, or Infinity if the table has none. */
function firstFall({ table, reachX, reachY, perX, perY }: LagTable, least: number): number {
  const at = (i: number, j: number) => table[(j + reachY) * (2 * reachX + 1) + i + reachX];
  if (at(0, 0) < least) return 0;
  let shortest = Infinity;
  for (let j = -reachY; j <= reachY; j++) {
    for (let i = -reachX; i <= reachX; i++) {
      if (at(i, j) * ROUNDING >= least) continue;
      // The overlap fell somewhere in the last step outwards.
      const sideways = Math.abs(i / perX) > Math.abs(j / perY) * ROUNDING;
      const backX = sideways ? Math.sign(i) : 0;
      const backY = sideways ? 0 : Math.sign(j);
      const before = at(i - backX, j - backY);
      if (before * ROUNDING < least) continue;
      const back = (least - at(i, j)) / (before - at(i, j));
      shortest = Math.min(
        shortest,
        Math.hypot((i - back * backX) / perX, (j - back * backY) / perY),
      );
    }
  }
  return shortest;
}
