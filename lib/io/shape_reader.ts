import { unite } from "../geometry/intersect.ts";
import { polygon, type Ring, signedArea } from "../geometry/polygon.ts";
import { height, makeWindow, width, type Window } from "../geometry/window.ts";
import { warningsOf, type WarningSource } from "../value/warning.ts";
import { contentsOf } from "./contents.ts";
import { boxOf, type Claim, place, type Placement } from "./geo/place.ts";
import { checkLimit } from "./limits.ts";
import type { ReadShapeOptions, Records, Source } from "./options.ts";
import { vertexTable } from "./table/vertices.ts";

export async function windowFrom(
  source: Source | Records,
  options: ReadShapeOptions,
): Promise<Window> {
  const contents = await contentsOf(source, options);
  if (contents.holds === "a stored value" && contents.value.kind === "window") {
    return contents.value as Window;
  }
  let parts: readonly (readonly Ring[])[];
  let claim: Claim;
  let signs: readonly number[] = [];
  let notes: WarningSource;
  if (contents.holds === "shapes") {
    parts = contents.shapes.features.flatMap(({ polygons }) => polygons);
    ({ claim, warnings: notes } = contents.shapes);
    if (parts.length === 0) {
      throw new TypeError(
        'it holds no polygons. For a window around points, read them with window: "hull"',
      );
    }
  } else {
    const table = vertexTable(contents, options);
    [parts, claim, signs, notes] = [[table.rings], table.claim, table.signs, table.notes];
  }
  const { placement, moved } = await placed(parts.flat(), claim, options);
  const windows = parts.map((rings) => polygon(rings.map(moved), placement.coordinates));
  const contrary = signs.findIndex((sign, i) =>
    windows[0].rings.length === signs.length && sign * signedArea(windows[0].rings[i]) < 0
  );
  if (contrary >= 0) {
    throw new RangeError(
      `the sign of ring ${contrary} says that it is ${
        signs[contrary] < 0 ? "a hole, but it lies in no other" : "no hole, but it lies in another"
      } ring. Correct the sign or the vertices`,
    );
  }
  return makeWindow({ ...unite(windows), warnings: warningsOf(notes, placement.warnings) });
}

export async function linesFrom(
  source: Source | Records,
  options: ReadShapeOptions,
): Promise<number[][][]> {
  const contents = await contentsOf(source, options);
  const { rings, claim } = contents.holds !== "shapes" ? vertexTable(contents, options) : {
    rings: contents.shapes.features.flatMap((
      { lines, polygons },
    ) => [...lines, ...polygons.flat()]),
    claim: contents.shapes.claim,
  };
  if (rings.length === 0) {
    throw new TypeError("it holds no lines or polygons. For points, use readPattern");
  }
  return rings.map((await placed(rings, claim, options)).moved);
}

/** Long edges get more vertices before they are projected, since a straight one becomes a curve. */
async function placed(
  rings: readonly Ring[],
  claim: Claim,
  options: ReadShapeOptions,
): Promise<{ placement: Placement; moved(ring: Ring): number[][] }> {
  const vertices = rings.flat();
  const pointsOf = (ring: Ring) => ({
    x: Float64Array.from(ring, ([x]) => x),
    y: Float64Array.from(ring, ([, y]) => y),
  });
  checkLimit("vertices", vertices.length);
  if (vertices.length === 0) throw new RangeError("it has no vertices");
  const all = pointsOf(vertices);
  const placement = await place(all, claim, options);
  const { move } = placement;
  const longest = Math.max(width(boxOf(all)), height(boxOf(all))) / 256;
  const moved = (ring: Ring) => {
    if (!move) return ring.map(([x, y]) => [x, y]);
    const { x, y } = move.forward(pointsOf(ring.flatMap(([x0, y0], i) => {
      const [x1, y1] = ring[i + 1] ?? ring[i];
      const pieces = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / longest) || 1;
      return Array.from(
        { length: pieces },
        (_, k) => [x0 + (x1 - x0) * k / pieces, y0 + (y1 - y0) * k / pieces],
      );
    })));
    return Array.from(x, (_, i) => [x[i], y[i]]);
  };
  return { placement, moved };
}
