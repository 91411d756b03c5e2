import { cellFinder, type Grid, stepX, stepY } from "./grid.ts";
import type { Points } from "./points.ts";

/**
 * For each cell of a grid, the index of the site nearest to its centre. Each cell takes the best of
 * its neighbours' sites, in a sweep up and a sweep down, so the time does not depend on how far the
 * sites are. A cell that holds sites keeps one of them, and so the answer is right to within a cell.
 */
export function nearestSites(grid: Grid, { x, y }: Points): Int32Array {
  const { nx, ny } = grid;
  const dx = stepX(grid);
  const dy = stepY(grid);
  const nearest = new Int32Array(nx * ny).fill(-1);
  const least = new Float64Array(nx * ny).fill(Infinity);
  const offer = (i: number, j: number, site: number) => {
    if (site < 0 || site === nearest[j * nx + i]) return;
    const square = (grid.x[0] + (i + 0.5) * dx - x[site]) ** 2 +
      (grid.y[0] + (j + 0.5) * dy - y[site]) ** 2;
    if (square >= least[j * nx + i]) return;
    least[j * nx + i] = square;
    nearest[j * nx + i] = site;
  };
  const find = cellFinder(grid);
  const homes = Int32Array.from(x, (_, site) => find(x[site], y[site]));
  homes.forEach((cell, site) => offer(cell % nx, Math.floor(cell / nx), site));
  for (const cell of homes) least[cell] = -1;
  for (const way of [1, -1]) {
    for (let j = way > 0 ? 0 : ny - 1; j >= 0 && j < ny; j += way) {
      const before = j - way;
      for (let i = 0; i < nx && before >= 0 && before < ny; i++) {
        for (let k = Math.max(0, i - 1); k <= Math.min(nx - 1, i + 1); k++) {
          offer(i, j, nearest[before * nx + k]);
        }
      }
      for (let i = 1; i < nx; i++) offer(i, j, nearest[j * nx + i - 1]);
      for (let i = nx - 2; i >= 0; i--) offer(i, j, nearest[j * nx + i + 1]);
    }
  }
  return nearest;
}
