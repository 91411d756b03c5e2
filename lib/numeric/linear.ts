import { CholeskyDecomposition, Matrix } from "npm:ml-matrix@6.15.1";

/** Solves A·x = b for each b, if the symmetric A is positive definite. */
export function solvePositive(a: number[][], rightSides: number[][]): number[][] | undefined {
  const factor = new CholeskyDecomposition(
    a.map((row, i) => row.map((value, j) => j <= i ? value : a[j][i])),
  );
  return factor.isPositiveDefinite()
    ? factor.solve(new Matrix(rightSides).transpose()).transpose().to2DArray()
    : undefined;
}
