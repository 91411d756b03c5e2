import { type Grid, gridOf } from "../../geometry/grid.ts";

/** A block of cells: its first column and row, and how many of each it has. */
export interface Block {
  readonly column: number;
  readonly row: number;
  readonly nx: number;
  readonly ny: number;
}

/** A raster whose cells may not have been read yet. */
export interface RasterFile extends Grid {
  /** The values of a block whose rows count from the bottom, in the order of a field's. */
  read(block: Block): Float64Array;
}

/** A raster that is already in memory. */
export function rasterOf(grid: Grid & { values: Float64Array }): RasterFile {
  const { values } = grid;
  const read = ({ column, row, nx, ny }: Block) => {
    const part = new Float64Array(nx * ny);
    for (let j = 0; j < ny; j++) {
      const start = (row + j) * grid.nx + column;
      part.set(values.subarray(start, start + nx), j * nx);
    }
    return part;
  };
  return { ...gridOf(grid), read };
}

/** A no-data value is often written with fewer or more digits than the single-precision cells have. */
export function isNoData(value: number, noData: number | undefined): boolean {
  if (noData === undefined) return false;
  if (value === noData) return true;
  if (Math.abs(noData) > 1e30) return Math.abs(value / noData - 1) < 1e-4;
  const isExact = Number.isInteger(noData) && Math.abs(noData) <= 2 ** 32;
  return !isExact && Math.fround(value) === Math.fround(noData);
}
