import { convolver } from "../../numeric/convolve.ts";
import { dot } from "../../numeric/summaries.ts";
import { type Cells, cellsOf } from "../../geometry/cells.ts";
import { gridAcross, stepX, stepY } from "../../geometry/grid.ts";
import { createCache } from "../../value/cache.ts";
import { height, width, type Window } from "../../geometry/window.ts";
import { type Ring, ringArea, ringChances } from "./rings.ts";

/** For each ring, the share of the window that it covers when it is centred on each cell. */
export interface Coverage {
  readonly cells: Cells;
  readonly shares: readonly Float64Array[];
}

const coverages = createCache<Window, Coverage>();

export function coverageOf(window: Window, rings: readonly Ring[]): Coverage {
  return coverages(window, rings.join(), () => coverage(window, rings));
}

function coverage(window: Window, rings: readonly Ring[]): Coverage {
  const across = Math.ceil(8 * Math.max(width(window), height(window)) / rings.at(-1)![1] - 1e-6);
  const cells = cellsOf(window, gridAcross(window, Math.max(128, Math.min(768, across))));
  const dx = stepX(cells);
  const dy = stepY(cells);
  const step = Math.sqrt(dx * dy);
  const shares = rings.map((ring) => {
    // A cell on the circle counts by its share inside, and the whole is scaled to the ring's exact area.
    const within = (radius: number, d: number) =>
      radius === 0 ? 0 : Math.max(0, Math.min(1, 0.5 + (radius - d) / step));
    const reachX = Math.ceil(ring[1] / dx) + 1;
    const reachY = Math.ceil(ring[1] / dy) + 1;
    const kernel = (i: number, j: number) =>
      within(ring[1], Math.hypot(i * dx, j * dy)) - within(ring[0], Math.hypot(i * dx, j * dy));
    let total = 0;
    for (let j = 0; j <= reachY; j++) {
      for (let i = 0; i <= reachX; i++) total += kernel(i, j) * (i ? 2 : 1) * (j ? 2 : 1);
    }
    const scale = ringArea(ring) / (total * dx * dy * window.area);
    return convolver(cells, reachX, reachY, kernel)(cells.area).map((covered) => covered * scale);
  });
  return { cells, shares: withExactMeans(window, cells, rings, shares) };
}

/** A mean share that is off by more than this shows that the cells are too coarse for the window. */
const UNRESOLVED = 0.1;

/** Plots that lie far apart are hardly wider than a cell. Their shares are then only right on average. */
function withExactMeans(
  window: Window,
  cells: Cells,
  rings: readonly Ring[],
  shares: Float64Array[],
): Float64Array[] {
  const chances = ringChances(window, rings);
  return shares.map((share, k) => {
    const error = dot(share, cells.area) / window.area / chances[k] - 1;
    return Math.abs(error) > UNRESOLVED ? share.map(() => chances[k]) : share;
  });
}
