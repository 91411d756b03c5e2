import type { Coordinates } from "./window.ts";
import { coded } from "../value/error.ts";

/** Throws if two values state different coordinate systems or units, and so cannot be overlaid. */
export function checkSameCoordinates(
  action: string,
  name: string,
  value: Coordinates,
  points: Coordinates,
): void {
  if (value.crs && points.crs && value.crs !== points.crs) {
    throw coded(
      "different-coordinates",
      new RangeError(
        `Cannot ${action}: ${name} is in the coordinate system ${value.crs.slice(0, 90)}, ` +
          `but the points are in ${points.crs.slice(0, 90)}. ` +
          "Read it with the option { like: points }",
      ),
    );
  }
  if (value.unit && points.unit && value.unit !== points.unit) {
    throw coded(
      "different-coordinates",
      new RangeError(
        `Cannot ${action}: ${name} is measured in ${value.unit}, but the points in ${points.unit}. Convert one of them with rescale`,
      ),
    );
  }
}
