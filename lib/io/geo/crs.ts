// Coordinate systems: what one is, and how points get from one to another.
import type { Points } from "../../geometry/points.ts";
import { coded } from "../../value/error.ts";
import { shown } from "../../value/format.ts";
import { type Gdal, loadGdal } from "../gdal/module.ts";
import { codesNamed, esriWktOf, projStringOf, transformByGdal, wktOf } from "../gdal/systems.ts";
import { isLight, lightNameOf, transformLightly, utmZoneName } from "./wgs84.ts";

export interface Crs {
  /** A code such as "EPSG:3035" where the system has one, and else its definition. */
  readonly name: string;
  /** A short name for messages. */
  readonly title: string;
  /** Mercator's metres are no better for distances than degrees. A local system is on no map. */
  readonly type: "geographic" | "Mercator" | "projected" | "local";
  /** The length of its unit, if that is a length. */
  readonly metres: number;
  /** The semi-major axis in metres and the inverse flattening, which is 0 for a sphere. */
  readonly ellipsoid: readonly [number, number];
  readonly datum?: string;
  /** GDAL, for a system that only GDAL can transform. */
  readonly gdal?: Gdal;
}

export const WGS84_ELLIPSOID = [6378137, 298.257223563] as const;
export const WGS84: Crs = lightCrs("EPSG:4326");

/** One of the systems of wgs84.ts. */
export function lightCrs(name: string): Crs {
  const type = name === "EPSG:4326"
    ? "geographic"
    : name === "EPSG:3857"
    ? "Mercator"
    : "projected";
  return { name, title: name, type, metres: 1, ellipsoid: WGS84_ELLIPSOID };
}

export function unitOf({ type, metres }: Crs): string | undefined {
  if (type === "geographic" || metres === 1) return "m";
  if (metres === 1000) return "km";
  return Math.abs(metres - 0.3048) < 1e-4 ? "ft" : undefined;
}

/** One spelling for a code that may be written as a URN, a URL or a bare number. */
function codeOrText(text: string): string {
  if (/(CRS:?84|^WGS ?84)$/i.test(text)) return "EPSG:4326";
  if (/^\+proj=longlat( \+ellps=WGS84)? \+datum=WGS84( \+no_defs)?$/.test(text)) return "EPSG:4326";
  if (/^(EPSG:(3785|900913|102113)|GOOGLE)$/i.test(text)) return "EPSG:3857";
  const code = /^(?:(?:urn:ogc:def:crs:)?EPSG:(?:[\d.]*:)? ?|http\S+\/EPSG\/\w+\/)?(\d+)$/i.exec(
    text,
  );
  return code ? `EPSG:${code[1]}` : lightNameOf(text) ?? text;
}

