import { dot } from "./summaries.ts";

/** Gives what is left of values after their least-squares fit by the columns. */
export function residualsFrom(
  columns: readonly Float64Array[],
): (values: Float64Array) => Float64Array {
  // Gram and Schmidt's orthogonalisation, done twice against rounding, stays sound for columns
  // that are nearly dependent.
  const units: Float64Array[] = [];
  const residualsOf = (values: Float64Array) => {
    const left = values.slice();
    for (const unit of units) {
      const along = dot(unit, left);
      for (let i = 0; i < left.length; i++) left[i] -= along * unit[i];
    }
    return left;
  };
  for (const column of columns) {
    const own = residualsOf(residualsOf(column));
    const length = Math.sqrt(dot(own, own));
    if (length > 1e-9 * Math.sqrt(dot(column, column))) {
      units.push(own.map((value) => value / length));
    }
  }
  return residualsOf;
}
