// Coordinate systems, by proj4. Loaded only when a file has one.
import proj4 from "npm:proj4@2.22.0";
import { extent } from "../../numeric/summaries.ts";
import type { Points } from "../../geometry/points.ts";
import { formatNumber, percent, shown } from "../../value/format.ts";

/** A coordinate system that proj4 understands. */
export interface Crs {
  /** "EPSG:…" where the system has such a name, and else its definition. */
  readonly name: string;
  readonly definition: string;
  /** Whether its coordinates are degrees, or Web Mercator's, which are no better for distances. */
  readonly needsProjecting: boolean;
  readonly unit?: string;
}

export async function crsOf(given: string): Promise<Crs> {
  const text = given.trim();
  const code = /CRS:?84$/i.test(text)
    ? "4326"
    : /^(?:urn:ogc:def:crs:)?EPSG:(?:[\d.]*:)?(\d+)$/i.exec(text)?.[1];
  const name = code ? `EPSG:${code}` : text;
  const definition = code && !proj4.defs(name)
    ? (await import("npm:proj4-list@1.0.4")).default[name]?.[1]
    : name;
  let parsed;
  try {
    parsed = proj4.Proj(definition) as unknown as {
      projName: string;
      to_meter?: number;
      a: number;
      b: number;
      lat_ts?: number;
    };
  } catch {
    throw new RangeError(
      `the coordinate system ${shown(given)} is unknown. Give an EPSG code or a PROJ ` +
        `string with the option crs, or "planar"`,
    );
  }
  const needsProjecting = parsed.projName === "longlat" ||
    (/merc/i.test(parsed.projName) &&
      !/tmerc|omerc|somerc|transverse|oblique/i.test(parsed.projName) && !parsed.lat_ts);
  const metres = parsed.to_meter ?? 1;
  const unit = metres === 1
    ? "m"
    : metres === 1000
    ? "km"
    : Math.abs(metres - 0.3048) < 1e-4
    ? "ft"
    : undefined;
  return { name, definition, needsProjecting, unit };
}

/** The points in another coordinate system; NaN for those that have no place in it. */
export function transformed({ x, y }: Points, from: Crs, to: Crs): Points {
  const { forward } = proj4(from.definition, to.definition);
  const out = { x: x.slice(), y: y.slice() };
  for (let i = 0; i < x.length; i++) {
    try {
      [out.x[i], out.y[i]] = forward([x[i], y[i]]);
    } catch {
      out.x[i] = out.y[i] = NaN;
    }
  }
  return out;
}

/** Whether two systems, however they are spelt, give the points the same coordinates. */
export function agree(points: Points, a: Crs, b: Crs): boolean {
  if (a.name === b.name) return true;
  const moved = transformed(points, a, b);
  return points.x.every((x, i) => Math.hypot(x - moved.x[i], points.y[i] - moved.y[i]) < 1e-3);
}

/** The UTM zone at the middle of a small region, or an equal-area projection about a large one. */
export async function projectionFor(
  points: Points,
  from: Crs,
): Promise<{ crs: Crs; warning: string | false }> {
  const { x, y } = transformed(points, from, await crsOf("EPSG:4326"));
  const [south, north] = extent(y);
  // A region across the date line is narrow only if longitudes run from 0 to 360.
  const [west, east] = [extent(x), extent(x.map((longitude) => (longitude + 360) % 360))].reduce((
    a,
    b,
  ) => b[1] - b[0] < a[1] - a[0] - 1e-9 ? b : a);
  const longitude = ((west + east) / 2 + 180) % 360 - 180;
  const latitude = (south + north) / 2;
  if (east - west <= 9 && south > -80 && north < 84) {
    return {
      crs: await crsOf(
        `EPSG:${(latitude < 0 ? 32701 : 32601) + Math.floor((longitude + 180) / 6)}`,
      ),
      warning: false,
    };
  }
  const reach = Math.min(
    179,
    Math.hypot((east - west) / 2 * Math.cos(latitude * Math.PI / 180), (north - south) / 2),
  );
  const stretch = 1 / Math.cos(reach * Math.PI / 360) - 1;
  return {
    crs: await crsOf(
      `+proj=laea +lat_0=${Math.round(latitude)} +lon_0=${Math.round(longitude)} ` +
        "+datum=WGS84 +units=m",
    ),
    warning: stretch > 0.01 &&
      `the data span ${formatNumber(2 * reach, 2)}°, so distances on a flat map are off by up to ` +
        `${percent(stretch)}. Areas are exact`,
  };
}

/** The EPSG name of a system that is a UTM zone in all but name, so that files of any origin match. */
export async function canonical(points: Points, crs: Crs): Promise<Crs> {
  const { x: [longitude], y: [latitude] } = transformed(points, crs, await crsOf("EPSG:4326"));
  if (!Number.isFinite(longitude + latitude)) return crs;
  for (const offset of [0, -1, 1]) {
    const zone = await crsOf(
      `EPSG:${
        (latitude < 0 ? 32701 : 32601) + (Math.floor((longitude + 180) / 6) + offset + 60) % 60
      }`,
    );
    if (agree(points, crs, zone)) return zone;
  }
  return crs;
}
