import { take } from "../numeric/summaries.ts";
import type { Column } from "../pattern/pattern.ts";
import type { Points } from "../geometry/points.ts";
import { type Contents, wrongReader } from "./contents.ts";
import { type Claim, DEGREES } from "./geo/place.ts";
import type { TableOptions } from "./options.ts";
import { readColumns, skippedWarning } from "./table/columns.ts";
import type { Decimal } from "./table/numbers.ts";
import { tableAxes } from "./table/open_table.ts";
import { recordTable, type Table } from "./table/table.ts";

/** Rows that have a location: those of a table, or the point features of a map file. */
export interface LocatedRows extends Points {
  readonly table: Table;
  /** The columns by their position in the header; undefined for the coordinates and for row names. */
  readonly columns: readonly (Column | undefined)[];
  readonly lines: Int32Array;
  readonly skipped: readonly number[];
  readonly claim: Claim;
  readonly choices: { readonly x?: string; readonly y?: string; readonly decimal?: Decimal };
  readonly warning: string | false;
}

/** `textColumns` picks those that stay text. A table with no header may have `mostNumbers` numeric columns. */
export function locatedRows(
  contents: Contents,
  options: TableOptions,
  textColumns: (header: readonly string[]) => number[],
  mostNumbers: number,
): LocatedRows {
  if (contents.holds === "shapes") {
    const { features, claim } = contents.shapes;
    const table = recordTable(features.map(({ properties }) => properties), "feature");
    const other = features.findIndex(({ lines, polygons }) => lines.length + polygons.length > 0);
    if (other >= 0) {
      throw new TypeError(
        `feature ${other + 1} is a line or a polygon, not a point. Use readWindow or ` +
          "readLines, or export the centroids",
      );
    }
    const { columns } = readColumns(table, {
      coordinates: [],
      text: textColumns(table.header),
      decimal: options.decimal ?? ".",
    });
    const owners = features.flatMap(({ points }, i) => points.map(() => i));
    const skipped = features.flatMap(({ points }, i) => points.length > 0 ? [] : i + 1);
    const [x, y] = [0, 1].map((axis) =>
      Float64Array.from(features.flatMap(({ points }) => points.map((point) => point[axis])))
    );
    const repeated = columns.map((column) =>
      column instanceof Float64Array ? take(column, owners) : owners.map((i) => column[i])
    );
    return {
      x,
      y,
      table,
      columns: repeated,
      lines: Int32Array.from(owners, (i) => i + 1),
      skipped,
      claim,
      choices: {},
      warning: skippedWarning(skipped, "feature"),
    };
  }
  if (contents.holds !== "a table") throw wrongReader(contents);
  const { table } = contents;
  const { header } = table;
  const axes = tableAxes(table, options, mostNumbers);
  const coordinates = [axes.x, axes.y];
  const text = textColumns(header).filter((column) => !coordinates.includes(column));
  const { columns, lines, skipped, decimal } = readColumns(table, {
    coordinates,
    text,
    decimal: options.decimal,
  });
  return {
    x: columns[axes.x] as Float64Array,
    y: columns[axes.y] as Float64Array,
    table,
    columns: columns.map((column, i) =>
      coordinates.includes(i) || (header[i] === "" && !text.includes(i) && isFiller(column, i))
        ? undefined
        : column
    ),
    lines,
    skipped,
    claim: { crs: axes.degrees ? DEGREES : undefined, unit: axes.unit },
    choices: { x: header[axes.x], y: header[axes.y], decimal },
    warning: skippedWarning(skipped, table.place),
  };
}

/** Whether a column with no name is empty, or holds R's row numbers. */
function isFiller(column: Column, position: number): boolean {
  return column instanceof Float64Array && (position === 0 || column.every(Number.isNaN));
}
