// Finds the polygon in which each cell of a grid lies.
import { type Grid, stepX, stepY } from "../../geometry/grid.ts";
import type { Ring } from "../../geometry/polygon.ts";

/** Visits the edges of some rings, closed or not, in units of cells from the grid's corner. */
function eachEdge(
  rings: readonly Ring[],
  grid: Grid,
  visit: (u0: number, v0: number, u1: number, v1: number) => void,
): void {
  const [dx, dy] = [stepX(grid), stepY(grid)];
  const { x: [left], y: [bottom] } = grid;
  for (const ring of rings) {
    ring.forEach(([x0, y0], i) => {
      const [x1, y1] = ring[(i + 1) % ring.length];
      visit((x0 - left) / dx, (y0 - bottom) / dy, (x1 - left) / dx, (y1 - bottom) / dy);
    });
  }
}

/** Visits the cells whose centres lie inside a polygon and in none of its holes. */
export function eachCellInside(
  rings: readonly Ring[],
  grid: Grid,
  visit: (cell: number) => void,
): void {
  const crossings = new Map<number, number[]>();
  eachEdge(rings, grid, (u0, v0, u1, v1) => {
    const end = Math.min(grid.ny, Math.ceil(Math.max(v0, v1) - 0.5));
    for (let row = Math.max(0, Math.ceil(Math.min(v0, v1) - 0.5)); row < end; row++) {
      crossings.getOrInsertComputed(row, () => []).push(
        u0 + (row + 0.5 - v0) * (u1 - u0) / (v1 - v0),
      );
    }
  });
  for (const [row, places] of crossings) {
    places.sort((a, b) => a - b);
    for (let k = 0; k < places.length; k += 2) {
      const end = Math.min(grid.nx, Math.ceil(places[k + 1] - 0.5));
      for (let i = Math.max(0, Math.ceil(places[k] - 0.5)); i < end; i++) visit(row * grid.nx + i);
    }
  }
}

/** Visits the cells that an outline passes through, or within `reach` cells of. */
export function eachCellTouched(
  rings: readonly Ring[],
  grid: Grid,
  reach: number,
  visit: (cell: number) => void,
): void {
  // An edge that runs along the border of a cell does not enter it.
  const margin = reach - 1e-6;
  eachEdge(rings, grid, (u0, v0, u1, v1) => {
    const [low, high] = [Math.min(v0, v1), Math.max(v0, v1)];
    const across = (v: number) =>
      u0 + (Math.max(low, Math.min(high, v)) - v0) * (u1 - u0) / (v1 - v0);
    for (
      let row = Math.max(0, Math.floor(low - margin));
      row < Math.min(grid.ny, high + margin);
      row++
    ) {
      const [a, b] = v0 === v1 ? [u0, u1] : [across(row - reach), across(row + 1 + reach)];
      const end = Math.min(grid.nx, Math.max(a, b) + margin);
      for (let i = Math.max(0, Math.floor(Math.min(a, b) - margin)); i < end; i++) {
        visit(row * grid.nx + i);
      }
    }
  });
}
