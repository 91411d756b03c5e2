// Steps on small dense matrices, by the kernels or by their twins here. Every width is a multiple of eight.
import { type Kernels, reserve, singlesIn } from "./wasm.ts";

export interface MatrixSteps<Name extends string> extends Disposable {
  /** Arrays in single precision of the lengths asked for. The steps take no others. */
  readonly singles: Readonly<Record<Name, Float32Array>>;
  readonly matrix: Float64Array;
  /** out = aᵀb, for a and b of `rows` rows. For a = b, only the lower triangle is sure to be written. */
  transposedProduct(a: Float32Array, b: Float32Array, rows: number, out: Float32Array): void;
  /** Row m of `out` is a − b − c + d: the rows of `from` that start at `start` plus four of the corners. */
  differences(from: Float32Array, start: number, corners: Int32Array, out: Float32Array): void;
  /** JᴴJ times `scale`, from the product with itself of a J whose rows are laid out as below. */
  toHermitian(products: Float32Array, size: number, scale: number, matrix: Float64Array): void;
  /**
   * One step of inverting a Hermitian matrix in place. A row holds its real parts, and then its
   * imaginary ones. After the steps for a set G, the block GG is inverted, the block of the others
   * is its Schur complement, and their rows hold −f · f_GG⁻¹ in the columns of G.
   */
  pivot(matrix: Float64Array, size: number, column: number): void;
}

/** Plans the steps, with arrays of the given lengths and one matrix in double precision. */
export function matrixSteps<Name extends string>(
  compiled: Kernels | null,
  lengths: Readonly<Record<Name, number>>,
  matrixLength: number,
): MatrixSteps<Name> {
  const forEachName = <T>(make: (name: Name, length: number) => T) =>
    Object.fromEntries(
      (Object.keys(lengths) as Name[]).map((name) => [name, make(name, lengths[name])]),
    ) as Record<Name, T>;
  if (!compiled) {
    return {
      singles: forEachName((_, length) => new Float32Array(length)),
      matrix: new Float64Array(matrixLength),
      transposedProduct,
      differences,
      toHermitian,
      pivot,
      [Symbol.dispose]() {},
    };
  }
  const scratch = reserve<Name | "matrix">(compiled, {
    matrix: matrixLength,
    ...forEachName((_, length) => length / 2),
  });
  const { wasm, arrays } = scratch;
  return {
    [Symbol.dispose]: scratch[Symbol.dispose],
    singles: forEachName((name, length) => singlesIn(arrays[name], length)),
    matrix: arrays.matrix.fill(0),
    toHermitian: (products, size, scale, matrix) =>
      wasm.toHermitian(
        products.byteOffset,
        size,
        matrix.length / size / 2,
        scale,
        matrix.byteOffset,
      ),
    transposedProduct: (a, b, rows, out) =>
      wasm.transposedProduct(
        a.byteOffset,
        4 * a.length / rows,
        b.byteOffset,
        4 * b.length / rows,
        rows,
        out.byteOffset,
        a === b,
      ),
    differences: (from, start, corners, out) =>
      wasm.differences(
        from.byteOffset + 4 * start,
        corners.byteOffset,
        corners.length / 4,
        16 * out.length / corners.length,
        out.byteOffset,
      ),
    pivot: (matrix, size, column) =>
      wasm.pivot(matrix.byteOffset, size, 4 * matrix.length / size, column),
  };
}

function transposedProduct(
  a: Float32Array,
  b: Float32Array,
  rows: number,
  out: Float32Array,
): void {
  const widthA = a.length / rows;
  const widthB = b.length / rows;
  out.fill(0);
  for (let m = 0; m < rows; m++) {
    for (let i = 0; i < widthA; i++) {
      for (let j = 0; j < widthB; j++) out[i * widthB + j] += a[m * widthA + i] * b[m * widthB + j];
    }
  }
}

function differences(
  from: Float32Array,
  start: number,
  corners: Int32Array,
  out: Float32Array,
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
  const width = matrix.length / size;
  const half = width / 2;
  const own = column * width;
  const scale = 1 / matrix[own + column];
  matrix[own + column] = 1;
  matrix[own + column + half] = 0;
  for (let i = 0; i < width; i++) matrix[own + i] *= scale;
  for (let row = 0; row < matrix.length; row += width) {
    if (row === own) continue;
    const re = matrix[row + column];
    const im = matrix[row + column + half];
    matrix[row + column] = matrix[row + column + half] = 0;
    for (let i = 0; i < half; i++) {
      matrix[row + i] -= re * matrix[own + i] - im * matrix[own + i + half];
      matrix[row + i + half] -= re * matrix[own + i + half] + im * matrix[own + i];
    }
  }
}

function toHermitian(
  products: Float32Array,
  size: number,
  scale: number,
  matrix: Float64Array,
): void {
  const stride = matrix.length / size;
  const half = stride / 2;
  for (let x = 0; x < size; x++) {
    const real = x * stride;
    const imaginary = (half + x) * stride;
    for (let y = 0; y <= x; y++) {
      const im = scale * (products[imaginary + y] - products[(half + y) * stride + x]);
      matrix[real + y] = matrix[y * stride + x] = scale *
        (products[real + y] + products[imaginary + half + y]);
      matrix[real + half + y] = im;
      matrix[y * stride + half + x] = -im;
    }
  }
}
