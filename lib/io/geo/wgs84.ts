// The systems on WGS 84 that Stipple projects to by itself, and the two that it projects from.
// proj4 serves them, so that a table of degrees needs no GDAL. Tests hold them to GDAL.
import proj4 from "npm:proj4@2.22.0";
import type { Points } from "../../geometry/points.ts";

const EQUAL_AREA = /^\+proj=laea \+lat_0=(-?\d+) \+lon_0=(-?\d+) \+datum=WGS84 \+units=m$/;
const UTM = /^EPSG:32([67])(0[1-9]|[1-5]\d|60)$/;
const ESRI_DEGREES = 'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,' +
  '298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]';

export function utmZoneName(zone: number, isSouthern: boolean): string {
  return `EPSG:${(isSouthern ? 32700 : 32600) + zone}`;
}

/** The name of Lambert's azimuthal equal-area projection about a place in whole degrees. */
export function equalAreaName(longitude: number, latitude: number): string {
  return `+proj=laea +lat_0=${latitude} +lon_0=${longitude} +datum=WGS84 +units=m`;
}

export function isLight(name: string): boolean {
  return name === "EPSG:4326" || name === "EPSG:3857" || UTM.test(name) || EQUAL_AREA.test(name);
}

/** The points in another of these systems; NaN for those that have no place in it. */
export function transformLightly(points: Points, from: string, to: string): Points {
  // Without a false origin, proj4's equal-area projection gives NaN.
  const spelt = (name: string) => EQUAL_AREA.test(name) ? `${name} +x_0=0 +y_0=0` : name;
  const { forward } = proj4(spelt(from), spelt(to));
  const x = new Float64Array(points.x.length).fill(NaN);
  const y = x.slice();
  for (let i = 0; i < x.length; i++) {
    try {
      const moved = forward([points.x[i], points.y[i]]);
      if (Number.isFinite(moved[0] + moved[1])) [x[i], y[i]] = moved;
    } catch {
      // proj4 throws for some points that have no place, and gives infinity for others.
    }
  }
  return { x, y };
}

/** The .prj file of degrees, a UTM zone or one of our equal-area projections. */
export function lightPrjOf(name: string): string | undefined {
  const projected = (title: string, method: string, parameters: Record<string, number>) => {
    const list = Object.entries(parameters).map(([key, value]) =>
      `PARAMETER["${key}",${Number.isInteger(value) ? value.toFixed(1) : value}]`
    );
    return `PROJCS["${title}",${ESRI_DEGREES},PROJECTION["${method}"],${list},UNIT["Meter",1.0]]`;
  };
  const [, hemisphere, zone] = UTM.exec(name) ?? [];
  if (zone) {
    const isSouthern = hemisphere === "7";
    return projected(`WGS_1984_UTM_Zone_${+zone}${isSouthern ? "S" : "N"}`, "Transverse_Mercator", {
      False_Easting: 500000,
      False_Northing: isSouthern ? 1e7 : 0,
      Central_Meridian: 6 * +zone - 183,
      Scale_Factor: 0.9996,
      Latitude_Of_Origin: 0,
    });
  }
  const [, latitude, longitude] = EQUAL_AREA.exec(name) ?? [];
  if (latitude) {
    return projected("unknown", "Lambert_Azimuthal_Equal_Area", {
      False_Easting: 0,
      False_Northing: 0,
      Central_Meridian: +longitude,
      Latitude_Of_Origin: +latitude,
    });
  }
  return name === "EPSG:4326" ? ESRI_DEGREES : undefined;
}

/** The name of the system whose .prj file or PROJ string, as GDAL writes them, is the given text. */
export function lightNameOf(prj: string): string | undefined {
  const shortened = prj.replace(" +x_0=0 +y_0=0", "").replace(" +no_defs", "");
  if (EQUAL_AREA.test(shortened)) return shortened;
  const [, zone, hemisphere] = /UTM_Zone_(\d+)([NS])/.exec(prj) ?? [];
  const [, longitude, latitude] = /Meridian",(-?\d+)\.0\].*Origin",(-?\d+)\.0\]/.exec(prj) ?? [];
  const names = [
    "EPSG:4326",
    utmZoneName(+zone, hemisphere === "S"),
    equalAreaName(+longitude, +latitude),
  ];
  return names.find((name) => lightPrjOf(name) === prj);
}