/** The system that a code, a PROJ string, WKT or the text of a .prj file stands for. */
export async function crsOf(given: string): Promise<Crs> {
  const text = codeOrText(given.trim());
  if (isLight(text)) return lightCrs(text);
  const gdal = await loadGdal();
  const wkt = wktOf(gdal, text);
  if (!wkt || !/\bCS\[(ellipsoidal|Cartesian,2|spherical)|PROJCRS\[/.test(wkt)) {
    throw coded(
      "unknown-crs",
      new RangeError(
        `the coordinate system ${shown(given)} is ${wkt ? "not that of a map" : "unknown"}. ` +
          'Give an EPSG code or a PROJ string with the option crs, or "planar"',
      ),
    );
  }
  const name = /^projection\s/i.test(text) ? wkt : text;
  const ellipsoid = /ELLIPSOID\["[^"]*",([\d.]+),([\d.]+),\s*LENGTHUNIT\["[^"]*",([\d.]+)/.exec(
    wkt,
  );
  const axes = wkt.slice(wkt.search(/\bCS\[/));
  return {
    name,
    title: name.includes("[") ? /"([^"]*)"/.exec(name)?.[1] ?? "unnamed" : name,
    type: typeOf(wkt),
    metres: Number(/LENGTHUNIT\["[^"]*",([\d.]+)/.exec(axes)?.[1] ?? 1),
    ellipsoid: ellipsoid ? [+ellipsoid[1] * +ellipsoid[3], +ellipsoid[2]] : WGS84_ELLIPSOID,
    datum: /DATUM\["([^"]*)"/.exec(wkt)?.[1],
    gdal,
  };
}

function typeOf(wkt: string): Crs["type"] {
  if (/\bENGCRS\[/.test(wkt)) return "local";
  if (!/PROJCRS\[/.test(wkt)) return "geographic";
  // A Mercator map with a standard parallel of its own is true to scale about that parallel.
  const isMercator = /METHOD\["(Popular Visualisation Pseudo )?Mercator/.test(wkt) &&
    !/1st standard parallel",(?!0,)/.test(wkt);
  return isMercator ? "Mercator" : "projected";
}

/** The points in another coordinate system; NaN for those that have no place in it. */
export function transformed(points: Points, from: Crs, to: Crs): Points {
  const gdal = from.gdal ?? to.gdal;
  if (!gdal) return transformLightly(points, from.name, to.name);
  // Each route takes a while to find, so those to and from degrees serve all light systems.
  const isByDegrees = [from, to].some((crs) => !crs.gdal && crs.name !== WGS84.name);
  return isByDegrees
    ? transformed(transformed(points, from, WGS84), WGS84, to)
    : transformByGdal(gdal, points, from.name, to.name);
}

export function coincide(a: Points, b: Points, within: number): boolean {
  return a.x.every((x, i) => Math.hypot(x - b.x[i], a.y[i] - b.y[i]) < within);
}

/** Whether two systems, however they are spelt, give the points the same coordinates. */
export function agree(points: Points, a: Crs, b: Crs): boolean {
  if (a.name === b.name) return true;
  return coincide(points, transformed(points, a, b), a.type === "geographic" ? 1e-8 : 1e-3);
}

/**
 * A system that is spelt out as WKT under a short name: the code of a registered system whose name
 * it bears and with which it agrees, or else its PROJ string. A .prj file has no code, and a
 * GeoTIFF in the same system must not seem to differ.
 */
export async function identified(points: Points, crs: Crs): Promise<Crs> {
  const { gdal, name } = crs;
  const title = /PROJC(?:S|RS)\["([^"]*)"/.exec(name)?.[1];
  if (!gdal || title === undefined) return crs;
  const [, authority, code] = /(?:AUTHORITY|ID)\["(\w+)","?(\w+)"?\]\s*\]$/.exec(name) ?? [];
  // Older programs add one of several datum shifts, which makes it no other system.
  const bare = { ...crs, name: name.replace(/,\s*TOWGS84\[[^\]]*\]/, "") };
  const firstThatAgrees = async (codes: readonly string[]) => {
    for (const candidate of codes.filter((code) => wktOf(gdal, code))) {
      const registered = await crsOf(candidate);
      if (agree(points, bare, registered)) return registered;
      // ESRI's form cannot say all, such as that an axis points south. The name then stands for it.
      const asEsri = esriWktOf(gdal, candidate);
      if (asEsri && agree(points, bare, { ...registered, name: asEsri })) return registered;
    }
  };
  const registered = await firstThatAgrees(code ? [`${authority}:${code}`] : []) ??
    await firstThatAgrees(/^(unknown|unnamed|)$/.test(title) ? [] : codesNamed(gdal, title));
  if (registered) return registered;
  // Each format spells a system's WKT in its own way, but all give one PROJ string.
  const short = projStringOf(gdal, name);
  if (!short || !wktOf(gdal, short)) return crs;
  const plain = await crsOf(short);
  const [before, after] = [crs, plain].map((system) => transformed(points, system, WGS84));
  return coincide(before, after, 1e-8) ? plain : crs;
}

/** The UTM zone that a system is in all but name, if any, so that files of any origin match. */
export function asUtmZone(points: Points, crs: Crs): Crs {
  const degrees = transformed(points, crs, WGS84);
  const middle = Math.floor((degrees.x[0] + 180) / 6);
  if (Number.isNaN(middle)) return crs;
  const zones = [0, -1, 1].map((offset) =>
    lightCrs(utmZoneName((middle + offset + 60) % 60 + 1, degrees.y[0] < 0))
  );
  return zones.find((zone) => coincide(points, transformed(degrees, WGS84, zone), 1e-3)) ?? crs;
}
