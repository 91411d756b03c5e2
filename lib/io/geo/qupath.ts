// QuPath's GeoJSON: cells and annotations that were drawn on an image, in its pixels.
import type { Ring } from "../../geometry/polygon.ts";
import type { Feature, Features, Wanted } from "./features.ts";

/** Files from before QuPath named the type are known by the form of their other properties. */
function objectTypeOf({ properties }: Feature): string | undefined {
  const type = properties.objectType ?? properties.object_type;
  if (/^(annotation|cell|detection|tile|tma_?core|root)$/i.test(String(type))) return String(type);
  const { name, names } = Object(properties.classification);
  if (!(name || names || ("isLocked" in properties && "measurements" in properties))) {
    return undefined;
  }
  return Object.keys(properties.measurements ?? {}).length > 0 ? "detection" : "annotation";
}

export function isFromQuPath({ features, claim }: Features): boolean {
  // Points that Stipple wrote keep QuPath's columns, but say for themselves what they are in.
  return claim.crs === undefined && features.some((feature) => objectTypeOf(feature) !== undefined);
}

/** The class as text, and each measurement as an attribute of its own. */
function flattened(feature: Feature): Feature["properties"] {
  const { classification, measurements, ...others } = feature.properties;
  const { name, names } = Object(classification);
  const measured = Array.isArray(measurements)
    ? measurements.map((item) => [item?.name, item?.value])
    : Object.entries(measurements ?? {});
  const ofDisplay = ["color", "colorRGB", "isLocked", "object_type"];
  return {
    ...Object.fromEntries(Object.entries(others).filter(([key]) => !ofDisplay.includes(key))),
    objectType: objectTypeOf(feature) ?? "annotation",
    // A point without a class has none, and QuPath's own tables leave it blank too.
    classification: Array.isArray(names)
      ? names.join(": ")
      : name ?? (typeof classification === "string" ? classification : null),
    ...Object.fromEntries(measured),
  };
}

/** The centre of mass of some polygons, less their holes. */
function centroidOf(polygons: Feature["polygons"]): number[] {
  const [x0, y0] = polygons[0][0][0];
  const momentsOf = (ring: Ring) => {
    const sums = [0, 0, 0];
    ring.forEach(([ax, ay], i) => {
      const [bx, by] = ring[(i + 1) % ring.length];
      const cross = (ax - x0) * (by - y0) - (bx - x0) * (ay - y0);
      sums[0] += cross;
      sums[1] += cross * (ax + bx - 2 * x0) / 3;
      sums[2] += cross * (ay + by - 2 * y0) / 3;
    });
    return sums.map((sum) => sum * Math.sign(sums[0]));
  };
  const total = [0, 0, 0];
  for (const rings of polygons) {
    rings.forEach((ring, i) => momentsOf(ring).forEach((sum, k) => total[k] += i ? -sum : sum));
  }
  return total[0] > 0 ? [x0 + total[1] / total[0], y0 + total[2] / total[0]] : [x0, y0];
}

function asPoint(feature: Feature): Feature {
  const polygons = feature.polygons.filter((rings) => rings[0]?.length > 0);
  if (polygons.length === 0) return feature;
  return { ...feature, points: [centroidOf(polygons)], lines: [], polygons: [] };
}

/** The cells as points, or else the points that were marked by hand; the annotations as regions. */
export function quPathFeatures(shapes: Features, wanted: Wanted): Features {
  const all = shapes.features.map((feature) => ({ ...feature, properties: flattened(feature) }));
  const isCell = ({ properties }: Feature) =>
    /^(cell|detection)$/i.test(`${properties.objectType}`);
  const isRegion = ({ properties }: Feature) => /^annotation$/i.test(`${properties.objectType}`);
  const choices = wanted === "points"
    ? [all.filter(isCell).map(asPoint), all.filter(({ points }) => points.length > 0)]
    : [all.filter(isRegion), all.filter((feature) => !isCell(feature))];
  return {
    features: choices.find(({ length }) => length > 0) ?? all,
    claim: { crs: "planar" },
  };
}
