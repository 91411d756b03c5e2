// GeoJSON, WKT and shapefiles, reduced to one form.
import type { Ring } from "../../geometry/polygon.ts";
import { shown } from "../../value/format.ts";
import { decodeText, encodingOf } from "../decode.ts";
import type { File } from "../file.ts";
import { nestedText } from "../json.ts";
import type { Claim } from "./place.ts";

/** The points, lines and polygons of one feature. */
export interface Feature {
  /** Its position in the file, from 1. */
  readonly number: number;
  readonly points: Ring;
  readonly lines: readonly Ring[];
  readonly polygons: readonly (readonly Ring[])[];
  readonly properties: Readonly<Record<string, unknown>>;
}

export interface Features {
  readonly features: readonly Feature[];
  readonly claim: Claim;
  /** The window that `writePattern` stored beside the points, as rings. */
  readonly window?: readonly Ring[];
  /** The warnings that a writer stored. */
  readonly warnings?: readonly string[];
}

/** As much of GeoJSON as we read. Nothing in it is trusted. */
interface Node {
  type?: string;
  features?: Node[];
  geometry?: Node | null;
  geometries?: Node[];
  coordinates?: unknown;
  properties?: Record<string, unknown> | null;
  crs?: { properties?: { name?: unknown; code?: unknown } };
  stipple?: { crs?: unknown; unit?: unknown; window?: unknown; warnings?: unknown };
}

/** Checks that positions lie `depth` arrays deep. */
function positions<T>(value: unknown, depth: number): T {
  if (
    !Array.isArray(value) ||
    (depth === 0 && !(Number.isFinite(value[0]) && Number.isFinite(value[1])))
  ) {
    throw new TypeError(`a geometry has ${shown(value)} in place of coordinates. Export it again`);
  }
  if (depth > 0) { for (const item of value) positions(item, depth - 1); }
  return value as T;
}

const GEOMETRIES = {
  Point: ["points", 0],
  LineString: ["lines", 1],
  Polygon: ["polygons", 2],
} as const;

function featureOf(node: Node | null, index: number): Feature {
  const feature = {
    number: index + 1,
    points: [],
    lines: [],
    polygons: [],
    properties: typeof node?.properties === "object" ? node.properties ?? {} : {},
  };
  const add = (geometry: Node | null | undefined): void => {
    if (geometry === null || geometry === undefined) return;
    if (geometry.type === "GeometryCollection" && Array.isArray(geometry.geometries)) {
      return geometry.geometries.forEach(add);
    }
    const single = String(geometry.type).replace(/^Multi/, "") as keyof typeof GEOMETRIES;
    if (!Object.hasOwn(GEOMETRIES, single)) {
      throw new TypeError(
        `it has ${shown(geometry.type)} where GeoJSON has a type of geometry. Export it as GeoJSON`,
      );
    }
    const [key, depth] = GEOMETRIES[single];
    const isEmpty = Array.isArray(geometry.coordinates) && geometry.coordinates.length === 0;
    for (
      const part of positions<never[]>(
        geometry.type === single && !isEmpty ? [geometry.coordinates] : geometry.coordinates,
        depth + 1,
      )
    ) feature[key].push(part);
  };
  add(node?.type === "Feature" ? node.geometry : node);
  return feature;
}

/** The features of parsed JSON, or undefined if it is an array of plain records. */
export function geoJsonFeatures(json: unknown): Features | undefined {
  if (Array.isArray(json) && json[0]?.type !== "Feature") return undefined;
  const root = (Array.isArray(json) ? { type: "FeatureCollection", features: json } : json) as Node;
  const nodes = root.type === "FeatureCollection" && Array.isArray(root.features)
    ? root.features
    : [root];
  const textOf = (value: unknown) => typeof value === "string" ? value : undefined;
  const { name, code } = root.crs?.properties ?? {};
  const own = root.stipple;
  return {
    features: nodes.map(featureOf),
    claim: {
      crs: textOf(own?.crs) ?? textOf(name) ?? (code ? `EPSG:${Number(code)}` : undefined),
      unit: textOf(own?.unit),
      presumedDegrees: !own,
    },
    window: own?.window ? positions(own.window, 2) : undefined,
    warnings: Array.isArray(own?.warnings)
      ? own.warnings.filter((warning) => typeof warning === "string")
      : undefined,
  };
}

