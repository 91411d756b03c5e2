// Chooses a plane for data on the globe, and measures how far a plane distorts them.
import type { Points } from "../../geometry/points.ts";
import type { Box } from "../../geometry/window.ts";
import { extent } from "../../numeric/summaries.ts";
import { type Crs, lightCrs, transformed, WGS84, WGS84_ELLIPSOID } from "./crs.ts";
import { equalAreaName, utmZoneName } from "./wgs84.ts";

/** The degrees of longitude that a UTM zone serves, with half a zone to spare. */
export const WIDEST_IN_ZONE = 9;

/** The box of points in degrees. One across the date line has longitudes beyond 180. */
export function degreeBox({ x, y }: Points): Box {
  const plain = extent(x);
  const turned = extent(x.map((longitude) => (longitude + 360) % 360));
  const isNarrower = turned[1] - turned[0] < plain[1] - plain[0] - 1e-9;
  return { x: isNarrower ? turned : plain, y: extent(y) };
}

/** The UTM zone at the middle of a small region, or an equal-area projection about a large one. */
export function projectionFor({ x: [west, east], y: [south, north] }: Box): Crs {
  const longitude = ((west + east) / 2 + 180) % 360 - 180;
  const latitude = (south + north) / 2;
  if (east - west <= WIDEST_IN_ZONE && south > -80 && north < 84) {
    return lightCrs(utmZoneName(Math.floor((longitude + 180) / 6) + 1, latitude < 0));
  }
  // Data that go round a pole have their middle there.
  const isPolar = east - west > 180 && (south > 45 || north < -45);
  return lightCrs(
    isPolar
      ? equalAreaName(0, 90 * Math.sign(latitude))
      : equalAreaName(Math.round(longitude), Math.round(latitude)),
  );
}

/** The place on the ellipsoid, in metres from the centre of the Earth. */
export function inSpace(longitude: number, latitude: number): number[] {
  const [radius, inverseFlattening] = WGS84_ELLIPSOID;
  const eccentricity2 = (2 - 1 / inverseFlattening) / inverseFlattening;
  const [lambda, phi] = [longitude, latitude].map((degrees) => degrees * Math.PI / 180);
  const normal = radius / Math.sqrt(1 - eccentricity2 * Math.sin(phi) ** 2);
  return [
    normal * Math.cos(phi) * Math.cos(lambda),
    normal * Math.cos(phi) * Math.sin(lambda),
    normal * (1 - eccentricity2) * Math.sin(phi),
  ];
}

/**
 * The largest share by which a short distance on the map, at any of the points and in any
 * direction, differs from that on the ground. It comes from the axes of Tissot's ellipse.
 */
export function distortion({ x, y }: Points, crs: Crs): number {
  const stepInMetres = 10;
  const step = stepInMetres / crs.metres;
  const n = x.length;
  const degrees = transformed(
    {
      x: Float64Array.of(...x, ...x.map((value) => value + step), ...x),
      y: Float64Array.of(...y, ...y, ...y.map((value) => value + step)),
    },
    crs,
    WGS84,
  );
  const places = Array.from(degrees.x, (longitude, i) => inSpace(longitude, degrees.y[i]));
  const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
  let worst = 0;
  for (let i = 0; i < n; i++) {
    const [across, up] = [places[n + i], places[2 * n + i]].map((place) =>
      place.map((value, axis) => (value - places[i][axis]) / stepInMetres)
    );
    const mean = (dot(across, across) + dot(up, up)) / 2;
    const spread = Math.hypot((dot(across, across) - dot(up, up)) / 2, dot(across, up));
    for (const ground2 of [mean - spread, mean + spread]) {
      const share = Math.abs(1 / Math.sqrt(ground2) - 1);
      if (share > worst && share < Infinity) worst = share;
    }
  }
  return worst;
}
