// Cells gathered into a coarse grid of blocks, and the cosine transform on that grid.
import type { Cells } from "../../geometry/cells.ts";
import { stepX, stepY } from "../../geometry/grid.ts";
import { createCache } from "../../value/cache.ts";

/** One axis of the grid of blocks. */
interface Axis {
  readonly length: number;
  /** cos(π·wave·(place + ½)/length), by wave and then place, for twice `length` waves. */
  readonly table: Float64Array;
}

/** A coarse grid over a window, and its cosine waves from the longest to the shortest. */
export interface Blocks {
  readonly across: Axis;
  readonly up: Axis;
  /** The block of each cell. */
  readonly ofCell: Int32Array;
  /** The number of half waves of each mode, across and up. The constant mode is left out. */
  readonly modes: { readonly across: Int32Array; readonly up: Int32Array };
  /** The factor that gives each mode a sum of squares of 1. */
  readonly norms: Float64Array;
  /** The share of each mode's variance that is left when cells are averaged into blocks. */
  readonly sharpness: Float64Array;
}

/** About this many blocks meet the window. */
const OCCUPIED_BLOCKS = 1200;
/** There are at most this many times more blocks in all, so a thin window gets fewer of its own. */
const EMPTIEST = 8;
const LONGEST_AXIS = 256;

const known = createCache<Float64Array, Blocks>();

/** Rows and columns that miss the window are left out, which brings far-apart plots together. */
export function blocksOf(cells: Cells): Blocks {
  return known(cells.area, "blocks", () => {
    const { columns, rows, inside } = occupiedLines(cells);
    const dx = stepX(cells);
    const dy = stepY(cells);
    const cellsInBlock = Math.max(inside, columns.size * rows.size / EMPTIEST) / OCCUPIED_BLOCKS;
    const side = Math.sqrt(cellsInBlock * dx * dy);
    const stride = (step: number, count: number) =>
      Math.max(Math.round(side / step + 1e-6), Math.ceil(count / LONGEST_AXIS));
    const wide = stride(dx, columns.size);
    const high = stride(dy, rows.size);
    const across = axisOf(Math.ceil(columns.size / wide));
    const up = axisOf(Math.ceil(rows.size / high));
    const ofCell = new Int32Array(cells.area.length);
    const blockColumns = Int32Array.from(columns.keys());
    const offsets = blockColumns.map((_, place) => place / wide);
    for (const [row, place] of rows) {
      const first = Math.floor(place / high) * across.length;
      for (let k = 0; k < offsets.length; k++) {
        ofCell[row * cells.nx + blockColumns[k]] = first + offsets[k];
      }
    }
    const aspect = across.length * wide * dx / (up.length * high * dy);
    const { modes, norms } = orderedModes(across.length, up.length, aspect);
    const keptAcross = keptByBlocks(across.length, wide);
    const keptUp = keptByBlocks(up.length, high);
    const sharpness = norms.map((_, k) => keptAcross[modes.across[k]] * keptUp[modes.up[k]]);
    return { across, up, ofCell, modes, norms, sharpness };
  });
}

/** The columns and rows that meet the window, each with its place among them. */
function occupiedLines(
  { area, nx, ny }: Cells,
): { columns: Map<number, number>; rows: Map<number, number>; inside: number } {
  const inColumn = new Int32Array(nx);
  const inRow = new Int32Array(ny);
  let inside = 0;
  for (let row = 0; row < ny; row++) {
    for (let column = 0; column < nx; column++) {
      if (area[row * nx + column] === 0) continue;
      inColumn[column] = inRow[row] = 1;
      inside++;
    }
  }
  const places = (used: Int32Array) =>
    new Map([...used.keys()].filter((line) => used[line]).map((line, place) => [line, place]));
  return { columns: places(inColumn), rows: places(inRow), inside };
}

/** The squared gain of a mean over `cells` neighbours, for each wave along an axis of blocks. */
function keptByBlocks(length: number, cells: number): Float64Array {
  return Float64Array.from({ length }, (_, wave) => {
    const angle = Math.PI * wave / (2 * length);
    return wave === 0 ? 1 : (Math.sin(angle) / (cells * Math.sin(angle / cells))) ** 2;
  });
}

