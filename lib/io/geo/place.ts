// Decides what a file's coordinates mean, and how they get to the plane in which analyses work.
import type { Points } from "../../geometry/points.ts";
import {
  type Box,
  type Coordinates,
  coordinatesOf,
  describeBox,
  height,
  width,
} from "../../geometry/window.ts";
import { extent, linspace } from "../../numeric/summaries.ts";
import { coded } from "../../value/error.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";
import type { Placement } from "./move.ts";
import type { PlaceOptions } from "./options.ts";

export const DEGREES = "EPSG:4326";

/** What a file says of its coordinates. */
export interface Claim extends Coordinates {
  /** For GeoJSON, which is in degrees by its specification, but often planar in fact. */
  readonly presumedDegrees?: boolean;
}

export function boxOf({ x, y }: Points): Box {
  return { x: extent(x), y: extent(y) };
}

export function overlaps(a: Box, b: Box): boolean {
  return a.x[0] <= b.x[1] && b.x[0] <= a.x[1] && a.y[0] <= b.y[1] && b.y[0] <= a.y[1];
}

function couldBeDegrees({ x, y }: Box): boolean {
  return x[0] >= -181 && x[1] <= 361 && y[0] >= -91 && y[1] <= 91;
}

/** A plot is laid out from about its own corner. A region in degrees is small beside its offset. */
function startsAtOrigin(box: Box): boolean {
  return Math.abs(box.x[0]) <= width(box) / 4 && Math.abs(box.y[0]) <= height(box) / 4;
}

/** The data that a file should match, if any. */
export function targetOf({ like }: PlaceOptions): (Box & Coordinates) | undefined {
  return like?.kind === "pattern" ? like.window : like;
}

/** The system that the option crs names. Users often name the one that they want in its place. */
function statedSystem(box: Box, claim: Claim, crs: string, isProjected: boolean): Warning[] {
  if (!isProjected || !couldBeDegrees(box) || (startsAtOrigin(box) && claim.crs !== DEGREES)) {
    return [];
  }
  const remedy = "The option crs says which system the file is in. To project degrees to a " +
    `system, set the option projectTo: ${JSON.stringify(crs.slice(0, 80))} in its place`;
  if (claim.crs === DEGREES) {
    throw coded(
      "conflicting-options",
      new RangeError(
        `its coordinates are degrees, but the option crs names a projected system. ${remedy}`,
      ),
    );
  }
  return [
    warning(
      "looks-like-degrees",
      `the coordinates, ${
        describeBox(box)
      }, were taken as projected, but look like degrees. ${remedy}`,
    ),
  ];
}

/** The system of a file when the user names none. */
function presumedSystem(
  box: Box,
  claim: Claim,
  options: PlaceOptions,
): { crs?: string; doubt?: Warning | false } {
  if (claim.crs) return { crs: claim.crs };
  const target = targetOf(options);
  const degrees = {
    crs: DEGREES,
    doubt: !claim.presumedDegrees && warning(
      "presumed-degrees",
      "a file that names no coordinate system was taken to be in degrees. If it is not, set the option crs",
    ),
  };
  if (target?.crs) {
    // Degrees lie within a region that has (0, 0) at its middle, but as a mere speck.
    const isSpeck = width(target) > Math.max(400, 20 * width(box), 20 * height(box));
    return !couldBeDegrees(box) || (overlaps(box, target) && !isSpeck)
      ? { crs: target.crs }
      : degrees;
  }
  if (target || claim.unit || !couldBeDegrees(box) || startsAtOrigin(box)) return {};
  if (claim.presumedDegrees || options.projectTo) return degrees;
  const isSmall =
    Math.max(width(box), height(box)) < Math.min(15, Math.hypot(box.x[0], box.y[0]) / 4);
  return {
    doubt: isSmall && warning(
      "looks-like-degrees",
      `the coordinates, ${describeBox(box)}, were taken as planar, but look like degrees. ` +
        `Set the option crs to "${DEGREES}" or "planar"`,
    ),
  };
}

/** Where data go that lie at these points, or within them. */
export async function place(
  points: Points,
  claim: Claim,
  options: PlaceOptions,
): Promise<Placement> {
  const box = boxOf(points);
  const target = targetOf(options);
  const { crs, doubt } = options.crs ? { crs: options.crs } : presumedSystem(box, claim, options);
  const planar = (unit: string | undefined) => {
    if (options.projectTo) {
      throw coded(
        "unknown-crs",
        new RangeError(
          "it names no coordinate system to project from. Give one with the option crs",
        ),
      );
    }
    const coordinates = coordinatesOf({ unit: options.unit ?? unit ?? target?.unit });
    return { coordinates, warnings: warningsOf(doubt) };
  };
  if (crs === undefined || crs === "planar") return planar(claim.unit);

  const { crsOf, unitOf } = await import("./crs.ts");
  const from = await crsOf(crs);
  if (from.type === "local") return planar(unitOf(from));
  if (from.type === "geographic" && !couldBeDegrees(box)) {
    throw coded(
      "not-degrees",
      new RangeError(
        `the coordinates should be degrees, but span ${describeBox(box)}. Check whether x ` +
          "and y are swapped, or set the option crs",
      ),
    );
  }
  if (target && !target.crs && from.type !== "projected") {
    throw coded(
      "different-coordinates",
      new RangeError(
        "it is in degrees, but the data that it should match name no coordinate system. Read " +
          'those with the option crs, or this file with crs: "planar"',
      ),
    );
  }
  const stated = options.crs ? statedSystem(box, claim, crs, from.type !== "geographic") : [];
  const { route } = await import("./move.ts");
  const placement = await route(points, from, target, options.projectTo);
  return { ...placement, warnings: warningsOf(doubt, stated, placement.warnings) };
}

/** Points along the outline of a box. */
export function rimOf({ x, y }: Box, each = 33): Points {
  const across = [...linspace(x[0], x[1], each)];
  const up = [...linspace(y[0], y[1], each)];
  const all = (value: number) => up.map(() => value);
  return {
    x: Float64Array.from([...across, ...across, ...all(x[0]), ...all(x[1])]),
    y: Float64Array.from([...all(y[0]), ...all(y[1]), ...up, ...up]),
  };
}
