import { extent, take } from "../numeric/summaries.ts";
import {
  type Field,
  field,
  type FieldInput,
  type FieldMeaning,
  makeField,
  meaningOf,
} from "../field/field.ts";
import { interpolate } from "../field/interpolate/interpolate.ts";
import type { Column } from "../pattern/pattern.ts";
import { height, rectangle, width } from "../geometry/window.ts";
import { counted, listed, shown } from "../value/format.ts";
import { type Warning, warningsOf } from "../value/warning.ts";
import { type Contents, contentsOf } from "./contents.ts";
import { decodeText } from "./decode.ts";
import { type File, sourceName } from "./file.ts";
import { siblingCrs } from "./geo/features.ts";
import { boxOf, type Claim, place, rimOf } from "./geo/place.ts";
import { type LocatedRows, locatedRows } from "./located_rows.ts";
import type { ReadFieldOptions, Records, Source } from "./options.ts";
import { isNoData, parseAsciiGrid } from "./raster/ascii_grid.ts";
import { latticeOf } from "./raster/lattice.ts";
import { readSidecar } from "./raster/sidecar.ts";
import { warp } from "./raster/warp.ts";
import { columnOf, firstNamed } from "./table/axes.ts";
import { isMissing, isNumber } from "./table/numbers.ts";

export async function fieldFrom(
  source: Source | Records,
  options: ReadFieldOptions,
): Promise<Field> {
  const contents = await contentsOf(source, options);
  const stem = /^(.+?)\.\w+(\.gz)?$/.exec(sourceName(source))?.[1];
  if (contents.holds === "a stored value" && contents.value.kind === "field") {
    return contents.value as Field;
  }
  return contents.holds === "a raster"
    ? await fromRaster(contents.file, stem, options)
    : await fromRows(contents, stem, options);
}

async function fromRaster(
  file: File,
  stem: string | undefined,
  options: ReadFieldOptions,
): Promise<Field> {
  const { crs: own, ...grid } = file.format === "GeoTIFF"
    ? await (await import("./raster/geotiff.ts")).parseGeoTiff(file.bytes, options.band)
    : { ...parseAsciiGrid(decodeText(file.bytes, options.encoding)), crs: undefined };
  const { crs, unit, ...meaning } = await readSidecar(file);
  return await placed(
    { ...grid, name: stem, ...meaning },
    { crs: own ?? await siblingCrs(file) ?? crs, unit },
    options,
    [],
  );
}

/** A field as the user wants it, from the one that the file holds. */
async function placed(
  input: FieldInput,
  claim: Claim,
  options: ReadFieldOptions,
  warnings: Warning[],
): Promise<Field> {
  const raw = field({ ...input, labels: undefined });
  const values = raw.values.map((value) => isNoData(value, options.noData) ? NaN : value);
  const meaning: FieldMeaning = {
    ...meaningOf({ ...raw, labels: raw.labels ?? input.labels }),
    ...meaningOf(options),
  };
  const [low] = extent(values);
  const categorical = options.categorical ?? meaning.labels !== undefined;
  const codes = categorical ? new Set(values.filter((value) => !Number.isNaN(value))) : [];
  if ([...codes].some((code) => !Number.isInteger(code))) {
    throw new RangeError(
      "its values are not whole numbers, so they cannot be classes. Leave out categorical and labels",
    );
  }
  const labels = categorical
    ? { ...Object.fromEntries([...codes].map((code) => [code, String(code)])), ...meaning.labels }
    : undefined;

  const placement = await place(rimOf(raw), claim, options);
  const source = field({
    ...raw,
    values,
    ...meaning,
    labels,
    ...!placement.move && placement.coordinates,
  });
  const undeclared = [-9999, -32768, -32767, -99999].includes(low) &&
    `the field holds ${low}, which often marks missing cells. If it does here, set the option noData`;
  return makeField({
    ...placement.move ? warp(source, placement.move, placement) : source,
    warnings: warningsOf(warnings, placement.warnings, undeclared),
  });
}

function valueColumn(
  { table: { header }, columns }: LocatedRows,
  wanted: string | number | undefined,
): number {
  if (wanted !== undefined) return columnOf(header, wanted, "value");
  const others = [...header.keys()].filter((column) =>
    columns[column] && !/^(|id|fid|index)$/i.test(header[column])
  );
  const column = others.length === 1 ? others[0] : firstNamed(header, ["value", "z"]);
  if (column >= 0) return column;
  throw new RangeError(
    others.length === 0
      ? "it has no column of values beside the coordinates"
      : "several columns could hold the values: " +
        `${listed(others.map((i) => shown(header[i])))}. Name one with the option value`,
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
  throw new RangeError(
    `${table.place} ${lines[Math.max(0, odd)]} has ${shown(column[Math.max(0, odd)])} ` +
      "among values that are numbers. Correct it, or set the option decimal or categorical",
  );
}

async function fromRows(
  contents: Contents,
  stem: string | undefined,
  options: ReadFieldOptions,
): Promise<Field> {
  const rows = locatedRows(contents, options, () => [], 3);
  const at = valueColumn(rows, options.value);
  const column = rows.columns[at];
  if (!column || column.length === 0) {
    throw new RangeError(
      column ? "it has no rows with coordinates" : "the option value names a column of coordinates",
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
      const value = typeof column[row] === "string" && isMissing(column[row]) ? NaN : column[row];
      if (values[cell] !== null && !Object.is(values[cell], value)) {
        throw new RangeError(
          `${rows.table.place} ${rows.lines[row]} gives a second value at (${rows.x[row]}, ` +
            `${rows.y[row]}). Keep one, or set the option interpolate`,
        );
      }
      values[cell] = value;
    });
    return await placed({ ...lattice.grid, values, name }, rows.claim, options, warnings);
  }

  if (!(column instanceof Float64Array) || options.categorical || options.labels) {
    throw new TypeError(
      "it holds classes at scattered places, and classes cannot be interpolated. Rasterise them first",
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
  const reach = options.like?.kind === "pattern" ? options.like.window : options.like ??
    {
      x: [box.x[0] - margin, box.x[1] + margin] as const,
      y: [box.y[0] - margin, box.y[1] + margin] as const,
    };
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
      warnings,
      placement.warnings,
      smooth,
      empty > 0 && `${counted(empty, "sample")} had no value`,
    ),
  });
}
