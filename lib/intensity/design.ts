import { take } from "../numeric/summaries.ts";
import { type Cells, insideCells } from "../geometry/cells.ts";
import { aField, type Field, type FieldMeaning, meaningOf } from "../field/field.ts";
import { stepX, stepY } from "../geometry/grid.ts";
import { checkCells, checkVaries, type Raster, rasterOf } from "../field/raster.ts";
import { resample } from "../field/resample.ts";
import type { Window } from "../geometry/window.ts";
import { check, record } from "../value/check.ts";
import { type Warning, warningsOf } from "../value/warning.ts";

/** Covariates: one field, an array of them, or a record that gives each a name. */
export type Covariates = Field | readonly Field[] | Readonly<Record<string, Field>>;

/** One covariate in the cells of a design. */
export interface Term extends FieldMeaning {
  readonly name: string;
  readonly values: Float64Array;
}

/** Covariates on one grid, listed over the cells that meet the window. */
export interface Design {
  readonly cells: Cells;
  readonly inside: Int32Array;
  readonly area: Float64Array;
  readonly terms: readonly Term[];
  readonly warnings: readonly Warning[];
}

/** The covariates as an array in which every field has a name of its own. */
export function covariateList(action: string, covariates: Covariates): Field[] {
  check(action, "the covariates", covariates, record);
  const entries: [string | undefined, Field][] =
    aField.accepts(covariates) || Array.isArray(covariates)
      ? [covariates as Field].flat().map((field) => [field?.name, field])
      : Object.entries(covariates);
  return entries.map(([given, field], i) => {
    check(action, given ?? `covariate ${i + 1}`, field, aField);
    const repeated = entries.findIndex(([other]) => other === given) < i;
    const name = given === undefined || repeated ? `${given ?? "covariate"} ${i + 1}` : given;
    return name === field.name ? field : { ...field, name };
  });
}

/** Lays named covariates on `cells`, or else on the cells of the finest of them. */
export function designOf(
  action: string,
  window: Window,
  fields: readonly Field[],
  options: { cells?: Cells; mostCells?: number; mustVary?: boolean } = {},
): Design {
  checkCells(action, fields, window, 60 + 40 * fields.length, options.mostCells);
  const rasters = fields.map((field) => rasterOf(action, field, window, options.mostCells));
  if (options.mustVary ?? true) rasters.forEach((raster) => checkVaries(action, raster));
  const cellArea = (raster: Raster) => stepX(raster) * stepY(raster);
  const cells = options.cells ??
    rasters.reduce((best, raster) =>
      cellArea(raster) < cellArea(best) * (1 - 1e-6) ? raster : best
    );
  const inside = insideCells(cells);
  const terms = rasters.map((raster) => ({
    ...meaningOf(raster),
    name: raster.name!,
    values: take(resample(raster, cells).values, inside),
  }));
  return {
    cells,
    inside,
    area: take(cells.area, inside),
    terms,
    warnings: warningsOf(...rasters.map((raster) => raster.warnings)),
  };
}

/** A number as itself, and a direction as a point on a circle whose length is the period. */
export function axesOf({ values, period }: Term): Float64Array[] {
  if (!period) return [values];
  const radius = period / (2 * Math.PI);
  return [Math.cos, Math.sin].map((wave) => values.map((value) => radius * wave(value / radius)));
}

/** The rows of each combination of classes that occurs, by a key that names the combination. */
export function strataOf(terms: readonly Term[]): Map<string, number[]> {
  const categorical = terms.filter((term) => term.labels);
  const strata = new Map<string, number[]>();
  terms[0].values.forEach((_, row) => {
    strata.getOrInsertComputed(categorical.map(({ values }) => values[row]).join(), () => []).push(
      row,
    );
  });
  return strata;
}
