// The readers' options that concern maps. This file is loaded with mod.ts, so it stays light.
import type { Field } from "../../field/field.ts";
import type { Window } from "../../geometry/window.ts";
import type { Pattern } from "../../pattern/pattern.ts";
import {
  callable,
  count,
  either,
  finite,
  flag,
  ofKind,
  positive,
  record,
  type Rule,
  text,
} from "../../value/check.ts";

/** Where a file's coordinates are, and where they should go. */
export interface PlaceOptions {
  /**
   * The coordinate system that the file is in: "EPSG:4326" for degrees, another EPSG code, a PROJ
   * string or WKT. "planar" takes the numbers as they are.
   */
  readonly crs?: string;
  /** The projected coordinate system to bring the file into, such as "EPSG:3035". */
  readonly projectTo?: string;
  /** The unit of planar coordinates, such as "m". */
  readonly unit?: string;
  /**
   * Data that were read before. The file is brought into their coordinate system, and of a large
   * raster only the part around them is read.
   */
  readonly like?: Pattern | Window | Field;
}

/** How to read a map file, and which part of it. */
export interface MapOptions extends PlaceOptions {
  /** A layer of a GeoPackage or GPX file, a folder of a KML file, or a file in a zip archive. */
  readonly layer?: string;
  /**
   * The features to read: those whose attributes have the given values, or one of a list of
   * values, as in `{ soil: ["clay", "loam"] }`; or those whose attributes pass a test.
   */
  readonly where?:
    | Readonly<Record<string, string | number | boolean | readonly (string | number)[]>>
    // deno-lint-ignore no-explicit-any -- attributes have whatever types the file gives them
    | ((attributes: Readonly<Record<string, any>>) => boolean);
  /** The side of a pixel, in `unit`, for a plain image or for shapes that were drawn on one. */
  readonly pixelSize?: number;
}

/** How to make a covariate of a map file. */
export interface MapFieldOptions {
  /** The band of a raster, from 1. */
  readonly band?: number;
  /** The value of the places that no polygon covers. Default: they have none. */
  readonly elsewhere?: string | number;
  /** Whether to map the distance to the nearest feature, which is 0 inside a polygon. */
  readonly distance?: boolean;
}

export const mapRules: Record<string, Rule> = {
  crs: text,
  projectTo: text,
  unit: text,
  like: either(ofKind("pattern"), ofKind("window"), ofKind("field")),
  layer: text,
  where: either(record, callable),
  pixelSize: positive,
};

export const mapFieldRules: Record<string, Rule> = {
  band: count,
  elsewhere: either(text, finite),
  distance: flag,
};
