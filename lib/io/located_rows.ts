// The rows of a table, or the point features of a map file, each with its location.
import type { Points } from "../geometry/points.ts";
import type { Column } from "../pattern/pattern.ts";
import { coded } from "../value/error.ts";
import { counted, shown } from "../value/format.ts";
import { type Warning, warning, warningsOf } from "../value/warning.ts";
import { type Contents, wrongReader } from "./contents.ts";
import type { Features } from "./geo/features.ts";
import { type Claim, DEGREES } from "./geo/place.ts";
import type { ReadShapeOptions } from "./options.ts";
import { hemisphereColumns, signed } from "./table/angles.ts";
import { tableAxes } from "./table/axes.ts";
import {
  type Columns,
  type Omission,
  placesOf,
  readColumns,
  rowsOf,
  skippedWarning,
} from "./table/columns.ts";
import { matchingRows } from "./table/matching.ts";
import type { Decimal } from "./table/numbers.ts";
import { recordTable, type Table } from "./table/table.ts";

export interface LocatedRows extends Points {
  readonly table: Table;
  /** The columns by their position in the header; undefined for the coordinates and for row names. */
  readonly columns: readonly (Column | undefined)[];
  /** The position of the column of a third coordinate. */
  readonly z?: number;
  readonly lines: Int32Array;
  /** The lines that were left out, and why each was. */
  readonly skipped: readonly number[];
  readonly omitted: ReadonlyMap<number, Omission>;
  readonly claim: Claim;
  readonly choices: { readonly x?: string; readonly y?: string; readonly decimal?: Decimal };
  readonly warning: readonly Warning[];
}

/** Picks the columns that stay text, whatever they look like. */
type TextColumns = (header: readonly string[]) => number[];

/** A table with no header may have `mostNumbers` numeric columns. */
export function locatedRows(
  contents: Contents,
  options: ReadShapeOptions,
  textColumns: TextColumns,
  mostNumbers: number,
): LocatedRows {
  if (contents.holds === "shapes") return featureRows(contents.shapes, options, textColumns);
  if (contents.holds !== "a table") throw wrongReader(contents);
  const rows = tableRows(contents.table, options, textColumns, mostNumbers);
  if (rows.claim.crs === DEGREES && options.crs === undefined) checkDegrees(rows);
  return rows;
}

function featureRows(
  { features, claim }: Features,
  options: ReadShapeOptions,
  textColumns: TextColumns,
): LocatedRows {
  const other = features.find(({ lines, polygons }) => lines.length + polygons.length > 0);
  if (other) {
    throw coded(
      "wrong-geometry",
      new TypeError(
        `feature ${other.number} is a line or a polygon, not a point. Use readWindow or ` +
          "readLines, or export the centroids",
      ),
    );
  }
  const table = recordTable(
    features.map(({ properties }) => properties),
    "feature",
    features.map(({ number }) => number),
  );
  const { columns } = readColumns(table, {
    coordinates: [],
    text: textColumns(table.header),
    decimal: options.decimal ?? ".",
  });
  const owners = features.flatMap(({ points }, i) => points.map(() => i));
  const skipped = features.flatMap(({ points, number }) => points.length > 0 ? [] : number);
  const [x, y] = [0, 1].map((axis) =>
    Float64Array.from(features.flatMap(({ points }) => points.map((point) => point[axis])))
  );
  return {
    x,
    y,
    table,
    columns: columns.map((column) => rowsOf(column, owners)),
    lines: Int32Array.from(owners, (i) => features[i].number),
    skipped,
    omitted: new Map(skipped.map((number) => [number, "empty"])),
    claim,
    choices: {},
    warning: warningsOf(skippedWarning(skipped, "feature")),
  };
}

function tableRows(
  table: Table,
  options: ReadShapeOptions,
  textColumns: TextColumns,
  mostNumbers: number,
): LocatedRows {
  const { header } = table;
  const { ends, z, degrees, unit, ...axes } = tableAxes(table, options, mostNumbers);
  const coordinates = [axes.x, axes.y, ...ends ?? []];
  const text = textColumns(header).filter((column) => !coordinates.includes(column));
  const all = readColumns(table, { coordinates, degrees, text, decimal: options.decimal });
  const read = matchingRows(all, header, options.where);
  const { columns, lines, omitted, decimal } = read;
  const letters = degrees ? hemisphereColumns(columns) : undefined;
  const [x, y] = [axes.x, axes.y].map((column, k) => {
    const values = columns[column] as Float64Array;
    if (!ends) return degrees ? signed(values, header[column], letters?.[k]) : values;
    const far = columns[ends[k]] as Float64Array;
    return values.map((near, i) => near / 2 + far[i] / 2);
  });
  const [xName, yName] = [axes.x, axes.y].map((column, k) =>
    ends ? `middle of ${header[column]} and ${header[ends[k]]}` : header[column]
  );
  // The sides of a box stay, since they tell its size.
  const isUsedUp = (i: number) => !ends && coordinates.includes(i);
  return {
    x,
    y,
    table,
    columns: columns.map((column, i) =>
      isUsedUp(i) || (header[i] === "" && !text.includes(i) && isFiller(column, i))
        ? undefined
        : column
    ),
    z,
    lines,
    skipped: [...omitted.keys()],
    omitted,
    claim: { crs: degrees || read.hasAngles ? DEGREES : undefined, unit },
    choices: { x: xName, y: yName, decimal },
    warning: rowWarnings(read, table),
  };
}

/** Whether a column with no name is empty, or holds R's row numbers. */
function isFiller(column: Column, position: number): boolean {
  return column instanceof Float64Array && (position === 0 || column.every(Number.isNaN));
}

function rowWarnings({ omitted, short, suspects = [] }: Columns, { place }: Table): Warning[] {
  const { summary = [], other = [] } = Object.groupBy(
    omitted.keys(),
    (line) => omitted.get(line) === "summary" ? "summary" : "other",
  );
  return warningsOf(
    skippedWarning(other, place),
    skippedWarning(summary, place, "of totals or other summaries"),
    suspects.length > 0 && warning(
      "summary-row",
      `${placesOf(suspects, place)} is labelled like a summary, but its numbers are not that of ` +
        "the other rows, so it was kept. If it is no point, remove it",
    ),
    short.length > 0 && warning(
      "ragged-row",
      `${counted(short.length, "row has", "rows have")} fewer fields than the header, and the ` +
        `last ones were taken to be missing: ${placesOf(short, place)}. If an earlier one is, ` +
        "the coordinates are wrong: write NA in its place",
    ),
  );
}

/** Where most rows are degrees and some cannot be, those are in another system or are mistyped. */
function checkDegrees({ x, y, lines, table, choices }: LocatedRows): void {
  const odd = [];
  for (let i = 0; i < x.length; i++) {
    if (x[i] < -181 || x[i] > 361 || Math.abs(y[i]) > 91) odd.push(i);
  }
  if (odd.length === 0 || odd.length === x.length) return;
  throw coded(
    "different-coordinates",
    new RangeError(
      `${shown(choices.x)} and ${shown(choices.y)} should be degrees, but are not in ` +
        `${placesOf(odd.map((i) => lines[i]), table.place)}, first (${x[odd[0]]}, ${y[odd[0]]}). ` +
        "Check whether those are swapped or in another system, and correct or remove them",
    ),
  );
}
