// Picks, among the features of a file, those that the user and the reader want.
import type { Ring } from "../../geometry/polygon.ts";
import { coded } from "../../value/error.ts";
import { counted, listed, shown } from "../../value/format.ts";
import { warning, warningsOf } from "../../value/warning.ts";
import type { Feature, Features, Wanted } from "./features.ts";
import type { MapFieldOptions, MapOptions } from "./options.ts";
import { isFromQuPath, quPathFeatures } from "./qupath.ts";
import { matcher } from "./where.ts";

export function attributeNames(features: readonly Feature[]): string[] {
  const names = new Set<string>();
  for (const { properties } of features) for (const name in properties) names.add(name);
  return [...names];
}

export function selected(
  all: Features,
  wanted: Wanted,
  options: MapOptions & MapFieldOptions,
): Features {
  let shapes = isFromQuPath(all) ? quPathFeatures(all, wanted) : all;
  if (options.where) shapes = { ...shapes, features: matching(shapes.features, options.where) };
  if (options.pixelSize) shapes = fromPixels(shapes, options.pixelSize);
  // Samples of a covariate may come with the outline of their plot.
  const areSamples = wanted === "values" && !options.distance &&
    shapes.features.filter(({ points }) => points.length > 0).length > shapes.features.length / 2;
  return wanted === "points" || areSamples ? pointsAmong(shapes) : shapes;
}

function matching(
  features: readonly Feature[],
  where: NonNullable<MapOptions["where"]>,
): Feature[] {
  const matches = matcher(where, attributeNames(features));
  const kept = features.filter(({ properties }) => matches(properties));
  if (kept.length > 0) return kept;
  const choices = Object.keys(where).map((name) => {
    const values = new Set(features.map(({ properties }) => shown(properties[name] ?? "")));
    return `${shown(name)} has the values ${listed([...values], 12)}`;
  });
  throw coded(
    "not-found",
    new RangeError(
      `none of its ${counted(features.length, "feature")} passes the option where. ` +
        (choices.join("; ") || "Check the function"),
    ),
  );
}

function fromPixels(shapes: Features, size: number): Features {
  const { crs = "planar" } = shapes.claim;
  if (crs !== "planar") {
    throw coded(
      "conflicting-options",
      new RangeError("it has a coordinate system, and no pixels. Leave out the option pixelSize"),
    );
  }
  const scaled = (ring: Ring) => ring.map(([x, y]) => [x * size, y * size]);
  const features = shapes.features.map((feature) => ({
    ...feature,
    points: scaled(feature.points),
    lines: feature.lines.map(scaled),
    polygons: feature.polygons.map((rings) => rings.map(scaled)),
  }));
  return { ...shapes, features, claim: { crs }, window: shapes.window?.map(scaled) };
}

/** A survey's file often holds its plot and its paths beside its points. */
function pointsAmong(shapes: Features): Features {
  const isOther = ({ lines, polygons }: Feature) => lines.length + polygons.length > 0;
  const others = shapes.features.filter((feature) => isOther(feature) && !feature.points.length);
  if (!shapes.features.some(({ points }) => points.length > 0)) return shapes;
  const left = new Set(others);
  return {
    ...shapes,
    features: shapes.features.filter((feature) => !left.has(feature)).map((feature) =>
      isOther(feature) ? { ...feature, lines: [], polygons: [] } : feature
    ),
    warnings: warningsOf(
      shapes.warnings,
      others.length > 0 && warning(
        "other-shapes",
        `${
          counted(others.length, "feature is a line or a polygon", "features are lines or polygons")
        }, ` +
          `left out: ${
            listed(others.map(({ number }) => number))
          }. Choose features with the option where`,
      ),
    ),
  };
}
