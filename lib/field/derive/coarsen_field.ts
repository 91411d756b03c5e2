import { check, count } from "../../value/check.ts";
import { aField, type Field, makeField, meaningOf } from "../field.ts";
import { stepX, stepY } from "../../geometry/grid.ts";
import { coordinatesOf } from "../../geometry/window.ts";

/**
 * A field with `factor` × `factor` cells joined into one, which makes a test faster and smaller in
 * memory. Each takes the mean of the values that it has. Classes and directions take the commonest.
 *
 * @example
 * ```ts
 * import { coarsenField, loadBci } from "../../../mod.ts";
 * coarsenField((await loadBci()).elevation, 4); // cells of 20 m
 * ```
 */
export function coarsenField(field: Field, factor: number): Field {
  const action = "coarsen the field";
  check(action, "the first argument", field, aField);
  check(action, "the factor", factor, count);
  const nx = Math.ceil(field.nx / factor);
  const ny = Math.ceil(field.ny / factor);
  const values = new Float64Array(nx * ny).map((_, cell) => {
    const left = cell % nx * factor;
    const bottom = Math.floor(cell / nx) * factor;
    const known = [];
    for (let j = bottom; j < Math.min(field.ny, bottom + factor); j++) {
      for (let i = left; i < Math.min(field.nx, left + factor); i++) {
        if (!Number.isNaN(field.values[j * field.nx + i])) {
          known.push(field.values[j * field.nx + i]);
        }
      }
    }
    if (!field.labels && !field.period) return known.reduce((a, b) => a + b, 0) / known.length;
    return [...Map.groupBy(known, (value) => value).values()].reduce(
      (a, b) => b.length > a.length ? b : a,
      [],
    )[0] ?? NaN;
  });
  return makeField({
    x: [field.x[0], field.x[0] + nx * factor * stepX(field)],
    y: [field.y[0], field.y[0] + ny * factor * stepY(field)],
    nx,
    ny,
    values,
    ...coordinatesOf(field),
    ...meaningOf(field),
    warnings: [field],
  });
}
