import { coded } from "../../value/error.ts";
import type { File } from "../file.ts";
import type { ReadPatternOptions, Records } from "../options.ts";
import { delimitedTable } from "./delimited.ts";
import { parseJsonLines } from "./json_lines.ts";
import { type Sheet, sheetTable } from "./sheet.ts";
import { recordTable, type Table } from "./table.ts";

/** The table in a file or in records. The options of points tell which columns will be needed. */
export async function openTable(file: File | Records, options: ReadPatternOptions): Promise<Table> {
  if (!("format" in file)) {
    return file.length > 0 && file.every(Array.isArray)
      ? sheetTable(file as unknown as Sheet, options)
      : recordTable(file);
  }
  switch (file.format) {
    case "delimited text":
      return delimitedTable(file.bytes, options);
    case "JSON Lines": {
      const { records, lines } = parseJsonLines(file.bytes);
      return recordTable(records, "line", lines);
    }
    case "Excel":
      return await (await import("./excel.ts")).excelTable(file.bytes, options);
    case "Parquet":
      return await (await import("./parquet.ts")).parquetTable(file, options);
    case "HDF5":
      return await (await import("./anndata.ts")).annDataTable(file, options);
  }
  throw coded(
    "unsupported-format",
    new TypeError(
      `it is ${file.format}, which holds no table. See readPattern, readField and readWindow`,
    ),
  );
}
