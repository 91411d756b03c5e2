// Rings and lines from a table: of their vertices in order, or of segments with two ends each.
import type { Ring } from "../../geometry/polygon.ts";
import { coded } from "../../value/error.ts";
import { type Warning, warning, warningsOf } from "../../value/warning.ts";
import type { Contents } from "../contents.ts";
import { type Claim, DEGREES } from "../geo/place.ts";
import { locatedRows } from "../located_rows.ts";
import type { ReadShapeOptions } from "../options.ts";
import { type Omission, placesOf, readColumns } from "./columns.ts";
import { type Candidate, candidates } from "./coordinate_names.ts";
import { matchingRows } from "./matching.ts";
import { columnOf, firstNamed } from "./names.ts";
import type { Table } from "./table.ts";

function lacking(line: number, { place }: Table): Error {
  return coded(
    "missing-values",
    new RangeError(
      `${place} ${line} lacks the coordinates of a vertex. Fill them in, or remove it`,
    ),
  );
}

/** Half a vertex is a slip, which would cut a corner or break a ring in two. */
function checkComplete(omitted: ReadonlyMap<number, Omission>, table: Table): void {
  for (const [line, why] of omitted) if (why === "incomplete") throw lacking(line, table);
}

/** Rings from a table of vertices. A new one starts with each new id, and after a row of NA. */
export function vertexTable(
  contents: Contents,
  options: ReadShapeOptions,
): { rings: Ring[]; signs: number[]; claim: Claim; notes: Warning[] } {
  const rows = locatedRows(contents, options, () => [], 2);
  const { x, y, columns, table, lines, skipped, omitted } = rows;
  checkComplete(omitted, table);
  const idColumn = options.id === undefined
    ? firstNamed(table.header, ["id", "ring", "part", "polygon", "selection", "group"])
    : columnOf(table.header, options.id, "id");
  let ids = columns[idColumn];
  if (ids && new Set<unknown>(ids).size === x.length) ids = undefined; // it numbers the vertices
  const sign = columns[firstNamed(table.header, ["sign"])];
  const rings: number[][][] = [];
  const signs: number[] = [];
  const doubtful: number[] = [];
  for (let i = 0, gap = 0; i < x.length; i++) {
    const gapsBefore = gap;
    while (skipped[gap] < lines[i]) gap++;
    const fresh = i === 0 || (ids !== undefined && !Object.is(ids[i], ids[i - 1]));
    if (!fresh && gap > gapsBefore) {
      if (ids) throw lacking(skipped[gapsBefore], table);
      if (omitted.get(skipped[gapsBefore]) !== "empty") doubtful.push(skipped[gapsBefore]);
    }
    if (fresh || gap > gapsBefore) {
      rings.push([]);
      signs.push(Number(sign?.[i]));
    }
    rings.at(-1)!.push([x[i], y[i]]);
  }
  const notes = warningsOf(
    warningsOf(rows.warning)
      .filter(({ code }) => code !== "skipped-rows" || skipped.length >= rings.length),
    doubtful.length > 0 && warning(
      "broken-ring",
      `a new ring was started after ${placesOf(doubtful, table.place)}, where there is no ` +
        "vertex. If the ring goes on, fill that in or remove it",
    ),
  );
  return { rings, signs, claim: rows.claim, notes };
}

/** How the names of a segment's two ends differ: x0 and x1, x and xend, from_x and to_x. */
const ENDS = [
  ["0", "1"],
  ["1", "2"],
  ["start", "end"],
  ["begin", "end"],
  ["from", "to"],
  ["a", "b"],
  ["", "end"],
  ["", "2"],
];

function segmentEnds(header: readonly string[]): Candidate[] | undefined {
  const pairs = candidates(header);
  return ENDS.map((words) => words.flatMap((word) => pairs.find(({ rest }) => rest === word) ?? []))
    .find((ends) => ends.length === 2 && ends[0].degrees === ends[1].degrees);
}

/** Lines from a table that has a segment in each row, or else a vertex. */
export function lineTable(
  contents: Contents,
  options: ReadShapeOptions,
): { rings: Ring[]; claim: Claim } {
  const table = contents.holds === "a table" && options.x === undefined && contents.table;
  const ends = table && segmentEnds(table.header);
  if (!table || !ends) return vertexTable(contents, options);
  const [{ degrees, unit }] = ends;
  const coordinates = ends.flatMap(({ x, y }) => [x, y]);
  const all = readColumns(table, { coordinates, degrees, text: [], decimal: options.decimal });
  const read = matchingRows(all, table.header, options.where);
  checkComplete(read.omitted, table);
  const [x0, y0, x1, y1] = coordinates.map((column) => read.columns[column] as Float64Array);
  return {
    rings: Array.from(x0, (_, i) => [[x0[i], y0[i]], [x1[i], y1[i]]]),
    claim: { crs: degrees || read.hasAngles ? DEGREES : undefined, unit },
  };
}
