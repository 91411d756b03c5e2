import { coded } from "../value/error.ts";
import type { Value } from "../value/kind.ts";
import { type File, openFile } from "./file.ts";
import {
  featureLines,
  type Features,
  geoJsonFeatures,
  type Wanted,
  wktFeatures,
} from "./geo/features.ts";
import type { MapOptions } from "./geo/options.ts";
import { selected } from "./geo/select.ts";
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

const RASTERS = ["ASCII grid", "GeoTIFF", "PNG", "Erdas Imagine", "GeoPackage"];
const WITH_LAYERS = ["GeoPackage", "FlatGeobuf", "KML", "GPX"];

/** `wanted` decides among the layers and features of a map that has several kinds. */
export async function contentsOf(
  source: Source | Records,
  options: TableOptions & MapOptions,
  wanted: Wanted = "points",
): Promise<Contents> {
  const file = Array.isArray(source) ? undefined : await openFile(source as Source, options.layer);
  const layer = file?.isLayer ? undefined : options.layer;
  const contents: Contents = file
    ? await contentsOfFile(file, { ...options, layer }, wanted)
    : { format: "records", holds: "a table", table: await openTable(source as Records, options) };
  checkOptionsApply(contents, { ...options, layer });
  if (contents.holds !== "shapes") return contents;
  return { ...contents, shapes: selected(contents.shapes, wanted, options) };
}

/** An option that has no effect on a file would leave the user believing that it had. */
function checkOptionsApply({ holds, format }: Contents, options: MapOptions): void {
  const applies = {
    layer: WITH_LAYERS.includes(format),
    where: holds === "shapes" || holds === "a table",
    pixelSize: holds === "shapes" || (holds === "a raster" && format !== "ASCII grid"),
    projectTo: holds !== "a stored value",
  };
  for (const [name, does] of Object.entries(applies)) {
    if (does || options[name as keyof MapOptions] === undefined) continue;
    const remedy = name === "pixelSize"
      ? "Give it to readWindow for a window in pixels, and use rescale for points"
      : "Leave it out";
    throw coded(
      "conflicting-options",
      new TypeError(`the option ${name} does not apply to ${holds} (${format}). ${remedy}`),
    );
  }
}

async function contentsOfFile(
  file: File,
  options: TableOptions & MapOptions,
  wanted: Wanted,
): Promise<Contents> {
  const { format } = file;
  const features = await featuresIn(file, options, wanted);
  if (features) return { format, holds: "shapes", shapes: features };
  if (RASTERS.includes(format)) return { format, holds: "a raster", file };
  if (format !== "JSON") return { format, holds: "a table", table: await openTable(file, options) };
  const json = parseJson(file.bytes);
  const value = storedValue(json);
  if (value) return { format, holds: "a stored value", value };
  const shapes = geoJsonFeatures(json);
  return shapes
    ? { format: "GeoJSON", holds: "shapes", shapes }
    : { format, holds: "a table", table: await openTable(json as Records, options) };
}

async function featuresIn(
  file: File,
  options: TableOptions & MapOptions,
  wanted: Wanted,
): Promise<Features | undefined> {
  switch (file.format) {
    case "WKT":
      return await wktFeatures(file);
    case "shapefile":
      return await (await import("./gdal/shapefile.ts")).shapefileFeatures(file, options);
    case "GeoPackage":
    case "FlatGeobuf":
      return await (await import("./gdal/layers.ts")).layerFeatures(file, wanted, options.layer);
    case "KML":
      return await (await import("./geo/xml_maps.ts")).kmlFeatures(file, options);
    case "GPX":
      return await (await import("./geo/xml_maps.ts")).gpxFeatures(file, wanted, options);
    case "JSON Lines":
      return featureLines(file);
  }
}

/** The error for contents that another reader is for. */
export function wrongReader(contents: Contents): TypeError {
  const [what, reader] = contents.holds === "a stored value"
    ? [`a stored ${contents.value.kind}`, "readResult"]
    : [contents.holds, contents.holds === "a raster" ? "readField" : "readPattern or readWindow"];
  return coded(
    "wrong-reader",
    new TypeError(`it holds ${what} (${contents.format}). Use ${reader}`),
  );
}
