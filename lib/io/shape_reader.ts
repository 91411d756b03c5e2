import { windowFromField } from "../field/window_from_field.ts";
import { partsOf, unite } from "../geometry/intersect.ts";
import { polygon, type Ring, signedArea } from "../geometry/polygon.ts";
import { type Coordinates, makeWindow, type Window } from "../geometry/window.ts";
import { coded, codeOf } from "../value/error.ts";
import { warningsOf, type WarningSource } from "../value/warning.ts";
import { type Contents, contentsOf } from "./contents.ts";
import type { File } from "./file.ts";
import type { Move } from "./geo/move.ts";
import { type Claim, place, targetOf } from "./geo/place.ts";
import { acrossDateLine, movedRings, verticesIn } from "./geo/rings.ts";
import type { ReadShapeOptions, Records, Source } from "./options.ts";
import { lineTable, vertexTable } from "./table/vertices.ts";

export async function windowFrom(
  source: Source | Records,
  options: ReadShapeOptions,
): Promise<Window> {
  const contents = await contentsOf(source, options, "polygons");
  if (contents.holds === "a stored value" && contents.value.kind === "window") {
    return contents.value as Window;
  }
  if (contents.holds === "a raster" && options.pixelSize) {
    return await maskWindow(contents.file, options);
  }
  const { parts, claim, signs, notes } = polygonsIn(contents, options);
  const placement = await place(verticesIn(parts.flat()), claim, options);
  const { move, coordinates } = placement;
  // A border that two polygons share bends differently in each as it is projected, and leaves slivers.
  const joined = move?.isFromDegrees ? acrossDateLine(parts) : parts;
  const whole = move && parts.length > 1
    ? partsOf(unite(windowsOf(joined, undefined, {})))
    : joined;
  const windows = windowsOf(whole, move, coordinates);
  const contrary = signs.findIndex((sign, i) =>
    windows[0].rings.length === signs.length && sign * signedArea(windows[0].rings[i]) < 0
  );
  if (contrary >= 0) {
    throw coded(
      "bad-polygon",
      new RangeError(
        `the sign of ring ${contrary} says that it is ${
          signs[contrary] < 0
            ? "a hole, but it lies in no other"
            : "no hole, but it lies in another"
        } ring. Correct the sign or the vertices`,
      ),
    );
  }
  return makeWindow({ ...unite(windows), warnings: warningsOf(notes, placement.warnings) });
}

function windowsOf(
  parts: readonly (readonly Ring[])[],
  move: Move | undefined,
  coordinates: Coordinates,
): Window[] {
  const moved = movedRings(parts.flat(), move?.forward);
  let next = 0;
  return parts.map(({ length }) => polygon(moved.slice(next, next += length), coordinates));
}

/** The rings of each polygon. A table of vertices is one polygon, and may sign its rings. */
function polygonsIn(contents: Contents, options: ReadShapeOptions): {
  parts: readonly (readonly Ring[])[];
  claim: Claim;
  signs: readonly number[];
  notes: WarningSource;
} {
  if (contents.holds !== "shapes") {
    const { rings, claim, signs, notes } = vertexTable(contents, options);
    return { parts: [rings], claim, signs, notes };
  }
  const { features, claim, warnings } = contents.shapes;
  const parts = features.flatMap(({ polygons }) => polygons);
  if (parts.length > 0) return { parts, claim, signs: [], notes: warnings };
  throw coded(
    "wrong-geometry",
    new TypeError(
      'it holds no polygons. For a window around points, read them with window: "hull"',
    ),
  );
}

/** The pixels of a mask that are not 0. */
async function maskWindow(file: File, options: ReadShapeOptions): Promise<Window> {
  const { fieldFromRasterFile } = await import("./raster/raster_field.ts");
  const { pixelSize, unit = targetOf(options)?.unit } = options;
  const mask = await fieldFromRasterFile(file, "the mask", { pixelSize, unit, noData: 0 }).catch(
    (error) => {
      if (codeOf(error) !== "ambiguous-file") throw error;
      throw coded(
        "ambiguous-file",
        new RangeError(
          "it has several bands. Read one by readField, with the options band and noData: 0, and then use windowFromField",
        ),
      );
    },
  );
  return makeWindow({ ...windowFromField(mask), warnings: warningsOf(mask) });
}

export async function linesFrom(
  source: Source | Records,
  options: ReadShapeOptions,
): Promise<number[][][]> {
  const contents = await contentsOf(source, options, "lines");
  const { rings, claim } = contents.holds !== "shapes" ? lineTable(contents, options) : {
    rings: contents.shapes.features.flatMap((
      { lines, polygons },
    ) => [...lines, ...polygons.flat()]),
    claim: contents.shapes.claim,
  };
  if (rings.length === 0) {
    throw coded(
      "wrong-geometry",
      new TypeError("it holds no lines or polygons. For points, use readPattern"),
    );
  }
  const { move } = await place(verticesIn(rings), claim, options);
  return movedRings(move?.isFromDegrees ? acrossDateLine([rings])[0] : rings, move?.forward);
}