export async function wktFeatures({ bytes }: File): Promise<Features> {
  const { wktToGeoJSON } = await import("npm:betterknown@1.2.0");
  const text = nestedText(bytes);
  const srid = /SRID=(\d+);/i.exec(text)?.[1];
  // A file may hold one geometry on each line.
  const parts = text.replace(/SRID=\d+;/gi, "").split(/(?<=\))\s*[\r\n]\s*(?=[a-z])/i);
  const features = parts.map((part, i) => {
    try {
      return featureOf(
        wktToGeoJSON(
          part.trim().replace(/\s+/g, " ").replace(/ ?([(),]) ?/g, "$1").toUpperCase(),
        ) as Node,
        i,
      );
    } catch (error) {
      throw new SyntaxError(`it is not valid WKT (${(error as Error).message}). Export it again`);
    }
  });
  return { features, claim: { crs: srid && `EPSG:${srid}` } };
}

/** The coordinate system in the .prj file beside a file. */
export async function siblingCrs(file: File): Promise<string | undefined> {
  const prj = await file.sibling(".prj");
  return prj && (decodeText(prj).trim() || undefined);
}

/** The records of a dBASE file, such as a shapefile's attributes. */
export async function dbfRecords(
  dbf: Uint8Array,
  encoding?: string,
): Promise<Record<string, unknown>[]> {
  const view = new DataView(dbf.buffer, dbf.byteOffset, dbf.length);
  const headerSize = dbf.length < 32 ? Infinity : view.getUint16(8, true);
  if (!(headerSize <= dbf.length && view.getUint16(10, true) > 0)) {
    throw new RangeError("its .dbf file is damaged or cut short. Export it again");
  }
  const { openDbf } = await import("npm:shapefile@0.6.6");
  return await drained(
    ".dbf file",
    openDbf(dbf.slice(), {
      encoding: encoding ??
        (encodingOf(dbf.subarray(headerSize)) === "utf-8" ? "utf-8" : "windows-1252"),
    }),
  );
}

async function drained<T>(
  what: string,
  opening: Promise<{ read(): Promise<{ done: boolean; value: T }> }>,
): Promise<T[]> {
  try {
    const source = await opening;
    const values = [];
    for (let next = await source.read(); !next.done; next = await source.read()) {
      values.push(next.value);
    }
    return values;
  } catch (cause) {
    throw new RangeError(`its ${what} is damaged or cut short. Export it again`, { cause });
  }
}

export async function shapefileFeatures(file: File, encoding?: string): Promise<Features> {
  checkRecords(file.bytes);
  const { openShp } = await import("npm:shapefile@0.6.6");
  const geometries = await drained<Node>(".shp file", openShp(file.bytes.slice()));
  const dbf = await file.sibling(".dbf");
  const records = dbf && await dbfRecords(dbf, encoding);
  if (records && records.length !== geometries.length) {
    throw new RangeError(
      `it has ${geometries.length} shapes, but its .dbf file has ${records.length} records. Export them again`,
    );
  }
  const features = geometries.map((geometry, i) =>
    featureOf({ type: "Feature", geometry, properties: records?.[i] }, i)
  );
  return { features, claim: { crs: await siblingCrs(file) } };
}

/** The library takes a file that was cut short for a complete one, and believes the counts in it. */
function checkRecords(bytes: Uint8Array): void {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let at = 100;
  let sound = bytes.length >= 100 && 2 * view.getUint32(24) === bytes.length;
  while (sound && at < bytes.length) {
    const size = at + 12 <= bytes.length ? 2 * view.getUint32(at + 4) : Infinity;
    sound = size >= 4 && at + 8 + size <= bytes.length;
    const shape = sound ? view.getInt32(at + 8, true) % 10 : 0;
    const counts = shape === 8 ? [44] : shape === 3 || shape === 5 ? [44, 48] : [];
    sound &&= counts.every((offset) =>
      offset + 4 <= size + 8 && view.getUint32(at + offset, true) <= size / 4
    );
    at += 8 + size;
  }
  if (!sound) throw new RangeError("the shapefile is damaged or cut short. Export it again");
}
