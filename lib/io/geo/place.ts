// Decides what a file's coordinates mean, and how they get to the plane in which analyses work.
import { extent, linspace, take } from "../../numeric/summaries.ts";

import type { Points } from "../../geometry/points.ts";
import {
  type Box,
  type Coordinates,
  coordinatesOf,
  describeBox,
  height,
  width,
} from "../../geometry/window.ts";
import { type Warning, warningsOf } from "../../value/warning.ts";
import type { PlaceOptions } from "./options.ts";

export const DEGREES = "EPSG:4326";

/** What a file says of its coordinates. */
export interface Claim extends Coordinates {
  /** For GeoJSON, which is in degrees by its specification, but often planar in fact. */
  readonly presumedDegrees?: boolean;
}

export interface Placement {
  readonly coordinates: Coordinates;
  readonly warnings: readonly Warning[];
  /** Between the file's coordinates and the analysis's. Absent when they are the same. */
  readonly move?: {
    readonly from: string;
    forward(points: Points): Points;
    back(points: Points): Points;
  };
}

export function boxOf({ x, y }: Points): Box {
  return { x: extent(x), y: extent(y) };
}

function overlaps(a: Box, b: Box): boolean {
  return a.x[0] <= b.x[1] && b.x[0] <= a.x[1] && a.y[0] <= b.y[1] && b.y[0] <= a.y[1];
}

function couldBeDegrees({ x, y }: Box): boolean {
  return x[0] >= -181 && x[1] <= 361 && y[0] >= -91 && y[1] <= 91;
}

/** A plot is laid out from about its own corner. A region in degrees is small beside its offset. */
function startsAtOrigin(box: Box): boolean {
  return Math.abs(box.x[0]) <= width(box) / 4 && Math.abs(box.y[0]) <= height(box) / 4;
}

function sourceSystem(
  box: Box,
  claim: Claim,
  target: (Box & Coordinates) | undefined,
): { crs?: string; warning?: string | false } {
  if (claim.crs) return { crs: claim.crs };
  if (target?.crs) {
    if (overlaps(box, target) || !couldBeDegrees(box)) return { crs: target.crs };
    return {
      crs: DEGREES,
      warning: !claim.presumedDegrees &&
        "a file that names no coordinate system was taken to be in degrees. If it is not, set the option crs",
    };
  }
  if (target || claim.unit || !couldBeDegrees(box) || startsAtOrigin(box)) return {};
  if (claim.presumedDegrees) return { crs: DEGREES };
  const small =
    Math.max(width(box), height(box)) < Math.min(15, Math.hypot(box.x[0], box.y[0]) / 4);
  return {
    warning: small &&
      `the coordinates, ${describeBox(box)}, were taken as planar, but look like degrees. ` +
        `Set the option crs to "${DEGREES}" or "planar"`,
  };
}

/** Where data go that lie at these points, or within them. */
export async function place(
  points: Points,
  claim: Claim,
  options: PlaceOptions,
): Promise<Placement> {
  const box = boxOf(points);
  const target = options.like?.kind === "pattern" ? options.like.window : options.like;
  const { crs, warning } = options.crs
    ? { crs: options.crs, warning: false as const }
    : sourceSystem(box, claim, target);
  if (crs === undefined || crs === "planar") {
    return {
      coordinates: coordinatesOf({ unit: options.unit ?? claim.unit ?? target?.unit }),
      warnings: warningsOf(warning),
    };
  }
  const { agree, canonical, crsOf, projectionFor, transformed } = await import("./crs.ts");
  const from = await crsOf(crs);
  const probes = probesOf(points);
  if (from.name === DEGREES && !couldBeDegrees(box)) {
    throw new RangeError(
      `the coordinates should be degrees, but span ${describeBox(box)}. Check whether x ` +
        "and y are swapped, or set the option crs",
    );
  }
  if (target && !target.crs && from.needsProjecting) {
    throw new RangeError(
      `it is in degrees, but the data that it should match name no coordinate system. Read those with the option crs, or this file with crs: "planar"`,
    );
  }
  const chosen = target?.crs
    ? { crs: await crsOf(target.crs), warning: false as const }
    : from.needsProjecting
    ? await projectionFor(probes, from)
    : { crs: await canonical(probes, from), warning: false as const };
  const to = chosen.crs;
  const placement = {
    coordinates: coordinatesOf({ crs: to.name, unit: to.unit }),
    warnings: warningsOf(warning, chosen.warning),
  };
  if (agree(probes, from, to)) return placement;
  const forward = (points: Points) => {
    const moved = transformed(points, from, to);
    const bad = moved.x.findIndex((x, i) => !Number.isFinite(x + moved.y[i]));
    if (bad < 0) return moved;
    throw new RangeError(
      `(${points.x[bad]}, ${points.y[bad]}) has no place in the coordinate system ` +
        `${to.name}. Check the option crs`,
    );
  };
  return {
    ...placement,
    move: { from: from.name, forward, back: (points) => transformed(points, to, from) },
  };
}

/** The outermost points, and an even sample of the rest. */
function probesOf({ x, y }: Points): Points {
  const outermost = [x, y].flatMap((values) =>
    extent(values).map((value) => values.indexOf(value))
  );
  const chosen = [...outermost, ...linspace(0, x.length - 1, 60).map(Math.round)];
  return { x: take(x, chosen), y: take(y, chosen) };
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
