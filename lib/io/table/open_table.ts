import type { File } from "../file.ts";
import type { Records, TableOptions } from "../options.ts";
import { parseJson } from "../json.ts";
import { type Axes, axesOf } from "./axes.ts";
import { delimitedTable } from "./delimited.ts";
import { isNumber } from "./numbers.ts";
import { recordTable, sheetTable, type Table } from "./table.ts";

/** The table in a file or in records. */
export async function openTable(file: File | Records, options: TableOptions): Promise<Table> {
  if (!("format" in file)) {
    return file.length > 0 && file.every(Array.isArray)
      ? sheetTable(file as unknown[] as unknown[][], options)
      : recordTable(file);
  }
  if (file.format === "Excel") {
    return await (await import("./excel.ts")).excelTable(file.bytes, options);
  }
  if (file.format === "delimited text") return delimitedTable(file.bytes, options);
  const records = file.format === "JSON" && parseJson(file.bytes);
  if (Array.isArray(records)) return await openTable(records, options);
  throw new TypeError(
    `it is ${file.format}, which does not hold that. See readPattern, readField and readWindow`,
  );
}

/** The coordinate columns. Without a header they are the first two numeric ones of at most `most`. */
export function tableAxes(table: Table, options: TableOptions, most: number): Axes {
  if (table.choices.header !== false || options.x !== undefined || options.y !== undefined) {
    return axesOf(table.header, options);
  }
  let numeric: number[] = [];
  table.each((row) => (numeric = [...row.keys()].filter((column) => isNumber(row[column])), false));
  if (numeric.length >= 2 && numeric.length <= most) {
    return { x: numeric[0], y: numeric[1], degrees: false };
  }
  throw new RangeError(
    `it has no header, and ${numeric.length} columns of numbers. Give the positions of the coordinates, such as { x: 0, y: 1 }`,
  );
}
