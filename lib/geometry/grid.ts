import { type Box, height, type Interval, tolerance, width } from "./window.ts";

/** Equal cells that fill a box, numbered along rows from the bottom left. */
export interface Grid extends Box {
  /** The number of columns. */
  readonly nx: number;
  /** The number of rows. */
  readonly ny: number;
}

export function gridOf({ x, y, nx, ny }: Grid): Grid {
  return { x: [x[0], x[1]], y: [y[0], y[1]], nx, ny };
}

export function stepX(grid: Grid): number {
  return width(grid) / grid.nx;
}

export function stepY(grid: Grid): number {
  return height(grid) / grid.ny;
}

/** A grid of nearly square cells, with `cells` of them along the longer side of the box. */
export function gridAcross(box: Box, cells: number): Grid {
  const step = Math.max(width(box), height(box)) / cells;
  const along = (side: number) => Math.max(1, Math.round(side / step + 1e-6));
  return gridOf({ x: box.x, y: box.y, nx: along(width(box)), ny: along(height(box)) });
}

/** The share of a cell within which a position counts as lying on the cell's border. */
export function cellSlack(grid: Grid): number {
  return 1e-9 + tolerance(grid) / Math.min(stepX(grid), stepY(grid));
}

/** Whether two grids have the same cells. */
export function sameGrid(a: Grid, b: Grid): boolean {
  const slack = tolerance(a);
  const same = (p: Interval, q: Interval) => Math.abs(p[0] - q[0]) + Math.abs(p[1] - q[1]) <= slack;
  return a.nx === b.nx && a.ny === b.ny && same(a.x, b.x) && same(a.y, b.y);
}

/**
 * Finds the cell of a point. A point on a border belongs to the upper cell, except on the grid's
 * last edge. A point beyond the grid gets the nearest cell.
 */
export function cellFinder(grid: Grid): (x: number, y: number) => number {
  const { x: [left], y: [bottom], nx, ny } = grid;
  const perX = 1 / stepX(grid);
  const perY = 1 / stepY(grid);
  const slack = cellSlack(grid);
  return (x, y) =>
    Math.max(0, Math.min(ny - 1, Math.floor((y - bottom) * perY + slack))) * nx +
    Math.max(0, Math.min(nx - 1, Math.floor((x - left) * perX + slack)));
}

/** The coordinates of the centres of all cells. */
export function cellCentres(grid: Grid): { x: Float64Array; y: Float64Array } {
  const { nx, ny } = grid;
  const dx = stepX(grid);
  const dy = stepY(grid);
  const x = new Float64Array(nx * ny);
  const y = new Float64Array(nx * ny);
  for (let i = 0; i < nx; i++) x[i] = grid.x[0] + (i + 0.5) * dx;
  for (let j = 0; j < ny; j++) {
    x.copyWithin(j * nx, 0, nx);
    y.fill(grid.y[0] + (j + 0.5) * dy, j * nx, (j + 1) * nx);
  }
  return { x, y };
}

/** The block of a grid's cells that meets a box, and the column and row at which it starts. */
export function gridPart(grid: Grid, box: Box): { part: Grid; column: number; row: number } {
  const slack = cellSlack(grid);
  const cut = (edges: Interval, n: number, wanted: Interval) => {
    const step = (edges[1] - edges[0]) / n;
    const first = Math.max(0, Math.min(n - 1, Math.floor((wanted[0] - edges[0]) / step + slack)));
    const end = Math.max(first + 1, Math.min(n, Math.ceil((wanted[1] - edges[0]) / step - slack)));
    return {
      first,
      count: end - first,
      edges: [edges[0] + first * step, end === n ? edges[1] : edges[0] + end * step] as const,
    };
  };
  const x = cut(grid.x, grid.nx, box.x);
  const y = cut(grid.y, grid.ny, box.y);
  return {
    part: { x: x.edges, y: y.edges, nx: x.count, ny: y.count },
    column: x.first,
    row: y.first,
  };
}