function axisOf(length: number): Axis {
  const table = new Float64Array(2 * length * length);
  for (let wave = 0, at = 0; wave < 2 * length; wave++) {
    for (let place = 0; place < length; place++) {
      table[at++] = Math.cos(Math.PI * wave * (place + 0.5) / length);
    }
  }
  return { length, table };
}

function orderedModes(nx: number, ny: number, aspect: number): Pick<Blocks, "modes" | "norms"> {
  // Rounding keeps the order of modes of equal length the same in every unit.
  const stretch = Number(aspect.toPrecision(6));
  const squares = Float64Array.from(
    { length: nx * ny },
    (_, k) => (k % nx) ** 2 + (stretch * Math.floor(k / nx)) ** 2,
  );
  const order = Int32Array.from(squares.keys()).sort((a, b) => squares[a] - squares[b] || a - b);
  const across = order.subarray(1).map((k) => k % nx);
  const up = order.subarray(1).map((k) => k / nx);
  const norms = Float64Array.from(
    across,
    (waves, k) => Math.sqrt((waves > 0 ? 2 : 1) * (up[k] > 0 ? 2 : 1) / (nx * ny)),
  );
  return { modes: { across, up }, norms };
}

/** Σ image · cos · cos, for the first `wide` waves across and `high` waves up, in rows. */
export function cosineSums(
  { across, up }: Blocks,
  image: Float64Array,
  wide: number,
  high: number,
): Float64Array {
  return alongRows(alongRows(image, across, wide), up, high);
}

/** Transforms each row, and returns the result with rows and columns exchanged. */
function alongRows(image: Float64Array, { length, table }: Axis, waves: number): Float64Array {
  const rows = image.length / length;
  const out = new Float64Array(waves * rows);
  // Even waves are symmetric about the middle and odd ones antisymmetric, which halves the work.
  const half = (length + 1) >> 1;
  const sums = new Float64Array(half);
  const differences = new Float64Array(half);
  for (let row = 0; row < rows; row++) {
    for (let k = 0, left = row * length, right = left + length - 1; k < half; k++) {
      sums[k] = left + k < right - k ? image[left + k] + image[right - k] : image[left + k];
      differences[k] = image[left + k] - image[right - k];
    }
    for (let wave = 0; wave < waves; wave += 2) {
      let even = 0;
      let odd = 0;
      for (let k = 0, at = wave * length; k < half; k++, at++) {
        even += sums[k] * table[at];
        odd += differences[k] * table[at + length];
      }
      out[wave * rows + row] = even;
      if (wave + 1 < waves) out[(wave + 1) * rows + row] = odd;
    }
  }
  return out;
}

/** The coefficients of an image on the first `count` modes. */
export function cosineTransform(blocks: Blocks, image: Float64Array, count: number): Float64Array {
  const { modes: { across, up }, norms } = blocks;
  const [wide, high] = wavesNeeded(blocks, count);
  const sums = cosineSums(blocks, image, wide, high);
  const out = new Float64Array(count);
  for (let k = 0; k < count; k++) out[k] = norms[k] * sums[up[k] * wide + across[k]];
  return out;
}

/** How many waves on each axis the first `count` modes are made of. */
export function wavesNeeded({ modes }: Blocks, count: number): [number, number] {
  let wide = 0;
  let high = 0;
  for (let k = 0; k < count; k++) {
    wide = Math.max(wide, modes.across[k]);
    high = Math.max(high, modes.up[k]);
  }
  return [wide + 1, high + 1];
}

/** The image that is the sum of some modes, each times its coefficient. */
export function cosineImage(
  { across, up, modes, norms }: Blocks,
  which: readonly number[],
  coefficients: Float64Array,
): Float64Array {
  const image = new Float64Array(across.length * up.length);
  which.forEach((mode, k) => {
    const wave = across.table.subarray(modes.across[mode] * across.length);
    for (let row = 0, block = 0; row < up.length; row++) {
      const height = coefficients[k] * norms[mode] * up.table[modes.up[mode] * up.length + row];
      for (let column = 0; column < across.length; column++) {
        image[block++] += height * wave[column];
      }
    }
  });
  return image;
}
