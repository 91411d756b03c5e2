import type { Value } from "../value/kind.ts";
import { type File, openFile } from "./file.ts";
import { type Features, geoJsonFeatures, shapefileFeatures, wktFeatures } from "./geo/features.ts";
import { parseJson, storedValue } from "./json.ts";
import type { Records, Source, TableOptions } from "./options.ts";
import { openTable } from "./table/open_table.ts";
import type { Table } from "./table/table.ts";

/** What a source holds: exactly one of a table, features, a raster file or a stored value. */
export type Contents =
  & { readonly format: string }
  & (
    | { readonly holds: "a table"; readonly table: Table }
    | { readonly holds: "shapes"; readonly shapes: Features }
    | { readonly holds: "a raster"; readonly file: File }
    | { readonly holds: "a stored value"; readonly value: Value }
  );

export async function contentsOf(
  source: Source | Records,
  options: TableOptions,
): Promise<Contents> {
  if (Array.isArray(source)) {
    return { format: "records", holds: "a table", table: await openTable(source, options) };
  }
  const file = await openFile(source as Source);
  const { format } = file;
  if (format === "ASCII grid" || format === "GeoTIFF") return { format, holds: "a raster", file };
  if (format === "WKT") return { format, holds: "shapes", shapes: await wktFeatures(file) };
  if (format === "shapefile") {
    return { format, holds: "shapes", shapes: await shapefileFeatures(file, options.encoding) };
  }
  if (format !== "JSON") return { format, holds: "a table", table: await openTable(file, options) };
  const json = parseJson(file.bytes);
  const value = storedValue(json);
  if (value) return { format, holds: "a stored value", value };
  const shapes = geoJsonFeatures(json);
  return shapes
    ? { format: "GeoJSON", holds: "shapes", shapes }
    : { format, holds: "a table", table: await openTable(json as Records, options) };
}

/** The error for contents that another reader is for. */
export function wrongReader(contents: Contents): TypeError {
  const [what, reader] = contents.holds === "a stored value"
    ? [`a stored ${contents.value.kind}`, "readResult"]
    : [contents.holds, contents.holds === "a raster" ? "readField" : "readPattern or readWindow"];
  return new TypeError(`it holds ${what} (${contents.format}). Use ${reader}`);
}
