// The option `where`, for the rows of a table.
import { coded } from "../../value/error.ts";
import { counted, listed, shown } from "../../value/format.ts";
import type { MapOptions } from "../geo/options.ts";
import { matcher } from "../geo/where.ts";
import { type Columns, labelsOf, rowsOf } from "./columns.ts";

/** The rows that pass the option `where`; all of them if it is not given. */
export function matchingRows(
  read: Columns,
  header: readonly string[],
  where: MapOptions["where"],
): Columns {
  if (!where) return read;
  const matches = matcher(where, header);
  const isTest = typeof where === "function";
  const used = (isTest ? header : Object.keys(where))
    .map((name) => [name, read.columns[header.indexOf(name)]] as const);
  const recordAt = (i: number) =>
    Object.fromEntries(
      used.map(([name, values]) => [name, Number.isNaN(values[i]) ? null : values[i]]),
    );
  const rows = [...read.lines.keys()].filter((i) => matches(recordAt(i)));
  if (rows.length > 0) {
    const lines = Int32Array.from(rows, (i) => read.lines[i]);
    return { ...read, lines, columns: read.columns.map((column) => rowsOf(column, rows)) };
  }
  const choices = isTest
    ? []
    : used.map(([name, values]) =>
      `. ${shown(name)} has ${listed([...new Set(labelsOf(values))].map(shown))}`
    );
  throw coded(
    "not-found",
    new RangeError(
      `none of its ${counted(read.lines.length, "row")} passes the option where${choices.join("")}`,
    ),
  );
}
