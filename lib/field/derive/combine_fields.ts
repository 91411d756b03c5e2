import { callable, check, checkOptions, listOf } from "../../value/check.ts";
import { coded } from "../../value/error.ts";
import { warningsOf } from "../../value/warning.ts";
import { checkSameCoordinates } from "../../geometry/coordinates.ts";
import {
  aField,
  type Field,
  field,
  type FieldMeaning,
  lookup,
  meaningRules,
  nameOf,
} from "../field.ts";
import { cellCentres, gridOf, stepX, stepY } from "../../geometry/grid.ts";
import { coordinatesOf } from "../../geometry/window.ts";

/**
 * A function of one or more fields, on the grid of the finest. It is missing wherever one of them
 * is. The function gets the codes of classes, and makes classes by returning text.
 *
 * @example
 * ```ts
 * import { combineFields, loadBci } from "../../../mod.ts";
 * const { elevation, gradient } = await loadBci();
 * combineFields([gradient], Math.log, { name: "log gradient" });
 * combineFields([elevation, gradient], (height, slope) => height > 150 && slope < 0.05 ? "plateau" : "other");
 * ```
 */
export function combineFields(
  fields: readonly Field[],
  f: (...values: number[]) => number | string,
  options: FieldMeaning = {},
): Field {
  const action = "combine fields";
  check(action, "the first argument", fields, listOf(aField));
  check(action, "the second argument", f, callable);
  checkOptions(action, options, meaningRules);
  if (fields.length === 0) {
    throw coded(
      "bad-argument",
      new RangeError(`Cannot ${action}: there are none. Give at least one`),
    );
  }
  const finest = fields.reduce((best, other) =>
    stepX(other) * stepY(other) < stepX(best) * stepY(best) * (1 - 1e-6) ? other : best
  );
  for (const other of fields) {
    checkSameCoordinates(action, nameOf(other, "one of them"), other, finest);
  }
  const { x, y } = cellCentres(finest);
  const finders = fields.map(lookup);
  const values = Array.from(x, (_, cell) => {
    const given = finders.map((find) => find(x[cell], y[cell]));
    return given.some(Number.isNaN) ? NaN : f(...given);
  });
  return field({
    ...gridOf(finest),
    values: values as number[],
    ...coordinatesOf(finest),
    ...options,
    ...{ warnings: warningsOf(...fields) },
  });
}
