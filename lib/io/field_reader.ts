import { type Field, field, makeField, meaningOf } from "../field/field.ts";
import { interpolate } from "../field/interpolate/interpolate.ts";
import { height, rectangle, width } from "../geometry/window.ts";
import { take } from "../numeric/summaries.ts";
import type { Column } from "../pattern/pattern.ts";
import { coded } from "../value/error.ts";
import { counted, listed, shown } from "../value/format.ts";
import { warning, warningsOf } from "../value/warning.ts";
import { type Contents, contentsOf } from "./contents.ts";
import { sourceName } from "./file.ts";
import { boxOf, place, targetOf } from "./geo/place.ts";
import { featureDistanceField, polygonField } from "./geo/shape_field.ts";
import { type LocatedRows, locatedRows } from "./located_rows.ts";
import type { ReadFieldOptions, Records, Source } from "./options.ts";
import { latticeOf } from "./raster/lattice.ts";
import { grown } from "./raster/part.ts";
import { fieldFromRaster, fieldFromRasterFile } from "./raster/raster_field.ts";
import { isNoData, rasterOf } from "./raster/raster_file.ts";
import { columnOf, firstNamed } from "./table/names.ts";
import { isMissing, isMissingLabel, isNumber } from "./table/numbers.ts";

export async function fieldFrom(
  source: Source | Records,
  options: ReadFieldOptions,
): Promise<Field> {
  const contents = await contentsOf(source, options, "values");
  const stem = /^(.+?)\.\w+(\.gz)?$/.exec(sourceName(source))?.[1];
  if (contents.holds === "shapes") {
    const { shapes } = contents;
    const name = options.layer ?? stem;
    if (options.distance) return await featureDistanceField(shapes, name, options);
    if (shapes.features.some(({ polygons }) => polygons.length > 0)) {
      return await polygonField(shapes, name, options);
    }
    if (shapes.features.some(({ lines }) => lines.length > 0)) {
      throw coded(
        "wrong-geometry",
        new TypeError(
          "it holds lines, which cover no area. For the distance to them, set the option distance",
        ),
      );
    }
  }
  const misplaced = options.distance
    ? "distance"
    : options.value === false
    ? "value: false"
    : options.elsewhere !== undefined && "elsewhere";
  if (misplaced) {
    throw coded(
      "conflicting-options",
      new TypeError(
        `the option ${misplaced} is for a map of shapes, and this is ${contents.format}. Leave it out`,
      ),
    );
  }
  if (contents.holds === "a stored value" && contents.value.kind === "field") {
    return contents.value as Field;
  }
  return contents.holds === "a raster"
    ? await fieldFromRasterFile(contents.file, stem, options)
    : await fromRows(contents, stem, options);
}

function valueColumn(
  { table: { header }, columns }: LocatedRows,
  wanted: ReadFieldOptions["value"],
): number {
  if (wanted !== undefined && wanted !== false) return columnOf(header, wanted, "value");
  const others = [...header.keys()].filter((column) =>
    columns[column] && !/^(|id|fid|index)$/i.test(header[column])
  );
  const column = others.length === 1 ? others[0] : firstNamed(header, ["value", "z"]);
  if (column >= 0) return column;
  throw coded(
    "ambiguous-file",
    new RangeError(
      others.length === 0
        ? "it has no column of values beside the coordinates"
        : "several columns could hold the values: " +
          `${listed(others.map((i) => shown(header[i])))}. Name one with the option value`,
    ),
  );
}

/** Text among numbers is a typing error more often than a class. */
function checkNotMixed(
  column: Column,
  { lines, table }: LocatedRows,
  options: ReadFieldOptions,
): void {
  if (
    column instanceof Float64Array || options.categorical ||
    column.filter(isNumber).length <= column.length / 2
  ) return;
  const odd = column.findIndex((value) => !isNumber(value) && !isMissing(value));
  throw coded(
    "bad-value",
    new RangeError(
      `${table.place} ${lines[Math.max(0, odd)]} has ${shown(column[Math.max(0, odd)])} ` +
        "among values that are numbers. Correct it, or set the option decimal or categorical",
    ),
  );
}

async function fromRows(
  contents: Contents,
  stem: string | undefined,
  options: ReadFieldOptions,
): Promise<Field> {
  const located = locatedRows(contents, options, () => [], 3);
  const doubts = contents.holds === "shapes" && contents.shapes.warnings;
  const rows = { ...located, warning: warningsOf(doubts, located.warning) };
  const at = valueColumn(rows, options.value);
  const column = rows.columns[at];
  if (!column || column.length === 0) {
    throw coded(
      "no-rows",
      new RangeError(
        column
          ? "it has no rows with coordinates"
          : "the option value names a column of coordinates",
      ),
    );
  }
  checkNotMixed(column, rows, options);
  const title = rows.table.header[at];
  const name = /^(value|z|column \d+)$/i.test(title) ? stem : title;
  const warnings = warningsOf(rows.warning);
  const lattice = options.interpolate ? undefined : latticeOf(rows);
  if (lattice) {
    const values = new Array(lattice.grid.nx * lattice.grid.ny).fill(null);
    lattice.cells.forEach((cell, row) => {
      const value = typeof column[row] === "string" && isMissingLabel(column[row])
        ? NaN
        : column[row];
      if (values[cell] !== null && !Object.is(values[cell], value)) {
        throw coded(
          "duplicate-cell",
          new RangeError(
            `${rows.table.place} ${rows.lines[row]} gives a second value at (${rows.x[row]}, ` +
              `${rows.y[row]}). Keep one, or set the option interpolate`,
          ),
        );
      }
      values[cell] = value;
    });
    const cells = field({ ...lattice.grid, values, name });
    return await fieldFromRaster(rasterOf(cells), meaningOf(cells), rows.claim, options, warnings);
  }
  return await interpolated(rows, column, name, options);
}

async function interpolated(
  rows: LocatedRows,
  column: Column,
  name: string | undefined,
  options: ReadFieldOptions,
): Promise<Field> {
  if (!(column instanceof Float64Array) || options.categorical || options.labels) {
    throw coded(
      "bad-argument",
      new TypeError(
        "it holds classes at scattered places, and classes cannot be interpolated. Rasterise them first",
      ),
    );
  }
  const placement = await place(rows, rows.claim, options);
  const { x, y } = placement.move?.forward(rows) ?? rows;
  const known = [...column.keys()].filter((row) =>
    !Number.isNaN(column[row]) && !isNoData(column[row], options.noData)
  );
  // With nothing to match, the field reaches beyond the outermost samples by their usual spacing.
  const box = boxOf({ x, y });
  const margin = Math.sqrt(width(box) * height(box) / x.length) ||
    Math.max(width(box), height(box), 1) / 2;
  const reach = targetOf(options) ?? grown(box, margin);
  const samples = { x: take(x, known), y: take(y, known), value: take(column, known) };
  const window = rectangle({ x: reach.x, y: reach.y, ...placement.coordinates });
  const smooth = interpolate(samples, window, {
    method: options.interpolate,
    resolution: options.resolution,
    name,
    ...meaningOf(options),
  });
  const empty = column.length - known.length;
  return makeField({
    ...smooth,
    warnings: warningsOf(
      rows.warning,
      placement.warnings,
      smooth,
      empty > 0 && warning("missing-values", `${counted(empty, "sample")} had no value`),
    ),
  });
}
