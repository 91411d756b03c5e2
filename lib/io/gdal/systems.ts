// Coordinate systems, by GDAL and PROJ's database.
import type { Points } from "../../geometry/points.ts";
import type { Gdal } from "./module.ts";
import { Session } from "./session.ts";

/** Files and maps put longitude or easting first, whatever order a system's definition has. */
const TRADITIONAL_GIS_ORDER = 0;
const POINTS_AT_ONCE = 2 ** 18;

/** The handle of a system, or 0 if GDAL does not know it. */
function systemOf(session: Session, definition: string): number {
  // GDAL would take anything else for the name of a file or an address to fetch.
  if (!/^(\w+:\w+(\+\d+)?$|urn:|\+?(proj|init|title)=|\w+\s*\[|\{|\+)/i.test(definition)) return 0;
  const system = session.make("OSRNewSpatialReference", "OSRDestroySpatialReference", 0);
  session.call("OSRSetAxisMappingStrategy", system, TRADITIONAL_GIS_ORDER);
  return session.call("OSRSetFromUserInput", system, definition) === 0 ? system : 0;
}

/** A system as WKT 2, or undefined if GDAL does not know it. */
export function wktOf(gdal: Gdal, definition: string): string | undefined {
  return Session.run(gdal, (session) => {
    // ArcInfo's own .prj files are lists of keys, which GDAL reads only beside a grid.
    if (/^projection\s/i.test(definition)) return wktOfArcInfo(session, definition);
    const system = systemOf(session, definition);
    const result = session.copyIn(Uint32Array.of(0));
    if (system === 0 || session.call("OSRExportToWkt", system, result) !== 0) return undefined;
    return session.takeText(session.copyOut(result, Uint32Array.of(0))[0]);
  });
}

function smallestGrid(session: Session): number {
  const grid = "ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize 1\n0\n";
  session.mount("grid.asc", new TextEncoder().encode(grid));
  return session.open(session.path("grid.asc"), "raster", "AAIGrid");
}

function wktOfArcInfo(session: Session, definition: string): string | undefined {
  session.mount("grid.prj", new TextEncoder().encode(definition));
  type Info = { coordinateSystem?: { wkt: string } };
  return session.describe<Info>("GDALInfo", smallestGrid(session), []).coordinateSystem?.wkt;
}

/** A system as ESRI's programs write it in a .prj file. */
export function esriWktOf(gdal: Gdal, definition: string): string {
  return Session.run(gdal, (session) => {
    const flags = ["-of", "AAIGrid", "-a_srs", definition];
    session.translateRaster(smallestGrid(session), "copy.asc", flags);
    return new TextDecoder().decode(session.takeFile("copy.prj"));
  });
}

/** The points in another system; NaN for those that have no place in it. */
export function transformByGdal(gdal: Gdal, points: Points, from: string, to: string): Points {
  const x = Float64Array.from(points.x);
  const y = Float64Array.from(points.y);
  for (let start = 0; start < x.length; start += POINTS_AT_ONCE) {
    const parts = [x, y].map((axis) => axis.subarray(start, start + POINTS_AT_ONCE));
    Session.run(gdal, (session) => {
      const transformation = session.make(
        "OCTNewCoordinateTransformation",
        "OCTDestroyCoordinateTransformation",
        systemOf(session, from),
        systemOf(session, to),
      );
      if (transformation === 0) return parts[0].fill(NaN);
      const pointers = parts.map((part) => session.copyIn(part));
      session.call("OCTTransform", transformation, parts[0].length, ...pointers, 0);
      parts.forEach((part, axis) => session.copyOut(pointers[axis], part));
    });
  }
  for (let i = 0; i < x.length; i++) if (!Number.isFinite(x[i] + y[i])) x[i] = y[i] = NaN;
  return { x, y };
}

/** The codes of the systems that bear a name, in the spelling of EPSG or of ESRI, best first. */
export function codesNamed(gdal: Gdal, name: string): string[] {
  const wordsOf = (text: string) => text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  const like = `LIKE '${wordsOf(name).slice(0, 30).join("%")}%'`;
  const sql = `
    SELECT auth_name || ':' || code AS system, name, 0 AS is_alias, deprecated, auth_name, code
      FROM projected_crs WHERE name ${like}
    UNION ALL
    SELECT a.auth_name || ':' || a.code, alt_name, 1, deprecated, a.auth_name, a.code
      FROM alias_name a JOIN projected_crs p ON p.auth_name = a.auth_name AND p.code = a.code
      WHERE table_name = 'projected_crs' AND alt_name ${like}
    ORDER BY auth_name, deprecated, is_alias, code`;
  const json = Session.run(gdal, (session) => {
    const database = session.open("/usr/share/proj/proj.db", "vector", "SQLite");
    return session.translateVector(database, "codes.json", ["-f", "GeoJSON", "-sql", sql]);
  });
  const rows: { properties: { system: string; name: string } }[] = json.length > 0
    ? JSON.parse(new TextDecoder().decode(json)).features
    : [];
  const same = rows.filter((row) =>
    wordsOf(row.properties.name).join("") === wordsOf(name).join("")
  );
  return [...new Set(same.map((row) => row.properties.system))];
}
