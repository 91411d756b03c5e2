// Steps on small dense matrices, by the kernels or by their twins here. Every width is a multiple of four.
import { type Kernels, reserve } from "./wasm.ts";

export interface MatrixSteps {
  /** Arrays of the lengths asked for. The steps take no others. */
  readonly arrays: Float64Array[];
  /** out = aᵀb, for a and b of `rows` rows. For a = b, only the lower triangle is sure to be written. */
  transposedProduct(a: Float64Array, b: Float64Array, rows: number, out: Float64Array): void;
  /** Row m of `out` is a − b − c + d: the rows of `from` that start at `start` plus four of the corners. */
  differences(from: Float64Array, start: number, corners: Int32Array, out: Float64Array): void;
  /**
   * One step of inverting a Hermitian matrix in place. A row holds its real parts, and then its
   * imaginary ones. After the steps for a set G, the block GG is inverted, the block of the others
   * is its Schur complement, and their rows hold −f · f_GG⁻¹ in the columns of G.
   */
  pivot(matrix: Float64Array, size: number, column: number): void;
}

export function matrixSteps(wasm: Kernels | null, lengths: readonly number[]): MatrixSteps {
  if (!wasm) {
    const arrays = lengths.map((length) => new Float64Array(length));
    return { arrays, transposedProduct, differences, pivot };
  }
  return {
    arrays: reserve(wasm, lengths).map((array) => array.fill(0)),
    transposedProduct: (a, b, rows, out) =>
      wasm.transposedProduct(
        a.byteOffset,
        8 * a.length / rows,
        b.byteOffset,
        8 * b.length / rows,
        rows,
        out.byteOffset,
        +(a === b),
      ),
    differences: (from, start, corners, out) =>
      wasm.differences(
        from.byteOffset + 8 * start,
        corners.byteOffset,
        corners.length / 4,
        32 * out.length / corners.length,
        out.byteOffset,
      ),
    pivot: (matrix, size, column) =>
      wasm.pivot(matrix.byteOffset, size, 4 * matrix.length / size, column),
  };
}

function transposedProduct(
  a: Float64Array,
  b: Float64Array,
  rows: number,
  out: Float64Array,
): void {
  const widthA = a.length / rows, widthB = b.length / rows;
  out.fill(0);
  for (let m = 0; m < rows; m++) {
    for (let i = 0; i < widthA; i++) {
      for (let j = 0; j < widthB; j++) out[i * widthB + j] += a[m * widthA + i] * b[m * widthB + j];
    }
  }
}

function differences(
  from: Float64Array,
  start: number,
  corners: Int32Array,
  out: Float64Array,
): void {
  const width = 4 * out.length / corners.length;
  for (let m = 0; 4 * m < corners.length; m++) {
    const [a, b, c, d] = corners.subarray(4 * m);
    for (let i = 0, at = start; i < width; i++, at++) {
      out[m * width + i] = from[at + a] - from[at + b] - (from[at + c] - from[at + d]);
    }
  }
}

function pivot(matrix: Float64Array, size: number, column: number): void {
  const width = matrix.length / size, half = width / 2, own = column * width;
  const scale = 1 / matrix[own + column];
  matrix[own + column] = 1;
  matrix[own + column + half] = 0;
  for (let i = 0; i < width; i++) matrix[own + i] *= scale;
  for (let row = 0; row < matrix.length; row += width) {
    if (row === own) continue;
    const re = matrix[row + column], im = matrix[row + column + half];
    matrix[row + column] = matrix[row + column + half] = 0;
    for (let i = 0; i < half; i++) {
      matrix[row + i] -= re * matrix[own + i] - im * matrix[own + i + half];
      matrix[row + i + half] -= re * matrix[own + i + half] + im * matrix[own + i];
    }
  }
}
