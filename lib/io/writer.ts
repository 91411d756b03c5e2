import type { Field } from "../field/field.ts";
import { partsOf } from "../geometry/intersect.ts";
import { type Pattern, recordOf } from "../pattern/pattern.ts";
import { verticesOf, type Window } from "../geometry/window.ts";
import type { Value } from "../value/kind.ts";
import { toRows } from "../value/to_rows.ts";
import { toJson } from "./json.ts";
import { toAsciiGrid } from "./raster/ascii_grid.ts";
import { toSidecar } from "./raster/sidecar.ts";
import { toCsv } from "./table/csv.ts";
import { writeFile } from "./write_file.ts";

export async function writeAs(value: Value, path: string | URL, ending: string): Promise<void> {
  if (ending === ".json") return await writeFile(path, toJson(value));
  if (ending === ".csv") {
    return await writeFile(path, toCsv(toRows(value), value.kind === "pattern" ? ["x", "y"] : []));
  }
  if (ending === ".geojson") return await writeFile(path, toGeoJson(value as Pattern | Window));
  await writeFile(path, toAsciiGrid(value as Field));
  await writeFile(
    path instanceof URL ? new URL(`${path}.aux.xml`) : `${path}.aux.xml`,
    toSidecar(value as Field),
  );
}

/** Coordinates stay as they are. GIS programs read the `crs` member; we read the `stipple` one. */
function toGeoJson(value: Pattern | Window): string {
  const { crs, unit, rings } = value.kind === "pattern" ? value.window : value;
  const code = /^EPSG:(\d+)$/.exec(crs ?? "")?.[1];
  const features = value.kind === "window"
    ? [{
      type: "Feature",
      properties: {},
      geometry: { type: "MultiPolygon", coordinates: partsOf(value) },
    }]
    : Array.from(value.x, (_, i) => {
      const { x, y, ...properties } = recordOf(value, i);
      return { type: "Feature", properties, geometry: { type: "Point", coordinates: [x, y] } };
    });
  return `${
    JSON.stringify({
      type: "FeatureCollection",
      crs: crs &&
        { type: "name", properties: { name: code ? `urn:ogc:def:crs:EPSG::${code}` : crs } },
      stipple: {
        version: 1,
        crs: crs ?? "planar",
        unit,
        window: value.kind === "pattern" ? rings.map(verticesOf) : undefined,
        warnings: value.warnings,
      },
      features,
    })
  }\n`;
}
