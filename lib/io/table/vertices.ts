import type { Ring } from "../../geometry/polygon.ts";
import { type Warning, warningsOf } from "../../value/warning.ts";
import type { Contents } from "../contents.ts";
import type { Claim } from "../geo/place.ts";
import { locatedRows } from "../located_rows.ts";
import type { ReadShapeOptions } from "../options.ts";
import { columnOf, firstNamed } from "./axes.ts";

/** Rings from a table of vertices. A new one starts with each new id, and after a missing vertex. */
export function vertexTable(
  contents: Contents,
  options: ReadShapeOptions,
): { rings: Ring[]; signs: number[]; claim: Claim; notes: Warning[] } {
  const idColumn = (header: readonly string[]) =>
    options.id === undefined
      ? firstNamed(header, ["id", "ring", "part", "polygon", "selection", "group"])
      : columnOf(header, options.id, "id");
  const { x, y, columns, table, lines, skipped, claim, warning } = locatedRows(
    contents,
    options,
    () => [],
    2,
  );
  let ids = columns[idColumn(table.header)];
  if (ids && new Set<unknown>(ids).size === x.length) ids = undefined; // it numbers the vertices
  const sign = columns[firstNamed(table.header, ["sign"])];
  const rings: number[][][] = [];
  const signs: number[] = [];
  for (let i = 0, gap = 0; i < x.length; i++) {
    const gapsBefore = gap;
    while (skipped[gap] < lines[i]) gap++;
    const fresh = i === 0 || (ids !== undefined && !Object.is(ids[i], ids[i - 1]));
    if (!fresh && gap > gapsBefore && ids) {
      throw new RangeError(
        `${table.place} ${skipped[gapsBefore]} lacks the coordinates of a vertex. Fill ` +
          "them in, or remove it",
      );
    }
    if (fresh || gap > gapsBefore) {
      rings.push([]);
      signs.push(Number(sign?.[i]));
    }
    rings.at(-1)!.push([x[i], y[i]]);
  }
  return { rings, signs, claim, notes: warningsOf(skipped.length >= rings.length && warning) };
}
