// Writes maps in the formats that a GIS reads.
import type { Field } from "../../field/field.ts";
import { partsOf } from "../../geometry/intersect.ts";
import { verticesOf, type Window } from "../../geometry/window.ts";
import { type Pattern, recordOf } from "../../pattern/pattern.ts";
import { renamed } from "../fetch.ts";
import { toAsciiGrid } from "../raster/ascii_grid.ts";
import { toSidecar } from "../raster/sidecar.ts";
import { writeFile } from "../write_file.ts";

/** Writes an ASCII grid, with its meaning in a .aux.xml file and its system in a .prj file. */
export async function writeAsciiGrid(field: Field, path: string | URL): Promise<void> {
  const beside = (ending: string) =>
    path instanceof URL ? new URL(renamed(path.href, ending)) : renamed(path, ending);
  const prj = field.crs && await prjOf(field.crs);
  const replaces = await exists(path);
  await writeFile(path, toAsciiGrid(field));
  await writeFile(beside("+.aux.xml"), toSidecar(field));
  // A shapefile of the same name owns the .prj file, and would be misplaced by another.
  if (await exists(beside(".shp"))) {
    if (prj) console.warn(`No .prj file was written for ${path}: a shapefile has the same name.`);
  } else if (prj) await writeFile(beside(".prj"), prj);
  else if (replaces && await exists(beside(".prj"))) await Deno.remove(beside(".prj"));
}

/** Opening for writing tells this without the permission to read, and changes nothing. */
async function exists(path: string | URL): Promise<boolean> {
  try {
    (await Deno.open(path, { write: true })).close();
    return true;
  } catch (error) {
    return error instanceof Deno.errors.PermissionDenied;
  }
}

async function prjOf(crs: string): Promise<string | undefined> {
  const light = (await import("./wgs84.ts")).lightPrjOf(crs);
  if (light) return light;
  const { esriWktOf } = await import("../gdal/systems.ts");
  const { loadGdal } = await import("../gdal/module.ts");
  const prj = await loadGdal().then((gdal) => esriWktOf(gdal, crs), (error: Error) => error);
  if (typeof prj === "string") return prj;
  // The grid is still worth having, and its .aux.xml file names the system.
  const cause = prj?.message ?? "its coordinate system cannot be put in that form";
  console.warn(`No .prj file was written for the grid: ${cause}.`);
}

/** Coordinates stay as they are. GIS programs read the `crs` member; we read the `stipple` one. */
export function toGeoJson(value: Pattern | Window): string {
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
        warningCodes: value.warningCodes,
      },
      features,
    })
  }\n`;
}
