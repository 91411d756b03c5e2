// A fit's trend at values of its covariates other than those that it was fitted to.
import { rasterOf } from "../field/raster.ts";
import type { Window } from "../geometry/window.ts";
import type { Term } from "../intensity/design.ts";
import type { Field } from "../field/field.ts";
import { coded } from "../value/error.ts";
import { listed, shown } from "../value/format.ts";
import { termColumns } from "./columns.ts";
import type { LogLinearFit } from "./fit.ts";

/** The codes of the classes that a categorical covariate has in a window, in order. */
export function classesIn(action: string, covariate: Field, window: Window): number[] {
  const { values, area } = rasterOf(action, covariate, window);
  return [...new Set(values.filter((_, cell) => area[cell] > 0))].sort((a, b) => a - b);
}

/**
 * What multiplies each of a fit's coefficients at the values of one covariate. The coefficients of
 * the other covariates get zeros. Classes are matched by their labels.
 */
export function fitColumns(action: string, fit: LogLinearFit, term: Term): Float64Array[] {
  const original = fit.covariates.find(({ name }) => name === term.name)!;
  if (!term.labels !== !original.labels || !term.period !== !original.period) {
    throw coded(
      "bad-argument",
      new TypeError(
        `Cannot ${action}: ${term.name} does not hold what it held in the fit, whether numbers, ` +
          "classes or directions. Give a field of the same sort",
      ),
    );
  }
  const columns = new Map(termColumns(term).map(({ name, values }) => [name, values]));
  if (original.labels) {
    const known = classesIn(action, original, fit.pattern.window)
      .map((code) => `${term.name}: ${original.labels![code]}`);
    const unknown = [...columns.keys()].filter((name) => !known.includes(name));
    if (unknown.length > 0) {
      throw coded(
        "not-found",
        new RangeError(
          `Cannot ${action}: the fit never met the class ${listed(unknown.map(shown))}. Merge it ` +
            "with another by combineFields, or leave its ground out of the window",
        ),
      );
    }
  }
  const zeros = new Float64Array(term.values.length);
  return fit.names.map((name, k) => fit.owners[k] === term.name && columns.get(name) || zeros);
}
